//! What a run tells its user beside the output: the exit status, and messages.

use std::io::{self, Write};

use hensel::format::internal::printable;

use crate::progress;

/// How a run ended. A batch ends with the highest status among its documents.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Done,
    /// Done, and the answer is "none".
    Nothing,
    Refused,
}

/// Writes one message to standard error, with anything that a terminal would act on escaped.
pub fn say(message: &str) {
    let line = format!("hensel: {}\n", printable(message));
    // There is nowhere left to report a failure of standard error.
    let _ = progress::suspend(|| io::stderr().write_all(line.as_bytes()));
}

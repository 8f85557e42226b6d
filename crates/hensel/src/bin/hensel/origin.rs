//! What messages say about the input.

use hensel::format::internal::printable;
use hensel::format::{Error, ErrorKind};

#[derive(Clone, Default)]
pub struct Origin {
    /// The name of the file.
    pub name: Option<String>,
    /// For an input that holds nothing.
    pub advice: Option<&'static str>,
    /// Whether it is a stream of bytes, which has blocks in place of lines.
    pub is_stream: bool,
}

impl Origin {
    /// The error with the name of its file.
    pub fn describe(&self, error: &Error) -> String {
        match (error.kind(), error.line(), self.advice) {
            (ErrorKind::Upstream, ..) => format!("from an earlier command: {error}"),
            (ErrorKind::Stream, None, Some(advice)) => self.named(&format!("{error}; {advice}")),
            (ErrorKind::Document, Some(block), _) if self.is_stream => {
                self.named(&format!("block {block}: {}", printable(error.cause())))
            }
            _ => self.named(&error.to_string()),
        }
    }

    pub fn named(&self, message: &str) -> String {
        self.name
            .as_ref()
            .map_or_else(|| message.to_owned(), |name| format!("{name}: {message}"))
    }
}

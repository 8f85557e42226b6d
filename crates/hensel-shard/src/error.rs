//! Why a job could not be carried out.

use std::io;
use std::path::{Path, PathBuf};

/// Bad arguments, or a failure of the file system. Damage that cannot be settled is no error: the
/// [`Report`](crate::Report) describes it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The code, the radius or the limits refuse the job.
    #[error(transparent)]
    Code(#[from] hensel_code::Error),
    /// The files or the options do not fit together.
    #[error("{0}")]
    InvalidInput(String),
    /// An operation on a file failed.
    #[error("cannot {action} {}: {cause}", path.display())]
    #[non_exhaustive]
    File {
        /// What was tried, such as `write`.
        action: &'static str,
        /// The file.
        path: PathBuf,
        /// What the operating system said.
        cause: io::Error,
    },
}

/// Turns a failure of `action` on `path` into an [`Error`].
pub(crate) fn failed(action: &'static str, path: &Path) -> impl FnOnce(io::Error) -> Error {
    move |cause| Error::File {
        action,
        path: path.to_owned(),
        cause,
    }
}

pub(crate) fn invalid<T>(message: impl Into<String>) -> Result<T, Error> {
    Err(Error::InvalidInput(message.into()))
}

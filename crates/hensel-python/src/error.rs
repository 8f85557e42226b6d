//! Refusals.

use std::fmt::Display;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

pyo3::create_exception!(
    hensel_codes,
    Error,
    PyValueError,
    "Bad input, or a job that is refused. An empty list is an answer, never an error."
);

pub(crate) fn refuse<T>(cause: impl Display) -> PyResult<T> {
    Err(Error::new_err(cause.to_string()))
}

/// Refuses a value by its type alone, since the value may be a secret.
pub(crate) fn wrong_type<T>(
    place: impl Display,
    value: &Bound<PyAny>,
    wanted: &str,
) -> PyResult<T> {
    let found = value.get_type().name()?;
    refuse(format!("{place} is of type {found}, but must be {wanted}"))
}

/// A result of the library's.
pub(crate) trait OrRefuse<T> {
    fn or_refuse(self) -> PyResult<T>;

    /// Starts the message with where the cause is.
    fn or_refuse_at(self, place: impl Display) -> PyResult<T>;
}

impl<T, E: Display> OrRefuse<T> for Result<T, E> {
    fn or_refuse(self) -> PyResult<T> {
        self.or_else(refuse)
    }

    fn or_refuse_at(self, place: impl Display) -> PyResult<T> {
        self.or_else(|cause| refuse(format!("{place}: {cause}")))
    }
}

/// `_foreign.py` says what is wrong with a value, and this adds where it is.
pub(crate) fn located<T>(py: Python, place: &dyn Display, outcome: PyResult<T>) -> PyResult<T> {
    match outcome {
        Err(cause) if cause.is_instance_of::<Error>(py) => {
            refuse(format!("{place} {}", cause.value(py)))
        }
        other => other,
    }
}

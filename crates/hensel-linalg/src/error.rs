//! What can go wrong.

/// Why an operation on matrices was refused. The message names the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The operands belong to different rings.
    #[error(transparent)]
    Ring(#[from] hensel_ring::Error),
    /// Numbers of rows and columns, or an index, do not fit.
    #[error("{0}")]
    Shape(String),
    /// A matrix would be larger than those supported.
    #[error("{0}")]
    Limit(String),
    /// A matrix without an inverse was to be inverted.
    #[error("the determinant is a multiple of p, so the matrix has no inverse")]
    Singular,
}

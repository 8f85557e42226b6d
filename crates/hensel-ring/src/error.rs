//! What can go wrong.

/// Why a ring, an element or a vector was refused. The message names the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The name or the parameters describe no Galois ring.
    #[error("{0}")]
    InvalidRing(String),
    /// The ring or the vector is larger than those supported.
    #[error("{0}")]
    Limit(String),
    /// The modulus is not monic, or not irreducible modulo p.
    #[error("{0}")]
    InvalidModulus(String),
    /// A coefficient, an index or a precision is out of range.
    #[error("{0}")]
    OutOfRange(String),
    /// Lengths do not fit.
    #[error("{0}")]
    Length(String),
    /// The operands belong to different rings.
    #[error("{0}")]
    RingMismatch(String),
    /// A multiple of p was to be inverted.
    #[error("a multiple of p is not a unit, so it has no inverse")]
    NotUnit,
    /// An exact division by a power of p would leave a remainder.
    #[error("{0}")]
    NotDivisible(String),
    /// `HENSEL_SIMD` names an instruction set that cannot run here.
    #[error("{0}")]
    InstructionSet(String),
    /// Text is no number, element or vector.
    #[error("{0}")]
    Syntax(String),
}

impl Error {
    /// With the place of a faulty value before its message.
    pub(crate) fn at(self, place: &str) -> Self {
        match self {
            Self::Syntax(message) => Self::Syntax(format!("{place}: {message}")),
            Self::OutOfRange(message) => Self::OutOfRange(format!("{place}: {message}")),
            other => other,
        }
    }
}

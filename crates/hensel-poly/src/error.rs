//! What can go wrong.

/// Why an operation on polynomials was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Rings or lengths do not match, or a text is malformed.
    #[error(transparent)]
    Ring(#[from] hensel_ring::Error),
    /// Division needs a unit as the leading coefficient of the divisor.
    #[error("the leading coefficient of the divisor is not a unit")]
    LeadingCoefficient,
    /// Interpolation needs points whose differences are units.
    #[error("two of the points are equal modulo p")]
    PointsCollide,
    /// The polynomial is a multiple of p, so every residue is a root.
    #[error("the polynomial is zero modulo p")]
    ZeroModuloPrime,
    /// Hensel lifting is for monic polynomials.
    #[error("the polynomial or one of its factors does not have 1 as its leading coefficient")]
    NotMonic,
    /// The factors to lift belong to another polynomial.
    #[error("the product of the factors is not the polynomial modulo p")]
    NotFactors,
    /// Only coprime factors lift.
    #[error("two of the factors have a common factor modulo p")]
    NotCoprime,
    /// The job would take more time or memory than is allowed.
    #[error("{0}")]
    Limit(String),
}

//! What can go wrong.

/// Why an extension, or a passage between its two rings, was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A ring, a modulus or a length is invalid, or two rings were mixed.
    #[error(transparent)]
    Ring(#[from] hensel_ring::Error),
    /// An element of the extension was to be taken back, but is not in the image of the base.
    #[error("element {index} does not belong to the base ring")]
    #[non_exhaustive]
    NotInBase {
        /// Its place in the vector.
        index: usize,
    },
    /// The powers of an element do not span its ring.
    #[error("modulo p the element lies in a proper subfield, so it does not generate the ring")]
    NotGenerator,
}

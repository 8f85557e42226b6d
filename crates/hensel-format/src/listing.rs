//! The `list` of a document.

use std::borrow::Cow;

use bytes::Bytes;
use hensel_code::List;
use hensel_ring::internal::le_bytes;

#[derive(Clone, Debug)]
pub(crate) enum Listing {
    /// As an input stated it.
    Stated(Vec<Listed>),
    /// As a decoder gave it. Copying it costs a good part of decoding a short word.
    Decoded(List),
}

/// An entry that was read.
#[derive(Clone, Debug)]
pub(crate) struct Listed {
    pub message: Bytes,
    pub errors: Vec<usize>,
}

impl Listing {
    /// Each message in the layout of `Vector::to_le_bytes`, with the positions of its errors.
    #[inline]
    pub fn entries(&self) -> impl Iterator<Item = (Cow<'_, [u8]>, &[usize])> {
        let len = match self {
            Self::Stated(entries) => entries.len(),
            Self::Decoded(list) => list.len(),
        };
        (0..len).map(move |index| match self {
            Self::Stated(entries) => (entries[index].message[..].into(), &*entries[index].errors),
            Self::Decoded(list) => {
                let entry = &list.entries()[index];
                (le_bytes(entry.message()), entry.errors())
            }
        })
    }
}

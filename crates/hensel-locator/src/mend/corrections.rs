//! Errors in single symbols.

use hensel_arith::{Arithmetic, Buf, Span};

/// The place and the value of each error: the symbol as it was received, minus the right one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Corrections {
    /// The word and the position of each.
    places: Vec<(usize, usize)>,
    /// The bytes of the values, one after another.
    values: Vec<u8>,
}

impl Corrections {
    pub(super) fn push(&mut self, word: usize, position: usize, error: Span<'_>) {
        self.places.push((word, position));
        self.values.extend_from_slice(error.bytes());
    }

    pub(super) fn append(&mut self, mut other: Self) {
        self.places.append(&mut other.places);
        self.values.append(&mut other.values);
    }

    /// The word, the position and the value of each.
    pub(super) fn iter(&self, ops: &Arithmetic) -> impl Iterator<Item = (usize, usize, Buf)> {
        let pairs = self.places.iter().zip(self.values.chunks(ops.width()));
        pairs.map(|(&(word, position), bytes)| {
            let mut error = ops.zero();
            error.bytes_mut().copy_from_slice(bytes);
            (word, position, error)
        })
    }
}

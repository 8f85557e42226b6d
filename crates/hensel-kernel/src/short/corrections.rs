//! What a search for errors finds.

use super::symbols::ByteOrder;
use super::tables::MAX_PARITY;
use arrayvec::ArrayVec;

/// How a search for errors ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The corrections give a codeword.
    Found,
    /// No codeword is that close.
    TooFar,
    /// The block holds a number that is no element of the field.
    OutOfRange,
}

/// Positions, ascending, with what to add to their symbols. Every erasure is among them.
#[derive(Default)]
pub struct Corrections(pub(super) ArrayVec<(u16, u16), MAX_PARITY>);

impl Corrections {
    /// The positions.
    #[inline]
    pub fn positions(&self) -> impl ExactSizeIterator<Item = usize> {
        self.0.iter().map(|&(position, _)| position.into())
    }

    /// Corrects the first symbols of a word, which have `width` bytes each.
    #[inline]
    pub fn apply(&self, symbols: &mut [u8], width: usize, order: ByteOrder) {
        for &(position, change) in &self.0 {
            let (start, [low, high]) = (usize::from(position) * width, change.to_le_bytes());
            match (symbols.get_mut(start..start + width), order) {
                (Some([byte]), _) => *byte ^= low,
                (Some([a, b]), ByteOrder::Little) | (Some([b, a]), ByteOrder::Big) => {
                    *a ^= low;
                    *b ^= high;
                }
                _ => {}
            }
        }
    }
}

//! What a search for errors finds.

use super::symbols::{ByteOrder, Symbol};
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

/// What a search has learned about one block. It lives on the stack.
#[derive(Default)]
pub struct Corrections {
    /// Positions, ascending, with what to add to their symbols. Every erasure is among them.
    pub(super) changes: ArrayVec<(u16, u16), MAX_PARITY>,
    pub(super) syndromes: ArrayVec<u8, { 2 * MAX_PARITY }>,
}

impl Corrections {
    /// Stores the syndromes of a block, for a later search to start from.
    #[inline(always)]
    pub(super) fn keep<W: Symbol>(&mut self, syndromes: &[W]) {
        self.syndromes.clear();
        let kept = (self.syndromes).try_extend_from_slice(bytemuck::cast_slice(syndromes));
        kept.expect("there is room for two bytes each");
    }

    /// After [`Outcome::TooFar`], the bytes of the block's n − k syndromes, so that a list decoder
    /// can go on from them. They ignore the erasures.
    pub fn syndromes(&self) -> &[u8] {
        &self.syndromes
    }

    /// After [`Outcome::Found`], the positions to change, ascending. Every erasure is among them.
    #[inline]
    pub fn positions(&self) -> impl ExactSizeIterator<Item = usize> {
        self.changes.iter().map(|&(position, _)| position.into())
    }

    /// Corrects the first symbols of a word, which have `width` bytes each.
    #[inline]
    pub fn apply(&self, symbols: &mut [u8], width: usize, order: ByteOrder) {
        for &(position, change) in &self.changes {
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

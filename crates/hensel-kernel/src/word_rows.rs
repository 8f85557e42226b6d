//! The rows of Kötter's iteration, for a field whose elements are single words.

use crate::sums::Sums;
use crate::{Kernels, Pivot, Rows};
use bytemuck::Zeroable;
use std::ops::Range;

/// Rows of single words.
pub(crate) struct WordRows<'a, L: Sums, K> {
    pub(crate) lanes: L,
    pub(crate) field: &'a K,
    pub(crate) words: &'a mut [L::Word],
}

impl<L: Sums, K: Kernels<Word = L::Word>> Rows for WordRows<'_, L, K> {
    const GROUP: usize = L::COUNT;

    #[inline(always)]
    fn is_zero(&self, at: usize) -> bool {
        self.words[at] == L::Word::zeroed()
    }

    #[inline(always)]
    fn eliminate(&mut self, pivot: &Pivot) {
        self.lanes.eliminate(self.field, self.words, pivot);
    }

    #[inline(always)]
    fn shift_up(&mut self, range: Range<usize>, by: usize) {
        let mut words = &mut self.words[range.start - by..range.end];
        if L::COUNT == 1 {
            return words.copy_within(..range.len(), by);
        }
        // Whole registers are stored where the next step loads them.
        while let Some(from) = words.len().checked_sub(by + L::COUNT) {
            let vector = self.lanes.load(&words[from..][..L::COUNT]);
            let (lower, top) = words.split_at_mut(words.len() - L::COUNT);
            self.lanes.store(top, vector);
            words = lower;
        }
    }

    #[inline(always)]
    fn clear(&mut self, range: Range<usize>) {
        self.words[range].fill(L::Word::zeroed());
    }
}

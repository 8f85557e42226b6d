//! The factors and the targets of a sum of products.

use hensel_arith::{Span, SpanMut};

/// A window that receives the products of pairs of entries, one from each side.
pub(super) struct Output<'a> {
    pub(super) dst: SpanMut<'a>,
    pub(super) terms: &'a [[usize; 2]],
}

impl Output<'_> {
    pub(super) fn part(&mut self, from: usize, len: usize) -> Output<'_> {
        let end = from.saturating_add(len).min(self.dst.len());
        Output {
            dst: self.dst.slice_mut(from.min(end)..end),
            terms: self.terms,
        }
    }
}

/// The entries of both factors. Once they are sorted, the short side has no longer entry than the long one.
pub(super) struct Sides<'a> {
    pub(super) short: Vec<Span<'a>>,
    pub(super) long: Vec<Span<'a>>,
    /// Whether the terms of outputs name the entry of the long side first.
    pub(super) swapped: bool,
}

impl<'a> Sides<'a> {
    pub(super) fn new([short, long]: [Vec<Span<'a>>; 2]) -> Self {
        Self {
            short,
            long,
            swapped: false,
        }
    }

    /// The entries of a term in the short side and in the long one.
    #[inline]
    pub(super) fn indices(&self, [first, second]: [usize; 2]) -> [usize; 2] {
        if self.swapped {
            [second, first]
        } else {
            [first, second]
        }
    }

    pub(super) fn swap(&mut self) {
        std::mem::swap(&mut self.short, &mut self.long);
        self.swapped = !self.swapped;
    }
}

pub(super) fn clip<'a>(side: &[Span<'a>], from: usize, len: usize) -> Vec<Span<'a>> {
    side.iter()
        .map(|entry| entry.clip(from..from.saturating_add(len)))
        .collect()
}

pub(super) fn longest(side: &[Span<'_>]) -> usize {
    side.iter().map(|entry| entry.len()).max().unwrap_or(0)
}

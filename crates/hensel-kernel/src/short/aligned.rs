//! Symbols that start on a cache line, so that no load of a whole register straddles two lines.

use super::symbols::Symbol;
use std::ops::{Deref, DerefMut};

const LINE_BYTES: usize = 64;

pub(super) struct Aligned<W> {
    padded: Vec<W>,
    start: usize,
}

impl<W: Symbol> Aligned<W> {
    pub(super) fn zeros(len: usize) -> Self {
        let mut padded = vec![W::zeroed(); len + LINE_BYTES];
        let start = padded.as_ptr().align_offset(LINE_BYTES).min(LINE_BYTES);
        padded.truncate(start + len);
        Self { padded, start }
    }
}

impl<W> Deref for Aligned<W> {
    type Target = [W];

    #[inline(always)]
    fn deref(&self) -> &[W] {
        &self.padded[self.start..]
    }
}

impl<W> DerefMut for Aligned<W> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [W] {
        &mut self.padded[self.start..]
    }
}

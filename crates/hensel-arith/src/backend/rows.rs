//! The rows of Kötter's iteration, where an element is several words.

use super::operations::{Backend, negated_inverse};
use crate::buffer::Buf;
use crate::span::Span;
use hensel_kernel::{Pivot, Rows};
use std::ops::Range;

pub(super) struct ElementRows<'a> {
    field: &'a dyn Backend,
    width: usize,
    bytes: &'a mut [u8],
}

impl<'a> ElementRows<'a> {
    pub(super) fn new(field: &'a dyn Backend, bytes: &'a mut [u8]) -> Self {
        let width = field.width();
        Self {
            field,
            width,
            bytes,
        }
    }

    fn bytes_of(&self, elements: Range<usize>) -> Range<usize> {
        elements.start * self.width..elements.end * self.width
    }
}

impl Rows for ElementRows<'_> {
    const GROUP: usize = 1;

    fn is_zero(&self, at: usize) -> bool {
        Span::new(&self.bytes[self.bytes_of(at..at + 1)], self.width).is_zero()
    }

    fn eliminate(&mut self, pivot: &Pivot) {
        let (field, width) = (self.field, self.width);
        let lead = self.bytes_of(pivot.column..pivot.column + 1);
        let range = self.bytes_of(pivot.support.clone());
        let mut leads = Buf::zeros(width, self.bytes.len() / (pivot.stride * width) - 1);
        let (own, others) = pivot.split(self.bytes, width);
        let factor = negated_inverse(field, &own[lead.clone()]).expect("a pivot is a unit");
        for (copy, row) in leads.bytes_mut().chunks_mut(width).zip(others) {
            copy.copy_from_slice(&row[lead.clone()]);
        }
        let mut multiples = Buf::zeros(width, leads.len());
        field.add_scaled(
            multiples.bytes_mut(),
            factor.span().bytes(),
            leads.span().bytes(),
        );
        let (own, others) = pivot.split(self.bytes, width);
        for (row, multiple) in others.zip(multiples.span().iter()) {
            if !multiple.is_zero() {
                field.add_scaled(
                    &mut row[range.clone()],
                    multiple.bytes(),
                    &own[range.clone()],
                );
            }
        }
    }

    fn shift_up(&mut self, range: Range<usize>, by: usize) {
        let source = self.bytes_of(range.start - by..range.end - by);
        self.bytes.copy_within(source, range.start * self.width);
    }

    fn clear(&mut self, range: Range<usize>) {
        let range = self.bytes_of(range);
        self.bytes[range].fill(0);
    }
}

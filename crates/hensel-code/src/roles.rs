//! Thin types that say what a run of bare elements stands for, where it passes between crates.
//! [`Syndromes`](crate::plan::Syndromes) is the third of them.

use hensel_arith::{Buf, Span};
use std::ops::Deref;

/// The n values of a word: its symbols with the code's basis and multipliers removed. Those of a
/// codeword are the values of its polynomial at the points.
#[derive(Clone, Copy)]
pub struct Values<'a>(pub Span<'a>);

impl<'a> Deref for Values<'a> {
    type Target = Span<'a>;

    #[inline]
    fn deref(&self) -> &Span<'a> {
        &self.0
    }
}

/// The polynomial of a codeword: at most k coefficients, constant term first. It is not yet a
/// message, which depends on the code's basis and on whether the code is systematic.
#[derive(Clone, Debug)]
pub struct Coefficients(pub Buf);

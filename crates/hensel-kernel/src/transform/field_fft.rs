//! The additive FFT in a binary field itself, whatever its modulus.
//!
//! A field has a Cantor basis as long as the power of two in its degree. Where that is enough, an
//! element is one word of the transform, and a pointwise product is one product in the field.

use super::additive_fft::{Network, span};
use super::{Part, Transform, butterflies, novel_basis};
use crate::loops::add_assign;
use crate::sums::pointwise_sums;
use crate::{Binary64, BinaryLimbs, Kernels};
use bytemuck::{Zeroable, bytes_of, bytes_of_mut};

/// Products of polynomials over the field that have at most N terms; longer ones do not wrap round.
pub struct FieldFft<K: Kernels> {
    field: K,
    /// Entry j is the point whose Cantor coordinates are the bits of 2j.
    points: Vec<K::Word>,
}

impl<K: Kernels> FieldFft<K> {
    /// For a power of two `capacity`, and a field whose degree is a multiple of 32, up to 128.
    pub fn new(field: K, degree: u32, capacity: usize) -> Self {
        let word = |bits: u128| {
            let mut word = K::Word::zeroed();
            bytes_of_mut(&mut word).copy_from_slice(&bits.to_le_bytes()[..size_of::<K::Word>()]);
            word
        };
        let square = |bits: u128| {
            let square = field.mul(word(bits), word(bits));
            let bytes = bytes_of(&square).iter().rev();
            bytes.fold(0, |higher, &byte| higher << 8 | u128::from(byte))
        };
        // y ↦ y² + y is linear. Each row is an image and its source, reduced by the rows before it.
        let mut rows: Vec<(u128, u128)> = Vec::new();
        let reduce = |rows: &[(u128, u128)], row| {
            let step = |row: (u128, u128), pivot: &(u128, u128)| {
                row.min((row.0 ^ pivot.0, row.1 ^ pivot.1))
            };
            rows.iter().fold(row, step)
        };
        for power in (1..degree).map(|exponent| 1 << exponent) {
            rows.push(reduce(&rows, (square(power) ^ power, power)));
        }
        let basis = std::iter::successors(Some(1), |&last| Some(reduce(&rows, (last, 0)).1));
        let points = span(basis.map(word), capacity, |a, b| field.add(a, b));
        Self { field, points }
    }
}

macro_rules! field_fft {
    ($field:ty, $word:ty) => {
        impl Transform for FieldFft<$field> {
            type Word = $word;

            fn capacity(&self) -> usize {
                2 * self.points.len()
            }

            additive_transform!($word, |self| self.field);

            fn sum_of_products(&self, out: &mut [$word], pairs: &[[&[$word]; 2]]) {
                dispatch!(self.field, |lanes| pointwise_sums(lanes, out, pairs));
            }
        }
    };
}
field_fft!(Binary64, u64);
field_fft!(BinaryLimbs<2>, [u64; 2]);

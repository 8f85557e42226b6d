//! The powers of the generator at which a codeword vanishes.

use crate::field::{Field, ZERO};
use crate::roots::Roots;
use crate::work::Work;
use hensel_arith::overhead;

/// For each exponent e, whether some codewords all vanish at g^e.
pub struct Zeros<'a> {
    field: &'a Field,
    at: Vec<bool>,
}

impl<'a> Zeros<'a> {
    pub fn of(field: &'a Field, codewords: &[impl AsRef<[u16]>], work: &Work<'_>) -> Self {
        let mut at = vec![true; field.order];
        for codeword in codewords.iter().map(AsRef::as_ref) {
            work.spend(field.spectrum_nanos(codeword.len()));
            for (is_zero, value) in at.iter_mut().zip(field.spectrum(codeword)) {
                *is_zero &= value == ZERO;
            }
        }
        Self { field, at }
    }

    /// The most consecutive powers of any γ among them, if the order of γ is at least `length`.
    pub fn longest_run(&self, length: usize, work: &Work<'_>) -> Option<Roots<'a>> {
        let (field, order) = (self.field, self.field.order);
        let zeros = Vec::from_iter((0..order).filter(|&exponent| self.at[exponent]));
        work.spend((zeros.len() * order) as f64 * 2.0 * overhead::SPECTRUM_TERM);
        let mut best = None;
        for stride in field.strides(length) {
            let spacing = order / field.order_of(stride);
            let begins_a_run = |&&exponent: &&usize| {
                exponent.is_multiple_of(spacing) && !self.at[(exponent + order - stride) % order]
            };
            for &start in zeros.iter().filter(begins_a_run) {
                let onward = field.multiples(stride).map(|step| (start + step) % order);
                let count = onward.take_while(|&exponent| self.at[exponent]).count();
                if best.is_none_or(|(_, _, most)| count > most) {
                    best = Some((stride, start, count));
                }
            }
        }
        let (stride, start, count) = best?;
        let first = field
            .multiples(stride)
            .position(|exponent| exponent == start)?;
        Some(Roots {
            field,
            stride,
            first,
            count,
        })
    }

    /// Whether there are far more of them than one code explains. That is so for periodic data and
    /// for the output of a shift register, which fit some code under every modulus.
    pub fn are_too_many(&self, parity: usize, length: usize, work: &Work<'_>) -> bool {
        // A codeword vanishes at about one other power by chance.
        const BY_CHANCE: usize = 7;
        let zeros = self.at.iter().filter(|&&is_zero| is_zero).count();
        let explained = || self.longest_run(length, work).map_or(0, |run| run.count);
        zeros > parity + BY_CHANCE && zeros > explained() + BY_CHANCE
    }
}

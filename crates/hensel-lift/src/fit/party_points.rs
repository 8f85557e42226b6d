//! The second half of Newton's scheme at points whose coefficients are 0 and 1, as those of parties.
//!
//! Only the divided differences need products. Expanding the polynomial and evaluating it multiply
//! by points, which is shifting and adding. That pays for coefficients of 128 bits, which no vector
//! unit multiplies. Each word takes its own points here, so the work follows their set bits.

use super::outcome::Miss;
use bytemuck::{cast_slice, cast_slice_mut};
use hensel_arith::{Buf, Span};
use hensel_code::Code;
use std::num::Wrapping;

type Coefficient = Wrapping<u128>;

const MAX_DEGREE: usize = 16;
/// Up to this degree, adding zeros for the clear bits of a point costs less than guessing them wrong.
const MAX_MASKED_DEGREE: usize = 4;

pub(super) struct PartyPoints {
    /// Bit j of each is its coefficient of x^j.
    points: Vec<u16>,
    /// The powers of x in h, below ℓ.
    modulus: Vec<usize>,
    degree: usize,
    /// 2^a − 1.
    mask: Coefficient,
}

impl PartyPoints {
    /// If the coefficients of the points and of h are 0 and 1, in a ring that this is made for.
    pub(super) fn new(code: &Code) -> Option<Self> {
        let ops = code.ops();
        let size = ops.size();
        if !size.is_even()
            || size.is_wide()
            || size.precision() <= u64::BITS
            || size.degree() > MAX_DEGREE
        {
            return None;
        }
        let bits = |coefficients: &[u128]| {
            let mut highest_first = coefficients.iter().rev();
            highest_first.try_fold(0, |bits: u16, &bit| {
                (bit < 2).then_some(bits << 1 | bit as u16)
            })
        };
        let modulus = bits(&ops.coefficients(&ops.neg(&ops.reduction())))?;
        let points = ops.coefficients(code.domain().points());
        Some(Self {
            points: points
                .chunks(size.degree())
                .map(bits)
                .collect::<Option<_>>()?,
            modulus: (0..size.degree())
                .filter(|power| modulus >> power & 1 == 1)
                .collect(),
            degree: size.degree(),
            mask: Wrapping(u128::MAX >> (u128::BITS - size.precision())),
        })
    }

    /// Turns the k divided differences at the first positions into the polynomial, and gives its
    /// misses at the others.
    pub(super) fn finish(
        &self,
        terms: &mut Buf,
        word: Span<'_>,
        positions: impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + Clone,
    ) -> Vec<Miss> {
        // With the default moduli of the usual degrees known, the loops are unrolled.
        match (self.degree, &self.modulus[..]) {
            (4, [0, 1]) => self.finish_for(4, &[0, 1], terms, word, positions),
            (8, [0, 2, 3, 4]) => self.finish_for(8, &[0, 2, 3, 4], terms, word, positions),
            (degree, modulus) => self.finish_for(degree, modulus, terms, word, positions),
        }
    }

    #[inline(always)]
    fn finish_for(
        &self,
        degree: usize,
        modulus: &[usize],
        terms: &mut Buf,
        word: Span<'_>,
        positions: impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + Clone,
    ) -> Vec<Miss> {
        let k = terms.len();
        let terms: &mut [Coefficient] = cast_slice_mut(terms.bytes_mut());
        let mut room = [Wrapping(0); 2 * MAX_DEGREE];
        let room = &mut room[..2 * degree];

        // Horner's rule in Newton's basis.
        for (round, pivot) in positions.clone().take(k - 1).enumerate().rev() {
            for term in round..k - 1 {
                let (lower, higher) = terms[term * degree..][..2 * degree].split_at_mut(degree);
                let product = Self::multiply(modulus, room, higher, self.points[pivot]);
                lower
                    .iter_mut()
                    .zip(product)
                    .for_each(|(low, high)| *low = (*low - high) & self.mask);
            }
        }

        let mut misses = Vec::new();
        let mut value = [Wrapping(0); MAX_DEGREE];
        let value = &mut value[..degree];
        for block in positions.skip(k) {
            let (lower, leading) = terms.split_at((k - 1) * degree);
            value.copy_from_slice(leading);
            for term in lower.rchunks_exact(degree) {
                let product = Self::multiply(modulus, room, value, self.points[block]);
                (0..degree).for_each(|at| value[at] = product[at] + term[at]);
            }
            let symbol: &[Coefficient] = cast_slice(word.at(block).bytes());
            let error = (0..degree).fold(Wrapping(0), |bits, at| bits | (value[at] - symbol[at]))
                & self.mask;
            if error.0 != 0 {
                let valuation = error.0.trailing_zeros();
                misses.push(Miss { block, valuation });
            }
        }
        misses
    }

    /// An element times a point, in the first half of `room`.
    #[inline(always)]
    fn multiply<'a>(
        modulus: &[usize],
        room: &'a mut [Coefficient],
        element: &[Coefficient],
        point: u16,
    ) -> &'a [Coefficient] {
        let degree = element.len();
        room.fill(Wrapping(0));
        let mut add = |shift: usize, mask: Coefficient| {
            let shifted = room[shift..][..degree].iter_mut().zip(element);
            shifted.for_each(|(sum, term)| *sum += term & mask);
        };
        let mut reach = degree - 1;
        if degree <= MAX_MASKED_DEGREE {
            (0..degree).for_each(|shift| add(shift, -Wrapping(u128::from(point >> shift & 1))));
        } else {
            reach = point.checked_ilog2().unwrap_or(0) as usize;
            let mut left = point;
            while left != 0 {
                add(left.trailing_zeros() as usize, Wrapping(u128::MAX));
                left &= left - 1;
            }
        }
        for excess in (0..reach).rev() {
            let top = room[degree + excess];
            modulus.iter().for_each(|power| room[excess + power] -= top);
        }
        &room[..degree]
    }
}

//! Powers and inverses.

use crate::arithmetic::Arithmetic;
use crate::buffer::Buf;
use crate::span::Span;
use hensel_runtime::checkpoint;
use num_bigint::BigUint;

impl Arithmetic {
    /// `base[i]^exponent`.
    pub fn pow<'a>(&self, base: impl Into<Span<'a>>, exponent: u128) -> Buf {
        let bits = u128::BITS - exponent.leading_zeros();
        self.pow_by_bits(
            base.into(),
            &mut (0..bits).rev().map(|bit| exponent >> bit & 1 == 1),
        )
    }

    /// `base[i]^exponent`.
    pub fn pow_big<'a>(&self, base: impl Into<Span<'a>>, exponent: &BigUint) -> Buf {
        self.pow_by_bits(
            base.into(),
            &mut (0..exponent.bits()).rev().map(|bit| exponent.bit(bit)),
        )
    }

    fn pow_by_bits(&self, base: Span<'_>, bits: &mut dyn Iterator<Item = bool>) -> Buf {
        if bits.next().is_none() {
            return self.repeat(&self.one(), base.len());
        }
        bits.fold(base.to_buf(), |power, bit| {
            checkpoint();
            let square = self.mul(&power, &power);
            if bit { self.mul(&square, base) } else { square }
        })
    }

    /// 1, c, c², …, `len` in all.
    pub fn powers<'a>(&self, c: impl Into<Span<'a>>, len: usize) -> Buf {
        let mut powers = self.one().span().resized(len);
        let (mut known, mut step) = (1, c.into().to_buf());
        while known < len {
            let (done, rest) = powers.span_mut().split_at(known);
            let mut next = rest.into_slice(..known.min(len - known));
            next.copy_from(done.span().slice(..next.len()));
            self.scale(next, &step);
            (known, step) = (2 * known, self.mul(&step, &step));
        }
        powers
    }

    /// The inverse of each element, if all are units. Costs one inversion and 3n products.
    pub fn inverse<'a>(&self, elements: impl Into<Span<'a>>) -> Option<Buf> {
        let elements = elements.into();
        let half = elements.len() / 2;
        if half == 0 {
            return if elements.is_empty() {
                Some(self.zeros(0))
            } else {
                self.invert_one(elements)
            };
        }
        let (low, high) = (elements.slice(..half), elements.slice(half..2 * half));
        let mut products = elements.slice(half..).to_buf();
        products.set(0, &self.mul(low, high));
        let halves = self.inverse(&products)?;
        let mut inverses = self.zeros(elements.len());
        self.add_products(inverses.slice_mut(..half), halves.slice(..half), high);
        self.add_products(
            inverses.slice_mut(half..2 * half),
            halves.slice(..half),
            low,
        );
        inverses.set(2 * half, halves.slice(half..));
        Some(inverses)
    }

    fn invert_one(&self, element: Span<'_>) -> Option<Buf> {
        let size = self.size();
        if size.precision() == 1 || (size.degree() == 1 && !size.is_wide()) {
            let mut inverse = element.to_buf();
            return self.backend.invert(inverse.bytes_mut()).then_some(inverse);
        }
        // Newton's step y ← 2y − y·(c·y) doubles the number of correct digits.
        let start = self
            .field()
            .convert(self, &self.field().inverse(&self.residue(element))?);
        let steps = size.precision().next_power_of_two().ilog2();
        Some((0..steps).fold(start, |inverse, _| {
            self.sub(
                &self.add(&inverse, &inverse),
                &self.mul(&inverse, &self.mul(element, &inverse)),
            )
        }))
    }

    /// The elements congruent to these mod p that satisfy t^q = t.
    pub fn teichmuller<'a>(&self, elements: impl Into<Span<'a>>) -> Buf {
        let size = self.size();
        let elements = elements.into();
        // Each p-th power fixes one more digit, and ℓ of them come back to the same residue.
        let powers = (size.precision() as usize - 1).next_multiple_of(size.degree());
        let newton_steps = size.precision().next_power_of_two().ilog2();
        if powers <= newton_steps as usize * (size.degree() + 1) {
            let step = |lift: Buf, _| self.pow_big(&lift, size.big_prime());
            return (0..powers).fold(elements.to_buf(), step);
        }
        // At a unit root the slope of t^q − t is q − 1. Zero is exact from the start.
        let slope = self.group_order();
        let inverse = self.inverse(&self.big_integer(&slope));
        let inverse = inverse.expect("p does not divide q − 1");
        let order = slope + 1u8;
        let start = self.field().convert(self, &self.residue(elements));
        (0..newton_steps).fold(start, |lift, _| {
            let excess = self.sub(&self.pow_big(&lift, &order), &lift);
            self.sub(&lift, &self.mul(&inverse, &excess))
        })
    }

    /// q − 1, for a residue field of q elements.
    pub fn group_order(&self) -> BigUint {
        self.size().big_prime().pow(self.size().degree() as u32) - 1u32
    }
}

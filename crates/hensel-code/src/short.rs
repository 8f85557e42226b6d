//! The tables of a short code with little redundancy over GF(2^ℓ), ℓ ≤ 16.

use crate::code::Code;
use hensel_arith::{Buf, Span};
use hensel_kernel::{MAX_PARITY, ShortCode, ShortShape};
use hensel_runtime::cached;

const MAX_DEGREE: usize = 16;
/// The most entries n·(n − k) of a table. Past this it leaves the cache, and transforms are faster.
const MAX_TABLE: usize = 1 << 18;
/// The most points whose Lagrange polynomials are kept, for the same reason.
const MAX_INTERPOLATED: usize = 1024;

impl Code {
    /// The tables, if this is such a code.
    #[doc(hidden)]
    #[inline]
    pub fn short_tables(&self) -> Option<&ShortCode> {
        let build = || self.is_short().then(|| self.build_tables());
        cached(self.short_cell(), build).as_ref()
    }

    /// The polynomial with these values at the first k points, if the tables give it.
    pub(crate) fn short_interpolation(&self, values: Span<'_>) -> Option<Buf> {
        let tables = self
            .short_tables()
            .filter(|_| values.len() <= MAX_INTERPOLATED)?;
        let mut polynomial = self.ops().zeros(values.len());
        tables.interpolate(polynomial.bytes_mut(), values.bytes());
        Some(polynomial)
    }

    fn is_short(&self) -> bool {
        self.ops().coefficient_bytes().is_none()
            && self.ring().degree() <= MAX_DEGREE
            && self.fold() == 1
            && (1..=MAX_PARITY).contains(&self.parity())
            && self.length() * self.parity() <= MAX_TABLE
    }

    fn build_tables(&self) -> ShortCode {
        let ring = self.ring();
        let bits = ring.modulus().iter().rev();
        let elements = self.basis().and_then(|_| {
            let symbols = self.ops().from_digits(0..1 << ring.degree());
            Some(numbers(self.elements_of(symbols.span())?.span()))
        });
        let shape = ShortShape {
            modulus: bits.fold(0, |bits, &bit| bits << 1 | bit as u32),
            dimension: self.dimension(),
            points: &numbers(self.domain().points()),
            weights: &numbers(self.check_weights().span()),
            elements: elements.as_deref(),
        };
        ShortCode::new(self.ops().isa(), &shape)
    }
}

/// The packed bits of each element.
fn numbers(elements: Span<'_>) -> Vec<u16> {
    let number = |element: Span<'_>| {
        let bytes = element.bytes().iter().rev();
        bytes.fold(0, |bits, &byte| bits << 8 | u16::from(byte))
    };
    elements.iter().map(number).collect()
}

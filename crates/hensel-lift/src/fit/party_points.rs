//! Finishes Newton's interpolation by additions, for codes on the points of parties.
//!
//! Only the divided differences then need products. That pays for coefficients of 128 bits.

use bytemuck::cast_slice_mut;
use hensel_arith::SpanMut;
use hensel_code::Code;
use hensel_kernel::BitNewton;

pub(super) struct PartyPoints(BitNewton);

impl PartyPoints {
    /// `None` unless the kernel takes the code's ring and points.
    pub(super) fn new(code: &Code) -> Option<Self> {
        let points = code.domain().points();
        let parties = hensel_dense::PartyPoints::with_long_coefficients(code.ops(), points)?;
        parties.newton().map(Self)
    }

    /// [`BitNewton::finish`].
    pub(super) fn finish(&self, rows: SpanMut<'_>, positions: &[usize], words: usize, k: usize) {
        self.0
            .finish(cast_slice_mut(rows.into_bytes()), positions, words, k);
    }
}

#[cfg(test)]
mod tests {
    use crate::fit::Newton;
    use hensel_code::plan::Positions;
    use hensel_code::{Code, Points, Vector};
    use hensel_kernel::Isa;
    use hensel_ring::RandomStream;
    use hensel_ring::internal::{Wraps, with_isa};

    #[test]
    fn fits_are_exact_on_both_sides_of_each_carry() {
        let stream = &mut RandomStream::new("carries", 0, 0);
        for (ring, n) in [
            ("GR(2^128,4)", 15),
            ("GR(2^100,5)", 31),
            ("GR(2^128,8)", 70),
            ("GR(2^65,16)", 40),
        ] {
            let ring = ring.parse().unwrap();
            for (k, isa) in
                (1..n).flat_map(|k| Isa::available().into_iter().map(move |isa| (k, isa)))
            {
                let ring = with_isa(&ring, isa);
                let code = Code::builder(&ring, n, k)
                    .points(Points::Parties)
                    .build()
                    .unwrap();
                assert!(super::PartyPoints::new(&code).is_some());
                let message = Vector::random(&ring, k, stream);
                let mut word = code.encode(&message).unwrap().symbols().buf().clone();
                code.ops()
                    .add_assign(word.at_mut(n - 1), &code.ops().integer(1 << 64));
                let fit = Newton::new(&code).fit(&code, word.span(), Positions::all(n));
                assert_eq!(&fit.polynomial, message.buf(), "{ring}, k = {k}");
                let misses = fit.misses.iter().map(|miss| (miss.block, miss.valuation));
                assert_eq!(Vec::from_iter(misses), [(n - 1, 64)], "{ring}, k = {k}");
            }
        }
    }
}

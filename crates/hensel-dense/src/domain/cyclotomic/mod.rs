//! The discrete Fourier transform on a subgroup, in a ring whose modulus is cyclotomic.
//!
//! Let h be the cyclotomic polynomial of a prime power q = r^e, such as x^162 + x^81 + 1 for q = 243.
//! Then x is a root of unity of order q. Write n = u·m, where u is a power of r and m is coprime to r.
//! As Good and Thomas showed, the transform is then one of length m along one axis and one of length
//! u along another, with no twiddles in between.
//!
//! - The roots of unity of order u are powers of x, so that transform only shifts and adds (`shifts`).
//! - Those of order m usually lie in a small subring, where a product costs a fraction (`subring`).

mod shifts;
mod subring;

use hensel_arith::{Arithmetic, Buf, Span, overhead};
use hensel_runtime::share;
use shifts::Shifts;
use subring::Subring;

/// The length that a row of coefficients should have in the transform of length m. It is long enough
/// to repay preparing each constant, and short enough that the rows of one product stay in cache.
const ROW_BYTES: usize = 1280;
/// The kernels sum this many bytes of a row at a time, and are much slower on a remainder.
const BLOCK_BYTES: usize = 256;
/// How many transforms of length u run before their results are put in place.
const GROUP: usize = 32;

/// A transform of length n.
pub(super) struct Cyclotomic {
    shifts: Shifts,
    subring: Subring,
}

impl Cyclotomic {
    /// For γ with γ^len = 1, or `None` if the ring or the length does not have this form.
    pub(super) fn new(ops: &Arithmetic, ratio: &Buf, len: usize) -> Option<Self> {
        let shifts = Shifts::new(ops, ratio, len)?;
        let root = ops.pow(ratio, shifts.len() as u128);
        let subring = Subring::new(ops, root, len / shifts.len(), shifts.spacing())?;
        Some(Self { shifts, subring })
    }

    /// Estimated nanoseconds for all n sums.
    pub(super) fn cost(&self, ops: &Arithmetic) -> f64 {
        let (u, m) = (self.shifts.len(), self.subring.len());
        let moves = 2.0 * overhead::MOVED_RUN * (u * m * self.subring.degree()) as f64;
        moves + self.tiles_cost(ops) + m as f64 * self.shifts.cost(ops)
    }

    /// How many transforms of length m run side by side, as one tile.
    fn tile_len(&self, ops: &Arithmetic) -> usize {
        let most = (ROW_BYTES / self.subring.run_bytes(ops)).max(1);
        self.shifts.len().div_ceil(self.shifts.len().div_ceil(most))
    }

    /// The coefficients in a row of a tile, with the zeros that fill its last block of vectors.
    fn row_len(&self, ops: &Arithmetic) -> usize {
        let bytes = self.tile_len(ops) * self.subring.run_bytes(ops);
        bytes.next_multiple_of(BLOCK_BYTES) / ops.integers().width()
    }

    fn tiles_cost(&self, ops: &Arithmetic) -> f64 {
        let tiles = self.shifts.len().div_ceil(self.tile_len(ops));
        tiles as f64 * self.subring.cost(ops, self.row_len(ops))
    }

    /// Σ values\[j\]·γ^(ij) for i below `count`.
    pub(super) fn transform(&self, ops: &Arithmetic, values: Span<'_>, count: usize) -> Buf {
        let (u, m) = (self.shifts.len(), self.subring.len());
        let (degree, run) = (self.subring.degree(), self.subring.run_bytes(ops));
        let (tile_len, row_len) = (self.tile_len(ops), self.row_len(ops));

        // Term a·u + b·m has the coordinates a and b. A tile holds some of the b.
        let (terms, zero) = (self.subring.terms(), ops.zero());
        let (runs, zero_runs) = (values.regroup(run), zero.span().regroup(run));
        let tiles = share(self.tiles_cost(ops), (0..u).step_by(tile_len), |first| {
            let batch = first..u.min(first + tile_len);
            let mut tile = ops.integers().zeros(m * degree * row_len);
            for (block, term) in tile.span_mut().chunks(degree * row_len).zip(&terms) {
                let indices = Vec::from_iter(batch.clone().map(|b| (term * u + b * m) % (u * m)));
                for (plane, row) in block.chunks(row_len).enumerate() {
                    let places = indices.iter().map(|&index| match index < values.len() {
                        true => (runs, index * degree + plane),
                        false => (zero_runs, 0),
                    });
                    row.regroup(run).pick_from(places);
                }
            }
            self.subring.transform(ops, &mut tile);
            tile
        });

        // Sum i is value i mod u of the transform along the block that holds the sum i mod m.
        let along = |block: usize| {
            let mut elements = ops.zeros(u);
            for (tile, part) in tiles.iter().zip(elements.span_mut().chunks(tile_len)) {
                let row = |plane| {
                    tile.slice((block * degree + plane) * row_len..)
                        .slice(..row_len)
                };
                let rows = Vec::from_iter((0..degree).map(|plane| row(plane).regroup(run)));
                for (b, element) in part.chunks(1).enumerate() {
                    element
                        .regroup(run)
                        .pick_from(rows.iter().map(|&row| (row, b)));
                }
            }
            self.shifts.transform(ops, elements.span())
        };
        let blocks = self.subring.places();
        let mut sums = ops.zeros(count);
        for first in (0..m.min(count)).step_by(GROUP) {
            let group = first..m.min(count).min(first + GROUP);
            let nanos = group.len() as f64 * self.shifts.cost(ops);
            let columns = share(nanos, group.clone(), |residue| along(blocks[residue]));
            for (residue, column) in group.zip(columns) {
                (residue..count)
                    .step_by(m)
                    .for_each(|i| sums.set(i, column.at(i % u)));
            }
        }
        sums
    }
}

#[cfg(test)]
mod tests {
    use super::Cyclotomic;
    use crate::domain::mixed_radix::MixedRadix;
    use hensel_ring::internal::arithmetic;
    use hensel_ring::{GaloisRing, RandomStream};

    #[test]
    fn it_equals_the_general_transform() {
        // The prime p, the precision, the q of the modulus with its prime r, and lengths.
        let cases: [(u64, u32, usize, usize, &[usize]); 6] = [
            (2, 16, 81, 3, &[3, 7, 81, 81 * 7, 9 * 19, 3 * 511]),
            (2, 128, 27, 3, &[27 * 19]),
            (2, 5, 25, 5, &[25 * 3, 5 * 33, 25 * 41]),
            (2, 64, 11, 11, &[11, 1023]),
            (5, 3, 9, 3, &[9 * 8, 3 * 28, 2]),
            (3, 1, 7, 7, &[728]),
        ];
        let stream = &mut RandomStream::new("cyclotomic", 0, 0);
        for (prime, precision, order, radix, lengths) in cases {
            let powers = 0..=order - order / radix;
            let modulus =
                Vec::from_iter(powers.map(|power| u128::from(power * radix % order == 0)));
            let ring = GaloisRing::with_modulus(prime, precision, &modulus).unwrap();
            let ops = arithmetic(&ring);
            for &len in lengths {
                let root = ops.root_of_unity(len).unwrap();
                // The points of the last root repeat.
                for root in [root.clone(), ops.pow(&root, 21)] {
                    let (fast, slow) = (
                        Cyclotomic::new(ops, &root, len).unwrap(),
                        MixedRadix::new(len),
                    );
                    let powers = ops.powers(&root, len);
                    for (terms, count) in [(len, len), (len / 3 + 1, len / 5 + 1)] {
                        let values = ops.random(terms, stream);
                        let expected = slow.transform(ops, values.span(), powers.span(), count);
                        let sums = fast.transform(ops, values.span(), count);
                        assert!(sums == expected, "{ring} {len} {count}");
                    }
                }
            }
        }
    }

    #[test]
    fn another_modulus_is_declined() {
        let ring: GaloisRing = "GR(2^16,6)".parse().unwrap();
        let ops = arithmetic(&ring);
        assert!(Cyclotomic::new(ops, &ops.root_of_unity(63).unwrap(), 63).is_none());
    }
}

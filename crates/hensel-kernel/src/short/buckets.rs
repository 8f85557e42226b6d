//! A sum of multiples of many rows, with no product in the loop.
//!
//! Each weight is cut into digits, and its row is added to one bucket for each. The buckets then give
//! the sum for each bit of the weights, and Horner's rule in x joins those. Since rows are only
//! added, their elements are packed as tightly as their bits allow. Long rows are taken in the order
//! of their highest digit, so that its bucket stays in registers.

use super::symbols::{Symbol, Symbols};
use crate::Isa;

/// Two digits of five bits, or up to four of four.
const BUCKETS: usize = 64;
/// The units of a row that are taken at a time. The buckets for the most fit the first-level cache.
const STRIPS: [usize; 4] = [8, 4, 2, 1];
/// Weights that are on the stack at a time.
const CHUNK: usize = 1024;
/// A shorter strip takes less time than it does to find its next row in a list.
const MIN_LISTED_UNITS: usize = 4;
const UNIT_WORDS: usize = 4;

#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Unit([u64; UNIT_WORDS]);

type Totals = [Unit; STRIPS[0]];

/// Some weights, with a list of the rows for each highest digit. Rows are numbered from 1 there.
struct Weights<'a> {
    values: &'a [u16],
    firsts: [u16; BUCKETS / 2],
    nexts: [u16; CHUNK],
}

pub(super) struct Buckets {
    isa: Isa,
    degree: u32,
    /// In each element of a word: its leading bit, and x^ℓ.
    tops: u64,
    reduction: u64,
    rows: usize,
    columns: usize,
    /// Strip after strip, and in each, row after row.
    units: Vec<Unit>,
}

/// The digits of a weight, and the bits of each.
#[inline(always)]
fn digits(degree: u32) -> (usize, usize) {
    match degree {
        9 | 10 => (2, 5),
        _ => (degree.div_ceil(4).max(2) as usize, 4),
    }
}

/// The first unit and the units of each strip of a row.
fn strips(units: usize) -> impl Iterator<Item = (usize, usize)> {
    let mut done = 0;
    std::iter::from_fn(move || {
        let len = STRIPS.into_iter().find(|len| done + len <= units)?;
        done += len;
        Some((done - len, len))
    })
}

#[inline(always)]
fn add<const N: usize>(sum: &mut [Unit; N], term: &[Unit; N]) {
    for (sum, term) in sum.iter_mut().zip(term) {
        sum.0 = std::array::from_fn(|word| sum.0[word] ^ term.0[word]);
    }
}

impl Buckets {
    pub(super) fn new<W: Symbol>(isa: Isa, modulus: u32, entries: &[W], columns: usize) -> Self {
        let degree = modulus.ilog2();
        let together = (u64::BITS / degree) as usize;
        let pack = |elements: &[W]| {
            let last_first = elements.iter().rev();
            last_first.fold(0, |word, &element| {
                word << degree | u64::from(element.into())
            })
        };
        let unit = |row: &[W], index: usize| {
            let mut words = row.chunks(together).skip(index * UNIT_WORDS).map(pack);
            Unit(std::array::from_fn(|_| words.next().unwrap_or(0)))
        };
        let mut units = Vec::new();
        for (first, len) in strips(columns.div_ceil(together * UNIT_WORDS)) {
            for row in entries.chunks(columns) {
                units.extend((first..first + len).map(|index| unit(row, index)));
            }
        }
        let ones = pack(&vec![W::wrap(1); together]);
        Self {
            isa,
            degree,
            tops: ones << (degree - 1),
            reduction: ones * u64::from(modulus ^ 1 << degree),
            rows: entries.len() / columns,
            columns,
            units,
        }
    }

    /// See `Matrix::product`.
    #[inline(never)]
    pub(super) fn product<W: Symbol>(&self, symbols: Symbols<'_, W>, sums: &mut [W]) {
        let together = (u64::BITS / self.degree) as usize;
        let sums = &mut sums[..self.columns];
        sums.fill(W::zeroed());
        for (chunk, bytes) in symbols.bytes.chunks(CHUNK * size_of::<W>()).enumerate() {
            let weights = &mut [0; CHUNK][..bytes.len() / size_of::<W>()];
            Symbols { bytes, ..symbols }.for_each_beside(weights.iter_mut(), |element, weight| {
                *weight = element.into() as u16
            });
            let mut weights = Weights {
                values: weights,
                firsts: [0; BUCKETS / 2],
                nexts: [0; CHUNK],
            };
            if self.units.len() / self.rows >= MIN_LISTED_UNITS {
                let (digits, bits) = digits(self.degree);
                for (row, &weight) in weights.values.iter().enumerate().rev() {
                    let first = &mut weights.firsts[usize::from(weight) >> ((digits - 1) * bits)];
                    weights.nexts[row] = std::mem::replace(first, row as u16 + 1);
                }
            }
            for (first, len) in strips(self.units.len() / self.rows) {
                let units = &self.units[first * self.rows + chunk * CHUNK * len..];
                let totals = self.strip(&weights, units, len);
                let words = totals[..len].iter().flat_map(|unit| unit.0);
                let sums = sums[first * UNIT_WORDS * together..].chunks_mut(together);
                for (sums, mut word) in sums.zip(words) {
                    for sum in sums {
                        *sum = *sum ^ W::wrap(word as u32 & ((1 << self.degree) - 1));
                        word >>= self.degree;
                    }
                }
            }
        }
    }

    /// The sum for a strip of `len` units.
    fn strip(&self, weights: &Weights<'_>, units: &[Unit], len: usize) -> Totals {
        macro_rules! by_degree {
            ($len:literal) => {
                match digits(self.degree) {
                    (2, 4) => self.sum::<$len, 2, 4>(weights, units),
                    (2, _) => self.sum::<$len, 2, 5>(weights, units),
                    (3, _) => self.sum::<$len, 3, 4>(weights, units),
                    _ => self.sum::<$len, 4, 4>(weights, units),
                }
            };
        }
        self.isa.vectorize(
            #[inline(always)]
            || match len {
                8 => by_degree!(8),
                4 => by_degree!(4),
                2 => by_degree!(2),
                _ => by_degree!(1),
            },
        )
    }

    #[inline(always)]
    fn sum<const N: usize, const DIGITS: usize, const BITS: usize>(
        &self,
        weights: &Weights<'_>,
        units: &[Unit],
    ) -> Totals {
        let size = 1 << BITS;
        let mut buckets = [[Unit::default(); N]; BUCKETS];
        let rows = units.as_chunks::<N>().0;
        let bucket = |weight: u16, digit: usize| {
            digit * size + (usize::from(weight) >> (digit * BITS)) % size
        };
        if N < MIN_LISTED_UNITS {
            for (&weight, &row) in weights.values.iter().zip(rows) {
                for digit in 0..DIGITS {
                    add(&mut buckets[bucket(weight, digit)], &row);
                }
            }
        } else {
            for (highest, &first) in weights.firsts[..size].iter().enumerate() {
                let (mut sum, mut next) = ([Unit::default(); N], first);
                while let Some(at) = usize::from(next).checked_sub(1) {
                    let (weight, row) = (weights.values[at], rows[at]);
                    next = weights.nexts[at];
                    add(&mut sum, &row);
                    for digit in 0..DIGITS - 1 {
                        add(&mut buckets[bucket(weight, digit)], &row);
                    }
                }
                buckets[(DIGITS - 1) * size + highest] = sum;
            }
        }

        let mut total = [Unit::default(); N];
        for mut buckets in buckets[..DIGITS * size].rchunks_mut(size) {
            // The upper half has the highest bit. Folding it onto the lower half drops that bit.
            while buckets.len() > 1 {
                let (lower, upper) = buckets.split_at_mut(buckets.len() / 2);
                for unit in &mut total {
                    unit.0 = unit.0.map(|word| self.times_x(word));
                }
                for (lower, &mut upper) in lower.iter_mut().zip(upper) {
                    add(&mut total, &upper);
                    add(lower, &upper);
                }
                buckets = lower;
            }
        }
        let mut totals = Totals::default();
        totals[..N].copy_from_slice(&total);
        totals
    }

    #[inline(always)]
    fn times_x(&self, word: u64) -> u64 {
        let tops = word & self.tops;
        let overflowing = (tops << 1).wrapping_sub(tops >> (self.degree - 1));
        (word ^ tops) << 1 ^ overflowing & self.reduction
    }
}

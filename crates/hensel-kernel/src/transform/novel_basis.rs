//! Between the monomial basis and the basis of Lin, Chung and Han, over a Cantor basis.
//!
//! The subspace polynomial of dimension 2^i is then y = x^(2^2^i) + x. A conversion expands in
//! powers of y, and converts in y and in x, so it takes O(n log n log log n) additions and no
//! products.

use crate::lanes::{Lanes, inline_methods};
use crate::loops::add_assign;
use std::sync::OnceLock;

/// A word that is added bit by bit.
pub(super) trait Bits: Copy {
    fn xor(self, other: Self) -> Self;
}

impl Bits for u16 {
    inline_methods! { fn xor(self, other: u16) -> u16 = self ^ other; }
}

impl Bits for u64 {
    inline_methods! { fn xor(self, other: u64) -> u64 = self ^ other; }
}

impl Bits for [u64; 2] {
    inline_methods! { fn xor(self, other: Self) -> Self = [self[0] ^ other[0], self[1] ^ other[1]]; }
}

/// Divides each block of 2·half words by x^half + x^low, in place.
#[derive(Clone, Copy)]
pub(super) struct Division {
    pub(super) half: usize,
    pub(super) low: usize,
}

impl Division {
    /// Divides, or undoes that.
    #[inline(always)]
    pub(super) fn run<L: Lanes, const FORWARD: bool>(self, lanes: L, data: &mut [L::Word]) {
        let Self { half, low } = self;
        // The top of the quotient falls on the quotient itself, and must go first.
        for top in [FORWARD, !FORWARD] {
            for block in data.chunks_exact_mut(2 * half) {
                let (remainder, quotient) = block.split_at_mut(half);
                let (rest, peak) = quotient.split_at_mut(half - low);
                match top {
                    true => add_assign(lanes, &mut rest[..low], peak),
                    false => add_assign(lanes, &mut remainder[low..], rest),
                }
            }
        }
    }
}

/// The divisions that convert 16 words, which are too short for vectors.
pub(super) const SIXTEEN: [Division; 4] = [
    Division { half: 8, low: 2 },
    Division { half: 4, low: 1 },
    Division { half: 8, low: 4 },
    Division { half: 2, low: 1 },
];

/// The divisions for 2^log coefficients of `stride` words each, without `SIXTEEN`.
fn schedule(log: u32, stride: usize, divisions: &mut Vec<Division>) {
    if log > 1 && (log, stride) != (4, 1) {
        let inner = 1 << (log - 1).ilog2();
        for level in (inner..log).rev() {
            divisions.push(Division {
                half: stride << level,
                low: stride << (level - inner),
            });
        }
        schedule(log - inner, stride << inner, divisions);
        schedule(inner, stride, divisions);
    }
}

/// The divisions for `len` words, in the order that converts them or converts them back.
#[inline(always)]
pub(super) fn divisions<const FORWARD: bool>(len: usize) -> impl Iterator<Item = Division> {
    static SCHEDULES: [OnceLock<Vec<Division>>; 32] = [const { OnceLock::new() }; 32];
    let divisions = SCHEDULES[len.ilog2() as usize].get_or_init(|| {
        let mut divisions = Vec::new();
        schedule(len.ilog2(), 1, &mut divisions);
        divisions
    });
    (0..divisions.len()).map(|i| divisions[if FORWARD { i } else { divisions.len() - 1 - i }])
}

/// The butterfly of this basis.
#[inline(always)]
pub(super) fn split<L: Lanes>(
    lanes: L,
    pair: (L::Vector, L::Vector),
    twiddle: L::Factor,
) -> (L::Vector, L::Vector) {
    let low = lanes.add(pair.0, lanes.scale(twiddle, pair.1));
    (low, lanes.add(low, pair.1))
}

#[inline(always)]
pub(super) fn merge<L: Lanes>(
    lanes: L,
    pair: (L::Vector, L::Vector),
    twiddle: L::Factor,
) -> (L::Vector, L::Vector) {
    let high = lanes.add(pair.0, pair.1);
    (lanes.add(pair.0, lanes.scale(twiddle, high)), high)
}

/// `split` and `merge` with a twiddle of zero.
#[inline(always)]
pub(super) fn by_zero<L: Lanes>(
    lanes: L,
    (a, b): (L::Vector, L::Vector),
) -> (L::Vector, L::Vector) {
    (a, lanes.add(a, b))
}

#[inline(always)]
pub(super) fn convert<L: Lanes<Word: Bits>, const FORWARD: bool>(lanes: L, data: &mut [L::Word]) {
    if !FORWARD {
        convert_sixteens::<_, false>(data);
    }
    for division in divisions::<FORWARD>(data.len()) {
        division.run::<L, FORWARD>(lanes, data);
    }
    if FORWARD {
        convert_sixteens::<_, true>(data);
    }
}

#[inline(always)]
fn convert_sixteens<W: Bits, const FORWARD: bool>(data: &mut [W]) {
    for block in data.as_chunks_mut::<16>().0 {
        let mut words = *block;
        macro_rules! steps {
            ($($step:literal)*) => {$({
                let Division { half, low } = SIXTEEN[if FORWARD { $step } else { 3 - $step }];
                for i in 0..16 {
                    let i = if FORWARD { 15 - i } else { i };
                    if i & half != 0 {
                        words[i - half + low] = words[i - half + low].xor(words[i]);
                    }
                }
            })*};
        }
        steps!(0 1 2 3);
        *block = words;
    }
}

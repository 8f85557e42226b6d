//! The additive FFT over GF(2^64) = GF(2)\[x\]/(x^64 + x^4 + x^3 + x + 1).

use super::butterflies::{self, Butterflies, Pair};
use super::{Part, Transform, novel_basis};
use crate::Isa;
use crate::generated::tables::CANTOR_BASIS;
use crate::lanes::{Lanes, inline_methods, scalar_memory};
use crate::loops::add_assign;
#[cfg(target_arch = "x86_64")]
use crate::simd::{Avx2, Avx512, Simd};
use crate::words::carryless::{Carryless, Software};

/// Products of polynomials over GF(2^64) that have at most N terms; longer ones do not wrap round.
///
/// Coefficients of 32 bits multiply there without reduction, so it serves every binary field.
pub struct AdditiveFft {
    isa: Isa,
    /// Entry j is the point whose Cantor coordinates are the bits of 2j.
    points: Vec<u64>,
}

/// The sums of the elements of a Cantor basis after the first, for a transform of this capacity.
pub(super) fn span<W: crate::Word>(
    basis: impl Iterator<Item = W>,
    capacity: usize,
    add: impl Fn(W, W) -> W,
) -> Vec<W> {
    let mut points = vec![W::zeroed()];
    for element in basis.take(capacity.ilog2() as usize).skip(1) {
        let known = points.len();
        points.extend_from_within(..);
        points[known..]
            .iter_mut()
            .for_each(|point| *point = add(*point, element));
    }
    points
}

impl AdditiveFft {
    /// For a power of two `capacity`.
    pub fn new(isa: Isa, capacity: usize) -> Self {
        let points = span(CANTOR_BASIS.into_iter(), capacity, |a, b| a ^ b);
        Self { isa, points }
    }

    fn isa(&self) -> Isa {
        self.isa
    }

    fn portable(&self) -> Single {
        Single
    }

    #[cfg(target_arch = "x86_64")]
    fn avx2(&self, simd: Avx2) -> Limbs<Avx2> {
        Limbs { simd }
    }

    #[cfg(target_arch = "x86_64")]
    fn avx512(&self, simd: Avx512) -> Limbs<Avx512> {
        Limbs { simd }
    }
}

/// The methods of `Transform` but for the pointwise products, for a type with a field `points`.
macro_rules! additive_transform {
    ($word:ty, |$this:ident| $lanes:expr) => {
        fn prepare(&$this, data: &mut [$word], used: usize) {
            bytemuck::fill_zeroes(&mut data[used..]);
            dispatch!($lanes, |lanes| novel_basis::convert::<_, true>(lanes, data));
        }

        fn wrap(&$this, lower: &mut [$word], upper: &[$word], half: Part) {
            // The top basis polynomial is 0 on the first half of the points, and 1 on the second.
            if half == Part::High {
                dispatch!($lanes, |lanes| add_assign(lanes, lower, upper));
            }
        }

        fn forward(&$this, data: &mut [$word], used: usize, part: Part) {
            dispatch!($lanes, |lanes| butterflies::forward(
                Network { lanes, points: &$this.points },
                data,
                used,
                part
            ));
        }

        fn backward(&$this, data: &mut [$word], part: Part) {
            dispatch!($lanes, |lanes| {
                butterflies::backward(Network { lanes, points: &$this.points }, data, part);
                if part == Part::Whole {
                    novel_basis::convert::<_, false>(lanes, data);
                }
            });
        }

        fn unite(&$this, data: &mut [$word]) {
            dispatch!($lanes, |lanes| {
                let (low, high) = data.split_at_mut(data.len() / 2);
                add_assign(lanes, high, low);
                novel_basis::convert::<_, false>(lanes, data);
            });
        }
    };
}

impl Transform for AdditiveFft {
    type Word = u64;

    fn capacity(&self) -> usize {
        2 * self.points.len()
    }

    additive_transform!(u64, |self| self);

    fn sum_of_products(&self, out: &mut [u64], pairs: &[[&[u64]; 2]]) {
        dispatch!(self, |lanes| sum_of_products(lanes, out, pairs));
    }
}

/// What the pointwise products need beyond `Lanes`.
trait FftLanes: Lanes<Word = u64> {
    /// The low and high halves of the unreduced products.
    fn wide(self, a: Self::Vector, b: Self::Vector) -> (Self::Vector, Self::Vector);
    fn narrow(self, wide: (Self::Vector, Self::Vector)) -> Self::Vector;
}

#[inline(always)]
fn sum_of_products<L: FftLanes>(lanes: L, out: &mut [u64], pairs: &[[&[u64]; 2]]) {
    for (index, out) in out.chunks_exact_mut(L::COUNT).enumerate() {
        let (at, mut sum) = (index * L::COUNT, (lanes.zero(), lanes.zero()));
        for [a, b] in pairs {
            let (a, b) = (&a[at..][..L::COUNT], &b[at..][..L::COUNT]);
            let (low, high) = lanes.wide(lanes.load(a), lanes.load(b));
            sum = (lanes.add(sum.0, low), lanes.add(sum.1, high));
        }
        lanes.store(out, lanes.narrow(sum));
    }
}

#[derive(Clone, Copy)]
pub(super) struct Network<'a, L: Lanes> {
    pub(super) lanes: L,
    pub(super) points: &'a [L::Word],
}

impl<L: Lanes> Butterflies for Network<'_, L> {
    type Lanes = L;
    type Twiddle = L::Factor;

    inline_methods! {
        fn lanes(self) -> L = self.lanes;
        fn twiddles(self, first: usize, count: usize) -> L::Factor =
            self.lanes.factors(&self.points[first..][..count]);
        fn split(self, pair: Pair<Self>, twiddle: L::Factor) -> Pair<Self> =
            novel_basis::split(self.lanes, pair, twiddle);
        fn merge(self, pair: Pair<Self>, twiddle: L::Factor) -> Pair<Self> =
            novel_basis::merge(self.lanes, pair, twiddle);
        fn first(self, pair: Pair<Self>) -> Pair<Self> = novel_basis::by_zero(self.lanes, pair);
    }
}

#[derive(Clone, Copy)]
struct Single;

impl Lanes for Single {
    scalar_memory!(u64);
    type Factor = u64;

    inline_methods! {
        fn add(self, a: u64, b: u64) -> u64 = a ^ b;
        fn sub(self, a: u64, b: u64) -> u64 = a ^ b;
        fn mul(self, a: u64, b: u64) -> u64 = self.narrow(self.wide(a, b));
        fn factor(self, word: u64) -> u64 = word;
        fn scale(self, factor: u64, a: u64) -> u64 = self.mul(factor, a);
    }
}

impl FftLanes for Single {
    inline_methods! {
        fn wide(self, a: u64, b: u64) -> (u64, u64) = {
            let product = Software.product(a, b);
            (product as u64, (product >> 64) as u64)
        };
        // The top bit of a product is clear, so only the shifts by 3 and 4 overflow.
        fn narrow(self, wide: (u64, u64)) -> u64 = {
            let high = wide.1 ^ wide.1 >> 60 ^ wide.1 >> 61;
            wide.0 ^ high ^ high << 1 ^ high << 3 ^ high << 4
        };
    }
}

#[cfg(target_arch = "x86_64")]
#[derive(Clone, Copy)]
struct Limbs<S> {
    simd: S,
}

#[cfg(target_arch = "x86_64")]
impl<S: Simd> Lanes for Limbs<S> {
    crate::lanes::register_memory!(S, u64);
    type Factor = S::V;

    inline_methods! {
        fn add(self, a: S::V, b: S::V) -> S::V = self.simd.xor(a, b);
        fn sub(self, a: S::V, b: S::V) -> S::V = self.simd.xor(a, b);
        fn mul(self, a: S::V, b: S::V) -> S::V = self.narrow(self.wide(a, b));
        fn zip(self, a: S::V, b: S::V) -> (S::V, S::V) = self.simd.zip64(a, b);
        fn unzip(self, a: S::V, b: S::V) -> (S::V, S::V) = self.simd.unzip64(a, b);
        fn factors(self, words: &[u64]) -> S::V = self.simd.load_repeating(words);
        fn factor(self, word: u64) -> S::V = self.simd.splat64(word);
        fn scale(self, factor: S::V, a: S::V) -> S::V = self.mul(factor, a);
    }
}

#[cfg(target_arch = "x86_64")]
impl<S: Simd> FftLanes for Limbs<S> {
    inline_methods! {
        fn wide(self, a: S::V, b: S::V) -> (S::V, S::V) = self.simd.carryless64(a, b);
        // x^4 + x^3 + x + 1 = (x + 1)(x^3 + 1).
        fn narrow(self, wide: (S::V, S::V)) -> S::V = {
            let (s, (low, high)) = (self.simd, wide);
            let high = s.xor(high, s.xor(s.shift_right64(high, 60), s.shift_right64(high, 61)));
            let high = s.xor(high, s.add64(high, high));
            s.xor(low, s.xor(high, s.shift_left64(high, 3)))
        };
    }
}

//! The cyclic number-theoretic transform in the Goldilocks field.

use super::butterflies::{self, Butterflies, Pair, unite};
use super::{Part, Transform};
use crate::lanes::{Lanes, inline_methods};
#[cfg(target_arch = "x86_64")]
use crate::sums::Sums;
use crate::sums::pointwise_sums;
use crate::{Goldilocks, Isa, Kernels, Modular64};

/// Its least generator.
const GENERATOR: u64 = 7;

/// Products modulo X^N − 1. `backward` leaves them multiplied by N.
pub struct GoldilocksNtt {
    field: Goldilocks,
    /// Roots of unity in bit-reversed order, in the form that the lanes take.
    roots: Vec<u64>,
}

impl GoldilocksNtt {
    /// For a power of two `capacity`, up to 2^32.
    pub fn new(isa: Isa, capacity: usize) -> Self {
        let field = Goldilocks::new(isa);
        let power = |exponent: u64| {
            (0..u64::BITS).rev().fold(1, |power, bit| {
                let square = field.mul(power, power);
                field.mul(
                    square,
                    if exponent >> bit & 1 == 1 {
                        GENERATOR
                    } else {
                        1
                    },
                )
            })
        };
        let mut roots = vec![dispatch!(field, |lanes| lanes.one())];
        while 2 * roots.len() < capacity {
            let known = roots.len();
            roots.extend_from_within(..);
            field.scale(
                &mut roots[known..],
                power((Goldilocks::PRIME - 1) / (4 * known as u64)),
            );
        }
        Self { field, roots }
    }

    /// The arithmetic of the field.
    pub fn field(&self) -> &Goldilocks {
        &self.field
    }
}

impl Transform for GoldilocksNtt {
    type Word = u64;

    fn capacity(&self) -> usize {
        2 * self.roots.len()
    }

    fn wrap(&self, lower: &mut [u64], upper: &[u64], half: Part) {
        butterflies::wrap(&self.field, lower, upper, half);
    }

    fn forward(&self, data: &mut [u64], used: usize, part: Part) {
        dispatch!(self.field, |lanes| butterflies::forward(
            Network(lanes, &self.roots),
            data,
            used,
            part
        ));
    }

    fn sum_of_products(&self, out: &mut [u64], pairs: &[[&[u64]; 2]]) {
        dispatch!(self.field, |lanes| pointwise_sums(lanes, out, pairs));
    }

    fn backward(&self, data: &mut [u64], part: Part) {
        dispatch!(self.field, |lanes| butterflies::transposed(
            Network(lanes, &self.roots),
            data,
            part
        ));
    }

    fn unite(&self, data: &mut [u64]) {
        dispatch!(self.field, |lanes| unite(lanes, data));
    }
}

/// What the transform needs beyond `Lanes`.
trait RootLanes: Lanes<Word = u64> {
    /// 1, as the table of roots holds it.
    fn one(self) -> u64;
    /// The roots, over and over.
    fn repeating(self, roots: &[u64]) -> Self::Factor;
}

impl RootLanes for Modular64 {
    inline_methods! {
        fn one(self) -> u64 = 1;
        fn repeating(self, roots: &[u64]) -> Self::Factor = self.factor(roots[0]);
    }
}

#[cfg(target_arch = "x86_64")]
impl<S: crate::simd::Simd> RootLanes for crate::words::goldilocks::x86::Residues<S> {
    inline_methods! {
        fn one(self) -> u64 = Goldilocks::RADIX;
        fn repeating(self, roots: &[u64]) -> Self::Factor = self.operand(self.simd.load_repeating(roots));
    }
}

#[derive(Clone, Copy)]
struct Network<'a, L>(L, &'a [u64]);

impl<L: RootLanes> Butterflies for Network<'_, L> {
    type Lanes = L;
    type Twiddle = L::Factor;

    inline_methods! {
        fn lanes(self) -> L = self.0;
        fn twiddles(self, first: usize, count: usize) -> L::Factor = self.0.repeating(&self.1[first..][..count]);
        fn split(self, pair: Pair<Self>, twiddle: L::Factor) -> Pair<Self> = {
            let turned = self.0.scale(twiddle, pair.1);
            (self.0.add(pair.0, turned), self.0.sub(pair.0, turned))
        };
        fn merge(self, pair: Pair<Self>, twiddle: L::Factor) -> Pair<Self> =
            (self.0.add(pair.0, pair.1), self.0.scale(twiddle, self.0.sub(pair.0, pair.1)));
    }
}

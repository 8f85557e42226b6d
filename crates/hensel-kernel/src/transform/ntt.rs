//! The cyclic number-theoretic transform modulo a prime below 2^31.

use super::butterflies::{self, Butterflies, Pair, Vector};
use super::ntt_lanes::NttLanes;
use super::planes::{self, PlanePair};
use super::{Part, Transform};
use crate::lanes::{Lanes, inline_methods};
use crate::{Isa, Kernels, Modular32, Modulus};

/// The most 32-bit limbs in an integer that is reduced.
const MAX_LIMBS: usize = 32;
/// The most limbs for which Shoup's products are faster than one reduction of their sum.
const MAX_SCALED_LIMBS: usize = 2;

/// Products modulo X^N − 1 and a prime. `backward` leaves them multiplied by the inverse of
/// `correction(N)`, which the caller can fold into its next step.
pub struct Ntt {
    field: Modular32,
    /// Roots of unity in bit-reversed order, and their Shoup quotients.
    roots: Vec<u32>,
    quotients: Vec<u32>,
    /// 2^32, 2^64, … modulo the prime.
    limb_weights: [u32; MAX_LIMBS],
}

impl Ntt {
    /// For a power of two `capacity` that divides prime − 1.
    pub fn new(isa: Isa, prime: u32, capacity: usize) -> Self {
        assert!(capacity.is_power_of_two() && (prime as usize - 1).is_multiple_of(capacity));
        let field = Modular32::new(isa, prime);
        let non_square = (2..prime).find(|&c| field.pow(c, prime / 2) != 1);
        let non_square = non_square.expect("half of the units of a prime field");
        let mut roots = vec![1];
        while 2 * roots.len() < capacity {
            let known = roots.len();
            roots.extend_from_within(..);
            let root = field.pow(non_square, (prime - 1) / (4 * known as u32));
            Kernels::scale(&field, &mut roots[known..], root);
        }
        let quotients = roots.iter().map(|&root| field.factor(root).1).collect();
        Self {
            field,
            roots,
            quotients,
            limb_weights: std::array::from_fn(|limb| field.pow(field.radix, limb as u32 + 1)),
        }
    }

    /// The arithmetic modulo the prime.
    pub fn field(&self) -> &Modular32 {
        &self.field
    }

    /// The prime.
    pub fn prime(&self) -> u32 {
        self.field.modulus
    }

    /// 2^32/N mod the prime.
    pub fn correction(&self, length: usize) -> u32 {
        let inverse = self.prime() - (self.prime() - 1) / length as u32;
        Kernels::mul(&self.field, inverse, self.field.radix)
    }

    /// Writes `scale` times the integers that are given as `count` planes of 32-bit limbs, which
    /// begin `stride` words apart. The count is 1 or even, and planes are padded to a multiple of 32 words.
    pub fn reduce(
        &self,
        residues: &mut [u32],
        limbs: &[u32],
        [count, stride]: [usize; 2],
        scale: u32,
    ) {
        let field = &self.field;
        let next = |weight: u32| Kernels::mul(field, weight, field.radix);
        if count <= MAX_SCALED_LIMBS {
            return dispatch!(field, |lanes| match count {
                1 => reduce_short(lanes, residues, [(limbs, scale)]),
                _ => reduce_short(
                    lanes,
                    residues,
                    [(limbs, scale), (&limbs[stride..], next(scale))]
                ),
            });
        }
        let weights = &mut [0; MAX_LIMBS][..count];
        for (weight, &power) in weights.iter_mut().zip(&self.limb_weights) {
            *weight = Kernels::mul(field, power, scale);
        }
        dispatch!(field, |lanes| match self.prime() < 1 << 30 {
            true => reduce_long::<_, 2>(lanes, residues, limbs, stride, weights),
            false => reduce_long::<_, 1>(lanes, residues, limbs, stride, weights),
        });
    }

    /// Deals words out to the planes in turn.
    pub fn deal(&self, words: &[u32], planes: &mut [&mut [u32]]) {
        dispatch!(self.field, |lanes| planes::deal(lanes, words, planes));
    }

    /// `sum_of_products` for spectra whose values are polynomials in x, each given as ℓ planes. `out`
    /// has 2ℓ − 1 planes, or ℓ if the products are reduced by a modulus.
    pub fn plane_products(
        &self,
        out: &mut [&mut [u32]],
        pairs: &[PlanePair<'_>],
        modulus: Option<&Modulus<u32>>,
    ) {
        let multiples = if self.prime() < 1 << 30 { 4 } else { 2 };
        let room = multiples * (u32::MAX / self.prime()) as usize;
        dispatch!(self.field, |lanes| planes::products(
            lanes, out, pairs, modulus, room
        ));
    }

    #[inline(always)]
    fn network<L>(&self, lanes: L) -> Network<'_, L> {
        Network {
            lanes,
            roots: &self.roots,
            quotients: &self.quotients,
        }
    }
}

impl Transform for Ntt {
    type Word = u32;

    fn capacity(&self) -> usize {
        2 * self.roots.len()
    }

    fn wrap(&self, lower: &mut [u32], upper: &[u32], half: Part) {
        butterflies::wrap(&self.field, lower, upper, half);
    }

    fn forward(&self, data: &mut [u32], used: usize, part: Part) {
        dispatch!(self.field, |lanes| butterflies::forward(
            self.network(lanes),
            data,
            used,
            part
        ));
    }

    fn sum_of_products(&self, out: &mut [u32], pairs: &[[&[u32]; 2]]) {
        // A sum below m·2^32 has room for `room` products before it reaches twice that.
        let room = (u32::MAX / self.prime()) as usize;
        dispatch!(self.field, |lanes| sum_of_products(lanes, out, pairs, room));
    }

    fn backward(&self, data: &mut [u32], part: Part) {
        dispatch!(self.field, |lanes| butterflies::transposed(
            self.network(lanes),
            data,
            part
        ));
    }

    fn unite(&self, data: &mut [u32]) {
        dispatch!(self.field, |lanes| butterflies::unite(lanes, data));
    }
}

/// Sums Shoup's products of planes and their weights.
#[inline(always)]
fn reduce_short<L: NttLanes, const LIMBS: usize>(
    lanes: L,
    residues: &mut [u32],
    limbs: [(&[u32], u32); LIMBS],
) {
    let mut terms = [(lanes.factor(1), limbs[0].0); LIMBS];
    for (term, (limb, weight)) in terms.iter_mut().zip(limbs) {
        *term = (lanes.factor(weight), limb);
    }
    for (residues, at) in residues.chunks_mut(L::COUNT).zip((0..).step_by(L::COUNT)) {
        let mut sum = lanes.scale(terms[0].0, lanes.load(&terms[0].1[at..]));
        for (weight, limb) in &terms[1..] {
            sum = lanes.add(sum, lanes.scale(*weight, lanes.load(&limb[at..])));
        }
        lanes.store(residues, sum);
    }
}

/// Sums full products, `ROOM` at a time, and divides by 2^32 once.
#[inline(always)]
fn reduce_long<L: NttLanes, const ROOM: usize>(
    lanes: L,
    residues: &mut [u32],
    limbs: &[u32],
    stride: usize,
    weights: &[u32],
) {
    let step = 2 * L::COUNT;
    for (residues, at) in residues.chunks_mut(step).zip((0..).step_by(step)) {
        let mut sums = [lanes.wide_zero(); 2];
        let mut start = at;
        for weights in weights.as_chunks::<ROOM>().0 {
            for &weight in weights {
                let (low, high) = limbs[start..start + step].split_at(L::COUNT);
                let weight = lanes.spread_word(weight);
                sums[0] = lanes.wide_add(sums[0], lanes.spread(lanes.load(low)), weight);
                sums[1] = lanes.wide_add(sums[1], lanes.spread(lanes.load(high)), weight);
                start += stride;
            }
            sums = [
                lanes.shrink(sums[0], ROOM as u32),
                lanes.shrink(sums[1], ROOM as u32),
            ];
        }
        let (low, high) = residues.split_at_mut(residues.len().min(L::COUNT));
        lanes.store(low, lanes.narrow(lanes.shrink(sums[0], 1)));
        lanes.store(high, lanes.narrow(lanes.shrink(sums[1], 1)));
    }
}

#[inline(always)]
fn sum_of_products<L: NttLanes>(lanes: L, out: &mut [u32], pairs: &[[&[u32]; 2]], room: usize) {
    let (count, step) = (L::COUNT, 2 * L::COUNT);
    for (index, out) in out.chunks_exact_mut(step).enumerate() {
        let mut sums = [lanes.wide_zero(); 2];
        for batch in pairs.chunks(room) {
            for [a, b] in batch {
                let (a, b) = (&a[index * step..][..step], &b[index * step..][..step]);
                for (sum, at) in sums.iter_mut().zip([0, count]) {
                    *sum = lanes.wide_add(
                        *sum,
                        lanes.spread(lanes.load(&a[at..])),
                        lanes.spread(lanes.load(&b[at..])),
                    );
                }
            }
            sums = [lanes.shrink(sums[0], 1), lanes.shrink(sums[1], 1)];
        }
        lanes.store(out, lanes.narrow(sums[0]));
        lanes.store(&mut out[count..], lanes.narrow(sums[1]));
    }
}

#[derive(Clone, Copy)]
struct Network<'a, L> {
    lanes: L,
    roots: &'a [u32],
    quotients: &'a [u32],
}

impl<L: NttLanes> Butterflies for Network<'_, L> {
    type Lanes = L;
    type Twiddle = L::Factor;

    inline_methods! {
        fn lanes(self) -> L = self.lanes;
        fn twiddles(self, first: usize, count: usize) -> L::Factor =
            self.lanes.repeating(&self.roots[first..][..count], &self.quotients[first..][..count]);
        fn split(self, pair: Pair<Self>, twiddle: L::Factor) -> Pair<Self> = {
            let turned: Vector<Self> = self.lanes.scale(twiddle, pair.1);
            (self.lanes.add(pair.0, turned), self.lanes.sub(pair.0, turned))
        };
        fn merge(self, pair: Pair<Self>, twiddle: L::Factor) -> Pair<Self> = {
            let difference = self.lanes.loose_sub(pair.0, pair.1);
            (self.lanes.add(pair.0, pair.1), self.lanes.scale(twiddle, difference))
        };
    }
}

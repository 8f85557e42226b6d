//! Integer coefficients as residues modulo NTT primes, and back by the Chinese remainder theorem.

use super::encoding::Encoding;
use super::tables::Tables;
use bytemuck::{cast_slice, cast_slice_mut};
use hensel_kernel::{Isa, Kernels, Modulus, NTT_PRIMES, Ntt, prefetch};
use hensel_ring::internal::{Arithmetic, Buf, Coefficient, Span, SpanMut};
use hensel_ring::with_coefficient;
use num_bigint::BigUint;
use std::sync::{Arc, LazyLock};

static TABLES: Tables<(Isa, u32), Ntt> = Tables::new();

/// So few planes are filled faster word by word than by transposing registers.
const MAX_SCALAR_PLANES: usize = 3;

/// log₂ of the products of the first primes.
static CAPACITIES: LazyLock<Vec<f64>> = LazyLock::new(|| {
    let product = |count| {
        NTT_PRIMES[..count]
            .iter()
            .map(|&prime| f64::from(prime).log2())
            .sum()
    };
    (1..=NTT_PRIMES.len()).map(product).collect()
});

/// Whether the characteristic is itself a prime with a transform of this size.
fn is_direct(ops: &Arithmetic, size: usize) -> bool {
    let ring = ops.size();
    ring.precision() == 1
        && ring.prime() < 1 << 31
        && (ring.prime() - 1).is_multiple_of(size as u64)
}

/// The primes that hold a sum of so many products of coefficients, of either sign.
fn primes_for(ops: &Arithmetic, products: f64) -> usize {
    // It must stay below half the product of the primes. A hundredth of a bit covers rounding.
    let bits = ((ops.size().max_coefficient() as f64).powi(2) * products).log2() + 1.01;
    1 + CAPACITIES
        .iter()
        .take_while(|&&capacity| capacity < bits)
        .count()
}

/// The primes that are needed if a coefficient is a sum of `terms` products of elements; and
/// whether they also hold its remainder mod h, which then saves half of the inverse transforms.
pub(super) fn prime_count(ops: &Arithmetic, size: usize, terms: usize) -> (usize, bool) {
    if is_direct(ops, size) {
        return (1, true);
    }
    let count = primes_for(ops, terms as f64 * ops.size().degree() as f64);
    (
        count,
        primes_for(ops, terms as f64 * ops.reduction_growth()) <= count,
    )
}

pub(super) struct Residues<'a> {
    ops: &'a Arithmetic,
    transforms: Vec<Arc<Ntt>>,
    /// For each prime P of the product M: the inverse of M/P, times the transform's correction.
    scales: Vec<u32>,
    /// Each M/P and then −M, as coefficients; none if the transform is direct.
    cofactors: Buf,
    /// h modulo each prime, if products are reduced while they are still spectra.
    folds: Vec<Modulus<u32>>,
    /// The terms of x^ℓ mod h, as small signed integers.
    reduction: Vec<(usize, i128)>,
}

impl<'a> Residues<'a> {
    pub(super) fn new(ops: &'a Arithmetic, size: usize, terms: usize) -> Self {
        let (integers, own) = (ops.integers(), [ops.size().prime() as u32]);
        let (direct, (count, folds)) = (is_direct(ops, size), prime_count(ops, size, terms));
        let primes = if direct { &own } else { &NTT_PRIMES[..count] };
        let table = |&prime: &u32| {
            TABLES.get((ops.isa(), prime), size, || {
                Ntt::new(ops.isa(), prime, size)
            })
        };
        let transforms: Vec<_> = primes.iter().map(table).collect();

        let scale = |ntt: &Arc<Ntt>| {
            let (field, others) = (
                ntt.field(),
                primes.iter().filter(|&&other| other != ntt.prime()),
            );
            let cofactor = others.fold(1, |product, &other| field.mul(product, other));
            field.mul(
                field.inverse(cofactor).expect("distinct primes"),
                ntt.correction(size),
            )
        };
        let mut cofactors = integers.zeros(0);
        if !direct {
            let characteristic = BigUint::from(ops.size().max_coefficient()) + 1u32;
            let product: BigUint = primes.iter().product();
            let negative = &characteristic - &product % &characteristic;
            let values = primes
                .iter()
                .map(|&prime| &product / prime)
                .chain([negative]);
            let reduced =
                values.map(|value| (value % &characteristic).try_into().expect("below 2^128"));
            cofactors = integers.from_coefficients(&reduced.collect::<Vec<u128>>());
        }
        let (degree, reduction) = (ops.size().degree(), Vec::from_iter(ops.reduction_terms()));
        let modulus = |ntt: &Arc<Ntt>| {
            let mut dense = vec![0; degree];
            for &(power, coefficient) in &reduction {
                dense[power] = coefficient.rem_euclid(ntt.prime().into()) as u32;
            }
            Modulus::new(ntt.field(), dense, 1)
        };
        let folds = transforms
            .iter()
            .filter(|_| folds && degree > 1)
            .map(modulus)
            .collect();
        Self {
            ops,
            scales: transforms.iter().map(scale).collect(),
            transforms,
            cofactors,
            folds,
            reduction,
        }
    }

    /// Adds to `sum` the integers Σ t·M/P − q·M, where t are the scaled residues in one plane of
    /// each prime. Σ t/P is within 0.497 of q, so single precision finds q exactly.
    fn combine<W: Coefficient>(
        &self,
        mut sum: SpanMut<'_>,
        residues: &[&[u32]],
        scratch: &mut (Buf, Vec<f32>),
    ) {
        let (integers, (words, estimates)) = (self.ops.integers(), scratch);
        estimates.fill(0.5);
        for ((residues, ntt), cofactor) in residues
            .iter()
            .zip(&self.transforms)
            .zip(self.cofactors.span().iter())
        {
            let reciprocal = (ntt.prime() as f32).recip();
            let targets = cast_slice_mut::<_, W>(words.bytes_mut())
                .iter_mut()
                .zip(&mut *estimates);
            self.ops.isa().vectorize(
                #[inline(always)]
                || {
                    for ((word, estimate), &residue) in targets.zip(*residues) {
                        *word = W::wrap(residue.into());
                        *estimate += residue as i32 as f32 * reciprocal;
                    }
                },
            );
            integers.add_scaled(sum.slice_mut(..), cofactor, &*words);
        }
        let targets = cast_slice_mut::<_, W>(words.bytes_mut())
            .iter_mut()
            .zip(&*estimates);
        self.ops.isa().vectorize(
            #[inline(always)]
            || {
                for (word, estimate) in targets {
                    // Adding 2^23 leaves the whole part in the low bits, without a conversion.
                    *word = W::wrap(((estimate.floor() + 8_388_608.0).to_bits() & 0xff).into());
                }
            },
        );
        integers.add_scaled(sum, self.cofactors.at(residues.len()), &*words);
    }
}

impl Encoding for Residues<'_> {
    type Transform = Ntt;
    const STREAMS: bool = true;

    fn transforms(&self) -> &[Arc<Ntt>] {
        &self.transforms
    }

    fn planes(&self) -> usize {
        self.ops.size().degree()
    }

    fn product_planes(&self) -> usize {
        if self.folds.is_empty() {
            2 * self.planes() - 1
        } else {
            self.planes()
        }
    }

    fn multiply(&self, modulus: usize, product: &mut [&mut [u32]], pairs: &[[&[&[u32]]; 2]]) {
        self.transforms[modulus].plane_products(product, pairs, self.folds.get(modulus));
    }

    fn limbs(&self) -> usize {
        self.ops.integers().width().div_ceil(4)
    }

    fn as_words<'a>(&self, elements: Span<'a>) -> Option<&'a [u32]> {
        (self.planes() == 1 && self.ops.width() == 4).then(|| match elements.is_empty() {
            true => &[],
            false => cast_slice(elements.bytes()),
        })
    }

    fn split(&self, elements: Span<'_>, limbs: &mut [&mut [u32]]) {
        match self.ops.integers().width() {
            1 => deal::<u8>(elements.bytes(), limbs),
            2 => deal::<u16>(cast_slice(elements.bytes()), limbs),
            _ if limbs.len() > MAX_SCALAR_PLANES => {
                self.transforms[0].deal(cast_slice(elements.bytes()), limbs)
            }
            _ => deal::<u32>(cast_slice(elements.bytes()), limbs),
        }
    }

    fn reduce(&self, modulus: usize, residues: &mut [u32], limbs: &[&[u32]], scaled: bool) {
        let ntt = &self.transforms[modulus];
        match scaled {
            true => ntt.reduce(residues, limbs, self.scales[modulus]),
            false if self.ops.size().max_coefficient() < ntt.prime().into() => {
                residues.copy_from_slice(limbs[0])
            }
            false => ntt.reduce(residues, limbs, 1),
        }
    }

    fn join(&self, mut dst: SpanMut<'_>, planes: &[&mut [u32]], from: usize) {
        let (integers, degree, len) = (self.ops.integers(), self.planes(), dst.len());
        let (wide, word) = (self.product_planes(), integers.width());
        if self.cofactors.is_empty() && degree == 1 {
            return self.transforms[0]
                .field()
                .add_assign(cast_slice_mut(dst.into_bytes()), &planes[0][from..][..len]);
        }
        let mut sums = integers.zeros(wide * len);
        let mut scratch = (
            integers.zeros(len),
            vec![0.0; if self.cofactors.is_empty() { 0 } else { len }],
        );
        for (plane, mut sum) in sums.span_mut().chunks(len).enumerate() {
            for next in planes
                .iter()
                .skip(plane + 1)
                .step_by(wide)
                .filter(|_| plane + 1 < wide)
            {
                prefetch(&next[from..][..len]);
            }
            if self.cofactors.is_empty() {
                sum.slice_mut(..)
                    .into_bytes()
                    .copy_from_slice(cast_slice(&planes[plane][from..][..len]));
            } else {
                let residues: Vec<&[u32]> = planes[plane..]
                    .iter()
                    .step_by(wide)
                    .map(|plane| &plane[from..][..len])
                    .collect();
                with_coefficient!(word, |W| self.combine::<W>(sum, &residues, &mut scratch));
            }
        }
        if degree == 1 {
            return integers.add_assign(dst, &sums);
        }
        let embed = |&(power, coefficient): &(usize, i128)| {
            let magnitude = integers.integer(coefficient.unsigned_abs());
            (
                power,
                if coefficient < 0 {
                    integers.neg(&magnitude)
                } else {
                    magnitude
                },
            )
        };
        let reduction: Vec<_> = self
            .reduction
            .iter()
            .filter(|_| self.folds.is_empty())
            .map(embed)
            .collect();
        for high in (degree..wide).rev() {
            let (mut lower, top) = sums.span_mut().split_at(high * len);
            for (power, coefficient) in &reduction {
                let target = (high - degree + power) * len;
                integers.add_scaled(
                    lower.slice_mut(target..target + len),
                    coefficient,
                    top.span().slice(..len),
                );
            }
        }
        let mut elements = self.ops.zeros(len);
        with_coefficient!(word, |W| {
            transpose::<W>(
                cast_slice_mut(elements.bytes_mut()),
                cast_slice(sums.span().bytes()),
                degree,
                len,
            )
        });
        self.ops.add_assign(dst.slice_mut(..), &elements);
    }
}

/// Deals words out to the planes in turn.
fn deal<W: Copy + Into<u32>>(words: &[W], planes: &mut [&mut [u32]]) {
    let count = planes.len();
    for (index, plane) in planes.iter_mut().enumerate() {
        for (target, element) in plane.iter_mut().zip(words.chunks_exact(count)) {
            *target = element[index].into();
        }
    }
}

fn transpose<W: Copy>(elements: &mut [W], planes: &[W], degree: usize, len: usize) {
    for (power, plane) in planes.chunks_exact(len).take(degree).enumerate() {
        elements
            .chunks_exact_mut(degree)
            .zip(plane)
            .for_each(|(element, &word)| element[power] = word);
    }
}

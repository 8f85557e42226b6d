//! The discrete Fourier transform on all the powers of a root of unity.

use super::cyclotomic::Cyclotomic;
use super::mixed_radix::MixedRadix;
use crate::product::{ntt, own_prime, transform_cost};
use bytemuck::{cast_slice, cast_slice_mut};
use hensel_arith::{Arithmetic, Buf, Span, overhead};
use hensel_kernel::{MIN_TRANSFORM, Ntt, Part, Transform};
use hensel_runtime::{cached, share};
use std::sync::OnceLock;

pub(super) enum Subgroup {
    /// The transform of the products serves, once it is known which power each of its values is at.
    Spectral {
        prime: u32,
        len: usize,
        places: OnceLock<Vec<u32>>,
    },
    MixedRadix(MixedRadix),
    Cyclotomic(Box<Cyclotomic>),
}

impl Subgroup {
    /// For γ with γ^len = 1.
    pub(super) fn new(ops: &Arithmetic, ratio: &Buf, len: usize) -> Self {
        let is_primitive = || ops.pow(ratio, len as u128 / 2) != ops.one();
        let fits = len.is_power_of_two()
            && len >= MIN_TRANSFORM
            && ops.size().degree() == 1
            && is_primitive();
        match fits.then(|| own_prime(ops, len)).flatten() {
            Some(prime) => Self::Spectral {
                prime,
                len,
                places: OnceLock::new(),
            },
            None => {
                let general = MixedRadix::new(len);
                let pays = |special: &Cyclotomic| special.cost(ops) < general.cost(ops, len);
                match Cyclotomic::new(ops, ratio, len).filter(pays) {
                    Some(special) => Self::Cyclotomic(special.into()),
                    None => Self::MixedRadix(general),
                }
            }
        }
    }

    /// Estimated nanoseconds for `count` sums.
    pub(super) fn cost(&self, ops: &Arithmetic, count: usize) -> f64 {
        match self {
            Self::Spectral { len, .. } => {
                transform_cost(ops, *len) + *len as f64 * overhead::SUBGROUP_VALUE
            }
            Self::MixedRadix(stages) => stages.cost(ops, count),
            Self::Cyclotomic(plan) => plan.cost(ops),
        }
    }

    /// Σ values\[j\]·γ^(ij) for i below `count`, where `powers` are all n powers of γ.
    pub(super) fn transform(
        &self,
        ops: &Arithmetic,
        values: Span<'_>,
        powers: Span<'_>,
        count: usize,
    ) -> Buf {
        let (ntt, len, places) = match self {
            Self::Spectral { prime, len, places } => (&*ntt(ops.isa(), *prime, *len), *len, places),
            Self::MixedRadix(stages) => return stages.transform(ops, values, powers, count),
            Self::Cyclotomic(plan) => return plan.transform(ops, values, count),
        };
        let places = cached(places, || find_places(ops, ntt, powers));
        let spectrum = spectrum(ntt, values, len, self.cost(ops, count));
        let words: &[u32] = cast_slice(spectrum.span().bytes());
        let mut sums = ops.zeros(count);
        let half = count.div_ceil(2);
        let halves = cast_slice_mut::<_, u32>(sums.bytes_mut())
            .chunks_mut(half)
            .zip(places.chunks(half));
        share(
            count as f64 * overhead::SUBGROUP_VALUE,
            halves,
            |(sums, places)| {
                sums.iter_mut()
                    .zip(places)
                    .for_each(|(sum, &place)| *sum = words[place as usize]);
            },
        );
        sums
    }
}

/// The transform of up to `len` coefficients, by halves if that is worth two threads.
fn spectrum(ntt: &Ntt, values: Span<'_>, len: usize, nanos: f64) -> Buf {
    let mut spectrum = values.resized(len);
    let words = cast_slice_mut(spectrum.bytes_mut());
    if len == MIN_TRANSFORM {
        ntt.forward(words, values.len(), Part::Whole);
        return spectrum;
    }
    let (half, source) = (len / 2, cast_slice::<_, u32>(values.bytes()));
    let (lower, upper) = source.split_at(source.len().min(half));
    share(
        nanos,
        words.chunks_mut(half).zip([Part::Low, Part::High]),
        |(words, part)| {
            words[..lower.len()].copy_from_slice(lower);
            ntt.wrap(&mut words[..upper.len()], upper, part);
            ntt.forward(words, lower.len(), part);
        },
    );
    spectrum
}

/// For each i, where a spectrum has the value at γ^i.
///
/// The polynomial (n − 1)/2 + Σ X^j/(γ^(−j) − 1) has the value i at γ^i, so its spectrum tells.
fn find_places(ops: &Arithmetic, ntt: &Ntt, powers: Span<'_>) -> Vec<u32> {
    let len = powers.len();
    let mut denominators = ops.concat([ops.integer(3).span(), powers.slice(1..).reversed().span()]);
    ops.sub_assign(&mut denominators, &ops.repeat(&ops.one(), len));
    let mut polynomial = ops
        .inverse(&denominators)
        .expect("no lower power of γ is 1");
    ops.scale(polynomial.at_mut(0), &ops.integer(len as u128 - 1));
    let exponents = spectrum(ntt, polynomial.span(), len, 0.0);
    let mut places = vec![0; len];
    for (place, &exponent) in (0..).zip(cast_slice::<_, u32>(exponents.span().bytes())) {
        places[exponent as usize] = place;
    }
    places
}

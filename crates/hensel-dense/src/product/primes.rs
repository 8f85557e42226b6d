//! Which transform primes a product over the integers needs, and the way back from them.

use hensel_arith::{Arithmetic, Isa};
use hensel_kernel::{Kernels, Modular32, NTT_PRIMES, Remainders};
use hensel_runtime::{Cache, cached};
use num_bigint::BigUint;
use std::sync::{Arc, OnceLock};

/// A sum must stay below half the product of the primes. A hundredth of a bit covers the rounding
/// of these logarithms, and what `Remainders` asks for.
const SPARE_BITS: f64 = 1.01;
const KEPT_BASES: usize = 32;

/// log₂ of the products of the first primes.
fn capacities() -> &'static [f64] {
    static CAPACITIES: OnceLock<Vec<f64>> = OnceLock::new();
    let add = |sum: &mut f64, &prime: &u32| {
        *sum += f64::from(prime).log2();
        Some(*sum)
    };
    cached(&CAPACITIES, || NTT_PRIMES.iter().scan(0.0, add).collect()).as_slice()
}

/// The characteristic, if it is itself a prime with a transform of this size.
pub(crate) fn own_prime(ops: &Arithmetic, size: usize) -> Option<u32> {
    let prime = ops.size().small_prime().filter(|&prime| prime < 1 << 31)?;
    (ops.size().precision() == 1 && (prime - 1).is_multiple_of(size as u64)).then_some(prime as u32)
}

/// The number of primes that hold a sum of `products` products of coefficients, of either sign.
fn primes_for(ops: &Arithmetic, products: f64) -> usize {
    let bits = match ops.size().narrow_max() {
        Some(max) => ((max as f64).powi(2) * products).log2(),
        None => 2.0 * f64::from(ops.size().bits()) + products.log2(),
    };
    1 + capacities().partition_point(|&capacity| capacity < bits + SPARE_BITS)
}

/// The primes that are needed if a coefficient is a sum of `terms` products of elements; and
/// whether they also hold its remainder mod h, which then saves half of the inverse transforms.
pub(super) fn prime_count(ops: &Arithmetic, size: usize, terms: usize) -> (usize, bool) {
    if own_prime(ops, size).is_some() {
        return (1, true);
    }
    let count = primes_for(ops, terms as f64 * ops.size().degree() as f64);
    let folded = primes_for(ops, terms as f64 * ops.reduction_growth());
    (count, folded <= count)
}

/// The first of the fixed primes, with the product M, for one characteristic.
pub(super) struct Basis {
    /// For each prime P, the inverse of M/P.
    pub(super) inverses: Vec<u32>,
    pub(super) remainders: Remainders,
}

impl Basis {
    pub(super) fn get(ops: &Arithmetic, count: usize) -> Arc<Self> {
        static BASES: Cache<(usize, Isa, BigUint), Arc<Basis>> = Cache::new(KEPT_BASES);
        let isa = ops.isa();
        let modulus = ops.size().characteristic();
        let known = BASES.find(|key, _| (key.0, key.1, &key.2) == (count, isa, modulus));
        known.unwrap_or_else(|| {
            let basis = Self::new(isa, &NTT_PRIMES[..count], modulus);
            BASES.insert((count, isa, modulus.clone()), Arc::new(basis))
        })
    }

    fn new(isa: Isa, primes: &[u32], modulus: &BigUint) -> Self {
        let inverse = |&prime: &u32| {
            let field = Modular32::new(isa, prime);
            let others = primes.iter().filter(|&&other| other != prime);
            let cofactor = others.fold(1, |product, &other| field.mul(product, other));
            field.inverse(cofactor).expect("distinct primes")
        };
        Self {
            inverses: primes.iter().map(inverse).collect(),
            remainders: Remainders::new(isa, primes, modulus),
        }
    }
}

//! The representations. Each takes bytes, so that all code above is compiled once.
//!
//! | ring | an element is |
//! |---|---|
//! | GF(2^ℓ) | ℓ packed bits in 1, 2, 8, 16, 24, 32 or 64 bytes |
//! | p = 2, a > 1 | ℓ wrapping words of the least width that holds a bits |
//! | odd p | ℓ residues, of 32 bits if p^a < 2^31 and otherwise of 64 |
//! | p^a > 2^128, or odd and > 2^64 | ℓ residues of 2 to 16 limbs |

mod extension;
mod operations;
mod rows;
mod wide;
mod words;

use crate::coefficient::Coefficient;
use crate::size::Size;
use crate::with_coefficient;
use extension::Extension;
use hensel_kernel::{
    Binary8, Binary16, Binary64, BinaryLimbs, CoefficientKernels, Goldilocks, Isa, Modular32,
    Modular64, Wrapping,
};
use num_bigint::BigUint;
use wide::Limbs;
use words::Words;

pub(crate) use operations::Backend;

/// The backend for a monic modulus. Unless it is `irreducible`, no tables are built from it.
pub(crate) fn select(
    isa: Isa,
    size: &Size,
    monic: &[BigUint],
    irreducible: bool,
) -> Box<dyn Backend> {
    let Some(max) = size.narrow_max() else {
        return Box::new(Limbs::new(isa, size, monic));
    };
    let narrow = |c| u128::try_from(c).expect("the modulus is reduced");
    let modulus = &Vec::from_iter(monic.iter().map(narrow));
    match size.coefficient_bytes() {
        None => binary(isa, modulus, irreducible),
        Some(bytes) if size.is_even() => with_coefficient!(bytes, |W| {
            integer(Wrapping::<W>::new(isa, size.precision()), modulus)
        }),
        Some(4) => integer(Modular32::new(isa, max as u32 + 1), modulus),
        Some(_) if max + 1 == Goldilocks::PRIME.into() => integer(Goldilocks::new(isa), modulus),
        Some(_) => integer(Modular64::new(isa, max as u64 + 1), modulus),
    }
}

fn integer<K: CoefficientKernels<Word: Coefficient>>(
    kernels: K,
    modulus: &[u128],
) -> Box<dyn Backend> {
    match modulus.len() {
        2 => Box::new(Words(kernels)),
        _ => Box::new(Extension::new(kernels, modulus)),
    }
}

fn binary(isa: Isa, modulus: &[u128], irreducible: bool) -> Box<dyn Backend> {
    let pack = |bits: &[u128]| {
        bits.iter()
            .rev()
            .fold(0, |limb, &bit| limb << 1 | bit as u64)
    };
    let limbs: Vec<u64> = modulus.chunks(64).map(pack).collect();
    match modulus.len() - 1 {
        ..=8 if irreducible => Box::new(Words(Binary8::new(isa, limbs[0] as u32))),
        ..=16 if irreducible => Box::new(Words(Binary16::new(isa, limbs[0] as u32))),
        ..=64 => Box::new(Words(Binary64::new(isa, &limbs))),
        65..=128 => Box::new(Words(BinaryLimbs::<2>::new(isa, &limbs))),
        129..=192 => Box::new(Words(BinaryLimbs::<3>::new(isa, &limbs))),
        193..=256 => Box::new(Words(BinaryLimbs::<4>::new(isa, &limbs))),
        _ => Box::new(Words(BinaryLimbs::<8>::new(isa, &limbs))),
    }
}

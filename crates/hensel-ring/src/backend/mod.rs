//! The representations. Each takes bytes, so that all code above is compiled once.
//!
//! | ring | an element is |
//! |---|---|
//! | GF(2^ℓ) | ℓ packed bits in 1, 2, 8, 16, 24, 32 or 64 bytes |
//! | p = 2, a > 1 | ℓ wrapping words of the least width that holds a bits |
//! | odd p | ℓ residues, of 32 bits if p^a < 2^31 and otherwise of 64 |

mod extension;
mod words;

use crate::RingSize;
use extension::Extension;
use hensel_kernel::{
    Binary8, Binary16, Binary64, BinaryLimbs, CoefficientKernels, Isa, Modular32, Modular64, Pivot,
    Word, Wrapping,
};

use words::Words;

/// The operations of `Arithmetic` that depend on the representation.
pub(crate) trait Backend: Send + Sync {
    fn width(&self) -> usize;
    fn add_assign(&self, dst: &mut [u8], src: &[u8]);
    fn sub_assign(&self, dst: &mut [u8], src: &[u8]);
    fn scale(&self, dst: &mut [u8], c: &[u8]);
    fn add_scaled(&self, dst: &mut [u8], c: &[u8], src: &[u8]);
    fn add_products(&self, dst: &mut [u8], a: &[u8], b: &[u8]);
    fn convolve(&self, dst: &mut [u8], a: &[u8], b: &[u8], offset: usize);
    /// Inverts one element in place, if it is a unit. Extensions must have precision 1.
    fn invert(&self, element: &mut [u8]) -> bool;

    fn add_combination(&self, dst: &mut [u8], weights: &[u8], rows: &[u8]) {
        for (weight, row) in weights.chunks(self.width()).zip(rows.chunks(dst.len())) {
            self.add_scaled(dst, weight, row);
        }
    }

    /// See `Arithmetic::eliminate`.
    fn eliminate(&self, rows: &mut [u8], pivot: &Pivot);
}

/// An unsigned machine word that holds one coefficient.
pub trait Coefficient: Word + Into<u128> + std::ops::BitOr<Output = Self> {
    /// The low bits of `value`.
    fn wrap(value: u128) -> Self;
}

macro_rules! coefficients {
    ($($word:ty),*) => {$(
        impl Coefficient for $word {
            #[inline(always)]
            fn wrap(value: u128) -> Self {
                value as Self
            }
        }
    )*};
}
coefficients!(u8, u16, u32, u64, u128);

/// Runs an expression with a type name bound to the `Coefficient` of so many bytes.
#[doc(hidden)]
#[macro_export]
macro_rules! with_coefficient {
    ($bytes:expr, |$word:ident| $body:expr) => {
        $crate::with_coefficient!(@ $bytes, $word, $body, 1 u8, 2 u16, 4 u32, 8 u64, _ u128)
    };
    (@ $bytes:expr, $word:ident, $body:expr, $($size:tt $type:ty),*) => {
        match $bytes {
            $($size => {
                type $word = $type;
                $body
            })*
        }
    };
}

/// The bytes of a coefficient, or `None` for packed bits.
pub(crate) fn coefficient_bytes(size: RingSize) -> Option<usize> {
    match (size.prime(), size.precision()) {
        (2, 1) => None,
        (2, bits) => Some(bits.div_ceil(8).next_power_of_two() as usize),
        _ => Some(if size.max_coefficient() < 1 << 31 {
            4
        } else {
            8
        }),
    }
}

/// The backend for a monic modulus. Unless it is `irreducible`, no tables are built from it.
pub(crate) fn select(
    isa: Isa,
    size: RingSize,
    modulus: &[u128],
    irreducible: bool,
) -> Box<dyn Backend> {
    let Some(bytes) = coefficient_bytes(size) else {
        return binary(isa, modulus, irreducible);
    };
    if size.prime() == 2 {
        return with_coefficient!(bytes, |W| integer(
            Wrapping::<W>::new(isa, size.precision()),
            modulus
        ));
    }
    let characteristic = size.max_coefficient() + 1;
    match bytes {
        4 => integer(Modular32::new(isa, characteristic as u32), modulus),
        _ => integer(Modular64::new(isa, characteristic as u64), modulus),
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

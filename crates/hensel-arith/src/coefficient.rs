//! The machine words that hold the coefficients of a ring that is not wide.

use hensel_kernel::Word;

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

/// Runs an expression with a type name bound to the `Coefficient` that is `$bytes` bytes wide.
#[macro_export]
macro_rules! with_coefficient {
    ($bytes:expr, |$word:ident| $body:expr) => {
        $crate::with_coefficient!(@ $bytes, $word, $body, 1 u8, 2 u16, 4 u32, 8 u64, 16 u128)
    };
    (@ $bytes:expr, $word:ident, $body:expr, $($size:tt $type:ty),*) => {
        match $bytes {
            $($size => {
                type $word = $type;
                $body
            })*
            _ => unreachable!("a wide coefficient is no machine word"),
        }
    };
}

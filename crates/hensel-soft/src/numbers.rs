//! Soft values in the types that demodulators write, and their signs.

use crate::alphabet::Alphabet;
use hensel_code::Error;
use hensel_kernel::{Isa, pack_signs};

/// Borrowed soft values. Their type does not change the answer.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Numbers<'a> {
    /// Signed bytes.
    I8(&'a [i8]),
    /// Single precision.
    F32(&'a [f32]),
    /// Double precision.
    F64(&'a [f64]),
}

macro_rules! conversions {
    ($($variant:ident: $type:ty),*) => {$(
        impl<'a> From<&'a [$type]> for Numbers<'a> {
            fn from(values: &'a [$type]) -> Self {
                Self::$variant(values)
            }
        }

        impl<'a> From<&'a Vec<$type>> for Numbers<'a> {
            fn from(values: &'a Vec<$type>) -> Self {
                Self::$variant(values)
            }
        }
    )*};
}

conversions!(I8: i8, F32: f32, F64: f64);

/// Evaluates `$body` with `$values` bound to the slice, whatever its type.
macro_rules! with_slice {
    ($numbers:expr, |$values:ident| $body:expr) => {
        match $numbers {
            Numbers::I8($values) => $body,
            Numbers::F32($values) => $body,
            Numbers::F64($values) => $body,
        }
    };
}
pub(crate) use with_slice;

/// One type of soft value.
pub(crate) trait Number: Copy + Into<f64> + PartialOrd + Default {
    fn is_finite(self) -> bool;

    /// A test of whether a magnitude is at most `bound`.
    fn within(bound: f64) -> impl Fn(Self) -> bool;

    /// See [`hard_bits`].
    fn pack(isa: Isa, values: &[Self], bits: &mut [u8]) {
        const RUN: usize = 512;
        let mut signs = [0; RUN];
        for (values, bits) in values.chunks(RUN).zip(bits.chunks_mut(RUN / 8)) {
            isa.vectorize(
                #[inline(always)]
                || {
                    for (sign, &value) in signs.iter_mut().zip(values) {
                        *sign = -i8::from(value < Self::default());
                    }
                },
            );
            pack_signs(isa, &signs[..values.len()], bits);
        }
    }
}

impl Number for i8 {
    #[inline(always)]
    fn is_finite(self) -> bool {
        true
    }

    #[inline(always)]
    fn within(bound: f64) -> impl Fn(Self) -> bool {
        let bound = bound as u8;
        move |value| value.unsigned_abs() <= bound
    }

    fn pack(isa: Isa, values: &[i8], bits: &mut [u8]) {
        pack_signs(isa, values, bits);
    }
}

impl Number for f32 {
    #[inline(always)]
    fn is_finite(self) -> bool {
        self.is_finite()
    }

    #[inline(always)]
    fn within(bound: f64) -> impl Fn(Self) -> bool {
        let nearest = bound as f32;
        let bound = match f64::from(nearest) > bound {
            true => nearest.next_down(),
            false => nearest,
        };
        move |value| value.abs() <= bound
    }
}

impl Number for f64 {
    #[inline(always)]
    fn is_finite(self) -> bool {
        self.is_finite()
    }

    #[inline(always)]
    fn within(bound: f64) -> impl Fn(Self) -> bool {
        move |value| value.abs() <= bound
    }
}

impl Numbers<'_> {
    /// The number of values.
    pub fn len(self) -> usize {
        with_slice!(self, |values| values.len())
    }

    /// Whether there are none.
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    pub(crate) fn to_vec(self) -> Vec<f64> {
        fn widen<N: Number>(values: &[N]) -> Vec<f64> {
            values.iter().map(|&value| value.into()).collect()
        }
        with_slice!(self, |values| widen(values))
    }

    /// Refuses NaN and infinity. `name` is what the user calls these values.
    #[inline]
    pub(crate) fn check_finite(self, isa: Isa, name: &str) -> Result<(), Error> {
        with_slice!(self, |values| check_finite(isa, values, name))
    }

    /// Overwrites `block` with the symbols whose bits are the signs of these values.
    #[inline]
    pub(crate) fn decide(self, isa: Isa, alphabet: Alphabet, bits: usize, block: &mut [u8]) {
        with_slice!(self, |values| match bits % 8 {
            0 => Number::pack(isa, values, block),
            _ => decide_uneven(isa, values, alphabet.width, bits, block),
        })
    }
}

#[inline]
fn check_finite<N: Number>(isa: Isa, values: &[N], name: &str) -> Result<(), Error> {
    let is_finite = isa.vectorize(
        #[inline(always)]
        || {
            values
                .iter()
                .fold(true, |all, value| all & value.is_finite())
        },
    );
    if is_finite {
        return Ok(());
    }
    let at = values.iter().take_while(|value| value.is_finite()).count();
    let value: f64 = values[at].into();
    let advice = match value.is_nan() {
        true => "write 0 where nothing is known",
        false => "write a large finite number instead",
    };
    Err(Error::InvalidInput(format!(
        "value {at} of {name} is {value}, but soft values must be finite; {advice}"
    )))
}

/// Hard decisions for symbols of `width` bytes that have only `bits` bits.
fn decide_uneven<N: Number>(isa: Isa, values: &[N], width: usize, bits: usize, block: &mut [u8]) {
    const RUN_BYTES: usize = 512;
    let symbols = 8 * RUN_BYTES / bits;
    let mut packed = [0; RUN_BYTES + 1];
    for (values, block) in (values.chunks(symbols * bits)).zip(block.chunks_mut(symbols * width)) {
        N::pack(isa, values, &mut packed[..values.len().div_ceil(8)]);
        let mut at = 0;
        for symbol in block.chunks_mut(width) {
            let mut count = bits % 8;
            for byte in symbol {
                let window = u16::from_be_bytes([packed[at / 8], packed[at / 8 + 1]]);
                *byte = (window << (at % 8) >> (16 - count)) as u8;
                (at, count) = (at + count, 8);
            }
        }
    }
}

/// Packs hard decisions: a 1 for each negative value, from the top bit of each byte down.
///
/// # Panics
///
/// Unless `bits` has one byte for every eight values, rounded up.
pub fn hard_bits<'a>(llr: impl Into<Numbers<'a>>, bits: &mut [u8]) {
    let (llr, isa) = (llr.into(), Isa::selected().unwrap_or(Isa::portable()));
    assert_eq!(bits.len(), llr.len().div_ceil(8));
    with_slice!(llr, |values| Number::pack(isa, values, bits));
}

//! The exponential and the logarithm, from additions, products and divisions alone.
//!
//! The standard library's versions differ in the last bit from one system to the next, which could
//! change what a search draws or accepts. These give the same bits everywhere, and `decay` has no
//! branch, so loops over it run on the vector unit.

use std::f64::consts::{LN_2, LOG2_E, SQRT_2};

/// e^(−x) for x ≥ 0, to 11 digits. It never falls below e^(−700).
#[inline(always)]
pub(crate) fn decay(x: f64) -> f64 {
    // Adding this rounds to a whole number, and leaves that number in the low bits.
    const ROUNDER: f64 = 6_755_399_441_055_744.0;
    let x = if x < 700.0 { x } else { 700.0 };
    let shifted = ROUNDER - x * LOG2_E;
    let rest = -x - (shifted - ROUNDER) * LN_2;
    let mut series = 1.0 / 362_880.0;
    for factorial in [40320.0, 5040.0, 720.0, 120.0, 24.0, 6.0, 2.0, 1.0, 1.0] {
        series = series * rest + 1.0 / factorial;
    }
    series * f64::from_bits(shifted.to_bits().wrapping_add(1023) << 52)
}

/// e^x, for x up to 700. It is 0 below −700.
pub(crate) fn exp(x: f64) -> f64 {
    match x {
        ..-700.0 => 0.0,
        ..=0.0 => decay(-x),
        _ => 1.0 / decay(x),
    }
}

/// The natural logarithm of a positive number.
pub(crate) fn ln(x: f64) -> f64 {
    let (mut mantissa, mut exponent) = split(x.max(f64::MIN_POSITIVE));
    if mantissa > SQRT_2 {
        (mantissa, exponent) = (mantissa / 2.0, exponent + 1);
    }
    let z = (mantissa - 1.0) / (mantissa + 1.0);
    let term = |sum: f64, index: u8| sum * (z * z) + 1.0 / f64::from(2 * index + 1);
    2.0 * z * (0..10).rev().fold(0.0, term) + exponent as f64 * LN_2
}

/// A positive number as a mantissa from 1 to 2, and a power of two.
#[inline(always)]
pub(crate) fn split(x: f64) -> (f64, i64) {
    let bits = x.to_bits();
    let mantissa = f64::from_bits(bits & ((1 << 52) - 1) | 1023 << 52);
    (mantissa, (bits >> 52) as i64 - 1023)
}

#[cfg(test)]
mod tests {
    #[test]
    fn they_agree_with_the_standard_library() {
        for step in -4000..4000 {
            let x = f64::from(step) * 0.173;
            assert!((super::exp(x) / x.exp() - 1.0).abs() < 1e-10, "{x}");
            assert!((super::ln(x.exp()) - x).abs() < 1e-12, "{x}");
        }
    }
}

//! The constants of the number-theoretic transform and the additive FFT.

use std::fmt::Write;

use anyhow::{Context, Result};

use super::{BANNER, Generated};

const PRIME_COUNT: usize = 71;
const BASIS_LENGTH: usize = 32;
/// x^64 in GF(2^64): x^4 + x^3 + x + 1.
const X_TO_THE_64: u64 = 0b1_1011;

pub(super) fn generate() -> Result<Generated> {
    let mut text = format!(
        "{BANNER}
//! Constants of the number-theoretic transform and the additive FFT.

/// Primes that are 1 mod 2^21: those from 2^30 down to 2^28, whose sums need fewer reductions, and then
/// those from 2^31 down. Their product holds 2^64 products of 1024-bit integers.
#[rustfmt::skip]
pub const NTT_PRIMES: [u32; {PRIME_COUNT}] = [
"
    );
    for prime in ntt_primes() {
        writeln!(text, "    {prime},")?;
    }
    write!(
        text,
        "];

/// A Cantor basis in `GF(2)[x]/(x^64 + x^4 + x^3 + x + 1)`, with bit j the coefficient of x^j:
/// `b[0] = 1` and `b[i]^2 + b[i] = b[i - 1]`. Of the two solutions, `b[i]` is the even one.
#[rustfmt::skip]
pub const CANTOR_BASIS: [u64; {BASIS_LENGTH}] = [
"
    )?;
    for element in cantor_basis()? {
        writeln!(text, "    {element:#018x},")?;
    }
    text.push_str("];\n");
    Ok(Generated {
        path: "crates/hensel-kernel/src/generated/tables.rs".into(),
        text,
    })
}

fn ntt_primes() -> impl Iterator<Item = u32> {
    (1 << 7..1u32 << 9)
        .rev()
        .chain((1 << 9..1 << 10).rev())
        .map(|multiple| (multiple << 21) + 1)
        .filter(|n| (2..=n.isqrt()).all(|divisor| n % divisor != 0))
        .take(PRIME_COUNT)
}

fn cantor_basis() -> Result<Vec<u64>> {
    let mut basis = vec![1];
    for i in 1..BASIS_LENGTH {
        basis.push(solve_artin_schreier(basis[i - 1]).context("the basis does not extend")?);
    }
    Ok(basis)
}

/// The even y with y² + y = `target`, by elimination: the left side is linear over GF(2).
fn solve_artin_schreier(target: u64) -> Option<u64> {
    // Each row is (y² + y, y), reduced by the rows before it.
    let mut rows: Vec<(u64, u64)> = Vec::new();
    let reduce = |rows: &[(u64, u64)], start: (u64, u64)| {
        rows.iter().fold(start, |row, pivot| {
            row.min((row.0 ^ pivot.0, row.1 ^ pivot.1))
        })
    };
    for y in (1..64).map(|bit| 1 << bit) {
        rows.push(reduce(&rows, (square(y) ^ y, y)));
    }
    let (rest, solution) = reduce(&rows, (target, 0));
    (rest == 0).then_some(solution)
}

fn square(y: u64) -> u64 {
    (0..64).rev().fold(0, |sum: u64, bit| {
        (sum << 1) ^ ((sum >> 63) * X_TO_THE_64) ^ (((y >> bit) & 1) * y)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn squaring_reduces_by_the_modulus() {
        assert_eq!(square(0b11), 0b101);
        assert_eq!(square(1 << 32), 0b1_1011);
    }

    #[test]
    fn the_basis_follows_its_recurrence() {
        let basis = cantor_basis().unwrap();
        assert_eq!((basis.len(), basis[0]), (32, 1));
        assert!(basis.windows(2).all(|b| square(b[1]) ^ b[1] == b[0]));
    }

    #[test]
    fn the_primes_begin_with_the_well_known_ones_and_hold_the_widest_products() {
        let primes: Vec<u32> = ntt_primes().collect();
        let bits: f64 = primes.iter().map(|&prime| f64::from(prime).log2()).sum();
        assert!(bits > 2.0 * 1024.0 + 64.0 + 1.0);
        assert_eq!(primes[..3], [1_012_924_417, 1_004_535_809, 998_244_353]);
    }
}

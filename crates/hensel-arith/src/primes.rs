//! Primality, and the factors of a machine word.

use crypto_bigint::{U64, U256, U1024, Uint};
use crypto_primes::Flavor;
use num_bigint::BigUint;

/// Factors up to this are found by division.
const TRIAL_LIMIT: u64 = 256;
/// Steps of Pollard's walk that share one greatest common divisor.
const STEPS_TOGETHER: u64 = 64;

/// The number with these little-endian bytes, which must fit.
pub(crate) fn fixed<const N: usize>(bytes: &[u8]) -> Uint<N> {
    let mut words = [0; N];
    bytemuck::cast_slice_mut(&mut words[..])[..bytes.len()].copy_from_slice(bytes);
    Uint::from_words(words)
}

/// Whether a number below 2^1024 is prime, by the Baillie–PSW test. That is proved right below
/// 2^64, and no composite is known to pass it.
pub fn is_prime(number: &BigUint) -> bool {
    let bytes = number.to_bytes_le();
    match bytes.len() {
        ..=8 => crypto_primes::is_prime::<U64>(Flavor::Any, &fixed(&bytes)),
        9..=32 => crypto_primes::is_prime::<U256>(Flavor::Any, &fixed(&bytes)),
        _ => crypto_primes::is_prime::<U1024>(Flavor::Any, &fixed(&bytes)),
    }
}

/// The distinct primes that divide a positive number, ascending.
pub fn prime_factors(mut number: u64) -> Vec<u64> {
    let mut primes = Vec::new();
    for divisor in 2..=TRIAL_LIMIT {
        while number > 1 && number.is_multiple_of(divisor) {
            primes.push(divisor);
            number /= divisor;
        }
    }
    let mut pending = Vec::from_iter((number > 1).then_some(number));
    while let Some(part) = pending.pop() {
        if part < TRIAL_LIMIT * TRIAL_LIMIT || is_prime(&part.into()) {
            primes.push(part);
        } else {
            let factor = (1..).find_map(|shift| pollard(part, shift));
            let factor = factor.expect("some walk splits a composite");
            pending.extend([factor, part / factor]);
        }
    }
    primes.sort_unstable();
    primes.dedup();
    primes
}

/// A proper factor, unless the walk x ← x² + shift closes modulo all of them at once.
fn pollard(composite: u64, shift: u64) -> Option<u64> {
    let product = |a: u64, b: u64, plus: u64| {
        ((u128::from(a) * u128::from(b) + u128::from(plus)) % u128::from(composite)) as u64
    };
    let step = |x| product(x, x, shift);
    let mut walkers = [2, 2];
    let mut together = STEPS_TOGETHER;
    loop {
        let before = walkers;
        let gaps = (0..together).fold(1, |gaps, _| {
            walkers = [step(walkers[0]), step(step(walkers[1]))];
            product(gaps, walkers[0].abs_diff(walkers[1]), 0)
        });
        match gcd(gaps, composite) {
            1 => {}
            factor if factor < composite => return Some(factor),
            _ if together == 1 => return None,
            _ => (walkers, together) = (before, 1),
        }
    }
}

fn gcd(a: u64, b: u64) -> u64 {
    if a == 0 { b } else { gcd(b % a, a) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_numbers_agree_with_trial_division() {
        for number in (0..3000).chain(65_000..68_000) {
            let is_least = |d: &u64| {
                (2..*d)
                    .take_while(|e| e * e <= *d)
                    .all(|e| !d.is_multiple_of(e))
            };
            let divisors = (2..=number).filter(|d| number % d == 0);
            let primes = Vec::from_iter(divisors.filter(is_least));
            assert_eq!(is_prime(&number.into()), primes == [number]);
            assert_eq!(prime_factors(number), primes);
        }
    }

    #[test]
    fn large_factors_and_their_powers_are_found() {
        let [p, q] = [4_294_967_279, 4_294_967_291];
        assert_eq!(prime_factors(p * q), [p, q]);
        assert_eq!(prime_factors(q * q), [q]);
        assert_eq!(prime_factors(257u64.pow(7)), [257]);
        let fermat = [3, 5, 17, 257, 641, 65_537, 6_700_417];
        assert_eq!(prime_factors(u64::MAX), fermat);
    }
}

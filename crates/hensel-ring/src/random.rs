//! Reproducible randomness for test data and the error channel.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};

/// A stream of random numbers that is the same on every machine.
///
/// A 64-bit seed is for experiments. Do not draw secrets from it.
#[derive(Clone, Debug)]
pub struct RandomStream(ChaCha8Rng);

impl RandomStream {
    /// The stream with this label, seed and index. Changing any of them gives an unrelated one.
    pub fn new(label: &str, seed: u64, index: u64) -> Self {
        // FNV-1a, because its value is fixed for good.
        let step = |hash: u128, byte: u8| (hash ^ u128::from(byte)).wrapping_mul((1 << 88) + 0x13b);
        let label = label.bytes().fold(0x6c62272e07bb014262b821756295c58d, step);
        Self(ChaCha8Rng::from_seed(bytemuck::cast([
            seed,
            index,
            label as u64,
            (label >> 64) as u64,
        ])))
    }

    /// A uniform number below `bound`, or 0 if the bound is 0.
    pub fn below(&mut self, bound: u64) -> u64 {
        self.up_to(bound.saturating_sub(1).into()) as u64
    }

    pub(crate) fn up_to(&mut self, max: u128) -> u128 {
        let mask = u128::MAX.checked_shr(max.leading_zeros()).unwrap_or(0);
        loop {
            let high = if max >> 64 == 0 { 0 } else { self.0.next_u64() };
            let value = (u128::from(high) << 64 | u128::from(self.0.next_u64())) & mask;
            if value <= max {
                return value;
            }
        }
    }
}

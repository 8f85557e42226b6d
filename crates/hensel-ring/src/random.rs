//! Reproducible randomness.

use hensel_arith::Entropy;
use rand_chacha::rand_core::{RngCore, SeedableRng};
use rand_chacha::{ChaCha8Rng, ChaCha20Rng};
use std::fmt;

/// A stream of random numbers that is the same on every machine.
///
/// A 64-bit seed is for experiments. Draw secrets only from a stream [with a key](Self::from_key).
#[derive(Clone)]
pub struct RandomStream(Source);

#[derive(Clone)]
enum Source {
    Seeded(ChaCha8Rng),
    Keyed(Keyed),
}

/// Overwritten when dropped.
#[derive(Clone)]
struct Keyed(ChaCha20Rng);

impl Drop for Keyed {
    fn drop(&mut self) {
        self.0 = ChaCha20Rng::from_seed([0; 32]);
        zeroize::optimization_barrier(&self.0);
    }
}

impl RandomStream {
    /// The stream with this label, seed and index. Changing any of them gives an unrelated one.
    pub fn new(label: &str, seed: u64, index: u64) -> Self {
        // FNV-1a, because its value is fixed for good.
        let step = |hash: u128, byte: u8| (hash ^ u128::from(byte)).wrapping_mul((1 << 88) + 0x13b);
        let label = label.bytes().fold(0x6c62272e07bb014262b821756295c58d, step);
        let key = bytemuck::cast([seed, index, label as u64, (label >> 64) as u64]);
        Self(Source::Seeded(ChaCha8Rng::from_seed(key)))
    }

    /// The ChaCha20 stream of a secret key, such as one from the operating system. Its state is
    /// wiped when it is dropped, and `Debug` does not show it.
    pub fn from_key(key: [u8; 32]) -> Self {
        Self(Source::Keyed(Keyed(ChaCha20Rng::from_seed(key))))
    }

    /// A uniform number below `bound`, or 0 if the bound is 0.
    pub fn below(&mut self, bound: u64) -> u64 {
        self.up_to(bound.saturating_sub(1).into()) as u64
    }
}

impl Entropy for RandomStream {
    #[inline]
    fn next_word(&mut self) -> u64 {
        match &mut self.0 {
            Source::Seeded(source) => source.next_u64(),
            Source::Keyed(source) => source.0.next_u64(),
        }
    }
}

impl fmt::Debug for RandomStream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut tuple = f.debug_tuple("RandomStream");
        match &self.0 {
            Source::Seeded(source) => tuple.field(source).finish(),
            Source::Keyed(_) => tuple.finish_non_exhaustive(),
        }
    }
}

//! The diffusion layer of ssss: a fixed permutation of each secret of at least 64 bits.
//!
//! The secret is laid out as big-endian 16-bit words, lowest word first, and a last odd byte stands
//! alone. Windows of 8 bytes are then encrypted in place with XTEA under the zero key. They start at
//! every second byte, wrap around, and go round the secret 40 times.

use crate::secret::Secret;
use hensel_ring::Vector;

const WINDOW: usize = 8;
const LAPS: usize = 40;
const XTEA_ROUNDS: u32 = 32;
const XTEA_DELTA: u32 = 0x9e37_79b9;

pub(super) fn diffused(secrets: &Vector) -> Secret {
    permuted(Secret::new(secrets.clone()), |bytes| {
        starts(bytes.len()).for_each(|start| replace_window(bytes, start, encrypt));
    })
}

pub(super) fn undiffused(hidden: Secret) -> Secret {
    permuted(hidden, |bytes| {
        (starts(bytes.len()).rev()).for_each(|start| replace_window(bytes, start, decrypt));
    })
}

/// Applies `permute` to each element, in the order of bytes that ssss uses.
fn permuted(mut secrets: Secret, permute: impl Fn(&mut [u8])) -> Secret {
    let len = secrets.vector().ring().element_bytes();
    let swap_pairs = |bytes: &mut [u8]| bytes.chunks_mut(2).for_each(<[u8]>::reverse);
    if len >= WINDOW {
        for element in secrets.span_mut().chunks(1) {
            let little_endian = &mut element.into_bytes()[..len];
            swap_pairs(little_endian);
            permute(little_endian);
            swap_pairs(little_endian);
        }
    }
    secrets
}

fn starts(len: usize) -> impl DoubleEndedIterator<Item = usize> {
    (0..LAPS * len).step_by(2)
}

fn replace_window(bytes: &mut [u8], start: usize, cipher: fn(u32, u32) -> (u32, u32)) {
    let len = bytes.len();
    let window = u64::from_be_bytes(std::array::from_fn(|at| bytes[(start + at) % len]));
    let (high, low) = cipher((window >> 32) as u32, window as u32);
    let window = u64::from(high) << 32 | u64::from(low);
    for (at, byte) in window.to_be_bytes().into_iter().enumerate() {
        bytes[(start + at) % len] = byte;
    }
}

/// XTEA's round function under the zero key, after `steps` additions of its constant.
fn mix(half: u32, steps: u32) -> u32 {
    (half << 4 ^ half >> 5).wrapping_add(half) ^ XTEA_DELTA.wrapping_mul(steps)
}

fn encrypt(mut high: u32, mut low: u32) -> (u32, u32) {
    for round in 0..XTEA_ROUNDS {
        high = high.wrapping_add(mix(low, round));
        low = low.wrapping_add(mix(high, round + 1));
    }
    (high, low)
}

fn decrypt(mut high: u32, mut low: u32) -> (u32, u32) {
    for round in (0..XTEA_ROUNDS).rev() {
        low = low.wrapping_sub(mix(high, round + 1));
        high = high.wrapping_sub(mix(low, round));
    }
    (high, low)
}

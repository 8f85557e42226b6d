//! The decoder against brute force on tiny codes, and against planted messages on long ones.

mod batches;
mod direct;
mod field_decoders;
mod forced;
mod long_words;
mod refusals;
mod tiny_codes;

use hensel_rs::{Code, Points};

fn code(ring: &str, n: usize, k: usize, points: Points) -> Code {
    Code::builder(&ring.parse().unwrap(), n, k)
        .points(points)
        .build()
        .unwrap()
}

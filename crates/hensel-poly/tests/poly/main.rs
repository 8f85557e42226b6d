//! Each fast routine against a slow, obvious one, on every kind of ring.

mod arithmetic;
mod factors;
mod notation;
mod roots;

use hensel_ring::RandomStream;

fn stream(seed: u64) -> RandomStream {
    RandomStream::new("poly tests", seed, 0)
}

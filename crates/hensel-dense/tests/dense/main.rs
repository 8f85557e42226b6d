//! Each fast routine against a slow, obvious one, on every kind of ring.

mod cancelling;
mod evaluation;
mod products;

use hensel_ring::RandomStream;

fn stream(seed: u64) -> RandomStream {
    RandomStream::new("poly tests", seed, 0)
}

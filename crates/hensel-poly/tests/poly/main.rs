//! Each fast routine against a slow, obvious one, on every kind of ring.

mod evaluation;
mod factors;
mod products;
mod roots;

use hensel_ring::RandomStream;
use hensel_ring::internal::{Arithmetic, Buf, Span};

fn stream(seed: u64) -> RandomStream {
    RandomStream::new("poly tests", seed, 0)
}

/// The product as a sum of shifted multiples.
fn slow_product(ops: &Arithmetic, a: Span, b: Span) -> Buf {
    let mut product = ops.zeros(a.len() + b.len());
    for (shift, term) in a.iter().enumerate() {
        ops.add_scaled(product.slice_mut(shift..shift + b.len()), term, b);
    }
    product
}

/// A length from 1 to `max`, spread evenly over the orders of magnitude and often next to a power of two.
fn length(stream: &mut RandomStream, max: usize) -> usize {
    let power = 1 << stream.below(u64::from(max.ilog2()) + 1);
    let len = match stream.below(2) {
        0 => power + stream.below(3) - 1,
        _ => power + stream.below(power),
    };
    (len as usize).clamp(1, max)
}

/// A length at which a quadratic check takes about so many nanoseconds.
fn affordable(ops: &Arithmetic, nanos: f64) -> usize {
    ((nanos / ops.costs().scaled).sqrt() as usize).min(6000)
}

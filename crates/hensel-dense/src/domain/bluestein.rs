//! Evaluation at powers of γ as one middle product.
//!
//! With c_i = γ^(i(i−1)/2), γ^(ij) = c_(i+j)/(c_i·c_j). This form needs no square root of γ.

use crate::product::{product_window, window_cost};
use hensel_arith::{Arithmetic, Buf, Span};
use hensel_runtime::{Cache, checkpoint};
use std::sync::Arc;

/// Elements that are multiplied at a time, to bound the scratch memory.
const RUN: usize = 1 << 14;

pub(super) struct Bluestein {
    ratio: Buf,
    /// The c_i, and under the key `true` their inverses, as far as they have been needed.
    chirps: Cache<bool, Arc<Buf>>,
}

/// Estimated nanoseconds for `transform`.
pub(super) fn cost(ops: &Arithmetic, len: usize, count: usize) -> f64 {
    window_cost(ops, [len, len + count - 1], len - 1, count)
        + (len + count) as f64 * ops.costs().pointwise
}

impl Bluestein {
    pub(super) fn new(ratio: Buf) -> Self {
        Self {
            ratio,
            chirps: Cache::new(2),
        }
    }

    pub(super) fn ratio(&self) -> &Buf {
        &self.ratio
    }

    /// Σ values\[j\]·γ^(ij) for i below `count`.
    pub(super) fn transform(&self, ops: &Arithmetic, values: Span<'_>, count: usize) -> Buf {
        let len = values.len();
        let chirp = self.chirp(ops, false, len + count - 1);
        let inverse = self.chirp(ops, true, len.max(count));
        let scaled = ops.mul(inverse.slice(..len), values).span().reversed();
        let mut sums = product_window(ops, &scaled, chirp.slice(..len + count - 1), len - 1, count);
        for start in (0..count).step_by(RUN) {
            checkpoint();
            let run = start..count.min(start + RUN);
            let product = ops.mul(inverse.slice(run.clone()), sums.slice(run));
            sums.set(start, &product);
        }
        sums
    }

    fn chirp(&self, ops: &Arithmetic, inverse: bool, len: usize) -> Arc<Buf> {
        let known = self.chirps.get(&inverse);
        if let Some(known) = known.as_ref().filter(|known| known.len() >= len) {
            return Arc::clone(known);
        }
        let ratio = if inverse {
            ops.inverse(&self.ratio).expect("γ is a unit")
        } else {
            self.ratio.clone()
        };
        // Growing by a good part keeps a slowly rising demand from rebuilding it each time.
        let len = len.max(known.map_or(0, |known| known.len() * 5 / 4));
        self.chirps
            .insert(inverse, Arc::new(build(ops, &ratio, len)))
    }
}

/// By c_(m+i) = c_m·c_i·γ^(mi), in runs that double and then stay at `RUN`.
fn build(ops: &Arithmetic, ratio: &Buf, len: usize) -> Buf {
    let mut chirp = ops.one().span().resized(len);
    let mut known = 1;
    while known < len {
        checkpoint();
        let count = known.min(len - known).min(RUN);
        let mut factors = ops.powers(&ops.pow(ratio, known as u128), count);
        ops.scale(
            &mut factors,
            &ops.pow(ratio, known as u128 * (known as u128 - 1) / 2),
        );
        let (done, rest) = chirp.span_mut().split_at(known);
        ops.add_products(
            rest.into_slice(..count),
            done.span().slice(..count),
            &factors,
        );
        known += count;
    }
    chirp
}

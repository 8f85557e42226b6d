//! The transform whose root of unity is a power of x.
//!
//! The modulus h divides x^q − 1. Modulo that, an element is a row of q coefficients, and multiplying
//! it by a power of x rotates the row. Only the results are reduced modulo h.

use hensel_arith::{Arithmetic, Buf, Span, SpanMut, overhead};
use hensel_runtime::checkpoint;

/// A transform whose length u is a power of the prime r.
pub(super) struct Shifts {
    /// r.
    radix: usize,
    /// q, the order of x.
    order: usize,
    len: usize,
    /// The root of unity is x to this power.
    exponent: usize,
}

impl Shifts {
    /// The part of the transform of length `len` for γ = `ratio` whose length is a power of r. It is
    /// `None` unless h is 1 + y + … + y^(r − 1) for y = x^(q/r), with its coefficients in words.
    pub(super) fn new(ops: &Arithmetic, ratio: &Buf, len: usize) -> Option<Self> {
        let (modulus, degree) = (ops.big_modulus(), ops.size().degree());
        if ops.coefficient_bytes().is_none() || ops.size().is_wide() || degree == 1 {
            return None;
        }
        let spacing = (1..=degree).find(|&power| modulus[power].bits() > 0)?;
        let fits = |power: usize| modulus[power].bits() == u64::from(power.is_multiple_of(spacing));
        if !(0..=degree).all(fits) {
            return None;
        }
        let (radix, order) = (degree / spacing + 1, degree + spacing);
        let mut rest = len;
        while rest.is_multiple_of(radix) {
            rest /= radix;
        }
        let root = ops.pow(ratio, rest as u128);
        let powers = ops.powers(&ops.from_coefficients(&[0, 1]), order);
        let exponent = powers
            .span()
            .iter()
            .position(|power| power == root.span())?;
        Some(Self {
            radix,
            order,
            len: len / rest,
            exponent,
        })
    }

    /// u.
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// q/r, the distance between the terms of h.
    pub(super) fn spacing(&self) -> usize {
        self.order / self.radix
    }

    /// Estimated nanoseconds for one transform.
    pub(super) fn cost(&self, ops: &Arithmetic) -> f64 {
        let rows = (self.len.ilog(self.radix) as usize * self.radix + 2) * self.len;
        rows as f64
            * (2.0 * overhead::SHORT_ADDITION + self.order as f64 * ops.integers().costs().scaled)
    }

    /// Σ elements\[j\]·ω^(ij) for each i below u.
    pub(super) fn transform(&self, ops: &Arithmetic, elements: Span<'_>) -> Buf {
        checkpoint();
        let Self {
            radix,
            order,
            len,
            exponent,
        } = *self;
        let (integers, degree) = (ops.integers(), ops.size().degree());
        let mut rows = integers.zeros(len * order);
        for (index, element) in elements.iter().enumerate() {
            rows.set(index * order, element.regroup(integers.width()));
        }

        // The terms are in `classes` classes by their index. Row k·classes + c holds value k of the
        // transform of class c. Each stage joins r classes into one.
        let mut next = integers.zeros(len * order);
        let mut classes = len;
        while classes > 1 {
            let joined = classes / radix;
            for (index, mut sum) in next.span_mut().chunks(order).enumerate() {
                let (value, class) = (index / joined, index % joined);
                let first = value * classes % len + class;
                let row =
                    |part: usize| rows.slice((first + part * joined) * order..).slice(..order);
                let step = exponent * joined * value % order;
                sum.copy_from(row(0));
                for part in 1..radix {
                    add_rotated(integers, sum.slice_mut(..), row(part), part * step % order);
                }
            }
            std::mem::swap(&mut rows, &mut next);
            classes = joined;
        }

        // x^ℓ is minus the sum of the lower powers of x^(q/r).
        let mut sums = ops.zeros(len);
        for (index, sum) in sums.span_mut().chunks(1).enumerate() {
            let row = rows.slice(index * order..(index + 1) * order);
            let mut sum = sum.regroup(integers.width());
            sum.copy_from(row.slice(..degree));
            for part in sum.chunks(self.spacing()) {
                integers.sub_assign(part, row.slice(degree..));
            }
        }
        sums
    }
}

/// `sum += x^shift·row`, modulo x^q − 1.
fn add_rotated(integers: &Arithmetic, sum: SpanMut<'_>, row: Span<'_>, shift: usize) {
    let (low, high) = sum.split_at(shift);
    integers.add_assign(high, row.slice(..row.len() - shift));
    if shift > 0 {
        integers.add_assign(low, row.slice(row.len() - shift..));
    }
}

//! Products of polynomials and of polynomial matrices, or any window of their coefficients.

mod coefficients;
mod encoding;
mod limbs;
mod native;
mod operands;
mod pieces;
mod plan;
mod planes;
mod primes;
mod residues;
mod spectrum;
mod sums;
mod tables;
mod tower;
mod whole;

pub(crate) use plan::transform_cost;
pub(crate) use primes::own_prime;
pub(crate) use residues::ntt;

use hensel_arith::{Arithmetic, Buf, Span, SpanMut};
use operands::{Output, Sides};
use plan::{Plan, Shape};
use spectrum::Kept;
use sums::add_sums;

/// a·b.
pub fn multiply<'a, 'b>(ops: &Arithmetic, a: impl Into<Span<'a>>, b: impl Into<Span<'b>>) -> Buf {
    let (a, b) = (a.into(), b.into());
    let len = if a.is_empty() || b.is_empty() {
        0
    } else {
        a.len() + b.len() - 1
    };
    product_window(ops, a, b, 0, len)
}

/// base^exponent, for a positive exponent.
pub fn power(ops: &Arithmetic, base: &Buf, exponent: usize) -> Buf {
    (0..exponent.ilog2())
        .rev()
        .fold(base.clone(), |power, bit| {
            let square = multiply(ops, &power, &power);
            match exponent >> bit & 1 {
                1 => multiply(ops, &square, base),
                _ => square,
            }
        })
}

/// `len` coefficients of a·b, from that of X^offset on.
pub fn product_window<'a, 'b>(
    ops: &Arithmetic,
    a: impl Into<Span<'a>>,
    b: impl Into<Span<'b>>,
    offset: usize,
    len: usize,
) -> Buf {
    let mut window = ops.zeros(len);
    add_product(ops, window.span_mut(), a.into(), b.into(), offset);
    window
}

/// Adds the coefficients of a·b, from that of X^offset on, to `dst`.
pub fn add_product(ops: &Arithmetic, dst: SpanMut<'_>, a: Span<'_>, b: Span<'_>, offset: usize) {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    if Plan::is_plainly_schoolbook(ops, short.len(), dst.len()) {
        return ops.convolve(dst, short, long, offset);
    }
    add_sums(
        ops,
        vec![Output {
            dst,
            terms: &[[0, 0]],
        }],
        Sides::new([vec![short], vec![long]]),
        offset,
        None,
    );
}

/// `add_product` for row-major matrices, where `a` has `inner` columns. Each entry of either
/// factor is transformed once.
pub fn add_matrix_product(
    ops: &Arithmetic,
    dst: Vec<SpanMut<'_>>,
    factors: [Vec<Span<'_>>; 2],
    inner: usize,
    offset: usize,
) {
    add_matrices(ops, dst, Sides::new(factors), inner, offset, None);
}

/// A matrix that is a factor of several products, with its transforms from the last one.
pub struct Reused<'a> {
    entries: Vec<Span<'a>>,
    kept: Kept,
}

impl<'a> Reused<'a> {
    /// From its entries, row after row.
    pub fn new(entries: Vec<Span<'a>>) -> Self {
        Self {
            entries,
            kept: Kept::default(),
        }
    }

    /// `add_matrix_product` with this as the left factor, of `inner` columns.
    pub fn times(
        &mut self,
        ops: &Arithmetic,
        dst: Vec<SpanMut<'_>>,
        right: Vec<Span<'_>>,
        inner: usize,
        offset: usize,
    ) {
        let sides = Sides::new([self.entries.clone(), right]);
        add_matrices(ops, dst, sides, inner, offset, Some(&mut self.kept));
    }

    /// `add_matrix_product` with this as the right factor, of `inner` rows, from the constant term on.
    pub fn after(
        mut self,
        ops: &Arithmetic,
        dst: Vec<SpanMut<'_>>,
        left: Vec<Span<'_>>,
        inner: usize,
    ) {
        let mut sides = Sides::new([left, self.entries]);
        sides.swap();
        let kept = self.kept.size().is_some().then_some(&mut self.kept);
        add_matrices(ops, dst, sides, inner, 0, kept);
    }
}

fn add_matrices(
    ops: &Arithmetic,
    dst: Vec<SpanMut<'_>>,
    sides: Sides<'_>,
    inner: usize,
    offset: usize,
    kept: Option<&mut Kept>,
) {
    let [a, b] = if sides.swapped {
        [&sides.long, &sides.short]
    } else {
        [&sides.short, &sides.long]
    };
    let columns = b.len() / inner.max(1);
    let mut terms = Vec::with_capacity(dst.len() * inner);
    let mut ends = vec![0];
    for (row, column) in (0..dst.len()).map(|index| (index / columns, index % columns)) {
        let pairs = (0..inner).map(|j| [row * inner + j, j * columns + column]);
        terms.extend(pairs.filter(|&[i, j]| !a[i].is_empty() && !b[j].is_empty()));
        ends.push(terms.len());
    }
    let output = |(dst, ends): (_, &[usize])| Output {
        dst,
        terms: &terms[ends[0]..ends[1]],
    };
    let outputs = dst.into_iter().zip(ends.windows(2)).map(output).collect();
    add_sums(ops, outputs, sides, offset, kept);
}

/// Estimated nanoseconds for a product of polynomials of these lengths.
pub fn product_cost(ops: &Arithmetic, a: usize, b: usize) -> f64 {
    matrix_product_cost(ops, 1, [a, b])
}

/// Estimated nanoseconds for a product of square matrices whose entries have these lengths.
pub fn matrix_product_cost(ops: &Arithmetic, side: usize, [a, b]: [usize; 2]) -> f64 {
    let lengths = [a.min(b).max(1), a.max(b).max(1)];
    let entries = side * side;
    let len = lengths[0] + lengths[1] - 1;
    let shape = Shape {
        lengths,
        entries: [entries; 2],
        outputs: entries,
        terms: entries * side,
        offset: 0,
        len,
        kept: None,
    };
    Plan::best(ops, &shape).nanos
}

/// Estimated nanoseconds for a window of a product, whose shorter factor is given first.
pub(crate) fn window_cost(ops: &Arithmetic, lengths: [usize; 2], offset: usize, len: usize) -> f64 {
    Plan::best(
        ops,
        &Shape {
            lengths,
            entries: [1; 2],
            outputs: 1,
            terms: 1,
            offset,
            len,
            kept: None,
        },
    )
    .nanos
}

/// Estimated bytes of scratch memory for a product whose shorter factor has `len` terms.
pub fn product_bytes(ops: &Arithmetic, len: usize) -> f64 {
    plan::scratch_bytes(ops, len)
}

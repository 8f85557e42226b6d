//! Products of polynomials and of polynomial matrices, or any window of their coefficients.

mod encoding;
mod limbs;
mod pieces;
mod plan;
mod planes;
mod primes;
mod residues;
mod spectrum;
mod tables;
mod tower;

use hensel_arith::{Arithmetic, Buf, Span, SpanMut};
use hensel_runtime::{as_team, share};
use limbs::Limbs;
use pieces::add_pieces;
use plan::{Plan, Shape, Strategy};
use residues::Residues;
use tower::Tower;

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
    );
}

/// `add_product` for row-major matrices, where `a` has `inner` columns. Each entry of either
/// factor is transformed once.
pub fn add_matrix_product(
    ops: &Arithmetic,
    dst: Vec<SpanMut<'_>>,
    [a, b]: [Vec<Span<'_>>; 2],
    inner: usize,
    offset: usize,
) {
    let columns = b.len() / inner.max(1);
    let (mut terms, mut ends) = (Vec::with_capacity(dst.len() * inner), vec![0]);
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
    add_sums(ops, outputs, Sides::new([a, b]), offset);
}

/// Estimated nanoseconds for a product of polynomials of these lengths.
pub fn product_cost(ops: &Arithmetic, a: usize, b: usize) -> f64 {
    matrix_product_cost(ops, 1, [a, b])
}

/// Estimated nanoseconds for a product of square matrices whose entries have these lengths.
pub fn matrix_product_cost(ops: &Arithmetic, side: usize, [a, b]: [usize; 2]) -> f64 {
    let (lengths, entries) = ([a.min(b).max(1), a.max(b).max(1)], side * side);
    let len = lengths[0] + lengths[1] - 1;
    let shape = Shape {
        lengths,
        entries: [entries; 2],
        outputs: entries,
        terms: entries * side,
        offset: 0,
        len,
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
        },
    )
    .nanos
}

/// Estimated bytes of scratch memory for a product whose shorter factor has `len` terms.
pub fn product_bytes(ops: &Arithmetic, len: usize) -> f64 {
    plan::scratch_bytes(ops, len)
}

/// A window that receives the products of pairs of entries, one from each side.
struct Output<'a> {
    dst: SpanMut<'a>,
    terms: &'a [[usize; 2]],
}

impl Output<'_> {
    fn part(&mut self, from: usize, len: usize) -> Output<'_> {
        let end = from.saturating_add(len).min(self.dst.len());
        Output {
            dst: self.dst.slice_mut(from.min(end)..end),
            terms: self.terms,
        }
    }
}

/// The entries of both factors. Once they are sorted, the short side has no longer entry than the long one.
struct Sides<'a> {
    short: Vec<Span<'a>>,
    long: Vec<Span<'a>>,
    /// Whether the terms of outputs name the entry of the long side first.
    swapped: bool,
}

impl<'a> Sides<'a> {
    fn new([short, long]: [Vec<Span<'a>>; 2]) -> Self {
        Self {
            short,
            long,
            swapped: false,
        }
    }

    /// The entries of a term in the short side and in the long one.
    #[inline]
    fn indices(&self, [first, second]: [usize; 2]) -> [usize; 2] {
        if self.swapped {
            [second, first]
        } else {
            [first, second]
        }
    }

    fn swap(&mut self) {
        std::mem::swap(&mut self.short, &mut self.long);
        self.swapped = !self.swapped;
    }
}

fn clip<'a>(side: &[Span<'a>], from: usize, len: usize) -> Vec<Span<'a>> {
    side.iter()
        .map(|entry| entry.clip(from..from.saturating_add(len)))
        .collect()
}

fn longest(side: &[Span<'_>]) -> usize {
    side.iter().map(|entry| entry.len()).max().unwrap_or(0)
}

fn add_sums(
    ops: &Arithmetic,
    mut outputs: Vec<Output<'_>>,
    mut sides: Sides<'_>,
    mut offset: usize,
) {
    outputs.retain(|output| !output.dst.is_empty() && !output.terms.is_empty());
    let len = outputs
        .iter()
        .map(|output| output.dst.len())
        .max()
        .unwrap_or(0);
    // Drop the terms that cannot reach the window.
    for _ in 0..2 {
        let skipped = (offset + 1).saturating_sub(longest(&sides.long).max(1));
        offset -= skipped;
        sides.short = clip(&sides.short, skipped, offset + len);
        sides.swap();
    }
    if longest(&sides.short) > longest(&sides.long) {
        sides.swap();
    }
    let lengths = [longest(&sides.short), longest(&sides.long)];
    let len = len.min((lengths[0] + lengths[1]).saturating_sub(offset + 1));
    if lengths[0] == 0 || len == 0 {
        return;
    }
    let terms = outputs.iter().map(|output| output.terms.len()).sum();
    let entries = [&sides.short, &sides.long]
        .map(|side| side.iter().filter(|entry| !entry.is_empty()).count());
    let shape = Shape {
        lengths,
        entries,
        outputs: outputs.len(),
        terms,
        offset,
        len,
    };
    let plan = Plan::best(ops, &shape);
    match plan.strategy {
        Strategy::Schoolbook => schoolbook(ops, outputs, &sides, offset, plan.nanos),
        Strategy::Halve => {
            let half = lengths[0].div_ceil(2);
            for from in [0, half] {
                let sides = Sides {
                    short: clip(&sides.short, from, half),
                    long: sides.long.clone(),
                    ..sides
                };
                add_shifted(ops, &mut outputs, sides, from, offset);
            }
        }
        _ => as_team(plan.nanos, || {
            transformed(ops, outputs, sides, &shape, &plan)
        }),
    }
}

/// `add_sums` for products that are multiplied by X^shift.
fn add_shifted(
    ops: &Arithmetic,
    outputs: &mut [Output<'_>],
    sides: Sides<'_>,
    shift: usize,
    offset: usize,
) {
    let parts = outputs
        .iter_mut()
        .map(|output| output.part(shift.saturating_sub(offset), usize::MAX));
    add_sums(ops, parts.collect(), sides, offset.saturating_sub(shift));
}

fn schoolbook(
    ops: &Arithmetic,
    outputs: Vec<Output<'_>>,
    sides: &Sides<'_>,
    offset: usize,
    nanos: f64,
) {
    share(nanos, outputs, |mut output| {
        for [i, j] in output.terms.iter().map(|&term| sides.indices(term)) {
            let (a, b) = (sides.short[i], sides.long[j]);
            let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
            ops.convolve(output.dst.slice_mut(..), short, long, offset);
        }
    });
}

fn transformed(
    ops: &Arithmetic,
    mut outputs: Vec<Output<'_>>,
    sides: Sides<'_>,
    shape: &Shape,
    plan: &Plan,
) {
    if let Some(encoding) = Tower::new(ops, plan.size) {
        add_pieces(&encoding, &mut outputs, &sides, shape, plan);
    } else if ops.coefficient_bytes().is_none() {
        let encoding = Limbs::new(ops, plan.size);
        add_pieces(&encoding, &mut outputs, &sides, shape, plan);
    } else {
        let most = outputs.iter().map(|output| output.terms.len()).max();
        let encoding = Residues::new(ops, plan.size, most.unwrap_or(1) * shape.lengths[0]);
        add_pieces(&encoding, &mut outputs, &sides, shape, plan);
    }
    // What is left over was too short to be worth a transform of this size.
    let (offset, done) = (shape.offset, plan.pieces * plan.step);
    if plan.strategy == Strategy::OverlapSave && done < shape.len {
        let parts = outputs
            .iter_mut()
            .map(|output| output.part(done, usize::MAX));
        add_sums(ops, parts.collect(), sides, offset + done);
    } else if plan.strategy == Strategy::OverlapAdd && done < shape.lengths[1] {
        add_shifted(
            ops,
            &mut outputs,
            Sides {
                long: clip(&sides.long, done, usize::MAX),
                ..sides
            },
            done,
            offset,
        );
    }
}

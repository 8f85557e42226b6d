//! Products of polynomials and of polynomial matrices, or any window of their coefficients.

mod limbs;
mod plan;
mod planes;
mod residues;
mod spectrum;

use crate::sharing::{is_worth_sharing, join_if, share};
use hensel_ring::internal::{Arithmetic, Buf, Span, SpanMut};
use limbs::Limbs;
use plan::{Plan, Shape, Strategy};
use residues::Residues;
use spectrum::{Encoding, Spectrum};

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
            terms: vec![[0, 0]],
        }],
        [vec![short], vec![long]],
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
    let output = |(index, dst): (usize, _)| {
        let terms =
            (0..inner).map(|j| [index / columns * inner + j, j * columns + index % columns]);
        Output {
            dst,
            terms: terms
                .filter(|&[i, j]| !a[i].is_empty() && !b[j].is_empty())
                .collect(),
        }
    };
    let outputs = (0..).zip(dst).map(output).collect();
    add_sums(ops, outputs, [a, b], offset);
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
    terms: Vec<[usize; 2]>,
}

impl Output<'_> {
    fn part(&mut self, from: usize, len: usize) -> Output<'_> {
        let end = from.saturating_add(len).min(self.dst.len());
        Output {
            dst: self.dst.slice_mut(from.min(end)..end),
            terms: self.terms.clone(),
        }
    }
}

type Sides<'a> = [Vec<Span<'a>>; 2];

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
    for side in [0, 1] {
        let skipped = (offset + 1).saturating_sub(longest(&sides[1 - side]).max(1));
        offset -= skipped;
        sides[side] = clip(&sides[side], skipped, offset + len);
    }
    if longest(&sides[0]) > longest(&sides[1]) {
        sides.swap(0, 1);
        outputs
            .iter_mut()
            .flat_map(|output| &mut output.terms)
            .for_each(|term| term.swap(0, 1));
    }
    let lengths = [longest(&sides[0]), longest(&sides[1])];
    let len = len.min((lengths[0] + lengths[1]).saturating_sub(offset + 1));
    if lengths[0] == 0 || len == 0 {
        return;
    }
    let terms = outputs.iter().map(|output| output.terms.len()).sum();
    let entries = [0, 1].map(|side| sides[side].iter().filter(|entry| !entry.is_empty()).count());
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
                let sides = [clip(&sides[0], from, half), sides[1].clone()];
                add_shifted(ops, &mut outputs, sides, from, offset);
            }
        }
        _ if ops.coefficient_bytes().is_none() => {
            transformed(
                ops,
                &Limbs::new(ops, plan.size),
                outputs,
                sides,
                &shape,
                &plan,
            );
        }
        _ => {
            let most = outputs
                .iter()
                .map(|output| output.terms.len())
                .max()
                .unwrap_or(1);
            let encoding = Residues::new(ops, plan.size, most * lengths[0]);
            transformed(ops, &encoding, outputs, sides, &shape, &plan);
        }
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
        for [i, j] in output.terms {
            let (a, b) = (sides[0][i], sides[1][j]);
            let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
            ops.convolve(output.dst.slice_mut(..), short, long, offset);
        }
    });
}

/// Transforms the short side once, and the long side piece by piece.
fn transformed<E: Encoding>(
    ops: &Arithmetic,
    encoding: &E,
    mut outputs: Vec<Output<'_>>,
    [short, long]: Sides<'_>,
    shape: &Shape,
    plan: &Plan,
) {
    let nanos = plan.nanos / (2 * plan.pieces + 1) as f64;
    let forward = |side| share(nanos, side, |entry| Spectrum::new(encoding, entry, nanos));
    let (offset, step) = (shape.offset, plan.step);
    // Overlap-save cuts the window into pieces, and overlap-add cuts the long factor.
    let cut = |at: usize| match plan.strategy {
        Strategy::OverlapSave => {
            let from = (offset + at + 1).saturating_sub(shape.lengths[0]);
            (from, offset + at + step - from, at, step)
        }
        _ => (at, step, at.saturating_sub(offset), usize::MAX),
    };
    let transform = |index: usize| {
        let (from, taken, ..) = cut(index * step);
        (index < plan.pieces).then(|| forward(clip(&long, from, taken)))
    };
    // Few planes leave a thread idle, so it works ahead. Many would only double the memory.
    let ahead = encoding.transforms().len() * encoding.planes() < 4 && is_worth_sharing(nanos);
    let (fixed, mut next) = join_if(ahead, || forward(short.clone()), || transform(0));
    for index in 0..plan.pieces {
        let (piece, (from, _, window, len)) =
            (next.expect("it was transformed"), cut(index * step));
        let first = offset + window - from;
        let len = len.min(plan.size.saturating_sub(first));
        let parts = outputs
            .iter_mut()
            .map(|output| output.part(window, len))
            .collect();
        let multiply = || {
            let piece = piece;
            share(nanos, parts, |output| {
                let pairs = output.terms.iter().map(|&[i, j]| [&fixed[i], &piece[j]]);
                spectrum::add_products(encoding, output.dst, pairs, first, nanos);
            })
        };
        next = join_if(ahead, multiply, || transform(index + 1)).1;
    }
    drop(fixed);
    // What is left over was too short to be worth a transform of this size.
    let done = plan.pieces * step;
    if plan.strategy == Strategy::OverlapSave {
        let parts = outputs
            .iter_mut()
            .map(|output| output.part(done, usize::MAX));
        add_sums(ops, parts.collect(), [short, long], offset + done);
    } else if done < shape.lengths[1] {
        add_shifted(
            ops,
            &mut outputs,
            [short, clip(&long, done, usize::MAX)],
            done,
            offset,
        );
    }
}

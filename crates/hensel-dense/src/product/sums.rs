//! Sums of products, by whichever strategy the plan finds cheapest.

use super::limbs::Limbs;
use super::native::{self, Native};
use super::operands::{Output, Sides, clip, longest};
use super::pieces::add_pieces;
use super::plan::{Plan, Shape, Strategy};
use super::residues::Residues;
use super::spectrum::Kept;
use super::tower::Tower;
use super::whole::{self, Whole};
use hensel_arith::Arithmetic;
use hensel_runtime::{as_team, share};

/// A factor whose transform is cached is treated as the short one, up to this ratio of lengths.
const MAX_KEPT_RATIO: usize = 2;

/// Adds a window of each sum to its output. `kept` is for the side that is given as the short one.
pub(super) fn add_sums(
    ops: &Arithmetic,
    mut outputs: Vec<Output<'_>>,
    mut sides: Sides<'_>,
    mut offset: usize,
    kept: Option<&mut Kept>,
) {
    outputs.retain(|output| !output.dst.is_empty() && !output.terms.is_empty());
    let len = outputs
        .iter()
        .map(|output| output.dst.len())
        .max()
        .unwrap_or(0);
    let before = longest(&sides.short);
    // Drop the terms that cannot reach the window.
    for _ in 0..2 {
        let skipped = (offset + 1).saturating_sub(longest(&sides.long).max(1));
        offset -= skipped;
        sides.short = clip(&sides.short, skipped, offset + len);
        sides.swap();
    }
    let is_intact =
        longest(&sides.short) == before && before <= MAX_KEPT_RATIO * longest(&sides.long);
    let kept = kept.filter(|_| is_intact);
    if kept.is_none() && longest(&sides.short) > longest(&sides.long) {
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
        kept: kept.as_deref().and_then(Kept::size),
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
            transformed(ops, outputs, sides, &shape, &plan, kept)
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
    add_sums(
        ops,
        parts.collect(),
        sides,
        offset.saturating_sub(shift),
        None,
    );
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
    kept: Option<&mut Kept>,
) {
    if let Some(encoding) = Tower::new(ops, plan.size) {
        add_pieces(&encoding, &mut outputs, &sides, shape, plan, kept);
    } else if whole::limbs(ops) == Some(1) {
        let encoding = Whole::single(ops, plan.size);
        add_pieces(&encoding, &mut outputs, &sides, shape, plan, kept);
    } else if whole::limbs(ops) == Some(2) {
        let encoding = Whole::double(ops, plan.size);
        add_pieces(&encoding, &mut outputs, &sides, shape, plan, kept);
    } else if ops.coefficient_bytes().is_none() {
        let encoding = Limbs::new(ops, plan.size);
        add_pieces(&encoding, &mut outputs, &sides, shape, plan, kept);
    } else if native::serves(ops) {
        let encoding = Native::new(ops, plan.size);
        add_pieces(&encoding, &mut outputs, &sides, shape, plan, kept);
    } else {
        let most = outputs.iter().map(|output| output.terms.len()).max();
        let encoding = Residues::new(ops, plan.size, most.unwrap_or(1) * shape.lengths[0]);
        add_pieces(&encoding, &mut outputs, &sides, shape, plan, kept);
    }
    // What is left over was too short to be worth a transform of this size.
    let offset = shape.offset;
    let done = plan.pieces * plan.step;
    if plan.strategy == Strategy::OverlapSave && done < shape.len {
        let parts = outputs
            .iter_mut()
            .map(|output| output.part(done, usize::MAX));
        add_sums(ops, parts.collect(), sides, offset + done, None);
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

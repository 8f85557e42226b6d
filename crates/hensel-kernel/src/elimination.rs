//! Clearing one column of a matrix over a field.

use crate::lanes::Lanes;
use crate::{Kernels, Pivot, loops};
use bytemuck::Zeroable;

/// Rows that share each load of the pivot's row, and the work of preparing it.
const TOGETHER: usize = 4;

/// Adds a multiple of the pivot's row to each other row.
#[inline(always)]
pub(crate) fn by_inverse<L: Lanes>(
    lanes: L,
    field: &impl Kernels<Word = L::Word>,
    rows: &mut [L::Word],
    pivot: &Pivot,
) {
    let ((own, others), zero) = (pivot.split(rows, 1), L::Word::zeroed());
    let inverse = field.inverse(own[pivot.column]).expect("a pivot is a unit");
    let (factor, own) = (field.sub(zero, inverse), &own[pivot.support.clone()]);
    let (mut multiples, mut waiting, mut count) =
        ([zero; TOGETHER], <[&mut [L::Word]; TOGETHER]>::default(), 0);
    for row in others {
        if row[pivot.column] != zero {
            multiples[count] = field.mul(factor, row[pivot.column]);
            waiting[count] = &mut row[pivot.support.clone()];
            count = (count + 1) % TOGETHER;
            if count == 0 {
                add_multiples(lanes, &mut waiting, multiples, own);
            }
        }
    }
    for (row, multiple) in waiting.into_iter().zip(multiples).take(count) {
        loops::add_scaled(lanes, row, multiple, own);
    }
}

#[inline(always)]
fn add_multiples<L: Lanes>(
    lanes: L,
    rows: &mut [&mut [L::Word]; TOGETHER],
    multiples: [L::Word; TOGETHER],
    source: &[L::Word],
) {
    let mut factors = [lanes.factor(multiples[0]); TOGETHER];
    for i in 1..TOGETHER {
        factors[i] = lanes.factor(multiples[i]);
    }
    let whole = source.len() - source.len() % L::COUNT;
    let [a, b, c, d] = rows
        .each_mut()
        .map(|row| row[..whole].chunks_exact_mut(L::COUNT));
    for (source, ((a, b), (c, d))) in source.chunks_exact(L::COUNT).zip(a.zip(b).zip(c.zip(d))) {
        let source = lanes.load(source);
        for (words, factor) in [a, b, c, d].into_iter().zip(factors) {
            lanes.store(
                words,
                lanes.add(lanes.load(words), lanes.scale(factor, source)),
            );
        }
    }
    if whole < source.len() {
        for (row, multiple) in rows.iter_mut().zip(multiples) {
            loops::add_scaled(lanes, &mut row[whole..], multiple, &source[whole..]);
        }
    }
}

/// Takes two products for each entry and no inverse. `combine([a, b], [x, y])` is a·x + b·y times a
/// fixed unit.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(crate) fn fraction_free<L: Lanes>(
    lanes: L,
    field: &impl Kernels<Word = L::Word>,
    rows: &mut [L::Word],
    pivot: &Pivot,
    combine: impl Fn([L::Word; 2], [L::Vector; 2]) -> L::Vector,
) {
    let ((own, others), zero) = (pivot.split(rows, 1), L::Word::zeroed());
    let (negative, own) = (
        field.sub(zero, own[pivot.column]),
        &own[pivot.support.clone()],
    );
    for row in others {
        let weights = [negative, row[pivot.column]];
        if weights[1] != zero {
            loops::update(
                lanes,
                &mut row[pivot.support.clone()],
                own,
                own,
                #[inline(always)]
                |entry, own, _| combine(weights, [entry, own]),
            );
        }
    }
}

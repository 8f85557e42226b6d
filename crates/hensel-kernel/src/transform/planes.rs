//! Work on many planes at once, where plane i holds the coefficient of x^i of every element.

use super::ntt_lanes::NttLanes;
use crate::extension::{reduce, transpose};
use crate::lanes::Lanes;
use crate::{Modulus, prefetch};

/// Coefficients of a product that are summed at a time.
const BLOCK: usize = 4;
/// Words from a load to the line that is asked for. There are too many planes for the processor to
/// see what comes next.
const AHEAD: usize = 128;

/// The planes of two factors.
pub(super) type PlanePair<'a> = [&'a [&'a [u32]]; 2];

/// See `Ntt::plane_products`. `room` products stay below 4m·2^32, and below 2^64.
#[inline(always)]
pub(super) fn products<L: NttLanes>(
    lanes: L,
    out: &mut [&mut [u32]],
    pairs: &[PlanePair<'_>],
    modulus: Option<&Modulus<u32>>,
    room: usize,
) {
    let (degree, count) = (pairs[0][0].len(), L::COUNT);
    // The planes of b have zeros on both sides, so that a block may run over their ends.
    let mut factors = vec![lanes.spread(lanes.zero()); 2 * degree + 2 * BLOCK];
    let mut product = vec![lanes.zero(); (2 * degree - 1).next_multiple_of(BLOCK)];
    for at in (0..out[0].len()).step_by(count) {
        let is_new_line = at.is_multiple_of(16);
        for (index, pair) in pairs.iter().enumerate() {
            for (planes, first) in pair.iter().zip([0, degree + BLOCK]) {
                for (factor, plane) in factors[first..].iter_mut().zip(*planes) {
                    *factor = lanes.spread(lanes.load(&plane[at..at + count]));
                    if is_new_line {
                        prefetch(plane.get(at + AHEAD..=at + AHEAD).unwrap_or_default());
                    }
                }
            }
            let (a, b) = factors.split_at(degree);
            for (sums, start) in product
                .as_chunks_mut::<BLOCK>()
                .0
                .iter_mut()
                .zip((0..).step_by(BLOCK))
            {
                let (first, mut end) = (
                    (start + 1usize).saturating_sub(degree),
                    degree.min(start + BLOCK),
                );
                let mut total = if index == 0 {
                    [lanes.zero(); BLOCK]
                } else {
                    *sums
                };
                while end > first {
                    let from = end.saturating_sub(room).max(first);
                    let mut block = [lanes.wide_zero(); BLOCK];
                    for (&term, window) in a[from..end]
                        .iter()
                        .rev()
                        .zip(b[BLOCK + start + 1 - end..].windows(BLOCK))
                    {
                        for i in 0..BLOCK {
                            block[i] = lanes.wide_add(block[i], term, window[i]);
                        }
                    }
                    for i in 0..BLOCK {
                        let sum = lanes.narrow(lanes.shrink(lanes.shrink(block[i], 2), 1));
                        total[i] = lanes.add(total[i], sum);
                    }
                    end = from;
                }
                *sums = total;
            }
        }
        if let Some(modulus) = modulus {
            reduce(lanes, modulus, &mut product, degree);
        }
        for (plane, &sum) in out.iter_mut().zip(&product) {
            lanes.store(&mut plane[at..at + count], sum);
            if is_new_line {
                prefetch(plane.get(at + AHEAD..=at + AHEAD).unwrap_or_default());
            }
        }
    }
}

/// See `Ntt::deal`.
#[inline(always)]
pub(super) fn deal<L: Lanes<Word = u32>>(lanes: L, words: &[u32], planes: &mut [&mut [u32]]) {
    let (width, count) = (planes.len(), L::COUNT);
    let mut square = [lanes.zero(); 32];
    for (rows, at) in words.chunks(width * count).zip((0..).step_by(count)) {
        for (planes, column) in planes.chunks_mut(count).zip((0..).step_by(count)) {
            for (row, vector) in square[..count].iter_mut().enumerate() {
                *vector = lanes.load(rows.get(row * width + column..).unwrap_or(&[]));
            }
            for (plane, &vector) in planes.iter_mut().zip(transpose(lanes, &mut square)) {
                lanes.store(&mut plane[at..], vector);
            }
        }
    }
}

//! One byte for each word of a tile, which is not zero where some rows of residuals are not.

use hensel_arith::{Arithmetic, Span};
use std::borrow::Cow;

/// The marks of consecutive rows that each have an entry for `words` words.
pub(super) fn marks(rows: Span<'_>, words: usize) -> Cow<'_, [u8]> {
    if rows.bytes().len() == words {
        return rows.bytes().into();
    }
    let mut marks = vec![0; words];
    for start in (0..rows.len()).step_by(words) {
        let row = rows.slice(start..start + words);
        match row.bytes() {
            bytes if bytes.len() == words => marks.iter_mut().zip(bytes).for_each(|(m, b)| *m |= b),
            _ => row.for_each_zero(|word, is_zero| marks[word] |= u8::from(!is_zero)),
        }
    }
    marks.into()
}

/// Whether all the elements are zero. It is faster than `Span::is_zero` if they are.
pub(super) fn is_zero(ops: &Arithmetic, elements: Span<'_>) -> bool {
    ops.isa().vectorize(
        #[inline(always)]
        || elements.bytes().iter().fold(0, |bits, byte| bits | byte) == 0,
    )
}

/// The number of marks that are not zero.
pub(super) fn count(ops: &Arithmetic, marks: &[u8]) -> usize {
    const LANES: usize = 64;
    let (vectors, rest) = marks.as_chunks::<LANES>();
    let mut total = rest.iter().filter(|&&mark| mark != 0).count();
    ops.isa().vectorize(
        #[inline(always)]
        || {
            // Each lane counts in a byte, so the compiler can add whole registers.
            for run in vectors.chunks(u8::MAX.into()) {
                let mut counts = [0u8; LANES];
                for vector in run {
                    for lane in 0..LANES {
                        counts[lane] = counts[lane].wrapping_add(vector[lane].min(1));
                    }
                }
                total += counts.iter().map(|&count| count as usize).sum::<usize>();
            }
        },
    );
    total
}

//! Linear combinations of separate slices: the matrix product of erasure coding.
//!
//! All sources are read side by side, so that memory streams, and each sum is stored once.

use crate::addends::Addends;
use crate::isa::prefetch_ahead;
use crate::sums::{Block, Sums};

/// Bytes are combined faster than the processor fetches many streams, so they are asked for early.
const AHEAD_BYTES: usize = 1024;

/// From this length on, the main loop starts at a cache line of the first source.
const MIN_ALIGNED_BYTES: usize = 2048;

/// The combinations that share a source. A vector of bytes costs as much to load and split as to
/// multiply.
const fn shared_rows<L: Sums>() -> usize {
    if size_of::<L::Word>() == 1 && L::COUNT > 1 {
        4
    } else {
        1
    }
}

/// `dsts[r][i] = addends[r][i] + Σ weights[r][j]·sources[j][i]`, for at least one source.
#[inline(always)]
pub(crate) fn combine<L: Sums>(
    lanes: L,
    mut dsts: &mut [&mut [L::Word]],
    mut addends: Addends<'_, L::Word>,
    mut weights: &[L::Word],
    sources: &[&[L::Word]],
) {
    assert!(weights.len() == dsts.len() * sources.len());
    let mut constants = Vec::with_capacity(shared_rows::<L>() * sources.len());
    while !dsts.is_empty() {
        let count = dsts.len().min(shared_rows::<L>());
        let (rows, later) = dsts.split_at_mut(count);
        constants.clear();
        for source in 0..sources.len() {
            for row in 0..count {
                constants.push(lanes.constant(weights[row * sources.len() + source]));
            }
        }
        if const { shared_rows::<L>() > 1 } && count > 1 {
            match count {
                2 => add_rows::<L, 2, 2, 4>(lanes, rows, addends, &constants, sources),
                3 => add_rows::<L, 3, 2, 6>(lanes, rows, addends, &constants, sources),
                _ => add_rows::<L, 4, 2, 8>(lanes, rows, addends, &constants, sources),
            }
        } else if const { L::TOGETHER == 4 } {
            add_rows::<L, 1, 4, 4>(lanes, rows, addends, &constants, sources);
        } else {
            add_rows::<L, 1, 1, 1>(lanes, rows, addends, &constants, sources);
        }
        dsts = later;
        if let Addends::Rows(rows) = &mut addends {
            *rows = &rows[count..];
        }
        weights = &weights[count * sources.len()..];
    }
}

/// `ROWS` combinations, `VECTORS` vectors of each at a time. `SUMS` is the product of the two, and
/// the constants come source by source.
#[inline(always)]
fn add_rows<L: Sums, const ROWS: usize, const VECTORS: usize, const SUMS: usize>(
    lanes: L,
    dsts: &mut [&mut [L::Word]],
    addends: Addends<'_, L::Word>,
    constants: &[L::Constant],
    sources: &[&[L::Word]],
) {
    let len = sources[0].len();
    let step = VECTORS * L::COUNT;
    let constants = constants.as_chunks::<ROWS>().0;
    // Slices from one allocator tend to have the same offset within a cache line.
    let head = match const { shared_rows::<L>() > 1 } && len >= MIN_ALIGNED_BYTES {
        true => sources[0].as_ptr().addr().wrapping_neg() % L::COUNT,
        false => 0,
    };
    let mut start = head;
    while start + step <= len {
        let mut block = Block::<L, SUMS>::new(lanes);
        for (source, constants) in sources.iter().zip(constants) {
            let words = &source[start..start + step];
            if const { shared_rows::<L>() > 1 } {
                prefetch_ahead(words, AHEAD_BYTES);
            }
            let mut operands = [lanes.operand(lanes.zero()); VECTORS];
            for (i, operand) in operands.iter_mut().enumerate() {
                *operand = lanes.operand(lanes.load(&words[i * L::COUNT..]));
            }
            block.grow(
                #[inline(always)]
                |i, sum| lanes.add_multiple(sum, constants[i / VECTORS], operands[i % VECTORS]),
            );
        }
        let totals = block.totals();
        for (row, dst) in dsts[..ROWS].iter_mut().enumerate() {
            let dst = &mut dst[start..start + step];
            let mut starts = [lanes.zero(); VECTORS];
            if let Some(words) = addends.words(row, dst, start) {
                if const { shared_rows::<L>() > 1 } {
                    prefetch_ahead(words, AHEAD_BYTES);
                }
                for (i, vector) in starts.iter_mut().enumerate() {
                    *vector = lanes.load(&words[i * L::COUNT..]);
                }
            }
            for i in 0..VECTORS {
                let sum = lanes.add(starts[i], totals[row * VECTORS + i]);
                lanes.store(&mut dst[i * L::COUNT..], sum);
            }
        }
        start += step;
    }
    // The words before and after the main loop, a vector at a time.
    for (mut start, end) in [(0, head), (start, len)] {
        while start < end {
            for (row, dst) in dsts.iter_mut().enumerate() {
                let mut block = Block::<L, 1>::new(lanes);
                for (source, constants) in sources.iter().zip(constants) {
                    let operand = lanes.operand(lanes.load(&source[start..end]));
                    block.grow(
                        #[inline(always)]
                        |_, sum| lanes.add_multiple(sum, constants[row], operand),
                    );
                }
                let dst = &mut dst[start..end];
                let addend = lanes.load(addends.words(row, dst, start).unwrap_or(&[]));
                lanes.store(dst, lanes.add(addend, block.totals()[0]));
            }
            start += L::COUNT;
        }
    }
}

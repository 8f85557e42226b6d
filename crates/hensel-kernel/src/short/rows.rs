//! Sums of the rows of a table, kept in registers.

use super::tables::{ByteOrder, MAX_PARITY, Symbol, Tables};
use crate::lanes::Lanes;
use bytemuck::Zeroable;

/// Symbols that are on the stack at a time.
pub(super) const CHUNK: usize = 256;

/// Adds Σ weights\[j\]·rows\[j·stride + i\] to `sums[i]`, for each i below `count`. The rest of the
/// last register of `sums` gets meaningless values.
#[inline(always)]
pub(super) fn add_rows<L: Lanes>(
    lanes: L,
    sums: &mut [L::Word],
    count: usize,
    weights: &[L::Word],
    rows: &[L::Word],
    stride: usize,
) {
    let mut done = 0;
    while done < count {
        let (sums, rows) = (&mut sums[done..], &rows[done..]);
        done += match (count - done).div_ceil(L::COUNT) {
            1 => add_columns::<L, 1>(lanes, sums, weights, rows, stride),
            2 | 3 => add_columns::<L, 2>(lanes, sums, weights, rows, stride),
            _ => add_columns::<L, 4>(lanes, sums, weights, rows, stride),
        };
    }
}

/// `add_rows` for `N` registers, which share each factor. Returns their symbols.
#[inline(always)]
fn add_columns<L: Lanes, const N: usize>(
    lanes: L,
    sums: &mut [L::Word],
    weights: &[L::Word],
    rows: &[L::Word],
    stride: usize,
) -> usize {
    let mut vectors = [lanes.zero(); N];
    for (index, &weight) in weights.iter().enumerate() {
        let factor = lanes.factor(weight);
        let row = &rows[index * stride..][..N * L::COUNT];
        for (sum, part) in vectors.iter_mut().zip(row.chunks_exact(L::COUNT)) {
            *sum = lanes.add(*sum, lanes.scale(factor, lanes.load(part)));
        }
    }
    for (part, vector) in sums[..N * L::COUNT].chunks_exact_mut(L::COUNT).zip(vectors) {
        lanes.store(part, lanes.add(lanes.load(part), vector));
    }
    N * L::COUNT
}

/// The product of some symbols with a table that has n − k entries for each, or `None` if one of
/// them is not in the field.
#[inline(always)]
pub(super) fn product<L: Lanes<Word: Symbol>>(
    lanes: L,
    tables: &Tables<L::Word>,
    symbols: &[u8],
    order: ByteOrder,
    table: &[L::Word],
) -> Option<[L::Word; MAX_PARITY]> {
    let (parity, width) = (tables.parity, size_of::<L::Word>());
    let mut sums = [L::Word::zeroed(); MAX_PARITY];
    let mut chunk = [L::Word::zeroed(); CHUNK];
    for (index, bytes) in symbols.chunks(CHUNK * width).enumerate() {
        let elements = &mut chunk[..bytes.len() / width];
        bytemuck::cast_slice_mut(elements).copy_from_slice(bytes);
        if order == ByteOrder::Big {
            elements.iter_mut().for_each(|word| *word = word.swapped());
        }
        if tables.degree < 8 * width as u32 {
            let bits = elements.iter().fold(0, |bits, &word| bits | word.into());
            if bits >> tables.degree != 0u32 {
                return None;
            }
        }
        if let Some([of_symbol, _]) = &tables.basis {
            let of_symbol = &of_symbol[..1 << (8 * width)];
            for word in elements.iter_mut() {
                *word = of_symbol[Into::<u32>::into(*word) as usize];
            }
        }
        let rows = &table[index * CHUNK * parity..];
        add_rows(lanes, &mut sums, parity, elements, rows, parity);
    }
    Some(sums)
}

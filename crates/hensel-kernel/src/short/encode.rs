//! Systematic encoding.

use super::symbols::{ByteOrder, Symbol};
use super::tables::{MAX_PARITY, Tables};
use crate::sums::Sums;
use bytemuck::Zeroable;

/// See `ShortCode::encode`.
#[inline(always)]
pub(super) fn parity<L: Sums<Word: Symbol>>(
    lanes: L,
    tables: &Tables<L::Word>,
    block: &mut [u8],
    order: ByteOrder,
) -> bool {
    let (message, parity) = block.split_at_mut(tables.dimension * size_of::<L::Word>());
    let Some(message) = tables.symbols(message, order) else {
        return false;
    };
    let mut sums = [L::Word::zeroed(); MAX_PARITY];
    tables.generator.product(lanes, message, &mut sums);
    let sums = &mut sums[..tables.parity];
    tables.to_symbols(sums);
    sums.iter_mut().for_each(|sum| *sum = sum.ordered(order));
    parity.copy_from_slice(bytemuck::cast_slice(sums));
    true
}

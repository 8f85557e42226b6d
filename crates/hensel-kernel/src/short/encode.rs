//! Systematic encoding.

use super::symbols::{ByteOrder, Symbol};
use super::tables::{MAX_PARITY, Tables};
use crate::lanes::Lanes;
use bytemuck::Zeroable;

/// See `ShortCode::encode`.
#[inline(always)]
pub(super) fn parity<L: Lanes<Word: Symbol>>(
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
    for sum in sums.iter_mut() {
        *sum = tables.symbol_of(*sum).ordered(order);
    }
    parity.copy_from_slice(bytemuck::cast_slice(sums));
    true
}

//! Systematic encoding.

use super::rows::product;
use super::tables::{ByteOrder, Symbol, Tables};
use crate::lanes::Lanes;

/// See `ShortCode::encode`.
#[inline(always)]
pub(super) fn parity<L: Lanes<Word: Symbol>>(
    lanes: L,
    tables: &Tables<L::Word>,
    block: &mut [u8],
    order: ByteOrder,
) -> bool {
    let (message, parity) = block.split_at_mut(tables.dimension * size_of::<L::Word>());
    let Some(mut sums) = product(lanes, tables, message, order, &tables.generator) else {
        return false;
    };
    let sums = &mut sums[..tables.parity];
    for sum in sums.iter_mut() {
        let symbol = tables.symbol_of(*sum);
        *sum = match order {
            ByteOrder::Little => symbol,
            ByteOrder::Big => symbol.swapped(),
        };
    }
    parity.copy_from_slice(bytemuck::cast_slice(sums));
    true
}

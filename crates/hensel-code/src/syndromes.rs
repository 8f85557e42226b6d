//! Syndromes: the power sums of a word under the weights of the dual code.

use crate::Code;
use crate::code::{all_points, domain, positions};
use crate::word::difference;
use hensel_poly::internal::product_window;
use hensel_ring::internal::{Buf, Span};

/// The syndromes on the `alive` blocks of n symbols without multipliers. The others do not count.
pub fn syndromes(code: &Code, symbols: Span<'_>, alive: &[usize]) -> Buf {
    first_syndromes(
        code,
        symbols,
        alive,
        alive.len() * code.fold() - code.dimension(),
    )
}

/// The first `count` of them.
pub fn first_syndromes(code: &Code, symbols: Span<'_>, alive: &[usize], count: usize) -> Buf {
    let erased = code.length() - alive.len() * code.fold();
    let all = domain(code).syndromes(all_points(code), symbols, count + erased);
    if alive.len() == code.blocks() {
        return all;
    }
    drop_positions(
        code,
        &all,
        &difference(&Vec::from_iter(0..code.blocks()), alive),
    )
}

/// The syndromes of the same word without these blocks: their locator cancels their terms, and
/// turns the other weights into those of the shorter code.
pub fn drop_positions(code: &Code, syndromes: &Buf, blocks: &[usize]) -> Buf {
    let locator = domain(code)
        .vanishing(&positions(code, blocks))
        .span()
        .reversed();
    let dropped = locator.len() - 1;
    product_window(
        domain(code).ops(),
        &locator,
        syndromes,
        dropped,
        syndromes.len() - dropped,
    )
}

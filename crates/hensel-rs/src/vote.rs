//! The list for k = 1, where messages are constants.

use hensel_arith::{Buf, Span};
use std::collections::HashMap;

/// The symbols that occur at least `agreement` times, each once.
pub(crate) fn frequent<'a>(symbols: impl Iterator<Item = Span<'a>>, agreement: usize) -> Vec<Buf> {
    let mut counts = HashMap::new();
    let reaches = |symbol: &Span<'a>| {
        let count = counts.entry(symbol.bytes()).or_insert(0);
        *count += 1;
        *count == agreement
    };
    symbols.filter(reaches).map(Span::to_buf).collect()
}

//! Earlier names, for the crates that have not yet moved to `plan` and the methods of `Code`.

pub use crate::plan::{Estimate, MAX_LENGTH, Plan, Progress, Received, Settings, Strategy, least};

use crate::plan::{Positions, Syndromes};
use crate::{Code, Entry, List};
use hensel_arith::{Buf, Span};
use hensel_dense::{Domain, Subset};

fn set(positions: &[usize]) -> Positions {
    positions.to_vec().into()
}
pub fn domain(code: &Code) -> &Domain {
    code.domain()
}
pub fn all_points(code: &Code) -> &Subset {
    code.all_points()
}
pub fn residue_code(code: &Code) -> &Code {
    code.residue_code()
}
pub fn positions(code: &Code, blocks: &[usize]) -> Vec<usize> {
    let fold = code.fold();
    blocks
        .iter()
        .flat_map(|block| block * fold..(block + 1) * fold)
        .collect()
}
pub fn entry(code: &Code, message: Buf, errors: Vec<usize>) -> Entry {
    code.entry(message, errors.into())
}
pub fn list(radius: usize, entries: Vec<Entry>) -> List {
    List::new(radius, entries)
}
pub fn list_within(
    code: &Code,
    word: &Received<'_>,
    radius: usize,
    candidates: impl IntoIterator<Item = Buf>,
) -> List {
    List::within(code, word, radius, candidates)
}
pub fn difference(all: &[usize], removed: &[usize]) -> Vec<usize> {
    set(all).difference(&set(removed)).into_vec()
}
pub fn syndromes(code: &Code, symbols: Span<'_>, alive: &[usize]) -> Buf {
    Syndromes::new(code, symbols, &set(alive)).0
}
pub fn first_syndromes(code: &Code, symbols: Span<'_>, alive: &[usize], count: usize) -> Buf {
    Syndromes::first(code, symbols, &set(alive), count).0
}
pub fn drop_positions(code: &Code, syndromes: &Buf, blocks: &[usize]) -> Buf {
    Syndromes(syndromes.clone()).without(code, &set(blocks)).0
}

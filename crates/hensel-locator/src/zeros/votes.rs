//! The vote in a space of dimension 2, over any field.

use super::rows::Rows;
use hensel_arith::{Arithmetic, Buf};

/// The two weights of each vector of the space that vanishes on `needed` of the first `columns`.
///
/// None of these columns is zero, so each is a zero of just one vector, up to a factor. It votes
/// for that one by the ratio of its two entries.
pub(super) fn winners(field: &Arithmetic, space: &Rows, columns: usize, needed: usize) -> Buf {
    let [above, below] = [0, 1].map(|index| space.row(index).slice(..columns));
    let infinite = below.zero_runs(1);
    let mut divisors = below.to_buf();
    for &column in &infinite {
        divisors.set(column, &field.one());
    }
    let ratios = field.mul(above, &field.inverse(&divisors).expect("none is zero"));

    let mut finite = Vec::from_iter((0..columns).filter(|at| infinite.binary_search(at).is_err()));
    finite.sort_unstable_by_key(|&column| ratios.at(column).bytes());
    let parties = finite.chunk_by(|&a, &b| ratios.at(a) == ratios.at(b));
    let winners = parties
        .chain([&infinite[..]])
        .filter(|voters| voters.len() >= needed);
    let winners = Vec::from_iter(winners.map(|voters| voters[0]));
    let mut weights = field.zeros(2 * winners.len());
    for (index, column) in winners.into_iter().enumerate() {
        weights.set(2 * index, below.at(column));
        field.sub_assign(weights.at_mut(2 * index + 1), above.at(column));
    }
    weights
}

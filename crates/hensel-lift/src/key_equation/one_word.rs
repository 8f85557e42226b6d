//! The key equation of one word, solved by the approximant engine.
//!
//! A recurrence of the syndromes S is a connection polynomial C for which C·S mod X^order is short.
//! So it is a short row of a minimal approximant basis of the column (S, 1).

use crate::field::located_blocks;
use hensel_approximant::{Column, Wanted, minimal_basis};
use hensel_arith::{Arithmetic, Buf, Span};
use hensel_code::Code;
use hensel_code::plan::{Positions, Syndromes};
use hensel_dense::product_window;

/// Few errors show in few syndromes, so a long list of syndromes is first tried with this many.
const FIRST_SYNDROMES: usize = 128;
/// Each further try multiplies their number by this.
const SYNDROME_GROWTH: usize = 4;
/// No try uses more than this, since a longer `minimal_basis` stops early by itself.
const MAX_TRIED_SYNDROMES: usize = 512;

/// The wrong blocks of a word, if there are at most `most`, which is below half the distance.
pub fn locate(
    code: &Code,
    syndromes: &Syndromes,
    alive: &Positions,
    most: usize,
) -> Option<Positions> {
    if syndromes.span().is_zero() {
        return Some(Positions::default());
    }
    let connection = shortest_recurrence(code.ops(), syndromes.span(), most * code.fold())?;
    let errors = located_blocks(code, &connection.span().reversed(), alive)?;
    (errors.len() <= most).then_some(errors)
}

/// The two locators of a minimal basis, the shorter first. Every recurrence of the syndromes is a
/// combination of them. Each has one term more than the length of its recurrence.
pub fn basis(field: &Arithmetic, syndromes: &Syndromes) -> [Buf; 2] {
    let order = syndromes.len();
    let rows = connections(field, syndromes.span(), order, order + 1, 2);
    [0, 1].map(|row| rows[row].span().reversed())
}

/// The connection polynomial of the shortest recurrence, if its length is at most `longest`. There
/// must be at least twice as many syndromes.
fn shortest_recurrence(field: &Arithmetic, syndromes: Span<'_>, longest: usize) -> Option<Buf> {
    // A recurrence of length L is fixed by 2L terms, so the others only need to be checked.
    let attempt = |order: usize| {
        let connection = connections(field, syndromes, order, order / 2, 1).pop()?;
        let later = syndromes.len() - order;
        let discrepancies = product_window(field, &connection, syndromes, order, later);
        discrepancies.is_zero().then_some(connection)
    };
    let orders =
        std::iter::successors(Some(FIRST_SYNDROMES), |order| Some(SYNDROME_GROWTH * order));
    orders
        .take_while(|&order| order <= MAX_TRIED_SYNDROMES.min(longest / 2))
        .chain([2 * longest])
        .find_map(attempt)
}

/// The connection polynomials of the `rows` shortest recurrences of the first `order` syndromes,
/// without those longer than `longest`. Each has one term more than its length.
fn connections(
    field: &Arithmetic,
    syndromes: Span<'_>,
    order: usize,
    longest: usize,
    rows: usize,
) -> Vec<Buf> {
    let one = field.one();
    let column = Column {
        series: vec![syndromes, one.span()],
        order,
    };
    let wanted = Wanted {
        degree: longest,
        rows,
        progress: &|_| {},
    };
    let rows = minimal_basis(field, &[column], &[0, 1], wanted).into_iter();
    rows.map(|row| row.entries[0].span().resized(row.degree + 1))
        .collect()
}

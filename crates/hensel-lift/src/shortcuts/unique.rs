//! Unique decoding over the field, which goes before every list decode.
//!
//! A codeword with e errors is the whole list if e plus the radius is below the minimum distance.
//! And if that holds for every e up to the radius, to find no codeword shows that the list is empty.

use super::alone::decisive_misses;
use crate::field::located_blocks;
use hensel_approximant::{Column, Wanted, minimal_basis};
use hensel_arith::{Arithmetic, Buf, Span};
use hensel_code::Code;
use hensel_code::plan::{Positions, Shortcut, Syndromes};
use hensel_dense::product_window;

/// Few errors show in few syndromes, so long lists are first tried with this many.
const FIRST_SYNDROMES: usize = 128;
/// Each further try has so many times as many.
const SYNDROME_GROWTH: usize = 4;
/// Past so many, the recursion of `minimal_basis` stops early by itself.
const MAX_TRIED_SYNDROMES: usize = 512;

/// What unique decoding says about a list.
pub(crate) enum Verdict {
    /// One codeword is close, and it is wrong in these blocks.
    Only(Positions),
    Empty,
    Undecided,
}

impl Verdict {
    /// From the errors that a search found, and whether it covered the whole radius.
    fn new(errors: Option<Positions>, is_complete: bool) -> Self {
        match errors {
            Some(errors) => Self::Only(errors),
            None if is_complete => Self::Empty,
            None => Self::Undecided,
        }
    }
}

/// Judges the list of a word over a field, given its syndromes on the `alive` blocks. Given only
/// the first of them, the verdict is a guess.
pub(crate) fn judge(
    code: &Code,
    syndromes: &Syndromes,
    alive: &Positions,
    agreement: usize,
) -> Verdict {
    let most = decisive_errors(code, syndromes.len(), alive.len(), agreement);
    let errors = locate(code, syndromes.span(), alive, most);
    Verdict::new(errors, most == alive.len() - agreement)
}

/// `judge` for the word itself, in a code that has tables.
pub(crate) fn judge_by_tables(
    code: &Code,
    tables: Shortcut<'_>,
    word: Span<'_>,
    alive: &Positions,
    agreement: usize,
) -> Verdict {
    let most = decisive_errors(code, alive.len() - code.dimension(), alive.len(), agreement);
    let errors = tables.errors(word, alive, most);
    Verdict::new(errors, most == alive.len() - agreement)
}

/// The most errors that so many syndromes locate, and that make their codeword the only close one.
pub(crate) fn decisive_errors(
    code: &Code,
    syndromes: usize,
    blocks: usize,
    agreement: usize,
) -> usize {
    (blocks - agreement)
        .min(decisive_misses(code, agreement))
        .min(syndromes / (2 * code.fold()))
}

/// The wrong blocks, if there are at most `most`, which is below half the distance.
fn locate(code: &Code, syndromes: Span<'_>, alive: &Positions, most: usize) -> Option<Positions> {
    if syndromes.is_zero() {
        return Some(Positions::default());
    }
    let connection = shortest_recurrence(code.ops(), syndromes, most * code.fold())?;
    let errors = located_blocks(code, &connection.span().reversed(), alive)?;
    (errors.len() <= most).then_some(errors)
}

/// The connection polynomial of the shortest recurrence, with one term more than its length, if
/// that is at most `longest`. There are at least twice as many syndromes.
fn shortest_recurrence(field: &Arithmetic, syndromes: Span<'_>, longest: usize) -> Option<Buf> {
    // A recurrence of length L is fixed by 2L terms, so the others only need to be checked.
    let attempt = |order: usize| {
        let one = field.one();
        let column = Column {
            series: vec![syndromes, one.span()],
            order,
        };
        let wanted = Wanted {
            degree: order / 2,
            rows: 1,
            progress: &|_| {},
        };
        let row = minimal_basis(field, &[column], &[0, 1], wanted).pop()?;
        let connection = row.entries[0].span().resized(row.degree + 1);
        let rest = product_window(
            field,
            &connection,
            syndromes,
            order,
            syndromes.len() - order,
        );
        rest.is_zero().then_some(connection)
    };
    let orders =
        std::iter::successors(Some(FIRST_SYNDROMES), |order| Some(SYNDROME_GROWTH * order));
    orders
        .take_while(|&order| order <= MAX_TRIED_SYNDROMES.min(longest / 2))
        .chain([2 * longest])
        .find_map(attempt)
}

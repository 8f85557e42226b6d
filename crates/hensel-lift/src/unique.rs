//! Locating errors over a field from their syndromes.

use hensel_code::Code;
use hensel_code::internal::{difference, domain};
use hensel_linalg::internal::{Column, Wanted, minimal_basis};
use hensel_poly::internal::product_window;
use hensel_ring::internal::{Arithmetic, Buf, Span};
use std::cell::Cell;

/// Few errors show in few syndromes, so long lists are first tried with this many.
const FIRST_SYNDROMES: usize = 128;

thread_local! {
    static JUDGED: Cell<u64> = const { Cell::new(0) };
}

/// The problems over a field that this thread has decoded, for the benchmarks.
pub fn field_decodes() -> u64 {
    JUDGED.get()
}

pub(crate) fn count_decodes(count: usize) {
    JUDGED.set(JUDGED.get() + count as u64);
}

/// The most errors that so many syndromes locate, and that make their codeword the only close one.
pub(crate) fn decisive_errors(
    code: &Code,
    syndromes: usize,
    blocks: usize,
    agreement: usize,
) -> usize {
    // A codeword with at most this many errors is so far from all others that none is close.
    let decisive = agreement - code.dimension().div_ceil(code.fold());
    (blocks - agreement)
        .min(decisive)
        .min(syndromes / (2 * code.fold()))
}

/// What unique decoding says about a list.
pub(crate) enum Verdict {
    /// One codeword is close, and it is wrong in these blocks.
    Only(Vec<usize>),
    Empty,
    Undecided,
}

/// Judges the list of a word over a field, given its syndromes on the `alive` blocks. Given only
/// the first of them, the verdict is a guess.
pub(crate) fn judge(
    code: &Code,
    syndromes: Span<'_>,
    alive: &[usize],
    agreement: usize,
) -> Verdict {
    count_decodes(1);
    let most = decisive_errors(code, syndromes.len(), alive.len(), agreement);
    match locate(code, syndromes, alive, most) {
        Some(errors) => Verdict::Only(errors),
        None if most == alive.len() - agreement => Verdict::Empty,
        None => Verdict::Undecided,
    }
}

/// The wrong blocks, if there are at most `most`, which is below half the distance.
fn locate(code: &Code, syndromes: Span<'_>, alive: &[usize], most: usize) -> Option<Vec<usize>> {
    if syndromes.is_zero() {
        return Some(Vec::new());
    }
    let (domain, fold) = (domain(code), code.fold());
    let locator = shortest_recurrence(domain.ops(), syndromes, most * fold)?
        .span()
        .reversed();
    // With as many distinct roots as its degree, the syndromes are those of errors at the roots.
    let mut errors = domain
        .evaluate(locator.span(), code.length())
        .span()
        .zero_runs(1);
    if errors.len() + 1 != locator.len() {
        return None;
    }
    if fold > 1 {
        errors.iter_mut().for_each(|position| *position /= fold);
        errors.dedup();
    }
    let all_alive = alive.len() == code.blocks() || difference(&errors, alive).is_empty();
    (all_alive && errors.len() <= most).then_some(errors)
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
    let orders = std::iter::successors(Some(FIRST_SYNDROMES), |order| Some(4 * order));
    orders
        .take_while(|&order| order <= longest / 2)
        .chain([2 * longest])
        .find_map(attempt)
}

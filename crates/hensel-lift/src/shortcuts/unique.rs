//! Unique decoding over the field, which goes before every list decode.
//!
//! A codeword with e errors is the whole list if e plus the radius is below the minimum distance.
//! And if that holds for every e up to the radius, to find no codeword shows that the list is empty.

use super::alone::decisive_misses;
use crate::key_equation::{Tables, one_word};
use crate::task::Task;
use hensel_arith::Span;
use hensel_code::Code;
use hensel_code::plan::{Positions, Syndromes, Values};
use hensel_kernel::Corrections;

/// What unique decoding says about a list.
pub(crate) enum Verdict {
    /// One codeword is close, and it is wrong in these blocks.
    Only(Positions),
    Empty,
    Undecided,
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
    match one_word::locate(code, syndromes, alive, most) {
        Some(errors) => Verdict::Only(errors),
        None if most == alive.len() - agreement => Verdict::Empty,
        None => Verdict::Undecided,
    }
}

/// Judges the list of a word over the residue field from its n `values`, with the fastest solver for the code.
///
/// `Ok` holds the errors of the only close codeword, or `None` if no codeword is close. `Err` leaves
/// the list open, and holds the syndromes, so that the list decoder need not compute them again.
pub(crate) fn judge_word(
    task: &Task<'_>,
    values: Span<'_>,
    alive: &Positions,
    agreement: usize,
) -> Result<Option<Positions>, Syndromes> {
    let (code, values) = (task.code.residue_code(), Values(values));
    let count = alive.len() * code.fold() - code.dimension();
    let most = decisive_errors(code, count, alive.len(), agreement);
    let is_settled = |errors: &Option<_>| errors.is_some() || most == alive.len() - agreement;
    if task.uses_tables
        && let Some(tables) = Tables::of(code)
    {
        let mut found = Corrections::default();
        let errors = Some(tables.locate(values, alive, most, &mut found));
        return (errors.filter(is_settled)).ok_or_else(|| tables.syndromes(&found, alive));
    }
    let syndromes = Syndromes::new(code, values, alive);
    let errors = Some(one_word::locate(code, &syndromes, alive, most));
    errors.filter(is_settled).ok_or(syndromes)
}

/// The most errors that can be located from `syndromes` syndromes, and that also prove their
/// codeword to be the only one that agrees on `agreement` of the `blocks`.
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

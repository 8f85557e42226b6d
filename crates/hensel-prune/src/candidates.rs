//! Pruning for list recovery over a field.
//!
//! Each candidate cuts the space as a block of a word does, and a message matches at most one
//! candidate of a block. So the search for words serves unchanged, with candidates for its blocks.

use crate::budget::Budget;
use crate::module::AffineModule;
use crate::pruner::refusal;
use crate::search::{Goal, prune_space};
use hensel_arith::Buf;
use hensel_code::plan::Choices;
use hensel_code::{Code, Error, Limits, Vector};
use hensel_ring::internal::Wraps;

/// The polynomials of `space` that match at least `agreement` candidates, which hold k symbols.
/// An error names the user's `radius`.
pub fn prune_candidates(
    code: &Code,
    space: &AffineModule,
    choices: &Choices,
    (agreement, radius): (usize, usize),
    limits: Limits,
) -> Result<Vec<Buf>, Error> {
    let values = |direction: &Vector| choices.evaluate(code, direction.buf().span());
    let directions = Vec::from_iter(space.basis().iter().map(values));
    let residual = choices.gaps(code, space.offset().buf().span());
    let goal = Goal {
        fold: code.fold(),
        dimension: code.dimension(),
        agreement,
    };
    let budget = &mut Budget::new(limits);
    let points = prune_space(code.ops(), residual.span(), &directions, goal, budget)
        .map_err(|limit| refusal(limit, space.rank(), radius))?;
    Ok(Vec::from_iter(
        points.iter().map(|point| space.member(point.span())),
    ))
}

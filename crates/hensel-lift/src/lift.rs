//! The lifting itself. Everything that only makes it faster is in [`shortcuts`](crate::shortcuts).

use crate::fit::Close;
use crate::task::{Layer, Problem};
use hensel_code::Error;

/// Every multiple of p^place that agrees with enough of the layer's alive blocks.
///
/// A close f reduces to a class of the residue list, and agrees only on that class's blocks. Let g
/// be the polynomial through k of their symbols, and let p^v be the greatest power that divides
/// word − g on all of them. Then f − g equals word − g at k points or more, so p^v divides it too,
/// and it is close to the next layer. That has fewer blocks at the same agreement, which is easier.
///
/// In list recovery the blocks of a layer are the candidates, and agreement is their weight.
pub(crate) fn close_polynomials(
    problem: &impl Problem,
    layer: &Layer<'_>,
) -> Result<Vec<Close>, Error> {
    let mut found = Vec::new();
    for class in problem.residue_list(layer)? {
        let Some(fit) = problem.fit(layer, class) else {
            continue;
        };
        if problem.is_alone(&fit) {
            found.extend(problem.close(fit));
            continue;
        }
        let gap = problem.gap(layer, &fit);
        let next = Layer {
            values: gap.span(),
            alive: &fit.blocks,
            place: fit.least_valuation(),
        };
        for mut close in close_polynomials(problem, &next)? {
            (problem.ops()).add_assign(&mut close.polynomial, &fit.polynomial);
            found.push(close);
        }
    }
    Ok(found)
}

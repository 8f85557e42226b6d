//! The lifting itself. Everything that only makes it faster is in [`shortcuts`](crate::shortcuts).

use crate::fit::Close;
use crate::residue_list::residue_list;
use crate::shortcuts::alone::is_alone;
use crate::shortcuts::peel::best_fit;
use crate::task::{Layer, Task};
use hensel_code::Error;

/// Every multiple of p^place that agrees with the layer on enough alive blocks.
///
/// A close f reduces to a class of the residue list, and agrees only on that class's blocks. Let g
/// be the polynomial through k of their symbols, and let p^v be the greatest power that divides
/// word − g on all of them. Then f − g equals word − g at k points or more, so p^v divides it too,
/// and it is close to the next layer. That has fewer blocks at the same agreement, which is easier.
pub(crate) fn close_polynomials(task: &Task<'_>, layer: &Layer<'_>) -> Result<Vec<Close>, Error> {
    let mut found = Vec::new();
    for class in residue_list(task, layer)? {
        let Some(fit) = best_fit(task, layer, class) else {
            continue;
        };
        if is_alone(task.code, &fit.misses, task.agreement) {
            found.extend(fit.into_close(task.agreement));
            continue;
        }
        let gap = task.fitter.gap(layer.values, &fit);
        let next = Layer {
            values: gap.span(),
            alive: &fit.blocks,
            place: fit.least_valuation(),
        };
        for mut close in close_polynomials(task, &next)? {
            task.code
                .ops()
                .add_assign(&mut close.polynomial, &fit.polynomial);
            found.push(close);
        }
    }
    Ok(found)
}

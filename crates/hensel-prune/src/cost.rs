//! Estimates of time and memory for one pass over a set of linear systems: a substitution or a
//! row reduction.

use crate::systems::Systems;
use hensel_arith::{Arithmetic, overhead};

/// The overhead for each pair of columns, as a fraction of the overhead for one system.
const COLUMN_PAIR_SHARE: f64 = 1.0 / 3.0;
/// The average number of products for each entry and each column, in a substitution and in a reduction.
const SUBSTITUTE_DENSITY: f64 = 0.25;
const REDUCE_DENSITY: f64 = 0.5;
/// The copies of the entries that a pass and the sorting after it hold at once.
const COPIES: usize = 4;
/// The indices that they hold for each row.
const ROW_INDICES: usize = 3;

pub(crate) fn substitute_nanos(field: &Arithmetic, systems: &Systems) -> f64 {
    let each_entry = SUBSTITUTE_DENSITY * field.costs().scaled;
    pass_nanos(field, systems, each_entry, overhead::PRUNE_SUBSTITUTION)
}

pub(crate) fn reduce_nanos(field: &Arithmetic, systems: &Systems) -> f64 {
    let each_entry = REDUCE_DENSITY * (field.costs().pointwise + overhead::PRUNE_ELEMENT);
    pass_nanos(field, systems, each_entry, overhead::PRUNE_REDUCTION)
}

pub(crate) fn pass_bytes(field: &Arithmetic, systems: &Systems) -> usize {
    COPIES * systems.entries() * field.width()
        + ROW_INDICES * size_of::<usize>() * systems.constants().len()
}

fn pass_nanos(field: &Arithmetic, systems: &Systems, each_entry: f64, each_system: f64) -> f64 {
    let columns = (systems.unknowns() + 1) as f64;
    overhead::PRUNE_PASS
        + columns * columns * (field.costs().call + COLUMN_PAIR_SHARE * each_system)
        + each_system * systems.len() as f64
        + columns * systems.entries() as f64 * each_entry
}

//! The estimated cost of the passes of a search.

use crate::systems::Systems;
use hensel_arith::Arithmetic;

/// The least that a pass over some systems takes, with the bookkeeping around it.
const PASS_NANOS: f64 = 800.0;
/// The bookkeeping for each system. On small ones, allocating and sorting outweigh the arithmetic.
const SUBSTITUTE_SYSTEM_NANOS: f64 = 10.0;
const REDUCE_SYSTEM_NANOS: f64 = 150.0;
/// The share of that bookkeeping which each pair of columns takes.
const COLUMN_PAIR_SHARE: f64 = 1.0 / 3.0;
/// The share of the pairs of an entry and a column that take a product.
const SUBSTITUTE_DENSITY: f64 = 0.25;
const REDUCE_DENSITY: f64 = 0.5;
/// Moving an element to where it is multiplied.
pub(crate) const GATHER_NANOS: f64 = 1.0;
/// A pass and the sorting after it hold so many copies of the entries, and indices for each row.
const COPIES: usize = 4;
const ROW_INDICES: usize = 3;

pub(crate) fn substitute_nanos(field: &Arithmetic, systems: &Systems) -> f64 {
    let each_entry = SUBSTITUTE_DENSITY * field.costs().scaled;
    pass_nanos(field, systems, each_entry, SUBSTITUTE_SYSTEM_NANOS)
}

pub(crate) fn reduce_nanos(field: &Arithmetic, systems: &Systems) -> f64 {
    let each_entry = REDUCE_DENSITY * (field.costs().pointwise + GATHER_NANOS);
    pass_nanos(field, systems, each_entry, REDUCE_SYSTEM_NANOS)
}

pub(crate) fn pass_bytes(field: &Arithmetic, systems: &Systems) -> usize {
    COPIES * systems.entries() * field.width()
        + ROW_INDICES * size_of::<usize>() * systems.constants().len()
}

fn pass_nanos(field: &Arithmetic, systems: &Systems, each_entry: f64, each_system: f64) -> f64 {
    let columns = (systems.unknowns() + 1) as f64;
    PASS_NANOS
        + columns * columns * (field.costs().call + COLUMN_PAIR_SHARE * each_system)
        + each_system * systems.len() as f64
        + columns * systems.entries() as f64 * each_entry
}

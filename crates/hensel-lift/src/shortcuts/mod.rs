//! Ways around the work of the lifting. Each says why it cannot change the list.

pub(crate) mod alone;
pub(crate) mod peel;
pub(crate) mod repeats;
pub(crate) mod side_by_side;
pub(crate) mod tables;
pub(crate) mod unique;

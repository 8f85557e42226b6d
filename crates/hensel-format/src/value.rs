//! Integers, elements and vectors, as every format reads and writes them.

pub(crate) mod integer;
pub(crate) mod layout;
pub(crate) mod limbs;
pub(crate) mod packed;

//! Hex: bare digits, and the output of `xxd`, `hexdump` and `od`.

pub(crate) mod dump;
pub(super) mod form;
pub(crate) mod groups;
pub(crate) mod offsets;

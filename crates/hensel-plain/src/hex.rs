//! Hex: bare digits, and the output of `xxd`, `hexdump` and `od`.

pub(crate) mod dump;
pub(crate) mod groups;
pub(crate) mod offsets;

pub use crate::tokens::is_punctuation;
pub use dump::{Dump, Octets};
pub use offsets::HEAD_LINES;

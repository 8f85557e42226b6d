//! Elements, lists and polynomials as programming languages and algebra systems print them.

pub(crate) mod bytes;
pub(crate) mod element;
pub(crate) mod expression;
mod gap;
pub mod list;
pub(crate) mod parser;
pub mod polynomial;
pub(crate) mod wrapper;

pub use crate::tokens::start_of_content;

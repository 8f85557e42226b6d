//! From lines of plain text to values: printed lists, tables, bytes and shares.
//!
//! [`forms`] lists the forms of a word, a message, secrets or a polynomial, and [`shares`] has
//! those of shares.

pub(crate) mod batch;
mod cells;
mod columns;
mod element;
mod expression;
pub(crate) mod forms;
mod gap;
pub(crate) mod hex;
pub(crate) mod list;
mod literal;
mod parser;
pub(crate) mod polynomial;
mod row;
pub(crate) mod shares;
mod skipped;
mod suspicions;
mod table;
pub(crate) mod text;
pub(crate) mod wanted;
mod wrapper;

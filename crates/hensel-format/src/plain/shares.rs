//! Plain shares: [`written`] finds each in the text, and [`values`] reads its elements.

pub(crate) mod print;
pub(crate) mod table;
mod values;
mod vault;
mod written;

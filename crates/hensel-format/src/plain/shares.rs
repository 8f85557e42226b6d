//! Plain shares. [`rows`] or [`printed`] finds each in the text, [`values`] or [`vault`] reads its
//! elements, and [`table`] joins the two steps.

mod header;
pub(crate) mod print;
mod printed;
mod rows;
pub(crate) mod table;
mod values;
mod vault;
mod written;

//! The decoder that tries sets of positions.

mod algorithm;
mod cost;
mod cover;
mod decoder;
mod nearest;
mod search;

pub use algorithm::strategy;
pub use decoder::{Exhaustive, ExhaustiveBuilder};

//! The decoder that tries sets of positions.

mod algorithm;
mod candidates;
mod cost;
mod cover;
mod decoder;
mod nearest;
mod search;
mod walk;

pub use algorithm::strategy;
pub use decoder::{Exhaustive, ExhaustiveBuilder};

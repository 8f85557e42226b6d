//! The polynomial over the ring through k symbols of a word, and how well it fits the others.

mod fitter;
mod newton;
mod outcome;
mod party_points;

pub(crate) use fitter::Fitter;
pub(crate) use newton::Newton;
pub(crate) use outcome::{Close, Fit, Miss};

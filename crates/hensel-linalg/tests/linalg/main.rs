//! Matrices built from a known Smith form, and tiny ones against enumeration.

mod enumeration;
mod planted;
mod refusals;

//! Matrices built from a known Smith form, and tiny ones against enumeration.

mod arrays;
mod enumeration;
mod operators;
mod planted;
mod refusals;

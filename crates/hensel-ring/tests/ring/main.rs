//! The ring axioms, the p-adic structure, the constructors and the conversions.

mod axioms;
mod construction;
mod conversions;
mod operators;

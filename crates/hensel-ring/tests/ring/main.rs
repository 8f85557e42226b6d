//! The ring axioms, the p-adic structure and the constructors.

mod axioms;
mod construction;
mod sharing;

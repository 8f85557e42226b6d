//! The solvers of the key equation, over a field. This module is for the other hensel crates only.
//!
//! The syndromes S_j of a word with e errors satisfy a linear recurrence of length e. Its
//! characteristic polynomial is the *locator* ∏(X − x_i), whose roots are the points of the errors.
//! To solve the key equation is to find the shortest such recurrence. There is one solver for each
//! layout of the data that needs its own, and `tests/solvers` holds them all to the same answers.
//!
//! | data | solver | method |
//! |---|---|---|
//! | one word, of any length and field | [`one_word`] | a minimal approximant basis, in quasi-linear time |
//! | one short word over GF(2^ℓ), ℓ ≤ 16 | [`Tables`] | Berlekamp–Massey in a few registers, with no allocation |
//! | many such words of bytes | [`Tables`], in a batch | Berlekamp–Massey without branches, one word in each lane of a register |
//! | many short words over any field, each with its own errors | [`lanes`] | Berlekamp–Massey without branches, one word in each column of a matrix |
//! | several words with common errors | [`LocatorSpace`] | Feng and Tzeng's Berlekamp–Massey on several rows |

pub mod lanes;
mod mask;
pub mod one_word;
mod rows;
pub(crate) mod tables;

pub use mask::Mask;
pub use rows::{Generator, LocatorSpace};
pub use tables::Tables;

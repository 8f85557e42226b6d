//! The extension module of the Python package `hensel_codes`. It converts between Python's objects
//! and those of the `hensel` library, and holds no algorithm.
#![cfg(feature = "extension")]
// A Python function takes its options as keywords.
#![allow(clippy::too_many_arguments)]
// The macros that gather a class's methods name a system that Rust 1.95 does not know.
#![allow(unexpected_cfgs)]

mod arguments;
mod channel;
mod classes;
mod code;
mod decoding;
mod element;
mod entries;
mod error;
mod form;
mod keys;
mod matrix;
mod numbers;
mod package;
mod planner;
mod polynomial;
mod read;
mod ring;
mod shares;
mod simulate;
mod verify;
mod work;

#[pyo3::pymodule(name = "_native", gil_used = true)]
mod native {
    #[pymodule_export]
    use crate::{
        classes::{Element, GaloisRing},
        code::Code,
        entries::Entries,
        error::Error,
        keys::presets,
        matrix::smith_form,
        polynomial::{Polynomial, roots},
        shares::{recover, recover_all, share},
        simulate::Experiment,
    };

    #[pymodule_export]
    #[allow(non_upper_case_globals)]
    const __version__: &str = env!("CARGO_PKG_VERSION");
}

//! The extension module of the Python package `hensel_codes`. It converts between Python's objects
//! and those of the `hensel` library, and holds no algorithm.
#![cfg(feature = "extension")]
// A Python function takes its options as keywords.
#![allow(clippy::too_many_arguments)]
// The macros that gather a class's methods name a system that Rust 1.95 does not know.
#![allow(unexpected_cfgs)]

mod arguments;
mod array;
mod bounds;
mod candidates;
mod channel;
mod classes;
mod code;
mod decoding;
mod element;
mod entries;
mod error;
mod exit;
mod extension;
mod form;
mod identify;
mod keys;
mod line;
mod matrix;
mod module;
mod numbers;
mod package;
mod planner;
mod polynomial;
mod read;
mod ring;
mod shards;
mod shares;
mod simulate;
mod soft;
mod steps;
mod stream;
mod structure;
mod verify;
mod work;

#[pyo3::pymodule(name = "_native", gil_used = true)]
mod native {
    #[pymodule_export]
    use crate::{
        bounds::least_folding,
        classes::{Array, Element, GaloisRing},
        code::Code,
        entries::Entries,
        error::Error,
        extension::Extension,
        identify::search_code,
        keys::presets,
        matrix::smith_form,
        module::Module,
        polynomial::{Polynomial, roots},
        shards::repair_files,
        shares::{Online, Sharing, recover, recover_all, share},
        simulate::Experiment,
        steps::{Bivariate, Equation},
        stream::Stream,
    };

    #[pymodule_export]
    #[allow(non_upper_case_globals)]
    const __version__: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_init]
    fn init(module: &pyo3::Bound<pyo3::types::PyModule>) -> pyo3::PyResult<()> {
        crate::exit::register(module.py())
    }
}

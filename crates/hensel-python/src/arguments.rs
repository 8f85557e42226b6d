//! The arguments that are no ring elements. A bad one is an `Error`, whatever is wrong with it.

use std::fmt::Display;
use std::str::FromStr;

use hensel::code::Valuation;
use hensel::{Limits, Radius, RandomStream};
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::error::{OrRefuse, refuse, wrong_type};

/// An argument that may be left out, or be `None`.
pub(crate) type Given<'a, 'py> = Option<&'a Bound<'py, PyAny>>;

/// A whole number, of any type that Python can index with.
pub(crate) fn count<T: TryFrom<u128>>(name: impl Display, value: &Bound<PyAny>) -> PyResult<T> {
    if !value.is_instance_of::<pyo3::types::PyInt>() && !value.hasattr("__index__")? {
        return wrong_type(name, value, "an integer");
    }
    let number = value.extract::<u128>().ok();
    let bits = 8 * size_of::<T>();
    match number.and_then(|number| number.try_into().ok()) {
        Some(number) => Ok(number),
        None => refuse(format!("{name} must be from 0 to 2^{bits} - 1")),
    }
}

pub(crate) fn optional_count<T: TryFrom<u128>>(name: &str, value: Given) -> PyResult<Option<T>> {
    value.map(|value| count(name, value)).transpose()
}

/// Positions below `length`, in any order and collection.
pub(crate) fn positions(name: &str, value: Given, length: usize) -> PyResult<Vec<usize>> {
    let Some(value) = value else {
        return Ok(Vec::new());
    };
    let Ok(items) = value.try_iter() else {
        return wrong_type(name, value, "a list of positions");
    };
    let mut positions = Vec::new();
    for (index, item) in items.enumerate() {
        let item = item?;
        // A mask would otherwise be read as the positions 0 and 1.
        if item.is_instance_of::<pyo3::types::PyBool>() {
            return wrong_type(format_args!("{name}[{index}]"), &item, "a position");
        }
        let position = count(format_args!("{name}[{index}]"), &item)?;
        if position >= length {
            return refuse(format!(
                "{name}[{index}] is {position}, but must be below {length}"
            ));
        }
        if index == length {
            return refuse(format!("{name} has more than {length} positions"));
        }
        positions.push(position);
    }
    Ok(positions)
}

pub(crate) fn text(name: &str, value: &Bound<PyAny>) -> PyResult<String> {
    match value.cast::<PyString>() {
        Ok(text) => Ok(text.to_string_lossy().into_owned()),
        Err(_) => wrong_type(name, value, "a string"),
    }
}

/// A name that the library parses, such as that of a preset.
pub(crate) fn named<T: FromStr<Err: Display>>(name: &str, value: Given) -> PyResult<Option<T>> {
    let parse = |value| text(name, value)?.parse().or_refuse();
    value.map(parse).transpose()
}

pub(crate) fn radius(value: Given) -> PyResult<Radius> {
    match value {
        Some(value) if !value.is_instance_of::<PyString>() => {
            Ok(Radius::Errors(count("radius", value)?))
        }
        _ => Ok(named("radius", value)?.unwrap_or_default()),
    }
}

pub(crate) fn valuation(value: Given) -> PyResult<Valuation> {
    match value {
        None => Ok(Valuation::Uniform),
        Some(value) if !value.is_instance_of::<PyString>() => {
            Ok(Valuation::Exactly(count("valuation", value)?))
        }
        Some(value) if value.eq("layered")? => Ok(Valuation::Layered),
        Some(_) => refuse("valuation must be a number or \"layered\""),
    }
}

pub(crate) fn limits(max_work: Given, max_memory: Given) -> PyResult<Limits> {
    let mut limits = Limits::default();
    if let Some(value) = max_work {
        match value.extract::<f64>() {
            Ok(seconds) if seconds > 0.0 => limits = limits.max_work(seconds),
            _ => return refuse("max_work must be a positive number of seconds"),
        }
    }
    let bytes = optional_count("max_memory", max_memory)?;
    Ok(bytes.map_or(limits, |bytes| limits.max_memory(bytes)))
}

/// The stream that this command of the command line gives to its first document.
pub(crate) fn stream(py: Python, command: &str, seed: Given) -> PyResult<RandomStream> {
    let seed = match seed {
        Some(seed) => count("seed", seed)?,
        None => py
            .import("secrets")?
            .call_method1("randbits", (64,))?
            .extract()?,
    };
    Ok(RandomStream::new(command, seed, 0))
}

//! The arguments that are no ring elements. A bad one is an `Error`, whatever is wrong with it.

use std::fmt::Display;
use std::str::FromStr;

use hensel::code::Valuation;
use hensel::{Limits, Radius, RandomStream, Reach};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyList, PyString, PyTuple};

use crate::error::{OrRefuse, located, refuse, wrong_type};
use crate::package::{foreign, secrets};

/// An argument that may be left out, or be `None`.
pub(crate) type Given<'a, 'py> = Option<&'a Bound<'py, PyAny>>;

/// A whole number, of any type that Python can index with.
pub(crate) fn count<T: TryFrom<u128>>(name: impl Display, value: &Bound<PyAny>) -> PyResult<T> {
    if !value.is_instance_of::<PyInt>() && !value.hasattr("__index__")? {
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

pub(crate) fn switch(name: &str, value: Given) -> PyResult<Option<bool>> {
    let read = |value: &Bound<PyAny>| {
        (value.extract()).or_else(|_| wrong_type(name, value, "True or False"))
    };
    value.map(read).transpose()
}

/// The items of an ordered collection that has at most `most`. Those of a table are its rows.
pub(crate) fn items<'py>(
    name: &str,
    value: &Bound<'py, PyAny>,
    most: usize,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    match first_items(name, value, most + 1, true)? {
        items if items.len() > most => refuse(format!("{name} has more than {most} items")),
        items => Ok(items),
    }
}

/// Up to `most` items of a collection, which may be a set unless `is_ordered`.
pub(crate) fn first_items<'py>(
    name: &str,
    value: &Bound<'py, PyAny>,
    most: usize,
    is_ordered: bool,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    if value.is_instance_of::<PyList>() || value.is_instance_of::<PyTuple>() {
        return value.try_iter()?.take(most).collect();
    }
    let found = foreign(intern!(value.py(), "items"), (value, most, is_ordered));
    located(value.py(), &name, found)?.extract()
}

/// Positions below `length`, in any order and collection, or a mask with an item for each.
pub(crate) fn positions(name: &str, value: Given, length: usize) -> PyResult<Vec<usize>> {
    match value {
        None => Ok(Vec::new()),
        Some(value) => {
            listed_or_masked(name, &first_items(name, value, length + 1, false)?, length)
        }
    }
}

/// Like [`positions`], for `count` words: one set for all of them, or a table with a mask for each.
pub(crate) fn position_sets(
    name: &str,
    value: Given,
    count: usize,
    length: usize,
) -> PyResult<Vec<Vec<usize>>> {
    let Some(value) = value else {
        return Ok(vec![Vec::new()]);
    };
    let rows = first_items(name, value, count.max(length) + 1, false)?;
    let is_row = |row: &Bound<PyAny>| !row.is_instance_of::<PyInt>() && row.len().is_ok();
    if !rows.first().is_some_and(is_row) {
        return Ok(vec![listed_or_masked(name, &rows, length)?]);
    }
    // Rows of positions are refused, since NumPy's `nonzero` gives rows of another meaning.
    let mask = |(index, row)| {
        let name = format!("{name}[{index}]");
        match masked(&name, &first_items(&name, row, length + 1, true)?, length)? {
            Some(positions) if rows.len() == count => Ok(positions),
            _ => refuse(format!(
                "{name} is a list, so there must be a mask of {length} Booleans for each of the {count} words"
            )),
        }
    };
    rows.iter().enumerate().map(mask).collect()
}

fn listed_or_masked(name: &str, items: &[Bound<PyAny>], length: usize) -> PyResult<Vec<usize>> {
    if let Some(positions) = masked(name, items, length)? {
        return Ok(positions);
    }
    if items.len() > length {
        return refuse(format!("{name} has more than {length} positions"));
    }
    let position = |(index, item): (usize, &Bound<PyAny>)| {
        if item.is_instance_of::<pyo3::types::PyBool>() {
            return wrong_type(format_args!("{name}[{index}]"), item, "a position");
        }
        match count(format_args!("{name}[{index}]"), item)? {
            position if position < length => Ok(position),
            position => refuse(format!(
                "{name}[{index}] is {position}, but must be below {length}"
            )),
        }
    };
    items.iter().enumerate().map(position).collect()
}

/// The positions that a mask marks, or `None` if the items are no mask.
///
/// A mask holds Booleans, or integers that are 0 and either 1 or 255. As positions, three or more
/// of those would repeat each other.
fn masked(name: &str, items: &[Bound<PyAny>], length: usize) -> PyResult<Option<Vec<usize>>> {
    let switches = || {
        items
            .iter()
            .map(|item| item.extract::<bool>().ok())
            .collect()
    };
    let marks = |mark: u8| {
        let read = |item: &Bound<PyAny>| {
            item.extract()
                .ok()
                .filter(|&byte: &u8| byte == 0 || byte == mark)
        };
        let repeats = items.len() > 2
            || (length == 2 && items.len() == 2 && read(&items[0]) == read(&items[1]));
        let marks = items.iter().map(|item| Some(read(item)? == mark));
        repeats.then(|| marks.collect::<Option<Vec<bool>>>())?
    };
    let mask: Option<Vec<bool>> = marks(1).or_else(|| marks(255)).or_else(switches);
    match mask.filter(|mask| !mask.is_empty()) {
        Some(mask) if mask.len() != length => refuse(format!(
            "{name} is a mask, so it must have an item for each of the {length} positions"
        )),
        mask => Ok(mask.map(|mask| (0..length).filter(|&at| mask[at]).collect())),
    }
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

/// A radius as a number, for a call that does not search for the nearest entries.
pub(crate) fn fixed_radius(reach: &Reach, value: Given) -> PyResult<usize> {
    match radius(value)? {
        Radius::Nearest => {
            refuse("radius must be a number, \"unique\", \"default\" or \"max\" here")
        }
        radius => Ok(reach.resolve(radius)),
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
        None => secrets(intern!(py, "randbits"), (64,))?.extract()?,
    };
    Ok(RandomStream::new(command, seed, 0))
}

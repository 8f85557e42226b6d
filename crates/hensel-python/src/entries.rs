//! `Entries`: a decoder's list.

use std::sync::Arc;

use hensel::List;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyIterator, PyList, PyTuple};

use crate::form::Form;
use crate::package::record;

/// What the entries of one call have in common.
pub(crate) struct Origin {
    pub(crate) code: Py<PyAny>,
    pub(crate) form: Form,
}

/// Exactly the entries within the radius, the fewest errors first. It reads and compares as a list.
///
/// >>> found = hc.Code("GF(7)", n=6, k=1).decode([2, 2, 2, 5, 5, 0], radius=4)
/// >>> found
/// [Entry(message=[2], errors=[3, 4, 5]), Entry(message=[5], errors=[0, 1, 2, 5])]
/// >>> found.radius, len(found)
/// (4, 2)
#[pyclass(module = "hensel_codes", frozen, generic, sequence)]
pub(crate) struct Entries {
    /// The radius that was used. For "nearest" it is the entries' number of errors, or the last
    /// radius searched if there are none.
    #[pyo3(get)]
    radius: usize,
    /// For "nearest" and joint words, a bound on the probability that noise alone gives an entry.
    /// It says nothing about errors that an adversary chose.
    #[pyo3(get)]
    chance: Option<f64>,
    /// The library's list, which becomes `items` on first use. A batch would otherwise spend more
    /// time on Python's objects than on decoding.
    source: Option<(List, Arc<Origin>)>,
    items: PyOnceLock<Py<PyList>>,
}

impl Entries {
    pub(crate) fn of(list: List, origin: Arc<Origin>) -> Self {
        Self {
            radius: list.radius(),
            chance: list.chance(),
            source: Some((list, origin)),
            items: PyOnceLock::new(),
        }
    }

    fn items<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let convert = || {
            let items = PyList::empty(py);
            if let Some((list, origin)) = &self.source {
                for entry in list.entries() {
                    let message = origin.form.vector(py, entry.message())?;
                    items.append(record(
                        intern!(py, "Entry"),
                        (message, entry.errors(), &origin.code),
                    )?)?;
                }
            }
            PyResult::Ok(items.unbind())
        };
        Ok(self.items.get_or_try_init(py, convert)?.bind(py).clone())
    }
}

#[pymethods]
impl Entries {
    #[new]
    pub(crate) fn new(
        py: Python,
        items: Vec<Bound<PyAny>>,
        radius: usize,
        chance: Option<f64>,
    ) -> PyResult<Self> {
        let list = PyList::new(py, items)?.unbind();
        let items = PyOnceLock::new();
        items.get_or_init(py, || list);
        let source = None;
        Ok(Self {
            radius,
            chance,
            source,
            items,
        })
    }

    fn __len__(&self, py: Python) -> PyResult<usize> {
        match &self.source {
            Some((list, _)) => Ok(list.len()),
            None => Ok(self.items(py)?.len()),
        }
    }

    fn __getitem__<'py>(&self, index: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        self.items(index.py())?.as_any().get_item(index)
    }

    fn __iter__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyIterator>> {
        self.items(py)?.try_iter()
    }

    /// The position of an entry, as for a list.
    #[pyo3(signature = (value, start=0, stop=isize::MAX, /))]
    fn index(&self, value: &Bound<PyAny>, start: isize, stop: isize) -> PyResult<usize> {
        let items = self.items(value.py())?;
        items.call_method1("index", (value, start, stop))?.extract()
    }

    /// How often it has an entry, as for a list.
    #[pyo3(signature = (value, /))]
    fn count(&self, value: &Bound<PyAny>) -> PyResult<usize> {
        self.items(value.py())?.as_sequence().count(value)
    }

    fn __eq__(&self, other: &Bound<PyAny>) -> PyResult<bool> {
        let items = self.items(other.py())?;
        match other.cast::<Self>() {
            Ok(other) => items.eq(other.get().items(other.py())?),
            Err(_) => items.eq(other),
        }
    }

    fn __repr__(&self, py: Python) -> PyResult<String> {
        Ok(self.items(py)?.repr()?.to_string())
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let fields = (self.items(py)?, self.radius, self.chance);
        (py.get_type::<Self>(), fields).into_pyobject(py)
    }
}

//! Reading and replacing parts of an `Array`, and rearranging its axes.

use std::sync::Arc;

use hensel::linalg::{Array as Inner, Selection};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyRange, PyTuple};
use pyo3::{IntoPyObjectExt, intern};

use super::{answer, read, shape_of};
use crate::arguments::{self, Given};
use crate::classes::Array;
use crate::error::{OrRefuse, refuse, wrong_type};
use crate::package::indexing;

/// The most arrays that are joined, so that an endless iterator is refused.
const MAX_PARTS: usize = 1 << 24;

/// A `Selection` of `_indexing.py`.
#[derive(FromPyObject)]
enum Taken {
    At(usize),
    Range(usize, isize, usize),
    List(Vec<usize>),
}

/// What an index takes, and the shape of that without and with its new axes.
type Index = (Vec<Selection>, Vec<usize>, Vec<usize>);

fn read_index(index: &Bound<PyAny>, shape: &[usize]) -> PyResult<Index> {
    if let Some((&length, rest)) = shape.split_first()
        && index.is_exact_instance_of::<PyInt>()
        && let Some(at) = index.extract().ok().filter(|&at: &usize| at < length)
    {
        return Ok((vec![Selection::At(at)], rest.into(), rest.into()));
    }
    let found = indexing(intern!(index.py(), "selections"), (index, shape))?;
    let (taken, plain, full): (Vec<Taken>, _, _) = found.extract()?;
    let convert = |taken| match taken {
        Taken::At(index) => Selection::At(index),
        Taken::Range(start, step, count) => Selection::Range { start, step, count },
        Taken::List(indices) => Selection::List(indices),
    };
    Ok((taken.into_iter().map(convert).collect(), plain, full))
}

/// One of `count` axes. A negative one counts from the end.
pub(super) fn read_axis(axis: &Bound<PyAny>, count: usize) -> PyResult<usize> {
    match read_axes(axis, count)?[..] {
        [axis] => Ok(axis),
        _ => wrong_type("axis", axis, "one integer"),
    }
}

fn read_axes(axes: &Bound<PyAny>, count: usize) -> PyResult<Vec<usize>> {
    indexing(intern!(axes.py(), "axes"), (axes, count))?.extract()
}

fn read_parts(arrays: &Bound<PyAny>) -> PyResult<Vec<Arc<Inner>>> {
    let items = arguments::items("arrays", arrays, MAX_PARTS)?;
    match items.iter().find_map(|item| item.cast::<Array>().ok()) {
        Some(array) => {
            let ring = array.get().inner().ring().clone();
            items.iter().map(|item| read(&ring, item)).collect()
        }
        None => refuse("arrays must hold at least one Array"),
    }
}

#[pymethods]
impl Array {
    /// The same elements in another shape, of which one length may be -1 for what is left.
    #[pyo3(signature = (*shape))]
    fn reshape(&self, shape: &Bound<PyTuple>) -> PyResult<Self> {
        let array = self.inner();
        let shape = shape_of(shape, Some(array.elements().len()))?;
        let reshaped = Inner::new(&shape, array.elements().clone());
        reshaped.map(Self::part).or_refuse()
    }

    /// The array whose axis i is axis `axes[i]` of this one. By default the axes are reversed.
    #[pyo3(signature = (*axes))]
    fn transpose(&self, axes: &Bound<PyTuple>) -> PyResult<Self> {
        let count = self.inner().shape().len();
        let order = match axes.is_empty() {
            true => (0..count).rev().collect(),
            false => read_axes(axes, count)?,
        };
        let job = move |array: &Inner| array.transpose(&order);
        self.compute(axes.py(), 0, job).map(Self::part)
    }

    /// The transpose.
    #[getter(T)]
    fn transposed(&self, py: Python) -> PyResult<Self> {
        self.transpose(&PyTuple::empty(py))
    }

    /// The arrays one after another along an axis that they have, by default the first.
    #[staticmethod]
    #[pyo3(signature = (arrays, axis=None))]
    fn concatenate(arrays: &Bound<PyAny>, axis: Given) -> PyResult<Self> {
        let parts = read_parts(arrays)?;
        let axis = axis.map_or(Ok(0), |axis| read_axis(axis, parts[0].shape().len()))?;
        let parts = Vec::from_iter(parts.iter().map(Arc::as_ref));
        Inner::concatenate(&parts, axis).map(Self::of).or_refuse()
    }

    /// Arrays of one shape, side by side along a new axis, by default the first.
    #[staticmethod]
    #[pyo3(signature = (arrays, axis=None))]
    fn stack(arrays: &Bound<PyAny>, axis: Given) -> PyResult<Self> {
        let parts = read_parts(arrays)?;
        let axis = axis.map_or(Ok(0), |axis| read_axis(axis, parts[0].shape().len() + 1))?;
        let parts = Vec::from_iter(parts.iter().map(Arc::as_ref));
        Inner::stack(&parts, axis).map(Self::of).or_refuse()
    }

    fn __len__(&self) -> PyResult<usize> {
        let length = self.inner().shape().first().copied();
        length.ok_or_else(|| PyTypeError::new_err("an array with no axes has no length"))
    }

    fn __iter__<'py>(slf: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        let py = slf.py();
        let indices = PyRange::new(py, 0, slf.get().__len__()? as isize)?;
        let map = py.import("builtins")?.getattr("map")?;
        map.call1((slf.getattr("__getitem__")?, indices))
    }

    fn __getitem__<'py>(&self, index: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let array = self.inner();
        let (selections, _, shape) = read_index(index, array.shape())?;
        let elements = array.select(&selections).or_refuse()?.into_elements();
        let part = Inner::new(&shape, elements).or_refuse()?;
        match shape.is_empty() {
            true => answer(index.py(), part),
            false => Self::part(part).into_bound_py_any(index.py()),
        }
    }

    fn __setitem__(&self, index: &Bound<PyAny>, values: &Bound<PyAny>) -> PyResult<()> {
        if self.is_part {
            return refuse(
                "a slice, a transpose or a reshaped array is a copy, so assigning to it would not \
                 change the original; write a[i, j] = value, or assign to its copy()",
            );
        }
        let array = self.inner();
        let (selections, plain, full) = read_index(index, array.shape())?;
        let mut values = read(array.ring(), values)?;
        // With no other owner, the array changes in place.
        drop(array);
        if plain != full {
            let spread = values.broadcast_to(&full).or_refuse()?.into_elements();
            values = Inner::new(&plain, spread).or_refuse()?.into();
        }
        Arc::make_mut(&mut self.lock())
            .assign(&selections, &values)
            .or_refuse()
    }

    fn __delitem__(&self, _index: &Bound<PyAny>) -> PyResult<()> {
        refuse("an array cannot lose elements; index it with those to keep")
    }
}

//! `Array`: making one, converting it, and its shape. The other files add its operations.

mod digits;
mod indexing;
mod operators;

use std::sync::Arc;

use hensel::Vector;
use hensel::linalg::{Array as Inner, Matrix};
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyTuple};
use pyo3::{IntoPyObjectExt, intern};

use crate::arguments::{self, Given};
use crate::classes::{Array, Element, GaloisRing};
use crate::error::{OrRefuse, refuse};
use crate::package::{arrays, indexing};
use crate::read::{Reader, describe};
use crate::{form, ring, work};

/// An argument that is an array over `ring`, or anything that `ring.array` takes.
pub(crate) fn read(ring: &hensel::GaloisRing, values: &Bound<PyAny>) -> PyResult<Arc<Inner>> {
    read_as(ring, values, None, None)
}

fn read_as(
    ring: &hensel::GaloisRing,
    values: &Bound<PyAny>,
    coefficients: Option<bool>,
    limbs: Option<bool>,
) -> PyResult<Arc<Inner>> {
    let Ok(array) = values.cast::<Array>() else {
        let arguments = (GaloisRing(ring.clone()), values, coefficients, limbs);
        let array = arrays(intern!(values.py(), "array"), arguments)?;
        return Ok(array.cast::<Array>()?.get().inner());
    };
    let array = array.get().inner();
    if array.ring() != ring {
        let [theirs, ours] = [array.ring(), ring].map(describe);
        return refuse(format!("the array is over {theirs}, not over {ours}"));
    }
    Ok(array)
}

/// An `Element` if the array has no axes.
pub(crate) fn answer(py: Python<'_>, array: Inner) -> PyResult<Bound<'_, PyAny>> {
    match array.elements().get(0).filter(|_| array.shape().is_empty()) {
        Some(element) => Element(element).into_bound_py_any(py),
        None => Array::of(array).into_bound_py_any(py),
    }
}

fn shape_of(shape: &Bound<PyAny>, size: Option<usize>) -> PyResult<Vec<usize>> {
    indexing(intern!(shape.py(), "lengths"), (shape, size))?.extract()
}

impl Array {
    /// Runs a job that costs about `products` products of elements for each element.
    pub(crate) fn compute<T: Send + 'static>(
        &self,
        py: Python,
        products: usize,
        job: impl FnOnce(&Inner) -> Result<T, hensel::linalg::Error> + Send + 'static,
    ) -> PyResult<T> {
        let array = self.inner();
        let seconds = work::products(
            array.ring(),
            products.saturating_mul(array.elements().len()),
        );
        work::run(py, seconds, move || job(&array).or_refuse())
    }
}

#[pymethods]
impl GaloisRing {
    /// An `Array` over this ring, from nested lists, bytes, or an array of another library.
    ///
    /// Over a ring that is no field, a last axis of at most l integers holds coefficients, unless it
    /// is the only axis. Over a field an integer is an element. `coefficients` says which it is
    /// where that default is wrong. `limbs` says whether a last axis of uint64 holds the limbs of
    /// wide numbers, as `Array.numpy` gives them; by default it does if its length is theirs.
    ///
    /// >>> ring = hc.GaloisRing("GR(2^8,2)")
    /// >>> ring.array([[1, 2], [3, 4]])
    /// Array([2*x + 1, 4*x + 3], ring='GR(2^8,2)')
    /// >>> ring.array([[1, 2], [3, 4]], coefficients=False).shape
    /// (2, 2)
    #[pyo3(signature = (values, *, coefficients=None, limbs=None))]
    fn array(&self, values: &Bound<PyAny>, coefficients: Given, limbs: Given) -> PyResult<Array> {
        let coefficients = arguments::switch("coefficients", coefficients)?;
        let limbs = arguments::switch("limbs", limbs)?;
        read_as(&self.0, values, coefficients, limbs).map(Array::of)
    }

    /// An array of zeros.
    fn zeros(&self, shape: &Bound<PyAny>) -> PyResult<Array> {
        let zeros = Inner::zeros(&self.0, &shape_of(shape, None)?);
        zeros.map(Array::of).or_refuse()
    }

    /// The identity matrix.
    fn identity(&self, size: &Bound<PyAny>) -> PyResult<Array> {
        let matrix = Matrix::identity(&self.0, arguments::count("size", size)?);
        matrix.map(Array::of_matrix).or_refuse()
    }

    /// An array of uniform elements, or one such element if there is no shape.
    #[pyo3(signature = (shape=None, *, seed=None))]
    fn random<'py>(
        &self,
        py: Python<'py>,
        shape: Given,
        seed: Given,
    ) -> PyResult<Bound<'py, PyAny>> {
        let shape = shape.map_or(Ok(Vec::new()), |shape| shape_of(shape, None))?;
        let mut stream = arguments::stream(py, "array", seed)?;
        let array = py.detach(|| Inner::random(&self.0, &shape, &mut stream));
        answer(py, array.or_refuse()?)
    }
}

#[pymethods]
impl Array {
    #[new]
    fn new(ring: &Bound<PyAny>, values: &Bound<PyAny>) -> PyResult<Self> {
        read(&ring::of(ring)?, values).map(Self::of)
    }

    /// From a flat row of elements, which has one axis unless a shape is given.
    #[staticmethod]
    fn _from_row(
        ring: &GaloisRing,
        row: &Bound<PyAny>,
        shape: Option<Vec<usize>>,
    ) -> PyResult<Self> {
        let name = match shape.as_ref().is_some_and(|shape| shape.len() != 1) {
            true => "values.flat",
            false => "values",
        };
        let (elements, _) = Reader(&ring.0).vector(&name, row)?;
        let shape = shape.unwrap_or(vec![elements.len()]);
        Inner::new(&shape, elements).map(Self::of).or_refuse()
    }

    /// From little-endian numbers, each in the fewest bytes or else in the fewest 64-bit limbs.
    #[staticmethod]
    fn _from_bytes(
        ring: &GaloisRing,
        shape: Vec<usize>,
        data: &[u8],
        limbs: bool,
    ) -> PyResult<Self> {
        let words = data
            .as_chunks()
            .0
            .iter()
            .map(|&limb| u64::from_le_bytes(limb));
        let elements = match limbs {
            true => Vector::from_limbs(&ring.0, &Vec::from_iter(words)),
            false => Vector::from_le_bytes(&ring.0, data),
        };
        Inner::new(&shape, elements.or_refuse()?)
            .map(Self::of)
            .or_refuse()
    }

    /// The little-endian bytes of the limbs.
    fn _limbs<'py>(&self, py: Python<'py>) -> Bound<'py, PyByteArray> {
        let limbs = self.inner().elements().to_limbs();
        let bytes = Vec::from_iter(limbs.into_iter().map(u64::to_le_bytes));
        PyByteArray::new(py, bytes.as_flattened())
    }

    /// The array of another library that a `Builder` of `_foreign.py` makes.
    fn _build<'py>(&self, builder: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let array = self.inner();
        form::array(builder, [array.elements()].into_iter(), array.shape(), &[])
    }

    /// The ring of the elements.
    #[getter]
    fn ring(&self) -> GaloisRing {
        GaloisRing(self.inner().ring().clone())
    }

    /// The length of each axis. The coefficients of an element are not an axis.
    #[getter]
    fn shape<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, self.inner().shape())
    }

    /// The number of axes.
    #[getter]
    fn ndim(&self) -> usize {
        self.inner().shape().len()
    }

    /// The number of elements.
    #[getter]
    fn size(&self) -> usize {
        self.inner().elements().len()
    }

    /// An equal array that can be assigned to.
    fn copy(&self) -> Self {
        Self::of(self.inner())
    }

    /// The elements as nested lists: integers over a field or Z/p^a, and otherwise coefficients.
    fn tolist<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let array = self.inner();
        let items = form::list(py, array.elements())?;
        arrays(intern!(py, "nested"), (items, array.shape()))
    }

    /// A copy as a NumPy array of the least unsigned type that holds its numbers.
    ///
    /// An element of a field is one integer, unless p is odd and that would pass 64 bits. Any other
    /// is a last axis of l coefficients. `coefficients` chooses the other way. A number of more than
    /// 64 bits is one more axis of uint64 limbs, lowest first, or with `limbs=False` a Python integer.
    ///
    /// >>> hc.GaloisRing("GR(2^64,8)").zeros(5).numpy().shape
    /// (5, 8)
    /// >>> hc.GaloisRing("Z/2^128").array([2**64 + 7]).numpy()
    /// array([[7, 1]], dtype=uint64)
    #[pyo3(signature = (*, coefficients=None, limbs=None))]
    fn numpy<'py>(
        slf: &Bound<'py, Self>,
        coefficients: Given,
        limbs: Given,
    ) -> PyResult<Bound<'py, PyAny>> {
        let coefficients = arguments::switch("coefficients", coefficients)?;
        let limbs = arguments::switch("limbs", limbs)?;
        arrays(intern!(slf.py(), "to_numpy"), (slf, coefficients, limbs))
    }

    /// NumPy converts to its `dtype` afterwards.
    #[pyo3(signature = (dtype=None, copy=None))]
    fn __array__<'py>(
        slf: &Bound<'py, Self>,
        dtype: Given,
        copy: Option<bool>,
    ) -> PyResult<Bound<'py, PyAny>> {
        _ = dtype;
        if copy == Some(false) {
            return refuse("NumPy cannot share the memory of an Array");
        }
        arrays(intern!(slf.py(), "to_numpy"), (slf, None::<bool>, false))
    }

    fn __repr__<'py>(slf: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        indexing(intern!(slf.py(), "describe"), (slf,))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let array = self.inner();
        let data = PyBytes::new(py, &array.elements().to_le_bytes());
        let build = py.get_type::<Self>().getattr("_from_bytes")?;
        (build, (self.ring(), array.shape(), data, false)).into_pyobject(py)
    }
}

//! The arithmetic of an `Array`.

use std::sync::Arc;

use hensel::linalg::{Array as Inner, Error};
use num_bigint::Sign;
use pyo3::prelude::*;
use pyo3::{IntoPyObjectExt, intern};

use super::answer;
use super::indexing::read_axis;
use crate::arguments::Given;
use crate::classes::{Array, GaloisRing};
use crate::error::{self, OrRefuse, refuse};
use crate::package::arrays;
use crate::{element, work};

type Operation = fn(&Inner, &Inner) -> Result<Inner, Error>;
type Answer<'py> = PyResult<Bound<'py, PyAny>>;

/// The products that one inverse among many costs.
const INVERSE_PRODUCTS: usize = 3;

impl Array {
    /// The other side of an operator, or `None` if that is another type's business.
    fn operand(&self, value: &Bound<PyAny>) -> PyResult<Option<Arc<Inner>>> {
        if let Ok(array) = value.cast::<Self>() {
            return Ok(Some(array.get().inner()));
        }
        let ring = self.inner().ring().clone();
        if let Some(element) = element::operand(&ring, value)? {
            return Ok(Some(Inner::from(element).into()));
        }
        let converted = arrays(intern!(value.py(), "operand"), (GaloisRing(ring), value))?;
        match converted.is_none() {
            true => Ok(None),
            false => self.operand(&converted),
        }
    }

    /// One pass over the elements cannot be interrupted, so it runs on the caller's thread.
    fn apply<'py>(&self, other: &Bound<'py, PyAny>, operation: Operation) -> Answer<'py> {
        self.apply_within(other, operation, |_, _| 0.0)
    }

    fn apply_within<'py>(
        &self,
        other: &Bound<'py, PyAny>,
        operation: Operation,
        seconds: fn(&Inner, &Inner) -> f64,
    ) -> Answer<'py> {
        let py = other.py();
        let (own, Some(other)) = (self.inner(), self.operand(other)?) else {
            return Ok(py.NotImplemented().into_bound(py));
        };
        let seconds = seconds(&own, &other);
        answer(
            py,
            work::run(py, seconds, move || operation(&own, &other).or_refuse())?,
        )
    }

    /// Combines the elements along one axis, or all of them.
    fn combine<'py>(
        &self,
        py: Python<'py>,
        axis: Given,
        operation: fn(&Inner, usize) -> Result<Inner, Error>,
    ) -> Answer<'py> {
        let count = self.inner().shape().len();
        let axis = axis.map(|axis| read_axis(axis, count)).transpose()?;
        let job = move |array: &Inner| match axis {
            Some(axis) => operation(array, axis),
            None if count == 1 => operation(array, 0),
            None => operation(&array.elements().clone().into(), 0),
        };
        answer(py, self.compute(py, 0, job)?)
    }
}

/// A bound on the time of a matrix product, in either order.
fn matmul_seconds(a: &Inner, b: &Inner) -> f64 {
    work::products(
        a.ring(),
        a.elements().len().saturating_mul(b.elements().len()),
    )
}

#[pymethods]
impl Array {
    /// The inverse of each element, if all are units. See also `matrix_inverse`.
    fn inverse(&self, py: Python) -> PyResult<Self> {
        self.compute(py, INVERSE_PRODUCTS, Inner::inverses)
            .map(Self::of)
    }

    /// The sums along an axis, or the sum of all elements.
    ///
    /// >>> hc.GaloisRing("Z/8").array([[1, 2], [3, 7]]).sum(axis=0)
    /// Array([4, 1], ring='GR(2^3,1)')
    #[pyo3(signature = (axis=None))]
    fn sum<'py>(&self, py: Python<'py>, axis: Given) -> Answer<'py> {
        self.combine(py, axis, Inner::sum)
    }

    /// The products along an axis, or the product of all elements.
    #[pyo3(signature = (axis=None))]
    fn prod<'py>(&self, py: Python<'py>, axis: Given) -> Answer<'py> {
        self.combine(py, axis, Inner::product)
    }

    /// `None` makes NumPy leave its operators with an `Array` to this class.
    #[classattr]
    fn __array_ufunc__() -> Option<bool> {
        None
    }

    /// NumPy's functions would otherwise compute with the coefficients as plain integers.
    #[pyo3(signature = (function, _types, arguments, _options, /))]
    fn __array_function__<'py>(
        &self,
        function: &Bound<'py, PyAny>,
        _types: &Bound<PyAny>,
        arguments: &Bound<'py, PyAny>,
        _options: &Bound<PyAny>,
    ) -> Answer<'py> {
        arrays(
            intern!(function.py(), "numpy_function"),
            (function, arguments),
        )
    }

    fn __add__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.apply(other, Inner::add)
    }

    fn __radd__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.__add__(other)
    }

    fn __sub__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.apply(other, Inner::sub)
    }

    fn __rsub__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.apply(other, |a, b| b.sub(a))
    }

    fn __mul__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.apply(other, Inner::mul)
    }

    fn __rmul__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.__mul__(other)
    }

    fn __truediv__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.apply(other, |a, b| a.mul(&b.inverses()?))
    }

    fn __rtruediv__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.apply(other, |a, b| b.mul(&a.inverses()?))
    }

    fn __matmul__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.apply_within(other, Inner::matmul, matmul_seconds)
    }

    fn __rmatmul__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.apply_within(other, |a, b| b.matmul(a), matmul_seconds)
    }

    fn __neg__(&self, py: Python) -> PyResult<Self> {
        self.compute(py, 0, |array| Ok(array.neg())).map(Self::of)
    }

    fn __pow__(&self, exponent: &Bound<PyAny>, modulus: Given) -> PyResult<Self> {
        let py = exponent.py();
        let (sign, limbs) = element::exponent(exponent, modulus)?.to_u64_digits();
        let products = 128 * limbs.len();
        let job = move |array: &Inner| match sign {
            Sign::Minus => Ok(array.inverses()?.pow(&limbs)),
            _ => Ok(array.pow(&limbs)),
        };
        self.compute(py, products, job).map(Self::of)
    }

    /// Arrays compare as wholes. One element stands for an array that is full of it.
    fn __eq__(&self, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        let (py, own) = (other.py(), self.inner());
        // As for an `Element`, an integer stands for its digits.
        let other = match other.is_instance_of::<pyo3::types::PyInt>() {
            true => super::read(own.ring(), other).map(Some),
            false => self.operand(other),
        };
        match other {
            Ok(Some(other)) if other.shape().is_empty() => {
                (other.broadcast_to(own.shape()).or_refuse()? == *own).into_py_any(py)
            }
            Ok(Some(other)) => (other == own).into_py_any(py),
            Err(cause) if !cause.is_instance_of::<error::Error>(py) => Err(cause),
            _ => Ok(py.NotImplemented()),
        }
    }

    fn __bool__(&self) -> PyResult<bool> {
        refuse("an array is neither true nor false; compare it with 0, or look at its size")
    }
}

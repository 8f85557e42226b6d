//! The methods and operators of `Element`.

use num_bigint::{BigInt, Sign};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyInt, PyTuple};
use pyo3::{IntoPyObjectExt, intern};

use crate::arguments::Given;
use crate::classes::{Array, Element, GaloisRing};
use crate::error::{OrRefuse, refuse};
use crate::form::{self, Spelling};
use crate::numbers::{Integer, Packer};
use crate::package::arrays;
use crate::read::Reader;
use crate::{ring, work};

type Operation =
    fn(&hensel::Element, &hensel::Element) -> Result<hensel::Element, hensel::ring::Error>;

/// The element that an operator was given, or `None` if that is another type's business.
pub(crate) fn operand(
    ring: &hensel::GaloisRing,
    value: &Bound<PyAny>,
) -> PyResult<Option<hensel::Element>> {
    if let Ok(element) = value.cast::<Element>() {
        return Ok(Some(element.get().0.clone()));
    }
    if !value.is_instance_of::<PyInt>() {
        return Ok(None);
    }
    // A larger one could mean its residue, or the element with its digits.
    let mut packer = Packer::new(ring, 1)?;
    if !packer.coefficient(0, 0, Integer::of(value)?) {
        return refuse(format!(
            "an integer operand must be smaller than the characteristic of {ring}; reduce it, or make it an element with ring(value)"
        ));
    }
    Ok(packer.finish()?.get(0))
}

pub(crate) fn exponent(exponent: &Bound<PyAny>, modulus: Given) -> PyResult<BigInt> {
    match (exponent.extract(), modulus) {
        (Ok(exponent), None) => Ok(exponent),
        _ => refuse("a power takes an integer exponent, and no modulus"),
    }
}

/// NumPy's `__array_ufunc__` for an element or a polynomial, so that it is never applied to the
/// single coefficients of an array's elements.
pub(crate) fn ufunc<'py>(
    ufunc: &Bound<'py, PyAny>,
    method: &str,
    inputs: &Bound<'py, PyTuple>,
    options: Option<&Bound<'py, PyDict>>,
) -> PyResult<Bound<'py, PyAny>> {
    let py = ufunc.py();
    let name = match method {
        "__call__" => ufunc.getattr("__name__")?.to_string(),
        _ => method.into(),
    };
    let options = options.cloned().unwrap_or_else(|| PyDict::new(py));
    arrays(
        intern!(py, "with_numpy"),
        (name, ufunc.getattr(method)?, inputs, options),
    )
}

impl Element {
    fn apply(&self, other: &Bound<PyAny>, operation: Operation) -> PyResult<Py<PyAny>> {
        let py = other.py();
        match operand(self.0.ring(), other)? {
            Some(other) => Self(operation(&self.0, &other).or_refuse()?).into_py_any(py),
            None => Ok(py.NotImplemented()),
        }
    }

    fn spelled<'py>(&self, py: Python<'py>, spelling: Spelling) -> PyResult<Bound<'py, PyAny>> {
        Ok(spelling.items(py, &form::alone(&self.0))?.remove(0))
    }
}

#[pymethods]
impl Element {
    #[new]
    fn new(ring: &Bound<PyAny>, value: &Bound<PyAny>) -> PyResult<Self> {
        Reader(&ring::of(ring)?).element(&"value", value).map(Self)
    }

    /// The ring that it belongs to.
    #[getter]
    fn ring(&self) -> GaloisRing {
        GaloisRing(self.0.ring().clone())
    }

    /// Its l coefficients, constant term first.
    #[getter]
    fn coefficients<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.spelled(py, Spelling::Coefficients)
    }

    /// The largest v up to a such that p^v divides it.
    #[getter]
    fn valuation(&self) -> u32 {
        self.0.valuation()
    }

    /// Whether it has an inverse, which is when p does not divide it.
    #[getter]
    fn is_unit(&self) -> bool {
        self.0.is_unit()
    }

    /// The inverse of a unit.
    fn inverse(&self) -> PyResult<Self> {
        self.0.inverse().map(Self).or_refuse()
    }

    /// The one element t that is congruent to it modulo p and has t^(p^l) = t.
    ///
    /// >>> int(hc.Element("Z/5^2", 2).teichmuller())
    /// 7
    fn teichmuller(&self, py: Python) -> PyResult<Self> {
        let element = self.0.clone();
        work::run(py, work::UNKNOWN, move || Ok(Self(element.teichmuller())))
    }

    /// The a Teichmüller elements t_i with sum(t_i * p^i) equal to it.
    fn teichmuller_digits(&self, py: Python) -> PyResult<Array> {
        let element = self.0.clone();
        work::run(py, work::UNKNOWN, move || Ok(element.teichmuller_digits())).map(Array::of_vector)
    }

    /// NumPy's masked arrays ask an operand for this, and would otherwise bypass `__array_ufunc__`.
    #[getter]
    fn _data(slf: Py<Self>) -> Py<Self> {
        slf
    }

    #[pyo3(signature = (ufunc, method, /, *inputs, **options))]
    fn __array_ufunc__<'py>(
        &self,
        ufunc: &Bound<'py, PyAny>,
        method: &str,
        inputs: &Bound<'py, PyTuple>,
        options: Option<&Bound<'py, PyDict>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        self::ufunc(ufunc, method, inputs, options)
    }

    fn __add__(&self, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        self.apply(other, |a, b| a.add(b))
    }

    fn __radd__(&self, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        self.__add__(other)
    }

    fn __sub__(&self, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        self.apply(other, |a, b| a.sub(b))
    }

    fn __rsub__(&self, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        self.apply(other, |a, b| b.sub(a))
    }

    fn __mul__(&self, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        self.apply(other, |a, b| a.mul(b))
    }

    fn __rmul__(&self, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        self.__mul__(other)
    }

    fn __truediv__(&self, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        self.apply(other, |a, b| a.mul(&b.inverse()?))
    }

    fn __rtruediv__(&self, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        self.apply(other, |a, b| b.mul(&a.inverse()?))
    }

    fn __neg__(&self) -> Self {
        Self(self.0.neg())
    }

    fn __pow__(&self, exponent: &Bound<PyAny>, modulus: Option<&Bound<PyAny>>) -> PyResult<Self> {
        let py = exponent.py();
        let exponent = self::exponent(exponent, modulus)?;
        let base = match exponent.sign() {
            Sign::Minus => self.inverse()?.0,
            _ => self.0.clone(),
        };
        let limbs = exponent.magnitude().to_u64_digits();
        let seconds = work::linear(base.ring(), limbs.len());
        work::run(py, seconds, move || {
            let step =
                |power: hensel::Element, &limb: &u64| power.pow(1 << 64) * base.pow(limb.into());
            Ok(Self(limbs.iter().rev().fold(base.ring().one(), step)))
        })
    }

    fn __bool__(&self) -> bool {
        !self.0.is_zero()
    }

    fn __int__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.spelled(py, Spelling::Integer)
    }

    fn __eq__(&self, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        let py = other.py();
        match other.cast::<Self>() {
            Ok(other) => (self.0 == other.get().0).into_py_any(py),
            Err(_) if other.is_instance_of::<PyInt>() => {
                self.__int__(py)?.eq(other)?.into_py_any(py)
            }
            Err(_) => Ok(py.NotImplemented()),
        }
    }

    fn __hash__(&self, py: Python) -> PyResult<isize> {
        self.__int__(py)?.hash()
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn __repr__(&self, py: Python) -> PyResult<String> {
        Ok(format!(
            "Element({}, {})",
            self.ring().__repr__(),
            form::single(py, &self.0)?
        ))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        (py.get_type::<Self>(), (self.ring(), self.coefficients(py)?)).into_pyobject(py)
    }
}

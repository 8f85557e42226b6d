//! The elements of an `Array` as numbers in base p.

use hensel::linalg::Array as Inner;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

use crate::arguments::{self, Given};
use crate::classes::Array;
use crate::error::OrRefuse;
use crate::package::arrays;
use crate::ring;

#[pymethods]
impl Array {
    /// For each element, the largest v up to a such that p^v divides it.
    ///
    /// The answer is a NumPy array of integers, or nested lists where NumPy is not installed.
    ///
    /// >>> hc.GaloisRing("Z/16").array([3, 12, 0]).valuation().tolist()
    /// [0, 2, 4]
    fn valuation<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let valuations = self.compute(py, 0, |array| Ok(array.valuations()))?;
        let bytes = Vec::from_iter(valuations.into_iter().map(u32::to_ne_bytes));
        let memory = PyByteArray::new(py, bytes.as_flattened());
        arrays(intern!(py, "numbers"), (memory, self.inner().shape()))
    }

    /// The a base-p digits of each element, lowest first along a new last axis, over the residue field.
    ///
    /// >>> hc.GaloisRing("Z/3^3").array([5, 19]).digits().tolist()
    /// [[2, 1, 0], [1, 0, 2]]
    fn digits(&self, py: Python) -> PyResult<Self> {
        self.compute(py, 0, Inner::digits).map(Self::of)
    }

    /// For each element, the one t that is congruent to it modulo p and has t^(p^l) = t.
    fn teichmuller(&self, py: Python) -> PyResult<Self> {
        let job = |array: &Inner| Ok(array.teichmuller());
        self.compute(py, usize::MAX, job).map(Self::of)
    }

    /// The a Teichmüller elements t_i of each element sum(t_i * p^i), along a new last axis.
    fn teichmuller_digits(&self, py: Python) -> PyResult<Self> {
        self.compute(py, usize::MAX, Inner::teichmuller_digits)
            .map(Self::of)
    }

    /// The exact quotients by p^power, with coefficients below p^(a - power).
    fn divide_by_prime_power(&self, power: &Bound<PyAny>) -> PyResult<Self> {
        let (py, power) = (power.py(), arguments::count("power", power)?);
        let job = move |array: &Inner| array.divide_by_prime_power(power);
        self.compute(py, 0, job).map(Self::of)
    }

    /// The elements modulo p^precision, over that quotient of the ring. It is modulo p by default.
    ///
    /// `precision` may also be the quotient itself.
    ///
    /// >>> a = hc.GaloisRing("Z/16").array([3, 13])
    /// >>> a.reduce(2), a.reduce(2).lift(a.ring)
    /// (Array([3, 1], ring='GR(2^2,1)'), Array([3, 1], ring='GR(2^4,1)'))
    #[pyo3(signature = (precision=None))]
    fn reduce(&self, py: Python, precision: Given) -> PyResult<Self> {
        let own = self.inner().ring().clone();
        let quotient = match precision {
            None => own.residue_field(),
            Some(number) if number.hasattr("__index__")? && !number.is_callable() => {
                (own.quotient(arguments::count("precision", number)?)).or_refuse()?
            }
            Some(ring) => ring::of(ring)?,
        };
        self.compute(py, 0, move |array| array.reduce(&quotient))
            .map(Self::of)
    }

    /// The same coefficients over a ring of which this one is a quotient.
    fn lift(&self, ring: &Bound<PyAny>) -> PyResult<Self> {
        let (py, ring) = (ring.py(), ring::of(ring)?);
        self.compute(py, 0, move |array| array.lift(&ring))
            .map(Self::of)
    }
}

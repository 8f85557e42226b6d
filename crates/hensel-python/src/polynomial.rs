//! `Polynomial` and `roots`.

use std::fmt::Display;

use hensel::Limits;
use num_bigint::BigUint;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};
use pyo3::{IntoPyObjectExt, intern};

use crate::arguments::{self, Given};
use crate::classes::{Element, GaloisRing};
use crate::error::{OrRefuse, refuse};
use crate::numbers::big;
use crate::package::record;
use crate::read::{Item, Reader, describe};
use crate::{element, form, ring, work};

type Inner = hensel::poly::Polynomial;
type Outcome<T> = Result<T, hensel::poly::Error>;

/// The most polynomials in one argument, so that an endless iterator is refused.
const MAX_POLYNOMIALS: usize = 1 << 20;

/// A polynomial over a ring, from its coefficients with the constant term first, or from a
/// polynomial of galois or SageMath.
///
/// It has `+`, `-`, `*`, and `divmod`, `//` and `%` by one whose leading coefficient is a unit.
/// Calling it gives its value at a point.
///
/// >>> f = hc.Polynomial("Z/8", [-1, 0, 1])
/// >>> divmod(f, hc.Polynomial("Z/8", [-3, 1]))[0].coefficients
/// [3, 1]
/// >>> f(3) == 0
/// True
#[pyclass(module = "hensel_codes", frozen, eq, hash)]
#[derive(PartialEq, Hash)]
pub(crate) struct Polynomial(pub(crate) Inner);

/// All the roots of a polynomial, as the maximal cosets center + p^precision * R.
///
/// A list of coefficients starts with the constant term. `max_work` bounds the estimated seconds.
///
/// >>> hc.roots("Z/2^32", [-1, 0, 1])
/// [Coset(center=1, precision=31, size=2), Coset(center=2147483647, precision=31, size=2)]
#[pyfunction]
#[pyo3(signature = (ring, polynomial, *, modulus=None, max_work=None))]
pub(crate) fn roots<'py>(
    ring: &Bound<'py, PyAny>,
    polynomial: &Bound<PyAny>,
    modulus: Given,
    max_work: Given,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let limits = arguments::limits(max_work, None)?;
    let resolved = ring::resolve(ring, modulus, limits)?;
    let polynomial = match polynomial.cast::<Polynomial>() {
        Ok(polynomial) if *polynomial.get().0.ring() == resolved => polynomial.get().0.clone(),
        Ok(_) => {
            return refuse(format!(
                "the polynomial is not over {}",
                describe(&resolved)
            ));
        }
        Err(_) => Reader(&resolved).polynomial(&"polynomial", polynomial)?,
    };
    cosets(ring.py(), polynomial, limits)
}

/// An argument that lists polynomials, or their coefficients.
pub(crate) fn read_all(
    ring: &hensel::GaloisRing,
    name: &str,
    value: &Bound<PyAny>,
) -> PyResult<Vec<Inner>> {
    let items = arguments::items(name, value, MAX_POLYNOMIALS)?;
    let read = |(index, item)| Reader(ring).polynomial(&Item(&name, index), item);
    items.iter().enumerate().map(read).collect()
}

fn cosets(py: Python<'_>, polynomial: Inner, limits: Limits) -> PyResult<Vec<Bound<'_, PyAny>>> {
    let job = move || {
        polynomial
            .roots_within(limits.work(), limits.memory())
            .or_refuse()
    };
    let roots = work::run(py, work::UNKNOWN, job)?;
    let cosets = roots.cosets().iter();
    cosets.map(|coset| coset_record(py, coset)).collect()
}

pub(crate) fn coset_record<'py>(
    py: Python<'py>,
    coset: &hensel::poly::Coset,
) -> PyResult<Bound<'py, PyAny>> {
    let ring = coset.center().ring();
    let free_digits = (ring.precision() - coset.precision()) * ring.degree() as u32;
    let size: BigUint = big(&ring.wide_prime()).pow(free_digits);
    let center = form::single(py, coset.center())?;
    record(intern!(py, "Coset"), (center, coset.precision(), size))
}

impl Polynomial {
    /// Runs a job whose time is about linear in the terms, and in `more` other elements.
    fn compute<T: Send + 'static, E: Display>(
        &self,
        py: Python,
        more: usize,
        job: impl FnOnce(&Inner) -> Result<T, E> + Send + 'static,
    ) -> PyResult<T> {
        let polynomial = self.0.clone();
        let terms = more.saturating_add(polynomial.coefficients().len());
        let seconds = work::linear(polynomial.ring(), terms);
        work::run(py, seconds, move || job(&polynomial).or_refuse())
    }

    fn apply<T>(
        &self,
        other: &Bound<PyAny>,
        operation: fn(&Inner, &Inner) -> Outcome<T>,
    ) -> PyResult<Py<PyAny>>
    where
        T: Send + 'static + for<'py> IntoPyObject<'py>,
    {
        let py = other.py();
        let other = match other.cast::<Self>() {
            Ok(other) => other.get().0.clone(),
            Err(_) => match element::operand(self.0.ring(), other)? {
                Some(constant) => Inner::new(form::alone(&constant)),
                None => return Ok(py.NotImplemented()),
            },
        };
        let terms = other.coefficients().len();
        self.compute(py, terms, move |own| operation(own, &other))?
            .into_py_any(py)
    }
}

#[pymethods]
impl Polynomial {
    #[new]
    fn new(ring: &Bound<PyAny>, coefficients: &Bound<PyAny>) -> PyResult<Self> {
        Reader(&ring::of(ring)?)
            .polynomial(&"coefficients", coefficients)
            .map(Self)
    }

    /// The one polynomial of degree below n with these values at n points that differ modulo p.
    ///
    /// >>> hc.Polynomial.interpolate("GF(7)", [1, 2, 3], [6, 2, 0])
    /// Polynomial(GaloisRing('GR(7^1,1)'), [5, 0, 1])
    #[staticmethod]
    fn interpolate(
        ring: &Bound<PyAny>,
        points: &Bound<PyAny>,
        values: &Bound<PyAny>,
    ) -> PyResult<Self> {
        let py = ring.py();
        let ring = ring::of(ring)?;
        let (points, _) = Reader(&ring).vector(&"points", points)?;
        let (values, _) = Reader(&ring).vector(&"values", values)?;
        work::run(py, work::linear(&ring, points.len()), move || {
            Inner::interpolate(&points, &values).map(Self).or_refuse()
        })
    }

    /// The ring of the coefficients.
    #[getter]
    fn ring(&self) -> GaloisRing {
        GaloisRing(self.0.ring().clone())
    }

    /// The coefficients, constant term first. The last is not zero.
    #[getter]
    fn coefficients<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        form::list(py, self.0.coefficients())
    }

    /// The degree, or `None` for the zero polynomial.
    #[getter]
    fn degree(&self) -> Option<usize> {
        self.0.degree()
    }

    /// The formal derivative.
    fn derivative(&self) -> Self {
        Self(self.0.derivative())
    }

    /// The values at many points, held as the points are.
    ///
    /// >>> hc.Polynomial("GF(7)", [5, 0, 1]).evaluate([1, 2, 3])
    /// [6, 2, 0]
    fn evaluate<'py>(&self, points: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let py = points.py();
        let (points, form) = Reader(self.0.ring()).vector(&"points", points)?;
        form.vector(
            py,
            &self.compute(py, points.len(), move |own| own.evaluate_many(&points))?,
        )
    }

    /// All its roots, as `roots` gives them.
    fn roots<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        cosets(py, self.0.clone(), Limits::default())
    }

    /// Its irreducible factors modulo p, over the residue field, with their multiplicities.
    fn residue_factors(&self, py: Python) -> PyResult<Vec<(Self, usize)>> {
        let factors = self.compute(py, usize::MAX, Inner::residue_factors)?;
        Ok(factors
            .into_iter()
            .map(|(factor, times)| (Self(factor), times))
            .collect())
    }

    /// Hensel's lemma: the monic factors of this monic polynomial that reduce to `factors`.
    ///
    /// Those are over the residue field, monic and pairwise coprime, and their product is this
    /// polynomial modulo p.
    ///
    /// >>> [f.coefficients for f in hc.Polynomial("Z/5^2", [1, 0, 1]).lift_factors([[2, 1], [3, 1]])]
    /// [[7, 1], [18, 1]]
    fn lift_factors(&self, factors: &Bound<PyAny>) -> PyResult<Vec<Self>> {
        let py = factors.py();
        let factors = read_all(&self.0.ring().residue_field(), "factors", factors)?;
        let lifts = self.compute(py, usize::MAX, move |own| own.lift_factors(&factors))?;
        Ok(lifts.into_iter().map(Self).collect())
    }

    /// The one factorization of a monic polynomial into coprime monic primary ones.
    ///
    /// >>> [f.coefficients for f in hc.Polynomial("Z/5^2", [1, 0, 1]).primary_factors()]
    /// [[7, 1], [18, 1]]
    fn primary_factors(&self, py: Python) -> PyResult<Vec<Self>> {
        let factors = self.compute(py, usize::MAX, Inner::primary_factors)?;
        Ok(factors.into_iter().map(Self).collect())
    }

    fn __call__(&self, point: &Bound<PyAny>) -> PyResult<Element> {
        let py = point.py();
        let point = Reader(self.0.ring()).element(&"point", point)?;
        self.compute(py, 0, move |own| own.evaluate(&point).map(Element))
    }

    #[pyo3(signature = (ufunc, method, /, *inputs, **options))]
    fn __array_ufunc__<'py>(
        &self,
        ufunc: &Bound<'py, PyAny>,
        method: &str,
        inputs: &Bound<'py, PyTuple>,
        options: Option<&Bound<'py, PyDict>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        element::ufunc(ufunc, method, inputs, options)
    }

    fn __add__(&self, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        self.apply(other, |a, b| a.add(b).map(Self))
    }

    fn __radd__(&self, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        self.__add__(other)
    }

    fn __sub__(&self, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        self.apply(other, |a, b| a.sub(b).map(Self))
    }

    fn __rsub__(&self, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        self.apply(other, |a, b| b.sub(a).map(Self))
    }

    fn __mul__(&self, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        self.apply(other, |a, b| a.mul(b).map(Self))
    }

    fn __rmul__(&self, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        self.__mul__(other)
    }

    fn __divmod__(&self, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        self.apply(other, |a, b| a.div_rem(b).map(|(q, r)| (Self(q), Self(r))))
    }

    fn __floordiv__(&self, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        self.apply(other, |a, b| a.div_rem(b).map(|both| Self(both.0)))
    }

    fn __mod__(&self, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        self.apply(other, |a, b| a.div_rem(b).map(|both| Self(both.1)))
    }

    fn __neg__(&self) -> Self {
        Self(Inner::new(self.0.coefficients().neg()))
    }

    fn __bool__(&self) -> bool {
        self.0.degree().is_some()
    }

    fn __repr__(&self, py: Python) -> PyResult<String> {
        Ok(format!(
            "Polynomial({}, {})",
            self.ring().__repr__(),
            self.coefficients(py)?
        ))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        (py.get_type::<Self>(), (self.ring(), self.coefficients(py)?)).into_pyobject(py)
    }
}

//! The steps of the direct decoders: interpolation, its roots or solutions, and pruning.

use std::sync::Arc;

use hensel::frs::direct;
use hensel::linalg::Matrix;
use hensel::prune::Pruner;
use hensel::{Word, rs};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::arguments::{self, Given};
use crate::classes::{Array, GaloisRing};
use crate::code::Code;
use crate::entries::{Entries, Origin};
use crate::error::{OrRefuse, wrong_type};
use crate::module::{Members, Module};
use crate::package::record;
use crate::polynomial::{self, Polynomial};
use crate::read::Reader;
use crate::{ring, work};

fn wrapped(polynomials: &[hensel::Polynomial]) -> Vec<Polynomial> {
    polynomials.iter().cloned().map(Polynomial).collect()
}

/// The degree of each polynomial, with -1 for zero.
fn degrees(polynomials: &[hensel::Polynomial]) -> Vec<isize> {
    let degree = |one: &hensel::Polynomial| one.coefficients().len() as isize - 1;
    polynomials.iter().map(degree).collect()
}

/// A polynomial Q(X, Y) over a ring, from the polynomials in X that multiply 1, Y, Y^2 and so on.
///
/// `Code.interpolate` makes the one of a word. Calling it with a polynomial f gives Q(X, f).
///
/// >>> q = hc.Bivariate("GF(7)", [[0, 0, -1], [], [1]])
/// >>> sorted(root.center.coefficients for root in q.y_roots(2))
/// [[0, 1], [0, 6]]
#[pyclass(module = "hensel_codes", frozen, eq)]
#[derive(PartialEq)]
pub(crate) struct Bivariate(hensel::GaloisRing, Arc<rs::direct::Bivariate>);

#[pymethods]
impl Bivariate {
    #[new]
    fn new(ring: &Bound<PyAny>, coefficients: &Bound<PyAny>) -> PyResult<Self> {
        let ring = ring::of(ring)?;
        let coefficients = polynomial::read_all(&ring, "coefficients", coefficients)?;
        let q = rs::direct::Bivariate::new(&ring, coefficients).or_refuse()?;
        Ok(Self(ring, q.into()))
    }

    /// The ring of the coefficients.
    #[getter]
    fn ring(&self) -> GaloisRing {
        GaloisRing(self.0.clone())
    }

    /// The polynomials in X that multiply the powers of Y. The last is not zero.
    #[getter]
    fn coefficients(&self) -> Vec<Polynomial> {
        wrapped(self.1.coefficients())
    }

    /// All f of at most `terms` terms with Q(X, f) = 0, as disjoint cosets.
    fn y_roots<'py>(&self, terms: &Bound<'py, PyAny>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let (py, terms, q) = (
            terms.py(),
            arguments::count("terms", terms)?,
            self.1.clone(),
        );
        let cosets = work::run(py, work::UNKNOWN, move || Ok(q.y_roots(terms)))?;
        let convert = |coset: &rs::direct::RootCoset| {
            let fields = (Polynomial(coset.center().clone()), coset.precision());
            record(intern!(py, "RootCoset"), fields)
        };
        cosets.iter().map(convert).collect()
    }

    fn __call__(&self, polynomial: &Bound<PyAny>) -> PyResult<Polynomial> {
        let (f, q) = (
            Reader(&self.0).polynomial(&"polynomial", polynomial)?,
            self.1.clone(),
        );
        let job = move || q.substitute(&f).or_refuse();
        work::run(polynomial.py(), work::UNKNOWN, job).map(Polynomial)
    }

    fn __repr__(&self) -> String {
        let degrees = degrees(self.1.coefficients());
        format!("<Bivariate over {}, with degrees {degrees:?} in X>", self.0)
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        (py.get_type::<Self>(), (self.ring(), self.coefficients())).into_pyobject(py)
    }
}

/// The equation A_0(X) + A_1(X) f(X) + A_2(X) f(gamma X) + ... = 0 for the polynomials f of a code.
///
/// It is made from the code and A_0, ..., A_s, or from a word by `Code.equation`.
///
/// >>> code = hc.Code("Z/25", n=4, k=1)
/// >>> [f.tolist() for f in hc.Equation(code, [[0, -7], [1, 1], [-1]]).solutions()]
/// [[7]]
#[pyclass(module = "hensel_codes", frozen)]
pub(crate) struct Equation {
    /// The code whose messages solve it.
    #[pyo3(get)]
    code: Py<Code>,
    inner: Arc<direct::Equation>,
}

#[pymethods]
impl Equation {
    #[new]
    fn new(code: &Bound<PyAny>, coefficients: &Bound<PyAny>) -> PyResult<Self> {
        let Ok(code) = code.cast::<Code>() else {
            return wrong_type("code", code, "a Code");
        };
        let Code { inner, limits, .. } = code.get();
        let coefficients = polynomial::read_all(inner.ring(), "coefficients", coefficients)?;
        let inner = direct::Equation::new(inner, coefficients, *limits).or_refuse()?;
        let (code, inner) = (code.clone().unbind(), inner.into());
        Ok(Self { code, inner })
    }

    /// A_0, ..., A_s.
    #[getter]
    fn coefficients(&self) -> Vec<Polynomial> {
        wrapped(self.inner.coefficients())
    }

    /// s.
    #[getter]
    fn window(&self) -> usize {
        self.inner.window()
    }

    /// Exactly the messages that solve it, each once. There can be far too many for a list.
    fn solutions(&self, py: Python) -> PyResult<Members> {
        let equation = self.inner.clone();
        work::run(py, work::UNKNOWN, move || {
            equation.solutions().map(Members::of).or_refuse()
        })
    }

    /// A free `Module` that holds every solution, or `None` if only A_0 has a unit.
    ///
    /// Its rank is below the window, unless the code has a basis.
    fn module(&self, py: Python) -> PyResult<Option<Module>> {
        let equation = self.inner.clone();
        work::run(py, work::UNKNOWN, move || {
            let module = equation.module().or_refuse()?;
            module.as_ref().map(Module::of_affine).transpose()
        })
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.code.get().inner == other.code.get().inner
            && self.inner.coefficients() == other.inner.coefficients()
    }

    fn __repr__(&self) -> String {
        let (code, degrees) = (&self.code.get().inner, degrees(self.inner.coefficients()));
        format!(
            "<Equation of window {} for {code}, with degrees {degrees:?}>",
            self.window()
        )
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        (py.get_type::<Self>(), (&self.code, self.coefficients())).into_pyobject(py)
    }
}

impl Code {
    /// A radius as a number, on the surviving blocks of a word.
    fn radius_on(&self, word: &Word, radius: Given) -> PyResult<usize> {
        arguments::fixed_radius(&self.inner.reach(word).or_refuse()?, radius)
    }
}

#[pymethods]
impl Code {
    /// The Guruswami-Sudan polynomial Q(X, Y) of a word, over the ring itself.
    ///
    /// The polynomial of every message within the radius is a root of it. It vanishes at each
    /// surviving symbol to the least order that reaches the radius.
    ///
    /// >>> code = hc.Code("GR(2^8,4)", n=15, k=3)
    /// >>> q = code.interpolate(code.corrupt(code.encode([1, 2, 3]), 8), radius=8)
    /// >>> q([1, 2, 3]).degree is None
    /// True
    #[pyo3(signature = (word, radius=None, *, erasures=None))]
    fn interpolate(
        &self,
        word: &Bound<PyAny>,
        radius: Given,
        erasures: Given,
    ) -> PyResult<Bivariate> {
        let py = word.py();
        let (word, _) = self.word(word, erasures)?;
        let (radius, limits) = (self.radius_on(&word, radius)?, self.limits);
        let job = move |code: &_| rs::direct::Bivariate::interpolate(code, &word, radius, limits);
        Ok(Bivariate(
            self.inner.ring().clone(),
            self.run(py, job)?.into(),
        ))
    }

    /// The `Equation` that every message within the radius of a folded word solves.
    ///
    /// It has the least window that reaches the radius.
    #[pyo3(signature = (word, radius=None, *, erasures=None))]
    fn equation(
        slf: &Bound<Self>,
        word: &Bound<PyAny>,
        radius: Given,
        erasures: Given,
    ) -> PyResult<Equation> {
        let own = slf.get();
        let (word, _) = own.word(word, erasures)?;
        let (radius, limits) = (own.radius_on(&word, radius)?, own.limits);
        let job = move |code: &_| direct::Equation::interpolate(code, &word, radius, limits);
        let (code, inner) = (slf.clone().unbind(), own.run(slf.py(), job)?.into());
        Ok(Equation { code, inner })
    }

    /// Exactly the messages of a free `Module` that are within the radius of a word.
    ///
    /// It never lists the module. The radius may be anything below the distance.
    ///
    /// >>> code = hc.Code("GR(2^8,7)", n=120, k=8, fold=10)
    /// >>> word = code.corrupt(code.encode(code.random_message()), errors=9)
    /// >>> code.prune(code.equation(word, 9).module(), word, 9).entries == code.decode(word, 9)
    /// True
    #[pyo3(signature = (module, word, radius=None, *, erasures=None))]
    fn prune<'py>(
        slf: &Bound<'py, Self>,
        module: &Bound<PyAny>,
        word: &Bound<PyAny>,
        radius: Given,
        erasures: Given,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (py, own) = (slf.py(), slf.get());
        let module = match module.cast::<Module>() {
            Ok(module) => module.get().to_affine()?,
            Err(_) => return wrong_type("module", module, "a Module"),
        };
        let (word, form) = own.word(word, erasures)?;
        let (radius, limits) = (own.radius_on(&word, radius)?, own.limits);
        let job = move |code: &_| {
            Pruner::new(code)
                .limits(limits)
                .prune(&module, &word, radius)
        };
        let pruned = own.run(py, job)?;
        let ring = own.inner.ring();
        let layer = |precision| {
            let rows = pruned.candidates(precision).unwrap_or_default();
            let quotient = ring.quotient(precision).or_refuse()?;
            let matrix = Matrix::from_rows(&quotient, own.inner.dimension(), &rows);
            matrix.map(Array::of_matrix).or_refuse()
        };
        let layers: Vec<Array> = (1..=ring.precision()).map(layer).collect::<PyResult<_>>()?;
        let (code, calls) = (slf.clone().into_any().unbind(), pruned.field_calls());
        let entries = Entries::of(pruned.into_list(), Arc::new(Origin { code, form }));
        record(intern!(py, "Pruned"), (entries, layers, calls))
    }
}

//! `Extension`, and the polynomials whose roots generate a ring.

use std::sync::Arc;

use hensel::Vector;
use hensel::extension::{self, Error};
use hensel::linalg::Array as Inner;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::arguments::{self, Given};
use crate::classes::{Element, GaloisRing};
use crate::error::{OrRefuse, refuse};
use crate::polynomial::Polynomial;
use crate::read::Reader;
use crate::{array, ring, work};

type Map = fn(&extension::Extension, &Vector) -> Result<Vector, Error>;

/// R[X]/(h) for a base ring R, as an ordinary Galois ring, with the embedding and the way back.
///
/// Give its `degree` over the base, or a monic `modulus` h that is irreducible modulo p. The maps
/// take an element or anything that `ring.array` takes, and return an `Element` or an `Array`.
///
/// >>> extension = hc.Extension("Z/2^64", 8)
/// >>> images = extension.embed([3, 5])
/// >>> print(images.ring, extension.restrict(images * images).tolist())
/// GR(2^64,8) [9, 25]
#[pyclass(module = "hensel_codes", frozen)]
pub(crate) struct Extension {
    inner: Arc<extension::Extension>,
    /// Whether it was built from its modulus, which can give other maps than its degree.
    has_modulus: bool,
}

impl Extension {
    /// Applies a map to elements of `ring`. The answer has their shape, but for its last axis.
    fn map<'py>(
        &self,
        ring: &hensel::GaloisRing,
        values: &Bound<'py, PyAny>,
        map: Map,
        last_axis: impl FnOnce(Option<usize>) -> PyResult<Option<usize>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = values.py();
        let values = array::read(ring, values)?;
        let mut shape = values.shape().to_vec();
        let last = last_axis(shape.pop())?;
        shape.extend(last);
        // The limit on an array's size is checked before the images are made.
        let largest = if ring == self.inner.base() {
            self.inner.ring()
        } else {
            self.inner.base()
        };
        crate::numbers::room(largest, shape.iter().product())?;
        let images = py.detach(|| map(&self.inner, values.elements()));
        array::answer(py, Inner::new(&shape, images.or_refuse()?).or_refuse()?)
    }
}

#[pymethods]
impl Extension {
    #[new]
    #[pyo3(signature = (base, degree=None, modulus=None))]
    fn new(base: &Bound<PyAny>, degree: Given, modulus: Given) -> PyResult<Self> {
        let (py, base) = (base.py(), ring::of(base)?);
        let degree = arguments::optional_count("degree", degree)?;
        let modulus = modulus.map(|modulus| Reader(&base).polynomial(&"modulus", modulus));
        let modulus = modulus.transpose()?;
        let has_modulus = modulus.is_some();
        let inner = work::run(py, work::UNKNOWN, move || match (degree, modulus) {
            (Some(degree), None) => extension::Extension::new(&base, degree).or_refuse(),
            (_, Some(modulus)) if degree.is_none() || degree == modulus.degree() => {
                extension::Extension::with_modulus(&modulus).or_refuse()
            }
            _ => refuse("an extension needs either its degree or a modulus"),
        })?;
        let inner = Arc::new(inner);
        Ok(Self { inner, has_modulus })
    }

    /// R.
    #[getter]
    fn base(&self) -> GaloisRing {
        GaloisRing(self.inner.base().clone())
    }

    /// The larger ring.
    #[getter]
    fn ring(&self) -> GaloisRing {
        GaloisRing(self.inner.ring().clone())
    }

    /// d, the degree of h.
    #[getter]
    fn degree(&self) -> usize {
        self.inner.degree()
    }

    /// h, over the base.
    #[getter]
    fn modulus(&self) -> Polynomial {
        Polynomial(self.inner.modulus().clone())
    }

    /// The root of h in the larger ring that X stands for.
    #[getter]
    fn root(&self) -> Element {
        Element(self.inner.root().clone())
    }

    /// The images of elements of the base. This respects sums and products.
    fn embed<'py>(&self, values: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        self.map(self.inner.base(), values, extension::Extension::embed, Ok)
    }

    /// Undoes `embed`, and refuses an element that is no image.
    fn restrict<'py>(&self, values: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        self.map(
            self.inner.ring(),
            values,
            extension::Extension::restrict,
            Ok,
        )
    }

    /// One element sum(c_j * root^j) for each d elements c_j of the base along the last axis.
    fn pack<'py>(&self, values: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let degree = self.degree();
        let shorter = |length: Option<usize>| match length {
            Some(length) if length.is_multiple_of(degree) => Ok(Some(length / degree)),
            _ => refuse(format!(
                "the last axis must have a multiple of {degree} elements; pad it"
            )),
        };
        self.map(
            self.inner.base(),
            values,
            extension::Extension::pack,
            shorter,
        )
    }

    /// Undoes `pack`.
    fn unpack<'py>(&self, values: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let longer = |length: Option<usize>| Ok(Some(length.unwrap_or(1) * self.degree()));
        self.map(
            self.inner.ring(),
            values,
            extension::Extension::unpack,
            longer,
        )
    }

    fn __eq__(&self, other: &Self) -> bool {
        let (own, other) = (&self.inner, &other.inner);
        (own.modulus(), own.root()) == (other.modulus(), other.root())
    }

    fn __repr__(&self) -> String {
        let (base, ring, degree) = (self.inner.base(), self.inner.ring(), self.degree());
        format!("<Extension of {base} of degree {degree}: {ring}>")
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let modulus = self.has_modulus.then(|| self.modulus());
        (py.get_type::<Self>(), (self.base(), self.degree(), modulus)).into_pyobject(py)
    }
}

#[pymethods]
impl GaloisRing {
    /// The basic primitive polynomial over Z/p^a whose root is the default gamma of the ring's codes.
    ///
    /// >>> hc.GaloisRing("GR(4,3)").primitive_polynomial().coefficients
    /// [3, 1, 2, 1]
    fn primitive_polynomial(&self, py: Python) -> PyResult<Polynomial> {
        let ring = self.0.clone();
        let job = move || extension::primitive_polynomial(&ring).or_refuse();
        work::run(py, work::UNKNOWN, job).map(Polynomial)
    }
}

#[pymethods]
impl Element {
    /// The monic polynomial of degree l over Z/p^a with this root, if the root generates its ring.
    fn minimal_polynomial(&self, py: Python) -> PyResult<Polynomial> {
        let root = self.0.clone();
        let job = move || extension::minimal_polynomial(&root).or_refuse();
        work::run(py, work::UNKNOWN, job).map(Polynomial)
    }
}

//! `Module`, and the linear algebra of an `Array` with two axes.

use std::sync::{Mutex, PoisonError};

use hensel::Vector;
use hensel::linalg::{self, Coset, Matrix, Submodule};
use hensel::prune::AffineModule;
use num_bigint::BigUint;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::arguments::Given;
use crate::classes::{Array, Element, GaloisRing};
use crate::error::{OrRefuse, refuse, wrong_type};
use crate::numbers::big;
use crate::read::Reader;
use crate::work;

/// The vectors `offset` + c @ `generators` for all c, where `generators` is an `Array` with two axes.
///
/// The offset is zero by default. Modules compare as sets, `in` tests a vector, and iterating gives
/// each member once, when it is asked for.
///
/// >>> kernel = hc.GaloisRing("Z/8").array([[1, 2], [3, 2]]).kernel()
/// >>> kernel.size, kernel.is_free, [4, 2] in kernel
/// (4, False, True)
#[pyclass(module = "hensel_codes", frozen)]
pub(crate) struct Module(Coset);

/// An iterator of vectors, each as an `Array`.
#[pyclass(module = "hensel_codes._native", frozen)]
pub(crate) struct Members(Mutex<Box<dyn Iterator<Item = Vector> + Send>>);

impl Members {
    pub(crate) fn of(vectors: impl Iterator<Item = Vector> + Send + 'static) -> Self {
        Self(Mutex::new(Box::new(vectors)))
    }
}

#[pymethods]
impl Members {
    fn __iter__(slf: Py<Self>) -> Py<Self> {
        slf
    }

    fn __next__(&self, py: Python) -> PyResult<Option<Array>> {
        py.check_signals()?;
        let next = self.0.lock().unwrap_or_else(PoisonError::into_inner).next();
        Ok(next.map(Array::of_vector))
    }
}

impl Module {
    fn through_zero(module: Submodule) -> Result<Self, linalg::Error> {
        let generators = module.generators();
        let zero = Vector::zeros(generators.ring(), generators.columns());
        Coset::new(zero, module).map(Self)
    }

    pub(crate) fn of_affine(module: &AffineModule) -> PyResult<Self> {
        let basis = Matrix::from_rows(module.ring(), module.offset().len(), module.basis());
        let coset = Coset::new(module.offset().clone(), basis.or_refuse()?.row_span());
        coset.map(Self).or_refuse()
    }

    pub(crate) fn to_affine(&self) -> PyResult<AffineModule> {
        if !self.is_free() {
            return refuse("the module is not free; take its free_hull()");
        }
        let basis = self.0.module().generators();
        let rows = (0..basis.rows()).filter_map(|row| basis.row(row));
        AffineModule::new(self.0.offset().clone(), rows.collect()).or_refuse()
    }
}

#[pymethods]
impl Module {
    #[new]
    #[pyo3(signature = (generators, offset=None))]
    fn new(generators: &Bound<PyAny>, offset: Given) -> PyResult<Self> {
        let Ok(array) = generators.cast::<Array>() else {
            return wrong_type("generators", generators, "an Array, from ring.array");
        };
        let ring = array.get().inner().ring().clone();
        let offset = offset.map(|offset| Reader(&ring).vector(&"offset", offset));
        let offset = offset.transpose()?.map(|(offset, _)| offset);
        array
            .get()
            .with_matrix(generators.py(), |matrix| match offset {
                Some(offset) => Coset::new(offset, matrix.row_span()).map(Self),
                None => Self::through_zero(matrix.row_span()),
            })
    }

    /// The ring of the coordinates.
    #[getter]
    fn ring(&self) -> GaloisRing {
        GaloisRing(self.0.offset().ring().clone())
    }

    /// One member.
    #[getter]
    fn offset(&self) -> Array {
        Array::of_vector(self.0.offset().clone())
    }

    /// The fewest vectors that generate the differences of members, as rows.
    #[getter]
    fn generators(&self) -> Array {
        Array::of_matrix(self.0.module().generators())
    }

    /// The number of generators. For a free module it is the size of a basis.
    #[getter]
    fn rank(&self) -> usize {
        self.0.module().generator_count()
    }

    /// The valuation of each generator, ascending.
    #[getter]
    fn valuations(&self) -> Vec<u32> {
        self.0.module().valuations().to_vec()
    }

    /// Whether it has a basis, which is when every valuation is 0.
    #[getter]
    fn is_free(&self) -> bool {
        self.0.module().is_free()
    }

    /// The number of members.
    #[getter]
    fn size(&self) -> BigUint {
        let ring = self.0.offset().ring();
        let residues = big(&ring.wide_prime()).pow(ring.degree() as u32);
        let valuations = self.0.module().valuations().iter();
        residues.pow(
            valuations
                .map(|valuation| ring.precision() - valuation)
                .sum(),
        )
    }

    /// A free module of the same rank and offset that contains it.
    fn free_hull(&self) -> PyResult<Self> {
        let hull = Coset::new(self.0.offset().clone(), self.0.module().free_hull());
        hull.map(Self).or_refuse()
    }

    fn __contains__(&self, vector: &Bound<PyAny>) -> PyResult<bool> {
        let py = vector.py();
        let (vector, _) = Reader(self.0.offset().ring()).vector(&"vector", vector)?;
        py.detach(|| self.0.contains(&vector)).or_refuse()
    }

    fn __iter__(&self) -> Members {
        Members::of(self.0.iter())
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.0.module() == other.0.module() && self.0.contains(other.0.offset()) == Ok(true)
    }

    fn __repr__(&self) -> String {
        let (length, ring) = (self.0.offset().len(), self.0.offset().ring());
        let generators = match self.is_free() {
            true => format!("free of rank {}", self.rank()),
            false => format!("with generators of valuations {:?}", self.valuations()),
        };
        format!("<Module of vectors of length {length} over {ring}, {generators}>")
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        (py.get_type::<Self>(), (self.generators(), self.offset())).into_pyobject(py)
    }
}

impl Array {
    /// Runs an elimination on the matrix with these entries.
    fn with_matrix<T: Send + 'static>(
        &self,
        py: Python,
        job: impl FnOnce(Matrix) -> Result<T, linalg::Error> + Send + 'static,
    ) -> PyResult<T> {
        let array = self.inner();
        let side = array.shape().iter().max().copied().unwrap_or(0);
        let seconds = work::products(array.ring(), side.saturating_pow(3));
        work::run(py, seconds, move || {
            array.to_matrix().and_then(job).or_refuse()
        })
    }
}

#[pymethods]
impl Array {
    /// The size of the largest minor of this matrix that is a unit, which is its rank modulo p.
    ///
    /// >>> hc.GaloisRing("Z/8").array([[1, 2], [3, 2]]).mccoy_rank()
    /// 1
    fn mccoy_rank(&self, py: Python) -> PyResult<usize> {
        self.with_matrix(py, |matrix| Ok(matrix.mccoy_rank()))
    }

    /// The determinant of this square matrix.
    fn determinant(&self, py: Python) -> PyResult<Element> {
        self.with_matrix(py, |matrix| matrix.determinant())
            .map(Element)
    }

    /// The inverse of this square matrix, if its determinant is a unit.
    fn matrix_inverse(&self, py: Python) -> PyResult<Self> {
        self.with_matrix(py, |matrix| matrix.inverse())
            .map(Self::of_matrix)
    }

    /// The `Module` of all x with self @ x = 0.
    fn kernel(&self, py: Python) -> PyResult<Module> {
        self.with_matrix(py, |matrix| Module::through_zero(matrix.kernel()?))
    }

    /// The `Module` of all x with self @ x = target, or `None` if there is none.
    ///
    /// >>> matrix = hc.GaloisRing("Z/8").array([[2]])
    /// >>> sorted(x.tolist() for x in matrix.solve([6])), matrix.solve([1])
    /// ([[3], [7]], None)
    fn solve(&self, target: &Bound<PyAny>) -> PyResult<Option<Module>> {
        let py = target.py();
        let (target, _) = Reader(self.inner().ring()).vector(&"target", target)?;
        self.with_matrix(py, move |matrix| Ok(matrix.solve(&target)?.map(Module)))
    }
}

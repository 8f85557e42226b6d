//! Linear equations.

use crate::coset::Coset;
use crate::error::Error;
use crate::matrix::{Matrix, require_size, require_vector};
use crate::submodule::Submodule;
use hensel_dense::{Elimination, transpose};
use hensel_ring::Vector;
use hensel_ring::internal::Wraps;

impl Matrix {
    /// The inverse of a square matrix whose determinant is a unit.
    pub fn inverse(&self) -> Result<Self, Error> {
        self.require_square("an inverse")?;
        let ring = self.ring();
        let size = self.rows();
        let entries = self
            .eliminate()
            .solve(Self::identity(ring, size)?.span(), size);
        Ok(Self::wrap(
            ring,
            size,
            size,
            entries.ok_or(Error::Singular)?,
        ))
    }

    /// All x with A·x = 0.
    pub fn kernel(&self) -> Result<Submodule, Error> {
        self.kernel_from(&self.eliminate())
    }

    /// All x with A·x = `target`, as one of them plus the kernel; `None` if there is none.
    pub fn solve(&self, target: &Vector) -> Result<Option<Coset>, Error> {
        require_vector(self.ring(), target, self.rows(), "the right-hand side")?;
        let factored = self.eliminate();
        let Some(particular) = factored.solve(target.buf().span(), 1) else {
            return Ok(None);
        };
        let particular = Vector::wrap(self.ring(), particular);
        Coset::new(particular, self.kernel_from(&factored)?).map(Some)
    }

    /// Column i of the right transform, times p^(a − v_i), is sent to 0; v_i = a past the pivots.
    fn kernel_from(&self, factored: &Elimination<'_>) -> Result<Submodule, Error> {
        let ring = self.ring();
        let length = self.columns();
        let picked: Vec<usize> = (factored.mccoy_rank()..length).rev().collect();
        require_size(ring, picked.len(), length)?;
        let valuation = |&index: &usize| {
            let pivot = factored.valuations().get(index);
            pivot.map_or(0, |pivot| ring.precision() - pivot)
        };
        let basis = transpose(factored.right_columns(&picked).span(), length);
        let basis = Self::wrap(ring, picked.len(), length, basis);
        Ok(Submodule::new(
            basis,
            picked.iter().map(valuation).collect(),
        ))
    }
}

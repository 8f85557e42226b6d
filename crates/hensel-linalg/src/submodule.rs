//! Submodules of R^n.

use crate::error::Error;
use crate::matrix::{Matrix, require_vector};
use hensel_ring::Vector;
use hensel_ring::internal::Wraps;

/// A submodule of R^n: the direct sum of p^v·R·e over independent vectors e and valuations v < a.
///
/// It comes from [`Matrix::row_span`] or [`Matrix::kernel`]. Equality is that of sets.
#[derive(Clone, Debug)]
pub struct Submodule {
    /// The vectors e, as rows.
    basis: Matrix,
    valuations: Vec<u32>,
}

impl Matrix {
    /// The submodule that the rows generate.
    pub fn row_span(&self) -> Submodule {
        let factored = self.eliminate();
        let valuations = factored.valuations().to_vec();
        let basis = Self::wrap(
            self.ring(),
            valuations.len(),
            self.columns(),
            factored.row_basis(),
        );
        Submodule::new(basis, valuations)
    }
}

impl Submodule {
    pub(crate) fn new(basis: Matrix, valuations: Vec<u32>) -> Self {
        Self { basis, valuations }
    }

    /// The least number of vectors that generate it, which is the dimension of H/pH.
    pub fn generator_count(&self) -> usize {
        self.valuations.len()
    }

    /// That many generators p^v·e, as rows.
    pub fn generators(&self) -> Matrix {
        let ops = self.basis.ops();
        let length = self.basis.columns();
        let mut entries = self.basis.span().to_buf();
        for (index, &valuation) in self.valuations.iter().enumerate() {
            let row = entries.slice_mut(index * length..(index + 1) * length);
            ops.scale(row, &ops.prime_power(valuation));
        }
        Matrix::wrap(self.basis.ring(), self.generator_count(), length, entries)
    }

    /// The valuation v of each generator, ascending. The module has ∏ q^(a − v) elements.
    pub fn valuations(&self) -> &[u32] {
        &self.valuations
    }

    /// Whether it has a basis, which is when every valuation is 0.
    pub fn is_free(&self) -> bool {
        self.valuations.iter().all(|&valuation| valuation == 0)
    }

    /// A least free module that contains it. Its rank is [`generator_count`](Self::generator_count).
    ///
    /// There can be several: (2, 0) over Z/4 lies in the spans of both (1, 0) and (1, 2).
    pub fn free_hull(&self) -> Self {
        Self::new(self.basis.clone(), vec![0; self.generator_count()])
    }

    /// Whether `vector` is a member.
    pub fn contains(&self, vector: &Vector) -> Result<bool, Error> {
        self.require_shape(vector, "the vector")?;
        let columns = self.generators().transpose();
        Ok(columns.eliminate().solve(vector.buf().span(), 1).is_some())
    }

    /// Refuses a vector of another ring or length than the members.
    pub(crate) fn require_shape(&self, vector: &Vector, name: &str) -> Result<(), Error> {
        require_vector(self.basis.ring(), vector, self.basis.columns(), name)
    }
}

impl PartialEq for Submodule {
    fn eq(&self, other: &Self) -> bool {
        let own = self.generators().transpose();
        let others = other.generators().transpose();
        // Of two finite sets of one size, each contains the other or neither does.
        (own.ring(), own.rows(), &self.valuations)
            == (others.ring(), others.rows(), &other.valuations)
            && own
                .eliminate()
                .solve(others.span(), others.columns())
                .is_some()
    }
}

impl Eq for Submodule {}

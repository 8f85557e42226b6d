//! The Smith form, and the invariants that it shows.

use crate::error::Error;
use crate::matrix::{Matrix, require_size};
use hensel_dense::Elimination;
use hensel_ring::Element;
use hensel_ring::internal::Wraps;

/// Invertible matrices that make a matrix A diagonal: `left`·A·`right` = `diagonal`.
#[derive(Clone, Debug)]
pub struct SmithForm {
    left: Matrix,
    diagonal: Matrix,
    right: Matrix,
    valuations: Vec<u32>,
}

impl SmithForm {
    /// The row operations.
    pub fn left(&self) -> &Matrix {
        &self.left
    }

    /// A matrix of the shape of A, with p^v on its diagonal for each valuation v, and then zeros.
    pub fn diagonal(&self) -> &Matrix {
        &self.diagonal
    }

    /// The column operations.
    pub fn right(&self) -> &Matrix {
        &self.right
    }

    /// The valuations of the non-zero diagonal entries, ascending. They depend on A alone.
    pub fn valuations(&self) -> &[u32] {
        &self.valuations
    }
}

impl Matrix {
    /// The Smith form with its transforms, for O(n³) products if the longer side is n.
    pub fn smith_form(&self) -> Result<SmithForm, Error> {
        let ring = self.ring();
        let rows = self.rows();
        let columns = self.columns();
        require_size(ring, rows.max(columns), rows.max(columns))?;
        let factored = self.eliminate();
        let mut diagonal = self.ops().zeros(rows * columns);
        for (index, &valuation) in factored.valuations().iter().enumerate() {
            diagonal.set(index * columns + index, &self.ops().prime_power(valuation));
        }
        let right = factored.right_columns(&Vec::from_iter(0..columns));
        Ok(SmithForm {
            left: Self::wrap(ring, rows, rows, factored.left()),
            diagonal: Self::wrap(ring, rows, columns, diagonal),
            right: Self::wrap(ring, columns, columns, right),
            valuations: factored.valuations().to_vec(),
        })
    }

    /// The size of the largest minor that is a unit, which is the rank modulo p.
    ///
    /// A·x = 0 has a solution other than 0 exactly if this is less than the number of columns.
    pub fn mccoy_rank(&self) -> usize {
        let residues = self.ops().residue(self.span());
        Elimination::new(self.ops().field(), residues, self.rows(), self.columns()).mccoy_rank()
    }

    /// The determinant of a square matrix, for n³/3 products.
    pub fn determinant(&self) -> Result<Element, Error> {
        self.require_square("a determinant")?;
        Ok(Element::wrap(self.ring(), self.eliminate().determinant()))
    }

    pub(crate) fn eliminate(&self) -> Elimination<'_> {
        Elimination::new(
            self.ops(),
            self.span().to_buf(),
            self.rows(),
            self.columns(),
        )
    }

    pub(crate) fn require_square(&self, wanted: &str) -> Result<(), Error> {
        match self.rows() == self.columns() {
            true => Ok(()),
            false => Err(Error::Shape(format!(
                "only a square matrix has {wanted}, and this one is {}",
                self.shape()
            ))),
        }
    }
}

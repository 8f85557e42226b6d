//! The generator and parity-check matrices.

use crate::code::{all_points, domain};
use crate::{Code, Error, Vector};
use hensel_linalg::Matrix;
use hensel_ring::internal::{Buf, Wraps};

impl Code {
    /// The k × n matrix G with codeword = message·G. Entry (e, i) is v_i·x_i^e, for point x_i and
    /// multiplier v_i. One that is too large for a [`Matrix`] is refused.
    pub fn generator_matrix(&self) -> Result<Matrix, Error> {
        self.vandermonde(self.dimension(), || match self.multipliers() {
            Some(multipliers) => multipliers.buf().clone(),
            None => domain(self)
                .ops()
                .repeat(&domain(self).ops().one(), self.length()),
        })
    }

    /// The (n − k) × n matrix H with H·word = 0 exactly for codewords. Entry (e, i) is
    /// x_i^e/(v_i·∏(x_i − x_j)) over j ≠ i, so H·word is the [`syndromes`](Self::syndromes).
    pub fn parity_check_matrix(&self) -> Result<Matrix, Error> {
        self.vandermonde(self.length() - self.dimension(), || {
            let weights = &all_points(self).weights;
            match self.inverse_multipliers() {
                Some(inverses) => domain(self).ops().mul(inverses, weights),
                None => weights.clone(),
            }
        })
    }

    /// Each row is the one before, times the points.
    fn vandermonde(&self, rows: usize, first: impl FnOnce() -> Buf) -> Result<Matrix, Error> {
        let (ops, length) = (domain(self).ops(), self.length());
        let too_large = |error: hensel_linalg::Error| Error::too_costly(error.to_string(), None);
        // Untouched zeros cost nothing, and this refuses the shape before any work is done.
        Matrix::zeros(self.ring(), rows, length).map_err(too_large)?;
        let (mut entries, mut row) = (ops.zeros(rows * length), first());
        for index in 0..rows {
            entries.set(index * length, &row);
            row = ops.mul(domain(self).points(), &row);
        }
        Matrix::new(rows, length, Vector::wrap(self.ring(), entries)).map_err(too_large)
    }
}

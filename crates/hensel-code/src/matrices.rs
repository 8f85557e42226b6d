//! The generator and parity-check matrices.

use crate::Error;
use crate::code::Code;
use hensel_arith::{Buf, Span};
use hensel_linalg::Matrix;
use hensel_ring::Vector;
use hensel_ring::internal::Wraps;

impl Code {
    /// The k × n matrix G with codeword = message·G. Entry (e, i) is v_i·x_i^e, for point x_i and
    /// multiplier v_i; for a systematic code, G has the identity at the message positions. With a
    /// basis, G acts on the elements that the symbols stand for. One that is too large for a
    /// [`Matrix`] is refused.
    pub fn generator_matrix(&self) -> Result<Matrix, Error> {
        let ops = self.ops();
        if self.is_systematic() {
            return self.matrix(self.dimension(), |row, _| {
                let mut unit = ops.zeros(self.dimension());
                unit.set(row, &ops.one());
                let codeword = self.codeword_of(self.in_basis(unit).span());
                self.elements_of(codeword.span()).unwrap_or(codeword)
            });
        }
        self.vandermonde(self.dimension(), || match self.multipliers() {
            Some(multipliers) => multipliers.buf().clone(),
            None => ops.repeat(&ops.one(), self.length()),
        })
    }

    /// The (n − k) × n matrix H with H·word = 0 exactly for codewords. Entry (e, i) is
    /// x_i^e/(v_i·∏(x_i − x_j)) over j ≠ i, so H·word is the [`syndromes`](Self::syndromes). With a
    /// basis, H acts on the elements that the symbols stand for.
    pub fn parity_check_matrix(&self) -> Result<Matrix, Error> {
        self.vandermonde(self.parity(), || self.check_weights())
    }

    /// The first row of H.
    pub(crate) fn check_weights(&self) -> Buf {
        let weights = &self.all_points().weights;
        match self.inverse_multipliers() {
            Some(inverses) => self.ops().mul(inverses, weights),
            None => weights.clone(),
        }
    }

    /// Each row is the one before, times the points.
    fn vandermonde(&self, rows: usize, first: impl Fn() -> Buf) -> Result<Matrix, Error> {
        self.matrix(rows, |_, before| match before {
            Some(before) => self.ops().mul(self.domain().points(), before),
            None => first(),
        })
    }

    /// Makes each row of n entries from its number and the row before.
    fn matrix(
        &self,
        rows: usize,
        row: impl Fn(usize, Option<Span<'_>>) -> Buf,
    ) -> Result<Matrix, Error> {
        let length = self.length();
        let too_large = |error: hensel_linalg::Error| Error::too_costly(error.to_string(), None);
        // Untouched zeros cost nothing, and this refuses the shape before any work is done.
        Matrix::zeros(self.ring(), rows, length).map_err(too_large)?;
        let mut entries = self.ops().zeros(rows * length);
        for index in 0..rows {
            let start = index * length;
            let before = (index > 0).then(|| entries.slice(start - length..start));
            entries.set(start, &row(index, before));
        }
        Matrix::new(rows, length, Vector::wrap(self.ring(), entries)).map_err(too_large)
    }
}

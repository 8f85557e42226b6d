//! Maps between two rings of one characteristic that are linear over Z/p^a.

use hensel_arith::{Arithmetic, Buf, Span};
use hensel_dense::matrix_product;
use hensel_linalg::Matrix;
use hensel_ring::internal::{Wraps, arithmetic};
use hensel_ring::{GaloisRing, Vector};

/// Rows of coefficients that are mapped at once, which bounds the scratch memory.
const BATCH: usize = 256;

/// A matrix over Z/p^a, which acts on rows of coefficients.
#[derive(Clone)]
pub(crate) struct LinearMap(Matrix);

/// Z/p^a.
pub(crate) fn integers(ring: &GaloisRing) -> GaloisRing {
    let size = ring.size().with_degree(1);
    let integers = size.and_then(|size| GaloisRing::builder(size).build());
    integers.expect("a subring of a valid ring")
}

/// The same coefficients as the elements of another ring of that characteristic.
fn regroup(source: &Arithmetic, elements: Span<'_>, target: &Arithmetic) -> Buf {
    match source.coefficient_bytes() {
        Some(_) => elements.regroup(target.width()).to_buf(),
        None => target.from_coefficients(&source.coefficients(elements)),
    }
}

impl LinearMap {
    /// The map that takes unit vector i to the coefficients of image i, of at most 512.
    pub(crate) fn new(ring: &GaloisRing, images: &Buf) -> Self {
        let integers = integers(ring);
        let entries = regroup(arithmetic(ring), images.span(), arithmetic(&integers));
        let matrix = Matrix::new(
            images.len(),
            ring.degree(),
            Vector::wrap(&integers, entries),
        );
        Self(matrix.expect("each image has one coefficient for each column"))
    }

    /// The inverse, if the images were a basis.
    pub(crate) fn inverse(&self) -> Option<Self> {
        self.0.inverse().ok().map(Self)
    }

    /// Maps elements of `source` that make whole rows to elements of `target`.
    pub(crate) fn apply(
        &self,
        source: &GaloisRing,
        elements: Span<'_>,
        target: &GaloisRing,
    ) -> Vector {
        let integers = arithmetic(self.0.ring());
        let inner = self.0.rows();
        let columns = self.0.columns();
        let taken = inner / source.degree();
        let given = columns / target.degree();
        let mut images = arithmetic(target).zeros(elements.len() / taken * given);
        for start in (0..elements.len() / taken).step_by(BATCH) {
            let batch = elements.clip(start * taken..(start + BATCH) * taken);
            let rows = regroup(arithmetic(source), batch, integers);
            let shape = [batch.len() / taken, inner, columns];
            let mapped =
                matrix_product(integers, rows.span(), self.0.entries().buf().span(), shape);
            let mapped = regroup(integers, mapped.span(), arithmetic(target));
            images.set(start * given, &mapped);
        }
        Vector::wrap(target, images)
    }
}

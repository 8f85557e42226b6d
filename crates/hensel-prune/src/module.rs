//! Affine free modules of messages.

use hensel_code::{Error, GaloisRing, Vector};
use hensel_linalg::internal::{Elimination, transpose};
use hensel_ring::internal::{Arithmetic, Buf, Span, Wraps, arithmetic};

/// The messages f + c_1·v_1 + … + c_h·v_h, for an offset f, a basis v, and all c in the ring.
///
/// Over a field it is an affine space.
#[derive(Clone, Debug)]
pub struct AffineModule {
    offset: Vector,
    basis: Vec<Vector>,
}

impl AffineModule {
    /// From an offset and a basis, which must be independent modulo p. All are padded with zeros to
    /// the length of the longest.
    ///
    /// For other generators, take the free hull of their span from `hensel-linalg`.
    pub fn new(offset: Vector, basis: Vec<Vector>) -> Result<Self, Error> {
        let ring = offset.ring();
        basis
            .iter()
            .try_for_each(|vector| ring.require(vector.ring()))?;
        let length = basis.iter().map(Vector::len).fold(offset.len(), usize::max);
        let pad = |vector: &Vector| Vector::wrap(ring, vector.buf().span().resized(length));
        let module = Self {
            offset: pad(&offset),
            basis: basis.iter().map(pad).collect(),
        };
        let ops = module.ops();
        let rank = Elimination::new(
            ops.field(),
            ops.residue(&module.rows()),
            basis.len(),
            length,
        );
        match rank.mccoy_rank() {
            rank if rank == basis.len() => Ok(module),
            rank => Err(Error::InvalidInput(format!(
                "the {} vectors are no basis of a free module: modulo p their rank is {rank}",
                basis.len()
            ))),
        }
    }

    /// The ring of the coefficients.
    pub fn ring(&self) -> &GaloisRing {
        self.offset.ring()
    }

    /// f.
    pub fn offset(&self) -> &Vector {
        &self.offset
    }

    /// The vectors v.
    pub fn basis(&self) -> &[Vector] {
        &self.basis
    }

    /// h, the number of basis vectors.
    pub fn rank(&self) -> usize {
        self.basis.len()
    }

    /// Whether a message is a member. Zeros at its end do not matter.
    pub fn contains(&self, message: &Vector) -> Result<bool, Error> {
        self.ring().require(message.ring())?;
        let (ops, length) = (self.ops(), self.offset.len());
        let gap = ops.sub(&message.buf().span().resized(length), self.offset.buf());
        let columns = transpose(self.rows().span(), self.rank());
        Ok(message.buf().span().trimmed().len() <= length
            && Elimination::new(ops, columns, length, self.rank())
                .solve(gap.span(), 1)
                .is_some())
    }

    /// The member with these coordinates c.
    pub(crate) fn member(&self, coordinates: Span<'_>) -> Buf {
        let mut member = self.offset.buf().clone();
        for (coordinate, vector) in coordinates.iter().zip(&self.basis) {
            self.ops().add_scaled(&mut member, coordinate, vector.buf());
        }
        member
    }

    fn ops(&self) -> &Arithmetic {
        arithmetic(self.ring())
    }

    fn rows(&self) -> Buf {
        self.ops()
            .concat(self.basis.iter().map(|vector| vector.buf().span()))
    }
}

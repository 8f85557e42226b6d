//! Affine free modules of messages.

use hensel_arith::{Arithmetic, Buf, Span};
use hensel_code::{Code, Error, GaloisRing, Vector};
use hensel_dense::{Elimination, transpose};
use hensel_linalg::Matrix;
use hensel_ring::internal::{Wraps, arithmetic};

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

    /// The offset f.
    pub fn offset(&self) -> &Vector {
        &self.offset
    }

    /// The basis vectors v.
    pub fn basis(&self) -> &[Vector] {
        &self.basis
    }

    /// h, the number of basis vectors.
    pub fn rank(&self) -> usize {
        self.basis.len()
    }

    /// Whether a message is a member. Trailing zeros do not matter.
    pub fn contains(&self, message: &Vector) -> Result<bool, Error> {
        self.ring().require(message.ring())?;
        let ops = self.ops();
        let length = self.offset.len();
        let gap = ops.sub(&message.buf().span().resized(length), self.offset.buf());
        let columns = transpose(self.rows().span(), self.rank());
        Ok(message.buf().span().trimmed().len() <= length
            && Elimination::new(ops, columns, length, self.rank())
                .solve(gap.span(), 1)
                .is_some())
    }

    /// The smallest module that contains the [polynomials](Code::polynomial) of these messages.
    ///
    /// It contains no other polynomials, unless the code has a basis. A change of basis is linear
    /// only over GF(2), so the rank can then be up to ℓ times as large.
    pub fn polynomials(&self, code: &Code) -> Result<Self, Error> {
        self.image(code, Code::polynomial)
    }

    /// The smallest module that contains the [messages](Code::message) of these polynomials. As with
    /// [`polynomials`](Self::polynomials), it is larger only if the code has a basis.
    pub fn messages(&self, code: &Code) -> Result<Self, Error> {
        self.image(code, Code::message)
    }

    fn image(
        &self,
        code: &Code,
        map: fn(&Code, &Vector) -> Result<Vector, Error>,
    ) -> Result<Self, Error> {
        self.check_fits(code)?;
        let k = code.dimension();
        let map = |vector: Span<'_>| map(code, &Vector::wrap(code.ring(), vector.resized(k)));
        let mut basis = Vec::new();
        match code.basis() {
            None => {
                for vector in &self.basis {
                    basis.push(map(vector.buf().span())?);
                }
            }
            Some(scalars) => {
                for vector in &self.basis {
                    for scalar in scalars.buf().span().iter() {
                        basis.push(map(self.ops().mul(scalar, vector.buf()).span())?);
                    }
                }
                let rows = Matrix::from_rows(code.ring(), k, &basis)
                    .map_err(|error| Error::too_costly(error.to_string(), None))?;
                let hull = rows.row_span().free_hull().generators();
                basis = (0..hull.rows()).filter_map(|row| hull.row(row)).collect();
            }
        }
        let offset = map(self.offset.buf().span())?;
        Ok(Self { offset, basis })
    }

    pub(crate) fn check_fits(&self, code: &Code) -> Result<(), Error> {
        code.ring().require(self.ring())?;
        match (self.offset.len(), code.dimension()) {
            (given, k) if given <= k => Ok(()),
            (given, k) => Err(Error::InvalidInput(format!(
                "the messages of the module have {given} elements, but k is {k}"
            ))),
        }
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

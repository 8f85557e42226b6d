//! Factors modulo p, and their lifts to the ring.

mod frobenius;
mod hensel;
mod kaltofen_shoup;
mod square_free;

use crate::error::Error;
use crate::polynomial::Polynomial;
use hensel_arith::Buf;
use hensel_dense::{monic, power};
use hensel_ring::internal::Wraps;

impl Polynomial {
    /// The monic irreducible factors of the polynomial mod p, over the residue field, with their
    /// multiplicities. They are ordered by degree, and then by their coefficient lists.
    ///
    /// For degree n and q residues it costs about n + log q products modulo the polynomial, and
    /// O(n^2.5) vectorised operations.
    pub fn residue_factors(&self) -> Result<Vec<(Self, usize)>, Error> {
        let field = self.ops().field();
        let ring = self.ring().residue_field();
        let reduced = monic(field, &self.ops().residue(self.buf()));
        if reduced.is_empty() {
            return Err(Error::ZeroModuloPrime);
        }
        let mut factors = Vec::new();
        for (part, multiplicity) in square_free::parts(field, reduced) {
            let irreducibles = kaltofen_shoup::irreducibles(field, &part);
            factors.extend(
                irreducibles
                    .into_iter()
                    .map(|factor| (factor, multiplicity)),
            );
        }
        factors.sort_by(|(a, _), (b, _)| a.len().cmp(&b.len()).then_with(|| field.compare(a, b)));
        let wrap = |(factor, multiplicity)| (Self::wrap(&ring, factor), multiplicity);
        Ok(factors.into_iter().map(wrap).collect())
    }

    /// Hensel's lemma: the one list of monic factors of this monic polynomial that reduces to
    /// `factors`. Those are over the residue field, monic and pairwise coprime, and their product
    /// is the polynomial mod p.
    pub fn lift_factors(&self, factors: &[Self]) -> Result<Vec<Self>, Error> {
        let ops = self.ops();
        let field = self.ring().residue_field();
        self.require_monic()?;
        for factor in factors {
            field.require(factor.ring())?;
            factor.require_monic()?;
        }
        let factors: Vec<&Buf> = factors.iter().map(Self::buf).collect();
        if hensel::product(ops.field(), &factors) != ops.residue(self.buf()) {
            return Err(Error::NotFactors);
        }
        let lifts = hensel::lift(ops, self.buf().clone(), &factors).ok_or(Error::NotCoprime)?;
        Ok(lifts
            .into_iter()
            .map(|lift| Self::wrap(self.ring(), lift))
            .collect())
    }

    /// The one factorization of a monic polynomial into coprime monic primary ones. They reduce to
    /// the powers that [`residue_factors`](Self::residue_factors) gives, in the same order, but
    /// need not be powers themselves: X² − 1 over Z/8 is primary.
    pub fn primary_factors(&self) -> Result<Vec<Self>, Error> {
        self.require_monic()?;
        let field = self.ops().field();
        let raise = |(factor, exponent): (Self, usize)| {
            Self::wrap(factor.ring(), power(field, factor.buf(), exponent))
        };
        let powers: Vec<Self> = self.residue_factors()?.into_iter().map(raise).collect();
        self.lift_factors(&powers)
    }

    fn require_monic(&self) -> Result<(), Error> {
        match self.coefficients().iter().next_back() == Some(self.ring().one()) {
            true => Ok(()),
            false => Err(Error::NotMonic),
        }
    }
}

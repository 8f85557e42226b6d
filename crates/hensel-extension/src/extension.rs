//! A ring together with a larger one that contains it.

use crate::error::Error;
use crate::linear_map::LinearMap;
use crate::primitive::relation;
use hensel_arith::Buf;
use hensel_poly::Polynomial;
use hensel_ring::internal::{Wraps, arithmetic};
use hensel_ring::{Element, Error as RingError, GaloisRing, Vector};
use std::fmt;

/// R\[X\]/(h) for a base R = GR(p^a, ℓ) and an h of degree d, as an ordinary ring GR(p^a, ℓ·d).
///
/// X becomes a [`root`](Self::root) θ of h, and the x of the base a root of the base's modulus.
/// Where there is a choice, each is the x of the large ring if that is a root, and otherwise the
/// root with the least list of coefficients. So the same arguments always give the same maps.
#[derive(Clone)]
pub struct Extension {
    modulus: Polynomial,
    root: Element,
    embedding: LinearMap,
    packing: LinearMap,
    unpacking: LinearMap,
}

impl Extension {
    /// The extension of this degree whose ring has its default modulus, with θ = x.
    /// Degree 1 gives the base itself.
    pub fn new(base: &GaloisRing, degree: usize) -> Result<Self, Error> {
        let ring = larger_ring(base, degree)?;
        let root = if degree == 1 {
            ring.zero()
        } else {
            ring.element(&[0, 1])?
        };
        Ok(Self::assemble(base, &basis_images(base, &ring), root))
    }

    /// The extension by a monic polynomial that is irreducible mod p. Over a base Z/p^a, that is
    /// the modulus of the new ring too.
    pub fn with_modulus(modulus: &Polynomial) -> Result<Self, Error> {
        let base = modulus.ring();
        let coefficients = modulus.coefficients();
        let invalid = |message: &str| Err(RingError::InvalidModulus(message.into()).into());
        if coefficients.len() < 2 || coefficients.iter().next_back() != Some(base.one()) {
            return invalid("the modulus must be monic, and of degree at least 1");
        }
        let ring = match (base.degree(), coefficients.len() - 1) {
            (1, degree @ 2..) => GaloisRing::builder(base.size().with_degree(degree)?)
                .modulus(&coefficients.wide_coefficients())
                .build()?,
            (_, degree) => larger_ring(base, degree)?,
        };
        if !matches!(modulus.residue_factors().as_deref(), Ok([(_, 1)])) {
            return invalid("the modulus is reducible modulo p, so it gives no Galois ring");
        }
        let images = basis_images(base, &ring);
        let embedded = LinearMap::new(&ring, &images).apply(base, coefficients.buf().span(), &ring);
        Ok(Self::assemble(base, &images, chosen_root(embedded)))
    }

    fn assemble(base: &GaloisRing, images: &Buf, root: Element) -> Self {
        let ring = root.ring();
        let ops = arithmetic(root.ring());
        let powers = ops.powers(root.buf(), ring.degree() / base.degree());
        let multiples: Vec<Buf> = powers
            .span()
            .iter()
            .map(|power| ops.mul(power, images))
            .collect();
        let packing = LinearMap::new(ring, &ops.concat(multiples.iter().map(Buf::span)));
        let unpacking = packing
            .inverse()
            .expect("θ has degree d over the base, mod p");
        Self {
            modulus: relation(&root, &unpacking, base),
            embedding: LinearMap::new(ring, images),
            root,
            packing,
            unpacking,
        }
    }

    /// R.
    pub fn base(&self) -> &GaloisRing {
        self.modulus.ring()
    }

    /// GR(p^a, ℓ·d).
    pub fn ring(&self) -> &GaloisRing {
        self.root.ring()
    }

    /// d.
    pub fn degree(&self) -> usize {
        self.ring().degree() / self.base().degree()
    }

    /// h, over the base.
    pub fn modulus(&self) -> &Polynomial {
        &self.modulus
    }

    /// θ, the root of h in the large ring.
    pub fn root(&self) -> &Element {
        &self.root
    }

    /// The images of elements of the base. This respects sums and products.
    pub fn embed(&self, elements: &Vector) -> Result<Vector, Error> {
        self.base().require(elements.ring())?;
        Ok(self
            .embedding
            .apply(self.base(), elements.buf().span(), self.ring()))
    }

    /// Undoes [`embed`](Self::embed), and refuses an element that is no image.
    pub fn restrict(&self, elements: &Vector) -> Result<Vector, Error> {
        let all = self.unpack(elements)?.into_buf();
        let degree = self.degree();
        let is_outside = |index: &usize| {
            !all.slice(index * degree + 1..(index + 1) * degree)
                .is_zero()
        };
        match (0..elements.len()).find(is_outside) {
            Some(index) => Err(Error::NotInBase { index }),
            None => Ok(Vector::wrap(
                self.base(),
                all.span().gather((0..all.len()).step_by(degree)),
            )),
        }
    }

    /// One element Σ c_j·θ^j for each d elements c_j of the base. This is linear over the base.
    pub fn pack(&self, elements: &Vector) -> Result<Vector, Error> {
        self.base().require(elements.ring())?;
        let given = elements.len();
        let degree = self.degree();
        if !given.is_multiple_of(degree) {
            let message = format!("{given} elements cannot be packed {degree} at a time; pad them");
            return Err(RingError::Length(message).into());
        }
        Ok(self
            .packing
            .apply(self.base(), elements.buf().span(), self.ring()))
    }

    /// Undoes [`pack`](Self::pack).
    pub fn unpack(&self, elements: &Vector) -> Result<Vector, Error> {
        self.ring().require(elements.ring())?;
        Ok(self
            .unpacking
            .apply(self.ring(), elements.buf().span(), self.base()))
    }
}

fn larger_ring(base: &GaloisRing, degree: usize) -> Result<GaloisRing, RingError> {
    match degree {
        1 => Ok(base.clone()),
        _ => {
            let degree = base.degree().saturating_mul(degree);
            GaloisRing::builder(base.size().with_degree(degree)?).build()
        }
    }
}

/// Where 1, x, …, x^(ℓ−1) of the base go.
fn basis_images(base: &GaloisRing, ring: &GaloisRing) -> Buf {
    let ops = arithmetic(ring);
    let constants: Vec<Buf> = arithmetic(base)
        .big_modulus()
        .iter()
        .map(|c| ops.big_integer(c))
        .collect();
    let modulus = Vector::wrap(ring, ops.concat(constants.iter().map(Buf::span)));
    ops.powers(chosen_root(modulus).buf(), base.degree())
}

/// For a polynomial that is irreducible mod p over a subring, and splits in its ring.
fn chosen_root(coefficients: Vector) -> Element {
    let polynomial = Polynomial::new(coefficients);
    let x = polynomial.ring().element(&[0, 1]).ok();
    x.filter(|x| polynomial.evaluate(x).is_ok_and(|value| value.is_zero()))
        .or_else(|| Some(polynomial.roots().cosets().first()?.center().clone()))
        .expect("simple roots mod p lift")
}

impl fmt::Debug for Extension {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut extension = f.debug_struct("Extension");
        extension
            .field("base", self.base())
            .field("ring", self.ring());
        extension.finish_non_exhaustive()
    }
}

//! All roots of a polynomial in its ring.

mod cost;
mod digits;
mod taylor;
mod union;

use crate::error::Error;
use crate::polynomial::Polynomial;
use hensel_arith::Buf;
use hensel_ring::internal::{Wraps, arithmetic};
use hensel_ring::{Element, GaloisRing};
use num_bigint::BigUint;

/// The set center + p^precision·R.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Coset {
    center: Element,
    precision: u32,
}

impl Coset {
    /// The member whose coefficients are below p^precision.
    pub fn center(&self) -> &Element {
        &self.center
    }

    /// The number of digits that the members share: 0 for the whole ring, a for one element.
    pub fn precision(&self) -> u32 {
        self.precision
    }

    /// Its size as a share of the ring, q^−precision.
    pub fn share(&self) -> f64 {
        let ring = self.center.ring();
        let prime = arithmetic(ring)
            .size()
            .small_prime()
            .map(|prime| prime as f64);
        let prime = prime.unwrap_or_else(|| arithmetic(ring).size().log2_prime().exp2());
        prime.powf(-f64::from(self.precision) * ring.degree() as f64)
    }

    /// Whether it has this member. An element of another ring is none.
    pub fn contains(&self, element: &Element) -> bool {
        let difference = element.sub(&self.center);
        difference.is_ok_and(|difference| difference.valuation() >= self.precision)
    }
}

/// All the roots of a polynomial.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Roots(Vec<Coset>);

impl Roots {
    /// The union of any cosets, each given as a center and a precision.
    #[doc(hidden)]
    pub fn union(ring: &GaloisRing, cosets: Vec<(Buf, u32)>) -> Self {
        Self::sorted(ring, union::maximal(arithmetic(ring), cosets))
    }

    fn sorted(ring: &GaloisRing, mut cosets: Vec<(Buf, u32)>) -> Self {
        cosets.sort_by(|a, b| arithmetic(ring).compare(&a.0, &b.0));
        let coset = |(center, precision)| Coset {
            center: Element::wrap(ring, center),
            precision,
        };
        Self(cosets.into_iter().map(coset).collect())
    }

    /// The maximal cosets of roots, in the order of their centers' coefficient lists. They are
    /// disjoint, and a polynomial of degree n ≥ 1 has at most n.
    pub fn cosets(&self) -> &[Coset] {
        &self.0
    }

    /// The number of roots, in decimal. It can have 150,000 digits.
    pub fn count(&self) -> String {
        let size = |coset: &Coset| {
            let ring = coset.center.ring();
            let digits = (ring.precision() - coset.precision) * ring.degree() as u32;
            arithmetic(ring).size().big_prime().pow(digits)
        };
        self.0.iter().map(size).sum::<BigUint>().to_string()
    }
}

impl Polynomial {
    /// All roots in the ring. Any polynomial will do, zero included.
    ///
    /// After the roots mod p, simple ones cost O(log a) evaluations together. Multiple ones cost one
    /// tree of divisions together, and O(a²) products each.
    pub fn roots(&self) -> Roots {
        let ring = self.ring();
        Roots::sorted(ring, digits::cosets(ring, self.buf().span(), 0))
    }

    /// [`roots`](Self::roots), unless that may take more than `max_seconds` of one core, or
    /// `max_bytes` of memory.
    ///
    /// The refusal comes at once: it rests on operation counts for the worst polynomial of this
    /// degree, never on the clock.
    pub fn roots_within(&self, max_seconds: f64, max_bytes: u64) -> Result<Roots, Error> {
        let len = self.coefficients().len();
        let seconds = cost::nanos(self.ops(), len) / 1e9;
        if seconds > max_seconds {
            return Err(Error::Limit(format!(
                "finding the roots needs about {seconds:.1} s of work, above the limit of \
                 {max_seconds} s (max-work)"
            )));
        }
        let bytes = cost::bytes(self.ops(), len);
        if bytes > max_bytes as f64 {
            return Err(Error::Limit(format!(
                "finding the roots needs about {bytes:.0} bytes, above the limit of {max_bytes} (max-memory)"
            )));
        }
        Ok(self.roots())
    }
}

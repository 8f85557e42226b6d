//! The parameters of a code, and their checks.

use crate::internal::Estimate;
use crate::{Code, Element, Error, GaloisRing, Limits, Vector};
use hensel_poly::internal::{Domain, product_bytes, product_cost};
use hensel_ring::internal::{Buf, Span, Wraps, arithmetic};
use std::collections::HashMap;

/// The most symbols in a word.
pub const MAX_LENGTH: usize = 1 << 24;

/// Where a code evaluates its messages.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Points {
    /// 1, γ, γ², …, for a γ whose order mod p is at least n.
    #[default]
    Powers,
    /// The powers of a γ of order exactly n, which divides p^ℓ − 1.
    Subgroup,
    /// Point i = 1, …, n has the base-p digits of i as its coefficients, as in secret sharing.
    Parties,
    /// Any n elements that are distinct mod p.
    Explicit(Vector),
}

/// The options of a [`Code`].
#[derive(Clone, Debug)]
#[must_use]
pub struct CodeBuilder {
    pub(crate) ring: GaloisRing,
    pub(crate) length: usize,
    pub(crate) dimension: usize,
    pub(crate) fold: usize,
    pub(crate) points: Points,
    pub(crate) gamma: Option<Element>,
    pub(crate) multipliers: Option<Vector>,
    limits: Limits,
}

fn invalid<T>(message: String) -> Result<T, Error> {
    Err(Error::InvalidCode(message))
}

pub(crate) fn check_shape(n: usize, k: usize, fold: usize) -> Result<(), Error> {
    if n > MAX_LENGTH {
        invalid(format!(
            "n is {n}, but the limit is at most 2^24 = {MAX_LENGTH}"
        ))
    } else if k == 0 || k > n {
        invalid(format!(
            "k is {k}, but it must be from 1 to n, which is {n}"
        ))
    } else if fold == 0 || !n.is_multiple_of(fold) {
        invalid(format!(
            "fold is {fold}, but it must divide n, which is {n}"
        ))
    } else {
        Ok(())
    }
}

impl CodeBuilder {
    pub(crate) fn new(ring: &GaloisRing, length: usize, dimension: usize) -> Self {
        let (ring, points, limits) = (ring.clone(), Points::Powers, Limits::default());
        Self {
            ring,
            length,
            dimension,
            fold: 1,
            points,
            gamma: None,
            multipliers: None,
            limits,
        }
    }

    /// Joins so many neighbouring symbols into each block. Above 1 the points must be powers of γ.
    pub fn fold(self, fold: usize) -> Self {
        Self { fold, ..self }
    }

    /// Chooses the points.
    pub fn points(self, points: Points) -> Self {
        Self { points, ..self }
    }

    /// Chooses γ.
    ///
    /// The default is the Teichmüller lift of the first generator of the residue field, counting
    /// elements as base-p integers, and for a subgroup its power (q − 1)/n. If q > 2^64, it comes
    /// from the first element that gives a suitable order.
    pub fn gamma(self, gamma: Element) -> Self {
        Self {
            gamma: Some(gamma),
            ..self
        }
    }

    /// Makes it a generalized code, whose symbol i is the unit `multipliers[i]` times the value.
    pub fn multipliers(self, multipliers: Vector) -> Self {
        Self {
            multipliers: Some(multipliers),
            ..self
        }
    }

    /// Sets the limits that encoding must keep to.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Checks the options and makes the code.
    pub fn build(mut self) -> Result<Code, Error> {
        check_shape(self.length, self.dimension, self.fold)?;
        self.check_room()?;
        self.limits.admit("encoding", self.encoding_cost())?;
        if let Some(multipliers) = &self.multipliers {
            let residues = self.residues("multipliers", multipliers)?;
            if let Some(index) = residues.span().zero_runs(1).first() {
                return invalid(format!(
                    "multipliers[{index}] is a multiple of p, but it must be a unit"
                ));
            }
        }
        let domain = match &self.points {
            Points::Powers | Points::Subgroup => {
                let gamma = self.checked_gamma()?;
                self.gamma = Some(Element::wrap(&self.ring, gamma.clone()));
                Domain::geometric(&self.ring, gamma, self.length)
            }
            _ if self.fold > 1 => {
                return invalid("a fold above 1 needs the default or subgroup points".into());
            }
            _ if self.gamma.is_some() => {
                return invalid("gamma goes only with the default or subgroup points".into());
            }
            Points::Parties => Domain::listed(
                &self.ring,
                arithmetic(&self.ring).from_digits(1..=self.length as u128),
            ),
            Points::Explicit(points) => {
                self.check_distinct(points)?;
                Domain::listed(&self.ring, points.buf().clone())
            }
        };
        Ok(Code::assemble(self, domain))
    }

    fn check_room(&self) -> Result<(), Error> {
        let (ring, n) = (&self.ring, self.length);
        let units = usize::try_from(arithmetic(ring).group_order()).unwrap_or(MAX_LENGTH);
        let room = units.saturating_add(matches!(self.points, Points::Explicit(_)).into());
        match n <= room {
            true => Ok(()),
            false => invalid(format!(
                "n is {n}, but {ring} has at most {room} such points that are distinct modulo {}; take a larger degree",
                ring.prime()
            )),
        }
    }

    fn encoding_cost(&self) -> Estimate {
        let (ops, n, k) = (arithmetic(&self.ring), self.length, self.dimension);
        // A subproduct tree has a product's work and a copy of the points on each level.
        let (products, copies, len) = match self.points {
            Points::Powers | Points::Subgroup => (1.0, 4.0, k),
            _ => (f64::from(n.ilog2()), 4.0 + f64::from(n.ilog2()), n),
        };
        let nanos = products * product_cost(ops, len, n) + 6.0 * n as f64 * ops.costs().pointwise;
        Estimate {
            nanos,
            bytes: copies * (n * ops.width()) as f64 + product_bytes(ops, len),
        }
    }

    fn residues(&self, name: &str, elements: &Vector) -> Result<Buf, Error> {
        self.ring.require(elements.ring())?;
        match elements.len() == self.length {
            true => Ok(arithmetic(&self.ring).residue(elements.buf())),
            false => invalid(format!(
                "there are {} {name}, but n is {}",
                elements.len(),
                self.length
            )),
        }
    }

    fn check_distinct(&self, points: &Vector) -> Result<(), Error> {
        let (residues, mut seen) = (self.residues("points", points)?, HashMap::new());
        for (index, residue) in residues.span().iter().map(Span::bytes).enumerate() {
            if let Some(earlier) = seen.insert(residue, index) {
                let prime = self.ring.prime();
                return invalid(format!(
                    "points[{earlier}] and points[{index}] are equal modulo {prime}"
                ));
            }
        }
        Ok(())
    }

    fn checked_gamma(&self) -> Result<Buf, Error> {
        let (ops, n, subgroup) = (
            arithmetic(&self.ring),
            self.length,
            self.points == Points::Subgroup,
        );
        if subgroup && (ops.group_order() % n).bits() > 0 {
            let (prime, degree) = (self.ring.prime(), self.ring.degree());
            return invalid(format!(
                "subgroup points need n to divide {prime}^{degree} - 1, but n is {n}"
            ));
        }
        let Some(gamma) = &self.gamma else {
            return Ok(if subgroup {
                ops.root_of_unity(n).expect("n divides q − 1")
            } else {
                ops.generator(n)
            });
        };
        self.ring.require(gamma.ring())?;
        if !gamma.is_unit() {
            invalid(format!(
                "gamma is a multiple of p, but it must be a unit of order at least {n}"
            ))
        } else if let Some(order) = ops.order_below(gamma.buf(), n) {
            invalid(format!(
                "gamma has order {order} modulo {}, but n is {n}",
                self.ring.prime()
            ))
        } else if subgroup && gamma.pow(n as u128) != self.ring.one() {
            invalid(format!(
                "subgroup points need a gamma of order exactly {n}, but gamma^{n} is not 1"
            ))
        } else {
            Ok(gamma.buf().clone())
        }
    }
}

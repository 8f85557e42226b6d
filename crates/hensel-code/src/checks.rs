//! Whether options describe a code, and its points if they do.

use crate::Error;
use crate::basis::Basis;
use crate::code::Code;
use crate::limits::{Estimate, Limits};
use crate::options::{MAX_LENGTH, Options, Points, check_shape, invalid};
use hensel_arith::{Buf, Span};
use hensel_dense::{Domain, product_bytes, product_cost};
use hensel_ring::internal::{Wraps, arithmetic};
use hensel_ring::{Element, Vector};
use std::collections::HashMap;

/// The largest degree that an error message suggests.
const MAX_ADVISED_DEGREE: usize = 128;

impl Options {
    /// The code, if there is one and encoding keeps to the limits.
    pub(crate) fn into_code(mut self, limits: &Limits) -> Result<Code, Error> {
        check_shape(self.length, self.dimension, self.fold)?;
        self.check_room()?;
        self.check_cyclic()?;
        if self.reversed && self.fold > 1 {
            return invalid("reversed does not go with a fold above 1".into());
        }
        self.systematic |= self.first_root.is_some();
        limits.admit("encoding", self.encoding_cost())?;
        self.check_multipliers()?;
        let basis = self.basis.as_ref().map(|basis| {
            self.ring.require(basis.ring())?;
            Basis::new(basis)
        });
        let basis = basis.transpose()?;
        let mut domain = self.domain()?;
        if self.reversed && self.first_root.is_none() {
            domain = Domain::listed(&self.ring, domain.points().reversed());
        }
        Ok(Code::assemble(self, domain, basis))
    }

    /// The points. Also fills in a default γ.
    fn domain(&mut self) -> Result<Domain, Error> {
        let ops = arithmetic(&self.ring);
        match &self.points {
            Points::Powers | Points::Subgroup => {
                let gamma = self.checked_gamma()?;
                let ratio = match self.first_root {
                    Some(_) if !self.reversed => ops.inverse(&gamma).expect("gamma is a unit"),
                    _ => gamma.clone(),
                };
                self.gamma = Some(Element::wrap(&self.ring, gamma));
                Ok(Domain::geometric(&self.ring, ratio, self.length))
            }
            _ if self.fold > 1 => {
                invalid("a fold above 1 needs the default or subgroup points".into())
            }
            _ if self.gamma.is_some() => {
                invalid("gamma goes only with the default or subgroup points".into())
            }
            Points::Parties => {
                let points = ops.from_digits(1..=self.length as u128);
                Ok(Domain::listed(&self.ring, points))
            }
            Points::Explicit(points) => {
                self.check_distinct(points)?;
                Ok(Domain::listed(&self.ring, points.buf().clone()))
            }
        }
    }

    fn check_cyclic(&self) -> Result<(), Error> {
        let rivals = [
            ("points", self.points != Points::Powers),
            ("multipliers", self.multipliers.is_some()),
            ("a fold above 1", self.fold > 1),
        ];
        match rivals.iter().find(|rival| rival.1) {
            Some((rival, _)) if self.first_root.is_some() => invalid(format!(
                "first_root makes the code cyclic, so it does not go with {rival}"
            )),
            _ => Ok(()),
        }
    }

    fn check_multipliers(&self) -> Result<(), Error> {
        let Some(multipliers) = &self.multipliers else {
            return Ok(());
        };
        let residues = self.residues("multipliers", multipliers)?;
        match residues.span().zero_runs(1).first() {
            Some(index) => invalid(format!(
                "multipliers[{index}] is a multiple of p, but it must be a unit"
            )),
            None => Ok(()),
        }
    }

    pub(crate) fn check_room(&self) -> Result<(), Error> {
        let (ring, n) = (&self.ring, self.length);
        let units = usize::try_from(arithmetic(ring).group_order()).unwrap_or(MAX_LENGTH);
        let room = units.saturating_add(matches!(self.points, Points::Explicit(_)).into());
        match n <= room {
            true => Ok(()),
            false if self.points == Points::Subgroup => invalid(self.no_subgroup()),
            false => invalid(format!(
                "n is {n}, but {ring:#} has at most {room} such points that are distinct modulo {}; take a larger degree",
                ring.wide_prime()
            )),
        }
    }

    fn encoding_cost(&self) -> Estimate {
        let ops = arithmetic(&self.ring);
        let (n, k) = (self.length, self.dimension);
        // A subproduct tree has a product's work and a copy of the points on each level.
        let (products, copies, len) = match self.points {
            Points::Powers | Points::Subgroup if !self.systematic && !self.reversed => {
                (1.0, 4.0, k)
            }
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
                let prime = self.ring.wide_prime();
                return invalid(format!(
                    "points[{earlier}] and points[{index}] are equal modulo {prime}"
                ));
            }
        }
        Ok(())
    }

    /// Why the ring has no subgroup of order n, and what would work instead.
    fn no_subgroup(&self) -> String {
        let ops = arithmetic(&self.ring);
        let (n, prime, degree) = (self.length, self.ring.wide_prime(), self.ring.degree());
        let step = usize::try_from(ops.size().big_prime() % n).expect("it is below n") as u64;
        let powers = std::iter::successors(Some(step), |power| Some(power * step % n as u64));
        let fitting = powers.take(MAX_ADVISED_DEGREE).position(|power| power == 1);
        let other_ring = match fitting {
            Some(index) => format!("take a ring of degree {}", index + 1),
            None => format!("take a prime that is 1 modulo {n}"),
        };
        format!(
            "subgroup points need n to divide {prime}^{degree} - 1, but n is {n}; {other_ring}, \
             or leave out `points` in a ring with more than {n} elements modulo p"
        )
    }

    fn checked_gamma(&self) -> Result<Buf, Error> {
        let ops = arithmetic(&self.ring);
        let n = self.length;
        let subgroup = self.points == Points::Subgroup;
        if subgroup && (ops.group_order() % n).bits() > 0 {
            return invalid(self.no_subgroup());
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
                self.ring.wide_prime()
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

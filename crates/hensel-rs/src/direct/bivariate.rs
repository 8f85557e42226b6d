//! Polynomials Q(X, Y) over the ring, and their roots Y = f(X), digit by digit.

use super::constraints::{Monomials, Samples};
use crate::johnson::check_johnson;
use crate::roth_ruckenstein::{self, taylor_shift};
use hensel_arith::{Arithmetic, Buf};
use hensel_code::plan::{Estimate, Received};
use hensel_code::{Code, Error, GaloisRing, Limits, Vector, Word};
use hensel_poly::Polynomial;
use hensel_ring::internal::{Wraps, arithmetic};
use hensel_runtime::checkpoint;

/// A polynomial Q(X, Y) over a Galois ring.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bivariate {
    ring: GaloisRing,
    coefficients: Vec<Polynomial>,
}

/// The polynomials center + p^precision·g, for all g with at most a given number of terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RootCoset {
    center: Polynomial,
    precision: u32,
    terms: usize,
}

impl RootCoset {
    /// The member whose integer coefficients are all below p^precision.
    pub fn center(&self) -> &Polynomial {
        &self.center
    }

    /// The number of digits that the members share. It is a if there is only one.
    pub fn precision(&self) -> u32 {
        self.precision
    }

    /// Whether the polynomial with these coefficients is a member.
    pub fn contains(&self, message: &Vector) -> bool {
        self.center
            .sub(&Polynomial::new(message.clone()))
            .is_ok_and(|difference| {
                let difference = difference.coefficients();
                difference.len() <= self.terms && difference.valuation() >= self.precision
            })
    }
}

impl Bivariate {
    /// From the coefficients of Y^0, Y^1, …, which are polynomials in X over `ring`.
    pub fn new(ring: &GaloisRing, mut coefficients: Vec<Polynomial>) -> Result<Self, Error> {
        coefficients
            .iter()
            .try_for_each(|coefficient| ring.require(coefficient.ring()))?;
        while coefficients
            .pop_if(|last| last.degree().is_none())
            .is_some()
        {}
        Ok(Self {
            ring: ring.clone(),
            coefficients,
        })
    }

    /// A Q that is not a multiple of p, and that has the [polynomial](Code::polynomial) of every
    /// message within the radius as a root.
    ///
    /// It vanishes at the value of each surviving symbol to the least order r that
    /// reaches the radius. Finding it is one elimination on n·r(r + 1)/2 equations over the ring.
    /// A radius beyond the Johnson bound, or above the limits, is refused.
    pub fn interpolate(
        code: &Code,
        word: &Word,
        radius: usize,
        limits: Limits,
    ) -> Result<Self, Error> {
        let ring = code.ring();
        let word = Received::new(code, word)?;
        let reach = word.reach();
        check_johnson(reach, radius)?;
        limits.admit_radius(radius, &|radius| match Monomials::new(reach, radius) {
            Some(monomials) => monomials.estimate(arithmetic(ring), reach.blocks() * reach.fold()),
            None => Estimate::ENDLESS,
        })?;
        let monomials = Monomials::new(reach, radius).expect("the radius was admitted");
        let q = monomials.interpolate(&Samples::new(code, &word));
        Self::new(
            ring,
            q.into_iter()
                .map(|entry| Polynomial::wrap(ring, entry))
                .collect(),
        )
    }

    /// The coefficients of Y^0, Y^1, …. The last is not zero.
    pub fn coefficients(&self) -> &[Polynomial] {
        &self.coefficients
    }

    /// Q(X, f(X)), which is zero exactly if f is a root.
    pub fn substitute(&self, f: &Polynomial) -> Result<Polynomial, Error> {
        self.ring.require(f.ring())?;
        let zero = Polynomial::new(Vector::zeros(&self.ring, 0));
        let step = |sum: Polynomial, coefficient| sum * f + coefficient;
        Ok(self.coefficients.iter().rev().fold(zero, step))
    }

    /// All f of at most `terms` terms with Q(X, f) = 0, as disjoint cosets. A Q of Y-degree L ≥ 1
    /// has at most L cosets, but they can have exponentially many members.
    pub fn y_roots(&self, terms: usize) -> Vec<RootCoset> {
        let q = self.coefficients.iter().map(|entry| entry.buf().clone());
        let coset = |(center, precision)| RootCoset {
            center: Polynomial::wrap(&self.ring, center),
            precision,
            terms,
        };
        let roots = root_cosets(arithmetic(&self.ring), q.collect(), terms);
        roots.into_iter().map(coset).collect()
    }
}

/// The centers and precisions of [`Bivariate::y_roots`].
pub(super) fn root_cosets(ops: &Arithmetic, q: Vec<Buf>, terms: usize) -> Vec<(Buf, u32)> {
    let field = ops.field();
    let all = ops.size().precision();
    let content = |q: &[Buf]| {
        q.iter()
            .map(|entry| ops.valuation(entry))
            .min()
            .unwrap_or(all)
    };
    // Each is Q(X, center + p^precision·Y), with its center and precision.
    let mut pending = vec![(q, ops.zeros(0), 0)];
    let mut cosets = Vec::new();
    while let Some((q, center, precision)) = pending.pop() {
        checkpoint();
        let place = content(&q);
        if place == all {
            cosets.push((center, precision));
            continue;
        }
        let lowest: Vec<Buf> = q
            .iter()
            .map(|entry| ops.digit(entry, place).trim())
            .collect();
        for digit in field_candidates(field, &lowest, terms) {
            let digit = field.convert(ops, &digit.trim());
            let next = substitute(ops, q.clone(), &digit);
            // The content rises exactly if the candidate was a root mod p.
            if content(&next) > place {
                let mut center = center.span().resized(center.len().max(digit.len()));
                ops.add_scaled(
                    center.slice_mut(..digit.len()),
                    &ops.prime_power(precision),
                    &digit,
                );
                pending.push((next, center, precision + 1));
            }
        }
    }
    cosets
}

/// Distinct polynomials, among which are the roots of a non-zero Q over a field.
fn field_candidates(field: &Arithmetic, q: &[Buf], terms: usize) -> Vec<Buf> {
    // A non-zero root divides the first non-zero coefficient, so it is no longer than that.
    let terms = terms.min(q.iter().map(Buf::len).max().unwrap_or(0));
    let weight = |(power, entry): (usize, &Buf)| entry.len() + power * terms.saturating_sub(1);
    let weighted_degree = q
        .iter()
        .enumerate()
        .filter(|(_, entry)| !entry.is_empty())
        .map(weight)
        .max();
    roth_ruckenstein::y_roots(field, q, terms, weighted_degree.unwrap_or(0))
}

/// Q(X, digit + pY).
fn substitute(ops: &Arithmetic, mut q: Vec<Buf>, digit: &Buf) -> Vec<Buf> {
    taylor_shift(ops, &mut q, digit, usize::MAX);
    let powers = (0..ops.size().precision()).map(|power| ops.prime_power(power));
    let mut q: Vec<Buf> = powers
        .zip(&q)
        .map(|(power, entry)| ops.mul(&power, entry).trim())
        .collect();
    while q.pop_if(|last| last.is_empty()).is_some() {}
    q
}

//! Multiplicative orders mod p, and the default elements of a given order.

use crate::arithmetic::Arithmetic;
use crate::buffer::Buf;
use crate::primes::prime_factors;
use crate::span::Span;
use num_bigint::BigUint;
use std::collections::HashMap;

impl Arithmetic {
    /// The order mod p of a unit, if it is below `bound`. Takes about 2√bound field products.
    pub fn order_below<'a>(&self, unit: impl Into<Span<'a>>, bound: usize) -> Option<usize> {
        let (field, unit, stride) = (self.field(), self.residue(unit), bound.isqrt() + 1);
        let small = field.powers(&unit, stride);
        // Of equal powers the last is kept, which gives the least difference.
        let exponents: HashMap<&[u8], usize> =
            small.span().iter().map(Span::bytes).zip(0..).collect();
        let large = field.powers(&field.pow(&unit, stride as u128), stride + 1);
        let meet = |i: usize| Some(i * stride - exponents.get(large.at(i).bytes())?);
        (1..=stride).find_map(meet).filter(|&order| order < bound)
    }

    /// The Teichmüller lift of the first generator of the residue field. If q > 2^64, where q − 1
    /// may be too hard to factor, of the first element whose order is at least `order`.
    pub fn generator(&self, order: usize) -> Buf {
        let field = self.field();
        let first = match u64::try_from(self.group_order()) {
            Ok(group) => {
                let primes = prime_factors(group);
                field.first(|c| field.has_order(c, group, &primes).then(|| c.clone()))
            }
            Err(_) => field.first(|c| field.order_below(c, order).is_none().then(|| c.clone())),
        };
        self.teichmuller(&field.convert(self, &first))
    }

    /// The default root of unity of this order, or `None` if the order does not divide q − 1.
    pub fn root_of_unity(&self, order: usize) -> Option<Buf> {
        let (field, group) = (self.field(), self.group_order());
        if order == 0 || &group % order != BigUint::ZERO {
            return None;
        }
        let cofactor = &group / order;
        if group.bits() <= 64 {
            return Some(self.pow_big(&self.generator(order), &cofactor));
        }
        let primes = prime_factors(order as u64);
        let root = field.first(|c| {
            Some(field.pow_big(c, &cofactor))
                .filter(|root| field.has_order(root, order as u64, &primes))
        });
        Some(self.teichmuller(&field.convert(self, &root)))
    }

    /// For an element whose order divides `order`, which has these prime factors.
    fn has_order(&self, element: &Buf, order: u64, primes: &[u64]) -> bool {
        primes
            .iter()
            .all(|prime| self.pow(element, (order / prime).into()) != self.one())
    }

    /// Tries the non-zero elements as base-p integers, from x on if there is an x.
    fn first(&self, test: impl Fn(&Buf) -> Option<Buf>) -> Buf {
        let start = match self.size().degree() {
            1 => self.one(),
            _ => self.from_coefficients(&[0, 1]),
        };
        let candidate = |step: u128| match self.size().small_prime() {
            Some(prime) if self.size().degree() > 1 => {
                self.from_digits([u128::from(prime) + step].into_iter())
            }
            // No search gets as far as a carry.
            _ => self.add(&start, &self.integer(step)),
        };
        let found = (0..).find_map(|step| test(&candidate(step)));
        found.expect("a finite field has a generator")
    }
}

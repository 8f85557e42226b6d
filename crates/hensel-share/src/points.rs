//! From the numbers of parties and secrets to their points.
//!
//! When ℓ = 1 a number is its own point. Otherwise its base-p digits are the point's coefficients.

use crate::scheme::Scheme;
use hensel_arith::{Arithmetic, Buf};
use hensel_code::Error;
use hensel_ring::Natural;
use hensel_ring::internal::{arithmetic, to_big};
use num_bigint::{BigInt, BigUint};
use std::collections::HashMap;

impl Scheme {
    /// The points at which a polynomial holds its secrets.
    pub(crate) fn secret_points(&self) -> Result<Buf, Error> {
        let ops = arithmetic(self.ring());
        let numbers = self.secret_numbers()?;
        let mut points = ops.zeros(numbers.len());
        for (index, number) in numbers.iter().enumerate() {
            let fault = || self.out_of_range("the secret's place");
            points.set(index, &point(ops, number).ok_or_else(fault)?);
        }
        Ok(points)
    }

    fn secret_numbers(&self) -> Result<Vec<BigUint>, Error> {
        let order = arithmetic(self.ring()).group_order() + 1u8;
        if order <= self.packed.into() {
            return Err(self.too_small(1));
        }
        let first = to_big(&self.secret_at);
        let number = |index: usize| match first >= index.into() {
            true => &first - index,
            false => &first + &order - index,
        };
        Ok((0..self.packed).map(number).collect())
    }

    /// The points of `parties`, which must differ mod p from each other and from those of the secrets.
    /// An error calls a party `name(index)`, and never shows its x.
    pub(crate) fn party_points(
        &self,
        parties: &[Natural],
        name: &dyn Fn(usize) -> String,
    ) -> Result<Buf, Error> {
        let ops = arithmetic(self.ring());
        let mut points = ops.zeros(parties.len());
        for (index, x) in parties.iter().enumerate() {
            let number = (BigInt::from(to_big(x)) + self.x_offset).to_biguint();
            let point = number.and_then(|number| point(ops, &number));
            let fault = || self.out_of_range(&format!("the x of {}", name(index)));
            points.set(index, &point.ok_or_else(fault)?);
        }
        let (secrets, residues) = (ops.residue(&self.secret_points()?), ops.residue(&points));
        let taken = secrets.span().iter().map(|residue| (residue.bytes(), None));
        let mut seen = HashMap::<_, Option<usize>>::from_iter(taken);
        let prime = self.ring().wide_prime();
        for (index, residue) in residues.span().iter().enumerate() {
            let fault = match seen.insert(residue.bytes(), Some(index)) {
                None => continue,
                Some(None) if parties[index] == 0 && self.x_offset == 0 && self.secret_at == 0 => {
                    format!(
                        "{} has x = 0, which is the place of the secret; if the parties count from \
                         0, give --x-offset 1, and if the secret lies elsewhere, --secret-at (in \
                         Python, x_offset= and secret_at=)",
                        name(index)
                    )
                }
                Some(None) => format!(
                    "the point of {} is the place of a secret, modulo {prime}",
                    name(index)
                ),
                Some(Some(other)) => format!(
                    "the x of {} and that of {} are equal modulo {prime}; take a ring of larger degree",
                    name(other),
                    name(index)
                ),
            };
            return Err(Error::InvalidInput(fault));
        }
        Ok(points)
    }

    /// The x of `count` parties, ascending. Their points are the first of 1, 2, 3, … that hold no
    /// secret and whose x is not negative, and the point 0 if those run out.
    pub(crate) fn first_parties(&self, count: usize) -> Result<Vec<u128>, Error> {
        let order = arithmetic(self.ring()).group_order() + 1u8;
        let as_small = |number: &BigUint| i128::try_from(number).ok();
        let secrets = self.secret_numbers()?;
        let mut taken = Vec::from_iter(secrets.iter().filter_map(|at| as_small(&(at % &order))));
        taken.sort_unstable();
        let offset = i128::from(self.x_offset);
        let numbers = (offset.max(1)..as_small(&order).unwrap_or(i128::MAX)).chain([0]);
        let free = numbers.filter(|number| taken.binary_search(number).is_err());
        let written = free.filter_map(|number| u128::try_from(number - offset).ok());
        let mut parties = Vec::from_iter(written.take(count));
        parties.sort_unstable();
        match parties.len() == count {
            true => Ok(parties),
            false => Err(self.too_small(count)),
        }
    }

    fn too_small(&self, parties: usize) -> Error {
        Error::InvalidCode(format!(
            "{:#} has too few points for the parties ({parties}) and the secrets of one polynomial \
             ({}); take a larger degree or prime",
            self.ring(),
            self.packed
        ))
    }

    fn out_of_range(&self, what: &str) -> Error {
        let ring = self.ring();
        Error::InvalidInput(format!(
            "{what} is out of range: in {ring:#} it must be at least 0 and below {}^{}{}",
            ring.wide_prime(),
            ring.degree(),
            if self.x_offset == 0 {
                ""
            } else {
                ", with the offset added"
            }
        ))
    }
}

/// The point of a number, unless that has more than ℓ digits when ℓ > 1.
fn point(ops: &Arithmetic, number: &BigUint) -> Option<Buf> {
    let (prime, degree) = (ops.size().big_prime(), ops.size().degree());
    if degree == 1 {
        return Some(ops.big_integer(number));
    }
    let mut rest = number.clone();
    let mut digits = Vec::with_capacity(degree);
    while rest.bits() > 0 && digits.len() < degree {
        digits.push(&rest % prime);
        rest /= prime;
    }
    digits.resize(degree, BigUint::ZERO);
    (rest.bits() == 0).then(|| ops.from_big_coefficients(&digits))
}

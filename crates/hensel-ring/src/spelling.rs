//! The names of rings: `GR(2^64,16)`, `GF(2^61-1)`, `Z/(2^127-1)^2`, `bls12-381`.

use crate::error::Error;
use crate::natural::digits;
use hensel_arith::is_prime;
use num_bigint::{BigInt, BigUint};

/// Prime fields by name, each as the spelling of its order. The curves give their scalar fields.
const NAMED_FIELDS: &[(&str, &str)] = &[
    ("babybear", "2^31-2^27+1"),
    ("koalabear", "2^31-2^24+1"),
    ("mersenne31", "2^31-1"),
    ("goldilocks", "2^64-2^32+1"),
    (
        "bn254",
        "0x30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001",
    ),
    (
        "bls12-381",
        "0x73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001",
    ),
    (
        "secp256k1",
        "0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141",
    ),
    (
        "p256",
        "0xffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551",
    ),
    ("ed25519", "2^252+0x14def9dea2f79cd65812631a5cf5d3ed"),
];

/// The characteristic is at most 2 to this power.
pub(crate) const MAX_BITS: u64 = 1024;
/// Longer numbers must be written as powers, since finding their roots is slow.
const MAX_DIGITS: usize = 400;
/// The same limit, for a number that is computed.
const MAX_COMPUTED_BITS: u64 = 4 * MAX_DIGITS as u64;
const MAX_NESTING: usize = 32;

pub(crate) fn characteristic_limit() -> Error {
    Error::Limit(format!(
        "the characteristic of a ring is at most 2^{MAX_BITS}"
    ))
}

/// Whether `text` is the name of one of the named fields.
pub(crate) fn is_named(text: &str) -> bool {
    let mut names = NAMED_FIELDS.iter().map(|field| field.0);
    names.any(|name| name.eq_ignore_ascii_case(text.trim()))
}

/// The usual name of the field with `prime` elements.
pub(crate) fn prime_field(prime: &BigUint) -> String {
    let has_order = |&(name, rest): &(&str, &str)| {
        let order = Reader { name, rest }.sum(0).and_then(|order| order.value());
        order.is_ok_and(|order| order.magnitude() == prime)
    };
    match NAMED_FIELDS.iter().find(|field| has_order(field)) {
        _ if prime.bits() > 16 && prime.count_ones() == prime.bits() => {
            format!("GF(2^{}-1)", prime.bits())
        }
        Some((name, _)) => name.to_string(),
        None => format!("GF({prime})"),
    }
}

/// The p, a and ℓ that a name spells. Only p is checked.
pub(crate) fn parse(name: &str) -> Result<(BigUint, u32, usize), Error> {
    let text = name.trim().to_ascii_lowercase().replace("**", "^");
    let mut reader = Reader { name, rest: &text };
    let (order, degree) = reader.ring()?;
    if !reader.rest.is_empty() {
        return Err(reader.unknown());
    }
    let (prime, exponent) = order.as_prime_power()?;
    Ok(match degree {
        Some(degree) => (prime, exponent, degree as usize),
        None => (prime, 1, exponent as usize),
    })
}

/// A number whose outermost power is not taken, since the order of a field may be huge.
struct Power {
    base: BigInt,
    exponent: u32,
}

impl From<BigInt> for Power {
    fn from(base: BigInt) -> Self {
        Self { base, exponent: 1 }
    }
}

fn too_long() -> Error {
    Error::Limit(format!(
        "a number in a ring has at most {MAX_DIGITS} digits, and the characteristic is at most \
         2^{MAX_BITS}; write a power as p^e"
    ))
}

impl Power {
    fn value(&self) -> Result<BigInt, Error> {
        let least_bits = self.base.bits().saturating_sub(1) * u64::from(self.exponent);
        match least_bits <= MAX_COMPUTED_BITS {
            true => Ok(self.base.pow(self.exponent)),
            false => Err(too_long()),
        }
    }

    fn as_prime_power(&self) -> Result<(BigUint, u32), Error> {
        let invalid =
            || Error::InvalidRing(format!("{} is not a prime or a power of one", self.base));
        if self.base.bits() > MAX_COMPUTED_BITS {
            return Err(too_long());
        }
        let mut root = self.base.to_biguint().ok_or_else(invalid)?;
        let mut exponent = self.exponent;
        let mut tried = 2;
        while root.bits() > MAX_BITS || !is_prime(&root) {
            let exact = |order: u32| {
                let lower = root.nth_root(order);
                (lower.pow(order) == root).then_some((lower, order))
            };
            let orders = (tried..root.bits() as u32).filter(|&order| is_prime(&order.into()));
            (root, tried) = match orders.into_iter().find_map(exact) {
                Some(found) => found,
                None if root.bits() > MAX_BITS => return Err(characteristic_limit()),
                None => return Err(invalid()),
            };
            exponent = exponent.saturating_mul(tried);
        }
        Ok((root, exponent))
    }
}

struct Reader<'a> {
    name: &'a str,
    /// In lower case, with no space at its start.
    rest: &'a str,
}

impl<'a> Reader<'a> {
    fn unknown(&self) -> Error {
        let shown: String = self.name.chars().take(60).collect();
        let fields = Vec::from_iter(NAMED_FIELDS.iter().map(|field| field.0)).join(", ");
        Error::InvalidRing(format!(
            "{shown:?} is not the name of a ring; write one like GR(2^64,16), GF(2^8), GF(257), \
             GF(2^61-1) or Z/2^32, or one of {fields}"
        ))
    }

    fn take(&mut self, token: &str) -> bool {
        let rest = self.rest.strip_prefix(token);
        rest.map(|rest| self.rest = rest.trim_start()).is_some()
    }

    fn expect(&mut self, token: &str) -> Result<(), Error> {
        self.take(token).then_some(()).ok_or_else(|| self.unknown())
    }

    /// The characteristic and the degree, or the order of a field and no degree.
    fn ring(&mut self) -> Result<(Power, Option<u32>), Error> {
        if self.take("z") {
            self.expect("/")?;
            let characteristic = self.sum(0)?;
            self.take("z");
            return Ok((characteristic, Some(1)));
        }
        let has_degree = self.take("gr");
        if !has_degree && !self.take("gf") {
            return Ok((self.named().ok_or_else(|| self.unknown())??, None));
        }
        self.expect("(")?;
        let order = self.sum(0)?;
        let degree = has_degree.then(|| self.expect(",").and_then(|()| self.count()));
        let degree = degree.transpose()?;
        self.expect(")")?;
        Ok((order, degree))
    }

    fn named(&mut self) -> Option<Result<Power, Error>> {
        let &(name, rest) = NAMED_FIELDS.iter().find(|field| self.take(field.0))?;
        Some(Reader { name, rest }.sum(0))
    }

    fn sum(&mut self, depth: usize) -> Result<Power, Error> {
        let mut sum = self.product(depth)?;
        loop {
            if self.take("+") {
                sum = (sum.value()? + self.product(depth)?.value()?).into();
            } else if self.take("-") {
                sum = (sum.value()? - self.product(depth)?.value()?).into();
            } else {
                return Ok(sum);
            }
        }
    }

    fn product(&mut self, depth: usize) -> Result<Power, Error> {
        let mut product = self.power(depth)?;
        while self.take("*") {
            product = (product.value()? * self.power(depth)?.value()?).into();
        }
        Ok(product)
    }

    fn power(&mut self, depth: usize) -> Result<Power, Error> {
        let mut power = if depth < MAX_NESTING && self.take("(") {
            let inside = self.sum(depth + 1)?;
            self.expect(")")?;
            inside
        } else {
            self.named().unwrap_or_else(|| Ok(self.number()?.into()))?
        };
        if self.take("^") {
            power.exponent = power.exponent.saturating_mul(self.count()?);
        }
        Ok(power)
    }

    /// The digits of the next number, and their base.
    fn digits(&mut self) -> Result<(&'a str, u32), Error> {
        let after = self
            .rest
            .trim_start_matches(|c: char| c.is_ascii_hexdigit() || c == 'x');
        let written = &self.rest[..self.rest.len() - after.len()];
        self.rest = after.trim_start();
        digits(written).ok_or_else(|| self.unknown())
    }

    fn number(&mut self) -> Result<BigInt, Error> {
        let (digits, base) = self.digits()?;
        if digits.len() > MAX_DIGITS {
            return Err(too_long());
        }
        BigInt::parse_bytes(digits.as_bytes(), base).ok_or_else(|| self.unknown())
    }

    /// An exponent or a degree. One that is too large stays too large.
    fn count(&mut self) -> Result<u32, Error> {
        let (digits, base) = self.digits()?;
        Ok(u32::from_str_radix(digits, base).unwrap_or(u32::MAX))
    }
}

//! The codes of other software and of standards, by name.

mod table;

use crate::Error;
use crate::builder::CodeBuilder;
use crate::code::Code;
use crate::options::{Options, Points, check_shape, invalid};
use hensel_arith::Buf;
use hensel_ring::internal::{Wraps, arithmetic};
use hensel_ring::{Element, GaloisRing, Natural, RingSize, Vector};
use std::fmt;
use std::str::FromStr;

use table::{Form, Nodes, Ring};
pub use table::{Preset, ShareLayout};

impl Code {
    /// The code of a preset that has one ring. For the others, see [`Preset::builder`].
    pub fn preset(preset: Preset, length: usize, dimension: usize) -> Result<Self, Error> {
        let ring = preset.ring(None)?;
        preset.builder(&ring, length, dimension)?.build()
    }
}

impl Preset {
    /// The name that it parses from.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// Whose codes these are.
    pub fn description(self) -> &'static str {
        self.0.description
    }

    /// The usual n − k, if there is one.
    pub fn parity(self) -> Option<usize> {
        self.0.sizes.map(|(length, dimension)| length - dimension)
    }

    /// The usual n, if there is one.
    pub fn length(self) -> Option<usize> {
        self.0.sizes.map(|(length, _)| length)
    }

    /// How its software writes a share, if it has a way of its own.
    pub fn share_layout(self) -> Option<ShareLayout> {
        self.0.shares
    }

    /// Whether its codes are those of secret sharing, on party points.
    pub fn is_for_shares(self) -> bool {
        self.0.form == Form::Parties
    }

    /// Whether the user chooses the size of the ring.
    pub fn needs_ring(self) -> bool {
        matches!(self.0.ring, Ring::Family { .. })
    }

    /// Its ring, with the preset's modulus. A size is refused if it is not the preset's, and is
    /// needed if the preset [has several](Self::needs_ring).
    pub fn ring(self, size: Option<RingSize>) -> Result<GaloisRing, Error> {
        let ring = match self.0.ring {
            Ring::Prime(prime) => GaloisRing::new(prime, 1, 1)?,
            Ring::Binary { degree, low_terms } => {
                GaloisRing::with_modulus(2, 1, &monic(degree, low_terms))?
            }
            Ring::Family { fields, moduli } => return self.member(size, fields, moduli),
        };
        match size {
            Some(size) if size != ring.size() => invalid(format!(
                "the preset {self} is over {ring}, but the ring is {size}"
            )),
            _ => Ok(ring),
        }
    }

    /// The ring of this size in a family of characteristic 2^a.
    fn member(
        self,
        size: Option<RingSize>,
        fields: bool,
        moduli: &[u32],
    ) -> Result<GaloisRing, Error> {
        let degree = |modulus: &u32| modulus.ilog2() as usize;
        let found = size
            .filter(|size| size.wide_prime() == 2 && (size.precision() == 1 || !fields))
            .and_then(|size| Some((size, moduli.iter().find(|m| degree(m) == size.degree())?)));
        let Some((size, modulus)) = found else {
            let (first, last) = (degree(&moduli[0]), degree(&moduli[moduli.len() - 1]));
            let family = if fields { "GF(2^m)" } else { "GR(2^a,m)" };
            let given = size.map_or(String::new(), |size| format!(", not {size}"));
            return invalid(format!(
                "the preset {self} needs a ring {family} with m from {first} to {last}{given}"
            ));
        };
        let modulus = monic(size.degree(), *modulus)
            .into_iter()
            .map(Natural::from);
        Ok(GaloisRing::builder(size)
            .modulus(&Vec::from_iter(modulus))
            .build()?)
    }

    /// Starts its code of this length and dimension over its [`ring`](Self::ring), or over one of the
    /// same size with another modulus.
    pub fn builder(
        self,
        ring: &GaloisRing,
        length: usize,
        dimension: usize,
    ) -> Result<CodeBuilder, Error> {
        self.ring(Some(ring.size()))?;
        let builder = Code::builder(ring, length, dimension);
        let numbered = |numbers: &[u8]| {
            let numbers = numbers.iter().map(|&number| number.into());
            arithmetic(ring).from_digits(numbers)
        };
        Ok(match self.0.form {
            Form::Parties => builder.points(Points::Parties),
            Form::Cyclic {
                gamma,
                first_root,
                basis,
            } => {
                let gamma = Element::wrap(ring, numbered(&[gamma]));
                let builder = builder.gamma(gamma).first_root(first_root);
                match basis {
                    Some(basis) => builder.basis(Vector::wrap(ring, numbered(basis))),
                    None => builder,
                }
            }
            Form::Systematic { nodes, cauchy } => {
                let points = points(nodes, ring, length, dimension)?;
                let builder = match cauchy {
                    true => builder.multipliers(cauchy_multipliers(ring, &points, dimension)),
                    false => builder,
                };
                let points = Points::Explicit(Vector::wrap(ring, points));
                builder.points(points).systematic(true)
            }
        })
    }
}

/// The coefficients of the monic polynomial with these bits below its degree.
fn monic(degree: usize, bits: u32) -> Vec<u128> {
    let bit = |place: usize| bits.checked_shr(place as u32).unwrap_or(0) & 1;
    (0..degree).map(bit).chain([1]).map(u128::from).collect()
}

fn points(nodes: Nodes, ring: &GaloisRing, length: usize, dimension: usize) -> Result<Buf, Error> {
    check_shape(length, dimension, 1)?;
    let listed = Options {
        points: Points::Explicit(Vector::zeros(ring, 0)),
        ..Options::new(ring, length, dimension)
    };
    listed.check_room()?;
    let ops = arithmetic(ring);
    Ok(match nodes {
        Nodes::Counting => ops.from_digits(0..length as u128),
        Nodes::ZeroThenPowers => {
            let powers = ops.powers(&ops.from_digits(2..3), length - 1);
            ops.concat([ops.zero().span(), powers.span()])
        }
    })
}

/// Each 1/∏(x_i − x_j), over j < k apart from i. They make the parity part of the systematic
/// generator matrix the Cauchy matrix 1/(x_i − x_j).
fn cauchy_multipliers(ring: &GaloisRing, points: &Buf, dimension: usize) -> Vector {
    let ops = arithmetic(ring);
    let mut products = ops.repeat(&ops.one(), points.len());
    for index in 0..dimension {
        let mut factors = ops.sub(points, &ops.repeat(points.at(index), points.len()));
        factors.set(index, &ops.one());
        products = ops.mul(&products, &factors);
    }
    let inverses = ops.inverse(&products).expect("the points are distinct");
    Vector::wrap(ring, inverses)
}

impl FromStr for Preset {
    type Err = Error;

    /// Letter case, spaces, hyphens and underscores do not count.
    fn from_str(text: &str) -> Result<Self, Error> {
        let key = |name: &str| {
            let letters = name.chars().filter(|c| !matches!(c, '-' | '_' | ' '));
            letters.collect::<String>().to_ascii_lowercase()
        };
        let wanted = key(text.trim());
        let found = Self::ALL.iter().find(|preset| key(preset.name()) == wanted);
        found.copied().ok_or_else(|| {
            let shown: String = text.chars().take(40).collect();
            let names = Vec::from_iter(Self::ALL.iter().map(|preset| preset.name())).join(", ");
            Error::InvalidCode(format!("there is no preset {shown:?}; there are {names}"))
        })
    }
}

impl fmt::Display for Preset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Preset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Preset").field(&self.name()).finish()
    }
}

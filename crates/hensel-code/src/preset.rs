//! The codes of other software and of standards, by name.

mod table;
mod vandermonde;

use crate::Error;
use crate::builder::CodeBuilder;
use crate::code::Code;
use crate::options::{Options, Points, check_shape, invalid};
use hensel_arith::Buf;
use hensel_ring::internal::{Wraps, arithmetic};
use hensel_ring::{Element, GaloisRing, Natural, RingBuilder, RingSize, Vector};
use std::fmt;
use std::str::FromStr;

use table::{Form, Nodes, PENTANOMIALS, Ring};
pub use table::{Frames, Preset, ShareLayout};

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
        self.0.parity
    }

    /// The usual n, if there is one.
    pub fn length(self) -> Option<usize> {
        self.0.length
    }

    /// How its words lie in a stream, if it says so.
    #[doc(hidden)]
    pub fn frames(self) -> Option<&'static Frames> {
        self.0.frames.as_ref()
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
        matches!(self.0.ring, Ring::Family { .. } | Ring::Any)
    }

    /// Its ring, with the preset's modulus. A size is refused if it is not the preset's, and is
    /// needed if the preset [has several](Self::needs_ring).
    pub fn ring(self, size: Option<RingSize>) -> Result<GaloisRing, Error> {
        Ok(self.ring_builder(size)?.1.build()?)
    }

    /// The field that its software takes for a secret or a share of `bytes` bytes, or `None` if the
    /// field does not depend on that.
    #[doc(hidden)]
    pub fn ring_size_for_shares(self, bytes: usize) -> Result<Option<RingSize>, Error> {
        let degree = match self.0.ring {
            Ring::Pentanomial { only: None } if !(1..=PENTANOMIALS.len()).contains(&bytes) => {
                return invalid(format!(
                    "the preset {self} takes secrets and shares of 1 to {} bytes, not {bytes}",
                    PENTANOMIALS.len()
                ));
            }
            Ring::Pentanomial { only } if only.is_none_or(|only| only.contains(&bytes)) => {
                8 * bytes
            }
            _ => return Ok(None),
        };
        Ok(Some(RingSize::new(2, 1, degree)?))
    }

    /// Checks the size that the user gave, or supplies one, and adds the preset's modulus.
    pub(crate) fn ring_builder(
        self,
        given: Option<RingSize>,
    ) -> Result<(RingSize, RingBuilder), Error> {
        let other = || given.map_or(String::new(), |size| format!(", not {size:#}"));
        let refuse = |wanted: &str| invalid(format!("the preset {self} needs {wanted}{}", other()));
        let size = match (self.0.ring, given) {
            (Ring::Prime(prime), _) => RingSize::new(prime, 1, 1)?,
            (Ring::Binary(modulus), _) => RingSize::new(2, 1, modulus.ilog2() as usize)?,
            (Ring::Pentanomial { only }, None) => {
                RingSize::new(2, 1, 8 * only.map_or(1, |only| only[0]))?
            }
            (Ring::Any, None) => return refuse("a ring, such as GF(2^127-1)"),
            // No family has this member, so it is refused below.
            (Ring::Family { .. }, None) => RingSize::new(2, 1, 1)?,
            (_, Some(size)) => size,
        };
        let (degree, is_even) = (size.degree(), size.wide_prime() == 2);
        let is_binary = is_even && size.precision() == 1;
        let modulus = match self.0.ring {
            _ if given.is_some_and(|given| given != size) => {
                return invalid(format!("the preset {self} is over {size:#}{}", other()));
            }
            Ring::Prime(_) | Ring::Any => return Ok((size, GaloisRing::builder(size))),
            Ring::Binary(modulus) => modulus,
            Ring::Pentanomial { only } => {
                let bytes = degree / 8;
                let is_listed =
                    only.map_or(bytes <= PENTANOMIALS.len(), |only| only.contains(&bytes));
                match only {
                    _ if is_binary && degree % 8 == 0 && is_listed => PENTANOMIALS[bytes - 1],
                    None => return refuse("a ring GF(2^m) with m a multiple of 8"),
                    Some(only) => {
                        let fields = only.iter().map(|bytes| format!("GF(2^{})", 8 * bytes));
                        return refuse(&Vec::from_iter(fields).join(" or "));
                    }
                }
            }
            Ring::Family { fields, moduli } => {
                let (first, last) = (moduli[0].ilog2(), moduli[moduli.len() - 1].ilog2());
                let family = if fields { "GF(2^m)" } else { "GR(2^a,m)" };
                match moduli.get(degree.wrapping_sub(first as usize)) {
                    Some(&modulus) if is_binary || (is_even && !fields) => modulus,
                    _ => return refuse(&format!("a ring {family} with m from {first} to {last}")),
                }
            }
        };
        let bit = |place: usize| modulus.checked_shr(place as u32).unwrap_or(0) & 1;
        let monic = (0..degree).map(bit).chain([1]);
        let monic = Vec::from_iter(monic.map(|bit| Natural::from(u64::from(bit))));
        Ok((size, GaloisRing::builder(size).modulus(&monic)))
    }

    /// Starts its code of this length and dimension over its [`ring`](Self::ring), or over one of the
    /// same size with another modulus.
    pub fn builder(
        self,
        ring: &GaloisRing,
        length: usize,
        dimension: usize,
    ) -> Result<CodeBuilder, Error> {
        drop(self.ring_builder(Some(ring.size()))?);
        let builder = Code::builder(ring, length, dimension).reversed(self.0.reversed);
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
                let exception = self
                    .0
                    .first_roots
                    .iter()
                    .find(|(parity, _)| dimension.saturating_add(*parity) == length);
                let first_root = exception.map_or(first_root, |&(_, root)| root);
                let gamma = Element::wrap(ring, numbered(&[gamma]));
                let builder = builder.gamma(gamma).first_root(first_root);
                match basis {
                    Some(basis) => builder.basis(Vector::wrap(ring, numbered(basis))),
                    None => builder,
                }
            }
            Form::Systematic { nodes, cauchy } => {
                let points = points(nodes, ring, length, dimension)?;
                // These multipliers make the parity part of the generator matrix 1/(x_i − x_j).
                let multipliers =
                    || vandermonde::inverse_gap_products(arithmetic(ring), &points, dimension);
                let multipliers = cauchy.then(multipliers);
                systematic(builder, ring, points, multipliers)
            }
            Form::Vandermonde => {
                check_sizes(ring, length, dimension)?;
                let (points, multipliers) =
                    vandermonde::points_and_multipliers(arithmetic(ring), length, dimension)?;
                systematic(builder, ring, points, Some(multipliers))
            }
        })
    }
}

fn systematic(
    builder: CodeBuilder,
    ring: &GaloisRing,
    points: Buf,
    multipliers: Option<Buf>,
) -> CodeBuilder {
    let builder = builder
        .points(Points::Explicit(Vector::wrap(ring, points)))
        .systematic(true);
    match multipliers {
        Some(multipliers) => builder.multipliers(Vector::wrap(ring, multipliers)),
        None => builder,
    }
}

/// Refuses sizes that no code on listed points has.
fn check_sizes(ring: &GaloisRing, length: usize, dimension: usize) -> Result<(), Error> {
    check_shape(length, dimension, 1)?;
    let listed = Options {
        points: Points::Explicit(Vector::zeros(ring, 0)),
        ..Options::new(ring, length, dimension)
    };
    listed.check_room()
}

fn points(nodes: Nodes, ring: &GaloisRing, length: usize, dimension: usize) -> Result<Buf, Error> {
    check_sizes(ring, length, dimension)?;
    let ops = arithmetic(ring);
    Ok(match nodes {
        Nodes::Counting => ops.from_digits(0..length as u128),
        Nodes::ZeroThenPowers => {
            let powers = ops.powers(&ops.from_digits(2..3), length - 1);
            ops.concat([ops.zero().span(), powers.span()])
        }
    })
}

impl FromStr for Preset {
    type Err = Error;

    /// Letter case, spaces, dots, hyphens and underscores do not count.
    fn from_str(text: &str) -> Result<Self, Error> {
        let key = |name: &str| {
            let letters = name.chars().filter(|c| !matches!(c, '-' | '_' | ' ' | '.'));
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

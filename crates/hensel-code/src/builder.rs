//! The ways to make a code.

use crate::Error;
use crate::code::Code;
use crate::limits::Limits;
use crate::options::{Options, Points, invalid};
use hensel_ring::{Element, GaloisRing, Vector};

/// The options of a [`Code`].
#[derive(Clone, Debug)]
#[must_use]
pub struct CodeBuilder {
    pub(crate) options: Options,
    limits: Limits,
}

impl Code {
    /// The Reed–Solomon code of this length and dimension on the default points.
    pub fn new(ring: &GaloisRing, length: usize, dimension: usize) -> Result<Self, Error> {
        Self::builder(ring, length, dimension).build()
    }

    /// Starts a code with other points, a fold, multipliers, or in systematic or cyclic form.
    pub fn builder(ring: &GaloisRing, length: usize, dimension: usize) -> CodeBuilder {
        CodeBuilder {
            options: Options::new(ring, length, dimension),
            limits: Limits::default(),
        }
    }

    /// The cyclic code with the same roots and a smaller length. Its words are those of this code
    /// that start with zeros, or end with them if it is reversed, without the zeros.
    pub fn shortened(&self, length: usize) -> Result<Self, Error> {
        let (n, parity) = (self.length(), self.parity());
        if self.first_root().is_none() {
            return invalid("only a cyclic code, with a first_root, can be shortened".into());
        }
        if length <= parity || length > n {
            return invalid(format!(
                "a shortened word has {length} symbols, but it needs more than the {parity} of parity, and at most {n}"
            ));
        }
        let options = Options {
            length,
            dimension: length - parity,
            ..self.options().clone()
        };
        options.into_code(&Limits::NONE)
    }
}

impl CodeBuilder {
    /// Joins `fold` neighbouring symbols into each block. Above 1 the points must be powers of γ.
    pub fn fold(mut self, fold: usize) -> Self {
        self.options.fold = fold;
        self
    }

    /// Chooses the points.
    pub fn points(mut self, points: Points) -> Self {
        self.options.points = points;
        self
    }

    /// Chooses γ.
    ///
    /// The default is the Teichmüller lift of the first generator of the residue field, counting
    /// elements as base-p integers, and for a subgroup its power (q − 1)/n. If q > 2^64, it comes
    /// from the first element that gives a suitable order.
    pub fn gamma(mut self, gamma: Element) -> Self {
        self.options.gamma = Some(gamma);
        self
    }

    /// Makes it a generalized code, whose symbol i is the unit `multipliers[i]` times the value.
    pub fn multipliers(mut self, multipliers: Vector) -> Self {
        self.options.multipliers = Some(multipliers);
        self
    }

    /// Whether a message is the first k symbols of its codeword, in place of the coefficients of
    /// its polynomial. The codewords are the same either way.
    pub fn systematic(mut self, systematic: bool) -> Self {
        self.options.systematic = systematic;
        self
    }

    /// Makes it the cyclic code of most software and standards. Read with its first symbol as the
    /// highest coefficient, a codeword vanishes at γ^b, …, γ^(b + n − k − 1), for b = `first_root`.
    ///
    /// The code is then systematic, and shortened if n is below the order of γ. It takes no points,
    /// multipliers or fold.
    pub fn first_root(mut self, first_root: u64) -> Self {
        self.options.first_root = Some(first_root);
        self
    }

    /// Turns every word back to front, for software that sends the lowest coefficient first.
    ///
    /// A systematic message is then the last k symbols, in the order in which they stand. Listed
    /// points and multipliers are given as for the code that is not reversed. It takes no fold.
    pub fn reversed(mut self, reversed: bool) -> Self {
        self.options.reversed = reversed;
        self
    }

    /// Over GF(2^ℓ), lets bit j of each symbol of a word or message stand for `basis[j]`.
    pub fn basis(mut self, basis: Vector) -> Self {
        self.options.basis = Some(basis);
        self
    }

    /// Sets the limits that encoding must keep to.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Checks the options and makes the code.
    pub fn build(self) -> Result<Code, Error> {
        self.options.into_code(&self.limits)
    }
}

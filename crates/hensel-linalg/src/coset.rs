//! Translates of submodules, and their members one by one.

use crate::error::Error;
use crate::matrix::Matrix;
use crate::submodule::Submodule;
use hensel_ring::Vector;
use hensel_ring::internal::{Wraps, arithmetic};
use std::iter::FusedIterator;

/// One vector plus a submodule, such as the solutions of A·x = b.
#[derive(Clone, Debug)]
pub struct Coset {
    offset: Vector,
    module: Submodule,
}

impl Coset {
    /// From an offset and a module of the same ring and length.
    pub fn new(offset: Vector, module: Submodule) -> Result<Self, Error> {
        module.require_shape(&offset, "the offset")?;
        Ok(Self { offset, module })
    }

    /// One member.
    pub fn offset(&self) -> &Vector {
        &self.offset
    }

    /// The differences of members.
    pub fn module(&self) -> &Submodule {
        &self.module
    }

    /// Whether `vector` is a member.
    pub fn contains(&self, vector: &Vector) -> Result<bool, Error> {
        self.module.contains(&vector.sub(&self.offset)?)
    }

    /// Each member once, computed when it is asked for. There can be far too many to collect.
    pub fn iter(&self) -> Members {
        let size = arithmetic(self.offset.ring()).size();
        let largest = |&valuation: &u32| {
            let count = size.big_prime().pow(size.precision() - valuation);
            // No iteration gets as far as a weight that does not fit.
            std::iter::repeat_n(
                u128::try_from(count - 1u32).unwrap_or(u128::MAX),
                size.degree(),
            )
        };
        let largest: Vec<u128> = self.module.valuations().iter().flat_map(largest).collect();
        Members {
            offset: self.offset.clone(),
            generators: self.module.generators(),
            weights: Some(vec![0; largest.len()]),
            largest,
        }
    }
}

impl IntoIterator for &Coset {
    type Item = Vector;
    type IntoIter = Members;

    fn into_iter(self) -> Members {
        self.iter()
    }
}

/// The members of a [`Coset`].
#[derive(Clone, Debug)]
pub struct Members {
    offset: Vector,
    generators: Matrix,
    /// The ℓ coefficients of the weight of each generator in the next member.
    weights: Option<Vec<u128>>,
    /// p^(a − v) − 1 for each of them: greater weights would repeat a member.
    largest: Vec<u128>,
}

impl Iterator for Members {
    type Item = Vector;

    fn next(&mut self) -> Option<Vector> {
        let ops = self.generators.ops();
        let weights = self.weights.as_mut()?;
        let mut member = self.offset.buf().clone();
        let elements = ops.from_coefficients(weights);
        ops.add_combination(member.span_mut(), elements.span(), self.generators.span());
        match weights
            .iter()
            .zip(&self.largest)
            .position(|(weight, largest)| weight < largest)
        {
            Some(place) => {
                weights[..place].fill(0);
                weights[place] += 1;
            }
            None => self.weights = None,
        }
        Some(Vector::wrap(self.offset.ring(), member))
    }
}

impl FusedIterator for Members {}

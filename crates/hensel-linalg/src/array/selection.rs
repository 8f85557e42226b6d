//! Reading and replacing part of an array.

use super::walk::{Axis, Walk};
use super::{Array, checked_size};
use crate::error::Error;
use hensel_ring::internal::span_mut;

/// Which indices along one axis to take.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Selection {
    /// Every index.
    All,
    /// One index. The result lacks this axis.
    At(usize),
    /// `count` indices that are evenly spaced.
    Range {
        /// The first index.
        start: usize,
        /// What is added to get the next one.
        step: isize,
        /// How many there are.
        count: usize,
    },
    /// These indices, in this order. They may repeat.
    List(Vec<usize>),
}

impl Array {
    /// A copy of the selected elements. Axes after the last selection are taken whole.
    pub fn select(&self, selections: &[Selection]) -> Result<Self, Error> {
        self.gather(self.walk(selections)?)
    }

    /// Replaces the selected elements with `values`, which are broadcast to their shape.
    pub fn assign(&mut self, selections: &[Selection], values: &Self) -> Result<(), Error> {
        self.ring().require(values.ring())?;
        let walk = self.walk(selections)?;
        checked_size(self.ring(), &walk.shape())?;
        let values = values.broadcast_to(&walk.shape())?;
        span_mut(&mut self.elements).scatter(walk.places(), values.span());
        Ok(())
    }

    fn walk(&self, selections: &[Selection]) -> Result<Walk, Error> {
        if let Some(last) = selections.len().checked_sub(1) {
            self.require_axis(last)?;
        }
        let mut first = 0;
        let mut axes = Vec::new();
        for (axis, (&len, stride)) in self.shape.iter().zip(self.strides()).enumerate() {
            let offset = |index: i128| match (0..len as i128).contains(&index) {
                true => Ok(index as usize * stride),
                false => Err(Error::Shape(format!(
                    "index {index} is outside axis {axis}, which has length {len}"
                ))),
            };
            match *selections.get(axis).unwrap_or(&Selection::All) {
                Selection::All => axes.push(Axis::strided(len, stride)),
                Selection::At(index) => first += offset(index as i128)?,
                Selection::Range { start, step, count } => {
                    if count > 0 {
                        first += offset(start as i128)?;
                        offset(start as i128 + step as i128 * (count - 1) as i128)?;
                    }
                    axes.push(Axis::strided(count, stride.wrapping_mul(step as usize)));
                }
                Selection::List(ref indices) => {
                    let offsets = indices.iter().map(|&index| offset(index as i128));
                    axes.push(Axis::Listed(offsets.collect::<Result<_, _>>()?));
                }
            }
        }
        Ok(Walk::new(first, axes))
    }
}

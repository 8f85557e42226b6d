//! Sums and products of arrays. Each is a few calls of the kernels on long runs of elements.

use super::{Array, checked_size, common_shape};
use crate::error::Error;
use hensel_arith::{Buf, Span, SpanMut};
use hensel_dense::matrix_product;
use hensel_ring::internal::Wraps;
use hensel_ring::{Error as RingError, Vector};
use num_bigint::BigUint;
use std::borrow::Cow;

impl Array {
    /// The sums of corresponding elements.
    pub fn add(&self, other: &Self) -> Result<Self, Error> {
        self.pairwise(other, Vector::add)
    }

    /// The differences of corresponding elements.
    pub fn sub(&self, other: &Self) -> Result<Self, Error> {
        self.pairwise(other, Vector::sub)
    }

    /// The products of corresponding elements.
    pub fn mul(&self, other: &Self) -> Result<Self, Error> {
        // One factor for all the elements has a faster kernel, and need not be repeated.
        for (factor, rest) in [(self, other), (other, self)] {
            if let (1, Some(element)) = (factor.elements.len(), factor.elements.get(0)) {
                let shape = common_shape(&self.shape, &other.shape)?;
                return Self::new(&shape, rest.elements.scale(&element)?);
            }
        }
        self.pairwise(other, Vector::mul)
    }

    /// The negative of each element.
    pub fn neg(&self) -> Self {
        self.with_elements(self.elements.neg())
    }

    /// The inverse of each element, if all are units. Costs one inversion, and three products each.
    pub fn inverses(&self) -> Result<Self, Error> {
        Ok(self.with_elements(self.elements.inverses()?))
    }

    /// A power of each element; 0^0 is 1. The exponent has any size, and is given as its 64-bit
    /// limbs, lowest first: `pow(&[3])` cubes.
    pub fn pow(&self, exponent: &[u64]) -> Self {
        let bytes = Vec::from_iter(exponent.iter().flat_map(|limb| limb.to_le_bytes()));
        let exponent = BigUint::from_bytes_le(&bytes);
        let powers = self.ops().pow_big(self.span(), &exponent);
        self.with_shape(self.shape.clone(), powers)
    }

    /// The sums along `axis`, which the result lacks.
    pub fn sum(&self, axis: usize) -> Result<Self, Error> {
        let ops = self.ops();
        self.combine_along(axis, ops.zero(), |sums, terms| ops.add_assign(sums, terms))
    }

    /// The products along `axis`, which the result lacks.
    pub fn product(&self, axis: usize) -> Result<Self, Error> {
        let ops = self.ops();
        self.combine_along(axis, ops.one(), |mut products, factors| {
            let both = ops.mul(products.span(), factors);
            products.copy_from(&both);
        })
    }

    /// The matrix product, by the rules of NumPy's `matmul`.
    ///
    /// The last two axes hold the matrices, and the axes before them are broadcast. An array with one
    /// axis is a row on the left and a column on the right, and the result lacks that axis.
    pub fn matmul(&self, other: &Self) -> Result<Self, Error> {
        self.ring().require(other.ring())?;
        let mismatch = || {
            Error::Shape(format!(
                "arrays of shapes {:?} and {:?} have no matrix product",
                self.shape, other.shape
            ))
        };
        let (left_stack, rows, inner) = match self.shape[..] {
            [] => return Err(mismatch()),
            [inner] => (&[][..], None, inner),
            [ref stack @ .., rows, inner] => (stack, Some(rows), inner),
        };
        let (right_stack, columns) = match other.shape[..] {
            [len] if len == inner => (&[][..], None),
            [ref stack @ .., len, columns] if len == inner => (stack, Some(columns)),
            _ => return Err(mismatch()),
        };
        let stack = common_shape(left_stack, right_stack).map_err(|_| mismatch())?;
        let shape = [&stack, rows.as_slice(), columns.as_slice()].concat();
        if checked_size(self.ring(), &shape)? == 0 {
            return Self::zeros(self.ring(), &shape);
        }
        let left = self.spread(&[&stack, rows.as_slice(), &[inner]].concat())?;
        let right = other.spread(&[&stack[..], &[inner], columns.as_slice()].concat())?;
        let (rows, columns) = (rows.unwrap_or(1), columns.unwrap_or(1));
        let product = |index: usize| {
            let run = |len: usize| index * len..(index + 1) * len;
            let left = left.buf().slice(run(rows * inner));
            let right = right.buf().slice(run(inner * columns));
            matrix_product(self.ops(), left, right, [rows, inner, columns])
        };
        let elements = match stack.iter().product() {
            1 => product(0),
            count => {
                let mut all = self.ops().zeros(count * rows * columns);
                (0..count).for_each(|index| all.set(index * rows * columns, &product(index)));
                all
            }
        };
        Ok(self.with_shape(shape, elements))
    }

    fn pairwise(
        &self,
        other: &Self,
        operation: fn(&Vector, &Vector) -> Result<Vector, RingError>,
    ) -> Result<Self, Error> {
        self.ring().require(other.ring())?;
        let shape = common_shape(&self.shape, &other.shape)?;
        let (left, right) = (self.spread(&shape)?, other.spread(&shape)?);
        Self::new(&shape, operation(&left, &right)?)
    }

    /// The elements after broadcasting to `shape`, with no copy if none has to be repeated.
    fn spread(&self, shape: &[usize]) -> Result<Cow<'_, Vector>, Error> {
        Ok(
            match checked_size(self.ring(), shape)? == self.elements.len() {
                true => Cow::Borrowed(&self.elements),
                false => Cow::Owned(self.broadcast_to(shape)?.elements),
            },
        )
    }

    /// Moves `axis` to the front, and combines the second half of the rows into the first until one
    /// row is left. `neutral` is the result for no rows.
    fn combine_along(
        &self,
        axis: usize,
        neutral: Buf,
        combine: impl Fn(SpanMut<'_>, Span<'_>),
    ) -> Result<Self, Error> {
        self.require_axis(axis)?;
        let mut shape = self.shape.clone();
        let mut rows = shape.remove(axis);
        let row_len = shape.iter().product();
        if rows == 0 {
            return Ok(self.with_shape(shape, self.ops().repeat(&neutral, row_len)));
        }
        let mut axes = Vec::from_iter(0..self.shape.len());
        axes[..=axis].rotate_right(1);
        let mut all = match axis {
            0 => self.span().to_buf(),
            _ => self.transpose(&axes)?.elements.into_buf(),
        };
        while rows > 1 {
            let kept = rows.div_ceil(2);
            let (low, high) = all.slice_mut(..rows * row_len).split_at(kept * row_len);
            combine(low.into_slice(..high.len()), high.span());
            rows = kept;
        }
        Ok(self.with_shape(shape, all.slice(..row_len).to_buf()))
    }
}

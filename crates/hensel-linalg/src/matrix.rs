//! Dense matrices, with their sums and products.

use crate::error::Error;
use hensel_arith::{Arithmetic, Buf, Span};
use hensel_dense::{matrix_product, transpose, unit_columns};
use hensel_ring::internal::{Wraps, arithmetic};
use hensel_ring::{Element, GaloisRing, Vector};
use std::fmt;

const MAX_SIDE: usize = 1 << 26;
pub(crate) const MAX_BYTES: u128 = 4 << 30;

/// A dense matrix over a [`GaloisRing`].
///
/// The operators `+`, `-` and `*` take values or references. They panic if rings or shapes do not
/// match; the methods return those errors.
///
/// It has at most 2^26 rows, 2^26 columns and 4 GiB of entries. An operation that needs a larger
/// one is refused with [`Error::Limit`].
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Matrix {
    rows: usize,
    columns: usize,
    entries: Vector,
}

impl Matrix {
    /// From its entries, row after row.
    pub fn new(rows: usize, columns: usize, entries: Vector) -> Result<Self, Error> {
        require_size(entries.ring(), rows, columns)?;
        if entries.len() != rows * columns {
            return Err(Error::Shape(format!(
                "a {rows} × {columns} matrix has {} entries, but {} were given",
                rows * columns,
                entries.len()
            )));
        }
        Ok(Self {
            rows,
            columns,
            entries,
        })
    }

    /// From rows of `columns` elements of `ring` each.
    pub fn from_rows(ring: &GaloisRing, columns: usize, rows: &[Vector]) -> Result<Self, Error> {
        require_size(ring, rows.len(), columns)?;
        for (index, row) in rows.iter().enumerate() {
            require_vector(ring, row, columns, format_args!("row {index}"))?;
        }
        let entries = arithmetic(ring).concat(rows.iter().map(|row| row.buf().span()));
        Ok(Self::wrap(ring, rows.len(), columns, entries))
    }

    /// The zero matrix.
    pub fn zeros(ring: &GaloisRing, rows: usize, columns: usize) -> Result<Self, Error> {
        require_size(ring, rows, columns)?;
        Self::new(rows, columns, Vector::zeros(ring, rows * columns))
    }

    /// The identity matrix.
    pub fn identity(ring: &GaloisRing, size: usize) -> Result<Self, Error> {
        require_size(ring, size, size)?;
        let entries = unit_columns(arithmetic(ring), size, 0..size);
        Ok(Self::wrap(ring, size, size, entries))
    }

    /// The ring of the entries.
    pub fn ring(&self) -> &GaloisRing {
        self.entries.ring()
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The entries, row after row.
    pub fn entries(&self) -> &Vector {
        &self.entries
    }

    /// One entry.
    pub fn get(&self, row: usize, column: usize) -> Option<Element> {
        self.entries.get(self.index(row, column)?)
    }

    /// Replaces one entry.
    pub fn set(&mut self, row: usize, column: usize, entry: &Element) -> Result<(), Error> {
        let index = self.index(row, column).ok_or_else(|| {
            Error::Shape(format!(
                "a {} matrix has no entry ({row}, {column})",
                self.shape()
            ))
        })?;
        Ok(self.entries.set(index, entry)?)
    }

    /// One row.
    pub fn row(&self, index: usize) -> Option<Vector> {
        (index < self.rows).then(|| Vector::wrap(self.ring(), self.bare_row(index).to_buf()))
    }

    /// One column.
    pub fn column(&self, index: usize) -> Option<Vector> {
        let places = (0..self.rows).map(|row| row * self.columns + index);
        (index < self.columns).then(|| Vector::wrap(self.ring(), self.span().gather(places)))
    }

    /// The rows as columns.
    pub fn transpose(&self) -> Self {
        let entries = transpose(self.span(), self.rows);
        Self::wrap(self.ring(), self.columns, self.rows, entries)
    }

    /// The sum.
    pub fn add(&self, other: &Self) -> Result<Self, Error> {
        Self::new(
            self.rows,
            self.columns,
            self.entries.add(self.partner(other)?)?,
        )
    }

    /// The difference.
    pub fn sub(&self, other: &Self) -> Result<Self, Error> {
        Self::new(
            self.rows,
            self.columns,
            self.entries.sub(self.partner(other)?)?,
        )
    }

    /// The negative.
    pub fn neg(&self) -> Self {
        Self::wrap(
            self.ring(),
            self.rows,
            self.columns,
            self.ops().neg(self.span()),
        )
    }

    /// Each entry times `factor`.
    pub fn scale(&self, factor: &Element) -> Result<Self, Error> {
        Self::new(self.rows, self.columns, self.entries.scale(factor)?)
    }

    /// The product, by the schoolbook method.
    pub fn mul(&self, other: &Self) -> Result<Self, Error> {
        self.ring().require(other.ring())?;
        if self.columns != other.rows {
            return Err(Error::Shape(format!(
                "a {} matrix cannot multiply a {} matrix",
                self.shape(),
                other.shape()
            )));
        }
        require_size(self.ring(), self.rows, other.columns)?;
        let shape = [self.rows, self.columns, other.columns];
        let entries = matrix_product(self.ops(), self.span(), other.span(), shape);
        Ok(Self::wrap(self.ring(), self.rows, other.columns, entries))
    }

    /// The product with a column vector.
    pub fn mul_vector(&self, vector: &Vector) -> Result<Vector, Error> {
        require_vector(self.ring(), vector, self.columns, "the vector")?;
        let shape = [self.rows, self.columns, 1];
        let image = matrix_product(self.ops(), self.span(), vector.buf().span(), shape);
        Ok(Vector::wrap(self.ring(), image))
    }

    pub(crate) fn wrap(ring: &GaloisRing, rows: usize, columns: usize, entries: Buf) -> Self {
        debug_assert_eq!(entries.len(), rows * columns);
        let entries = Vector::wrap(ring, entries);
        Self {
            rows,
            columns,
            entries,
        }
    }

    pub(crate) fn into_entries(self) -> Vector {
        self.entries
    }

    pub(crate) fn ops(&self) -> &Arithmetic {
        arithmetic(self.ring())
    }

    pub(crate) fn span(&self) -> Span<'_> {
        self.entries.buf().span()
    }

    pub(crate) fn bare_row(&self, index: usize) -> Span<'_> {
        self.span()
            .slice(index * self.columns..(index + 1) * self.columns)
    }

    pub(crate) fn shape(&self) -> String {
        format!("{} × {}", self.rows, self.columns)
    }

    fn index(&self, row: usize, column: usize) -> Option<usize> {
        (row < self.rows && column < self.columns).then(|| row * self.columns + column)
    }

    fn partner<'a>(&self, other: &'a Self) -> Result<&'a Vector, Error> {
        match (self.rows, self.columns) == (other.rows, other.columns) {
            true => Ok(&other.entries),
            false => Err(Error::Shape(format!(
                "a {} matrix and a {} matrix were paired",
                self.shape(),
                other.shape()
            ))),
        }
    }
}

/// As `[[1, 2], [3, 4]]`.
impl fmt::Display for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = (0..self.rows).filter_map(|index| self.row(index));
        write!(
            f,
            "[{}]",
            Vec::from_iter(rows.map(|row| row.to_string())).join(", ")
        )
    }
}

impl fmt::Debug for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = (0..self.rows).filter_map(|index| self.row(index));
        f.debug_list().entries(rows).finish()
    }
}

pub(crate) fn require_size(ring: &GaloisRing, rows: usize, columns: usize) -> Result<(), Error> {
    let bytes = || rows as u128 * columns as u128 * arithmetic(ring).width() as u128;
    match rows.max(columns) <= MAX_SIDE && bytes() <= MAX_BYTES {
        true => Ok(()),
        false => Err(Error::Limit(format!(
            "a {rows} × {columns} matrix over {ring} is too large: \
             the limits are 2^26 rows, 2^26 columns and 4 GiB"
        ))),
    }
}

pub(crate) fn require_vector(
    ring: &GaloisRing,
    vector: &Vector,
    len: usize,
    name: impl fmt::Display,
) -> Result<(), Error> {
    ring.require(vector.ring())?;
    match vector.len() {
        given if given == len => Ok(()),
        given => Err(Error::Shape(format!(
            "{name} has {given} elements, but needs {len}"
        ))),
    }
}

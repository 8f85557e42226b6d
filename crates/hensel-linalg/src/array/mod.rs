//! Arrays with any number of axes, shaped and indexed as NumPy's are.

mod arithmetic;
mod digits;
mod selection;
mod walk;

pub use selection::Selection;

use crate::error::Error;
use crate::matrix::{MAX_BYTES, Matrix};
use hensel_arith::{Arithmetic, Buf, Span};
use hensel_ring::internal::{Wraps, arithmetic};
use hensel_ring::{Element, GaloisRing, RandomStream, Vector};
use walk::{Axis, Walk};

const MAX_AXES: usize = 32;

/// An array of elements of one [`GaloisRing`], with the last index changing fastest.
///
/// Arithmetic works on corresponding elements, and broadcasts as NumPy does: shapes are aligned at
/// their last axes, and an axis of length 1 is repeated to match the other array's.
///
/// An array has at most 32 axes and 4 GiB of elements. An operation that needs a larger one is
/// refused with [`Error::Limit`].
///
/// ```
/// use hensel_linalg::{Array, GaloisRing, Vector};
///
/// let ring: GaloisRing = "Z/8".parse()?;
/// let table = Array::new(&[2, 3], Vector::from_u64s(&ring, &[1, 2, 3, 4, 5, 6])?)?;
/// let row = Array::from(Vector::from_u64s(&ring, &[1, 0, 2])?);
/// assert_eq!(table.mul(&row)?.elements().coefficients(), [1, 0, 6, 4, 0, 4]);
/// assert_eq!(table.mul(&row)?.sum(1)?, table.matmul(&row)?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Array {
    shape: Vec<usize>,
    elements: Vector,
}

impl Array {
    /// From the length of each axis, and the elements in order.
    pub fn new(shape: &[usize], elements: Vector) -> Result<Self, Error> {
        let size = checked_size(elements.ring(), shape)?;
        if size != elements.len() {
            return Err(Error::Shape(format!(
                "an array of shape {shape:?} has {size} elements, not {}",
                elements.len()
            )));
        }
        let shape = shape.to_vec();
        Ok(Self { shape, elements })
    }

    /// An array of zeros.
    pub fn zeros(ring: &GaloisRing, shape: &[usize]) -> Result<Self, Error> {
        Self::new(shape, Vector::zeros(ring, checked_size(ring, shape)?))
    }

    /// An array of uniform elements.
    pub fn random(
        ring: &GaloisRing,
        shape: &[usize],
        stream: &mut RandomStream,
    ) -> Result<Self, Error> {
        let size = checked_size(ring, shape)?;
        Self::new(shape, Vector::random(ring, size, stream))
    }

    /// The ring of the elements.
    pub fn ring(&self) -> &GaloisRing {
        self.elements.ring()
    }

    /// The length of each axis. It is empty for a single element.
    pub fn shape(&self) -> &[usize] {
        &self.shape
    }

    /// The elements, with the last index changing fastest.
    pub fn elements(&self) -> &Vector {
        &self.elements
    }

    /// The elements, with the last index changing fastest.
    pub fn into_elements(self) -> Vector {
        self.elements
    }

    /// The matrix with the same entries, if the array has two axes.
    pub fn to_matrix(&self) -> Result<Matrix, Error> {
        match self.shape[..] {
            [rows, columns] => Matrix::new(rows, columns, self.elements.clone()),
            _ => Err(Error::Shape(format!(
                "a matrix has two axes, but this array has shape {:?}",
                self.shape
            ))),
        }
    }

    /// The array whose axis i is axis `axes[i]` of this one.
    pub fn transpose(&self, axes: &[usize]) -> Result<Self, Error> {
        let count = self.shape.len();
        if axes.len() != count || !(0..count).all(|axis| axes.contains(&axis)) {
            return Err(Error::Shape(format!(
                "the axes {axes:?} must name each of the array's {count} axes once"
            )));
        }
        let strides = self.strides();
        let along = |&axis: &usize| Axis::strided(self.shape[axis], strides[axis]);
        self.gather(Walk::new(0, axes.iter().map(along).collect()))
    }

    /// The array repeated along new first axes, and along its axes of length 1, to fill `shape`.
    pub fn broadcast_to(&self, shape: &[usize]) -> Result<Self, Error> {
        if common_shape(&self.shape, shape).as_deref() != Ok(shape) {
            return Err(Error::Shape(format!(
                "an array of shape {:?} cannot be broadcast to shape {shape:?}",
                self.shape
            )));
        }
        let mut axes = Vec::from_iter(shape.iter().map(|&len| Axis::strided(len, 0)));
        let own = self.shape.iter().zip(self.strides());
        for (axis, (&len, stride)) in axes.iter_mut().rev().zip(own.rev()) {
            if len != 1 {
                *axis = Axis::strided(len, stride);
            }
        }
        self.gather(Walk::new(0, axes))
    }

    /// The arrays one after another along `axis`. Their other axes must have equal lengths.
    pub fn concatenate(parts: &[&Self], axis: usize) -> Result<Self, Error> {
        let Some(first) = parts.first() else {
            return Err(Error::Shape("there are no arrays to join".into()));
        };
        first.require_axis(axis)?;
        let mut shape = first.shape.clone();
        shape[axis] = 0;
        for part in parts {
            first.ring().require(part.ring())?;
            let fits = |other: usize| other == axis || part.shape[other] == shape[other];
            if part.shape.len() != shape.len() || !(0..shape.len()).all(fits) {
                return Err(Error::Shape(format!(
                    "arrays of shapes {:?} and {:?} cannot be joined along axis {axis}",
                    first.shape, part.shape
                )));
            }
            shape[axis] = shape[axis].saturating_add(part.shape[axis]);
        }
        let size = checked_size(first.ring(), &shape)?;
        // Each part gives one run of elements for each index of the axes before `axis`.
        let runs = shape[..axis].iter().product::<usize>().min(size);
        let pieces = (0..runs).flat_map(|index| {
            parts.iter().map(move |part| {
                let len = part.elements.len() / runs;
                part.span().slice(index * len..(index + 1) * len)
            })
        });
        Ok(first.with_shape(shape, first.ops().concat(pieces)))
    }

    /// Arrays of one shape side by side, along a new axis that has the number `axis`.
    pub fn stack(parts: &[&Self], axis: usize) -> Result<Self, Error> {
        let with_axis = |part: &&Self| {
            let mut shape = part.shape.clone();
            if shape != parts[0].shape || axis > shape.len() {
                return Err(Error::Shape(format!(
                    "arrays of shapes {:?} and {shape:?} cannot be stacked along axis {axis}",
                    parts[0].shape
                )));
            }
            shape.insert(axis, 1);
            Self::new(&shape, part.elements.clone())
        };
        let parts: Vec<Self> = parts.iter().map(with_axis).collect::<Result<_, _>>()?;
        Self::concatenate(&Vec::from_iter(&parts), axis)
    }

    /// The elements that `walk` visits, in its shape.
    fn gather(&self, walk: Walk) -> Result<Self, Error> {
        let shape = walk.shape();
        checked_size(self.ring(), &shape)?;
        Ok(self.with_shape(shape, self.span().gather(walk.places())))
    }

    /// How far apart the neighbours along each axis are stored.
    fn strides(&self) -> Vec<usize> {
        let stride = |axis: usize| self.shape[axis + 1..].iter().product();
        (0..self.shape.len()).map(stride).collect()
    }

    fn require_axis(&self, axis: usize) -> Result<(), Error> {
        match axis < self.shape.len() {
            true => Ok(()),
            false => Err(Error::Shape(format!(
                "an array of shape {:?} has no axis {axis}",
                self.shape
            ))),
        }
    }

    /// Another array over this ring.
    fn with_shape(&self, shape: Vec<usize>, elements: Buf) -> Self {
        debug_assert_eq!(elements.len(), shape.iter().product());
        let elements = Vector::wrap(self.ring(), elements);
        Self { shape, elements }
    }

    /// Another array of this shape.
    fn with_elements(&self, elements: Vector) -> Self {
        let shape = self.shape.clone();
        Self { shape, elements }
    }

    fn ops(&self) -> &Arithmetic {
        arithmetic(self.ring())
    }

    fn span(&self) -> Span<'_> {
        self.elements.buf().span()
    }
}

/// An array with no axes.
impl From<Element> for Array {
    fn from(element: Element) -> Self {
        let elements = Vector::wrap(element.ring(), element.buf().clone());
        let shape = Vec::new();
        Self { shape, elements }
    }
}

/// An array with one axis.
impl From<Vector> for Array {
    fn from(elements: Vector) -> Self {
        let shape = vec![elements.len()];
        Self { shape, elements }
    }
}

/// An array with two axes.
impl From<Matrix> for Array {
    fn from(matrix: Matrix) -> Self {
        let shape = vec![matrix.rows(), matrix.columns()];
        let elements = matrix.into_entries();
        Self { shape, elements }
    }
}

/// The number of elements in an array of this shape, unless it is past the limits.
fn checked_size(ring: &GaloisRing, shape: &[usize]) -> Result<usize, Error> {
    // An empty axis counts as 1, so that no loop over the other axes is endless.
    let grow = |bytes: u128, &len: &usize| bytes.saturating_mul(len.max(1) as u128);
    let bytes = shape.iter().fold(arithmetic(ring).width() as u128, grow);
    if shape.len() > MAX_AXES {
        let axes = shape.len();
        let message = format!("an array has at most {MAX_AXES} axes, not {axes}");
        return Err(Error::Limit(message));
    }
    match bytes <= MAX_BYTES.min(isize::MAX as u128) {
        true => Ok(shape.iter().product()),
        false => Err(Error::Limit(format!(
            "an array of shape {shape:?} over {ring} is past the limit of 4 GiB"
        ))),
    }
}

/// The shape to which both of these broadcast.
fn common_shape(first: &[usize], second: &[usize]) -> Result<Vec<usize>, Error> {
    let from_end = |shape: &[usize], back| shape.iter().rev().nth(back).copied().unwrap_or(1);
    let common = |back| match (from_end(first, back), from_end(second, back)) {
        (1, len) | (len, 1) => Ok(len),
        (len, other) if len == other => Ok(len),
        _ => Err(Error::Shape(format!(
            "arrays of shapes {first:?} and {second:?} cannot be broadcast together"
        ))),
    };
    (0..first.len().max(second.len()))
        .rev()
        .map(common)
        .collect()
}

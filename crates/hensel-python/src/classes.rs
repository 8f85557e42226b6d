//! The classes that the conversions know. Their methods are in `ring.rs`, `element.rs` and `array/`.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use hensel::linalg;
use pyo3::prelude::*;

/// The Galois ring GR(p^a, l) = (Z/p^a)[x]/(h). Fields and Z/p^a are ordinary cases.
///
/// `name` is such as "GR(2^64,8)", "GF(2^61-1)", "Z/2^32" or "secp256k1", or a field of galois or
/// SageMath. `modulus` is h: its coefficients from the constant term up, text, or one integer whose
/// digits in base p^a they are. The default is the Conway polynomial, where the table has one.
///
/// >>> ring = hc.GaloisRing("GF(2^8)", modulus=0x11b)
/// >>> ring(0x53) * ring(0xca) == 1
/// True
#[pyclass(module = "hensel_codes", frozen, eq, hash)]
#[derive(PartialEq, Hash)]
pub(crate) struct GaloisRing(pub(crate) hensel::GaloisRing);

/// An element of a ring, from an integer or a list of coefficients.
///
/// It has `+`, `-`, `*`, `/` and `**`, also with integers of a size below p^a.
///
/// >>> x = hc.Element("GR(2^8,2)", [0, 1])
/// >>> print((x + 3) ** 2)
/// 5*x + 8
/// >>> (1 / x).coefficients
/// [255, 255]
#[pyclass(module = "hensel_codes", frozen)]
pub(crate) struct Element(pub(crate) hensel::Element);

/// An array of elements of one ring, with any number of axes. `ring.array(values)` makes one.
///
/// `+`, `-`, `*`, `/` and `**` work element by element and `@` is the matrix product, all with
/// NumPy's broadcasting. The other side may be an element, a small integer, a list or a NumPy array.
/// `==` compares whole arrays. Indexing is NumPy's, but gives copies, which cannot be assigned to.
/// Every call that takes a word or a message takes an array, and then returns one.
///
/// >>> a = hc.GaloisRing("Z/2^8").array([[1, 2], [3, 4]])
/// >>> a @ a - 2 * a[0]
/// Array([[5, 6],
///        [13, 18]], ring='GR(2^8,1)')
#[pyclass(module = "hensel_codes", frozen)]
pub(crate) struct Array {
    /// Jobs share the elements, and an assignment copies them only if one is running. The lock is
    /// taken only under the interpreter's.
    elements: Mutex<Arc<linalg::Array>>,
    /// Whether NumPy would have given a view, so that an assignment would be meant for another array.
    pub(crate) is_part: bool,
}

impl Array {
    pub(crate) fn of(array: impl Into<Arc<linalg::Array>>) -> Self {
        Self {
            elements: Mutex::new(array.into()),
            is_part: false,
        }
    }

    pub(crate) fn of_vector(vector: hensel::Vector) -> Self {
        Self::of(linalg::Array::from(vector))
    }

    pub(crate) fn of_matrix(matrix: linalg::Matrix) -> Self {
        Self::of(linalg::Array::from(matrix))
    }

    /// A copy of part of another array, or of all of it in another shape.
    pub(crate) fn part(array: linalg::Array) -> Self {
        Self {
            is_part: true,
            ..Self::of(array)
        }
    }

    pub(crate) fn inner(&self) -> Arc<linalg::Array> {
        self.lock().clone()
    }

    pub(crate) fn lock(&self) -> MutexGuard<'_, Arc<linalg::Array>> {
        self.elements.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

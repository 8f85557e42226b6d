//! Integers to and from the library's little-endian bytes.
//!
//! Those are a list of numbers of one size: the coefficients, or in GF(2^ℓ) whole elements.

use std::cell::OnceCell;
use std::ops::{Deref, DerefMut};

use hensel::{GaloisRing, Natural, Vector};
use num_bigint::{BigInt, BigUint, Sign};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt};
use pyo3::{IntoPyObjectExt, intern};

use crate::error::{OrRefuse, refuse};

/// The most bytes of elements that one call converts, so that a vast input is refused and does not
/// exhaust the memory.
const MAX_BYTES: usize = u32::MAX as usize;

pub(crate) fn big(number: &Natural) -> BigUint {
    let bytes = number.limbs().iter().flat_map(|limb| limb.to_le_bytes());
    BigUint::from_bytes_le(&Vec::from_iter(bytes))
}

/// p^a.
pub(crate) fn characteristic(ring: &GaloisRing) -> BigUint {
    big(&ring.wide_max_coefficient()) + 1u8
}

/// The bytes that `elements` elements take, unless that is too much.
pub(crate) fn room(ring: &GaloisRing, elements: usize) -> PyResult<usize> {
    match elements.checked_mul(ring.element_bytes()) {
        Some(bytes) if bytes <= MAX_BYTES => Ok(bytes),
        _ => refuse(format!(
            "{elements} elements of {ring} take more than the 4 GiB that one call converts"
        )),
    }
}

pub(crate) fn is_binary(ring: &GaloisRing) -> bool {
    ring.is_field() && ring.wide_prime().to_u64() == Some(2)
}

fn number_bytes(ring: &GaloisRing) -> usize {
    ring.element_bytes() / if is_binary(ring) { 1 } else { ring.degree() }
}

/// Whether every string of an element's length is an element, and is its integer in little-endian.
fn is_whole_bytes(ring: &GaloisRing) -> bool {
    let bits = ring.precision() as usize * ring.degree();
    ring.wide_prime() == 2 && bits == 8 * ring.element_bytes()
}

/// Bytes that may be secret, and are overwritten when they are dropped.
pub(crate) struct Wiped(pub(crate) Vec<u8>);

impl Drop for Wiped {
    fn drop(&mut self) {
        // Far quicker than `Zeroize`, which writes one byte at a time.
        self.0.fill(0);
        zeroize::optimization_barrier(self.0.as_slice());
    }
}

impl Deref for Wiped {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.0
    }
}

impl DerefMut for Wiped {
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.0
    }
}

/// An integer, without an allocation if it is one of the usual ones.
pub(crate) enum Integer {
    Small(u64),
    Other(BigInt),
}

impl Integer {
    pub(crate) fn of(value: &Bound<PyAny>) -> PyResult<Self> {
        let small = value.extract().map(Self::Small);
        small.or_else(|_| value.extract().map(Self::Other))
    }

    /// From the little-endian item of an array, of at most 8 bytes.
    pub(crate) fn of_item(item: &[u8], is_signed: bool) -> Self {
        match item.last() {
            Some(0x80..) if is_signed => Self::Other(BigInt::from_signed_bytes_le(item)),
            _ => Self::Small(small(item)),
        }
    }
}

fn small(bytes: &[u8]) -> u64 {
    let highest_first = bytes.iter().rev();
    highest_first.fold(0, |sum, &byte| sum << 8 | u64::from(byte))
}

/// Elements that start as zeros and are set one by one. Each setter says if the value is in range.
pub(crate) struct Packer<'a> {
    ring: &'a GaloisRing,
    /// p^a, which only wide and negative integers need.
    base: OnceCell<BigUint>,
    /// p^a − 1, or the most that a `u64` holds.
    most: u64,
    is_binary: bool,
    number_bytes: usize,
    element_bytes: usize,
    bytes: Wiped,
}

impl<'a> Packer<'a> {
    pub(crate) fn new(ring: &'a GaloisRing, elements: usize) -> PyResult<Self> {
        Ok(Self {
            ring,
            base: OnceCell::new(),
            most: ring.wide_max_coefficient().to_u64().unwrap_or(u64::MAX),
            is_binary: is_binary(ring),
            number_bytes: number_bytes(ring),
            element_bytes: ring.element_bytes(),
            bytes: Wiped(vec![0; room(ring, elements)?]),
        })
    }

    /// Whether unsigned items of this size, `each` to an element, are laid out as the library's.
    pub(crate) fn matches(ring: &GaloisRing, item_bytes: usize, each: usize) -> bool {
        item_bytes == number_bytes(ring) && item_bytes * each == ring.element_bytes()
    }

    /// A negative coefficient c stands for c + p^a.
    pub(crate) fn coefficient(&mut self, index: usize, power: usize, value: Integer) -> bool {
        match value {
            Integer::Small(value) if value > self.most => return false,
            Integer::Small(value) => self.put(index, power, &value.to_le_bytes()),
            Integer::Other(value) if value.magnitude() >= self.base() => return false,
            Integer::Other(value) => {
                let value = match value.into_parts() {
                    (Sign::Minus, size) => self.base() - size,
                    (_, size) => size,
                };
                self.put(index, power, &value.to_bytes_le());
            }
        }
        true
    }

    /// An integer stands for its digits in base p^a.
    pub(crate) fn integer(&mut self, index: usize, value: Integer) -> bool {
        let degree = self.ring.degree();
        match value {
            Integer::Small(bits) if self.is_binary => self.bits(
                index,
                &bits.to_le_bytes(),
                bits.checked_ilog2().map(u64::from),
            ),
            Integer::Small(mut rest) => {
                for power in 0..degree {
                    if rest <= self.most {
                        self.put(index, power, &rest.to_le_bytes());
                        return true;
                    }
                    self.put(index, power, &(rest % (self.most + 1)).to_le_bytes());
                    rest /= self.most + 1;
                }
                false
            }
            Integer::Other(value) if value.sign() == Sign::Minus => {
                self.coefficient(index, 0, Integer::Other(value))
            }
            Integer::Other(bits) if self.is_binary => self.bits(
                index,
                &bits.magnitude().to_bytes_le(),
                bits.bits().checked_sub(1),
            ),
            Integer::Other(value) if value.bits() > self.base().bits() * degree as u64 => false,
            Integer::Other(value) => {
                let mut rest = value.into_parts().1;
                for power in 0..degree {
                    self.put(index, power, &(&rest % self.base()).to_bytes_le());
                    rest /= self.base();
                }
                rest == BigUint::ZERO
            }
        }
    }

    pub(crate) fn element(&mut self, index: usize, element: &hensel::Element) {
        let place = &mut self.bytes[index * self.element_bytes..][..self.element_bytes];
        place.copy_from_slice(&Wiped(element.to_le_bytes()));
    }

    /// Sets an element from a Python integer of more than 64 bits, if its bytes are those of the
    /// element. That takes no arithmetic, and no copy outside Python's memory.
    pub(crate) fn wide_integer(&mut self, index: usize, value: &Bound<PyAny>) -> bool {
        let py = value.py();
        if self.element_bytes <= size_of::<u64>()
            || !is_whole_bytes(self.ring)
            || !value.is_exact_instance_of::<PyInt>()
            || !value.gt(u64::MAX).unwrap_or(false)
        {
            return false;
        }
        let bytes = value.call_method1(
            intern!(py, "to_bytes"),
            (self.element_bytes, intern!(py, "little")),
        );
        let Some(bytes) = bytes
            .as_ref()
            .ok()
            .and_then(|bytes| bytes.cast::<PyBytes>().ok())
        else {
            return false;
        };
        self.bytes[index * self.element_bytes..][..self.element_bytes]
            .copy_from_slice(bytes.as_bytes());
        true
    }

    fn base(&self) -> &BigUint {
        self.base.get_or_init(|| characteristic(self.ring))
    }

    pub(crate) fn finish(self) -> PyResult<Vector> {
        Vector::from_le_bytes(self.ring, &self.bytes).or_refuse()
    }

    fn bits(&mut self, index: usize, bits: &[u8], highest: Option<u64>) -> bool {
        copy_number(
            &mut self.bytes[index * self.element_bytes..][..self.element_bytes],
            bits,
        );
        highest < Some(self.ring.degree() as u64)
    }

    fn put(&mut self, index: usize, power: usize, number: &[u8]) {
        let element = &mut self.bytes[index * self.element_bytes..];
        if self.is_binary {
            element[power / 8] |= number[0] << (power % 8);
        } else {
            copy_number(
                &mut element[power * self.number_bytes..][..self.number_bytes],
                number,
            );
        }
    }
}

/// Copies a little-endian number that fits into a place that holds zeros.
pub(crate) fn copy_number(place: &mut [u8], number: &[u8]) {
    place
        .iter_mut()
        .zip(number)
        .for_each(|(to, from)| *to = *from);
}

/// The elements as little-endian numbers of one size: their coefficients, or one integer for each.
pub(crate) fn unpack(vector: &Vector, as_coefficients: bool) -> (Wiped, usize) {
    let ring = vector.ring();
    let bytes = Wiped(vector.to_le_bytes());
    let elements = bytes.chunks_exact(ring.element_bytes());
    if ring.degree() == 1 || is_binary(ring) != as_coefficients {
        return (bytes, number_bytes(ring));
    }
    if as_coefficients {
        let bit = |element: &[u8], power: usize| element[power / 8] >> (power % 8) & 1;
        let bits = elements.flat_map(|one| (0..ring.degree()).map(move |power| bit(one, power)));
        let mut all = Vec::with_capacity(vector.len() * ring.degree());
        all.extend(bits);
        return (Wiped(all), 1);
    }
    if is_whole_bytes(ring) {
        return (bytes, ring.element_bytes());
    }
    let base = characteristic(ring);
    let mut integers = Wiped(vec![0; bytes.len()]);
    for (place, element) in integers.chunks_mut(ring.element_bytes()).zip(elements) {
        let digits = element
            .rchunks(number_bytes(ring))
            .map(BigUint::from_bytes_le);
        let integer = digits.fold(BigUint::ZERO, |sum, digit| sum * &base + digit);
        copy_number(place, &integer.to_bytes_le());
    }
    (integers, ring.element_bytes())
}

/// Python's integers for the numbers of [`unpack`].
pub(crate) fn integers<'py>(
    py: Python<'py>,
    vector: &Vector,
    as_coefficients: bool,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let (bytes, size) = unpack(vector, as_coefficients);
    let convert = |number: &[u8]| match size {
        ..=8 => small(number).into_bound_py_any(py),
        _ => (py.get_type::<PyInt>()).call_method1(
            intern!(py, "from_bytes"),
            (PyBytes::new(py, number), intern!(py, "little")),
        ),
    };
    bytes.chunks_exact(size).map(convert).collect()
}

//! Bare elements to and from the numbers, bytes and limbs that users hold.
//!
//! Each layout is a list of numbers of one size. A number is a coefficient, or in GF(2^ℓ) the bits of
//! a whole element.

use crate::error::Error;
use crate::natural::Natural;
use crate::ring::GaloisRing;
use hensel_arith::{Buf, Span};
use std::borrow::Cow;

#[derive(Clone, Copy)]
pub(crate) struct Layout<'a> {
    ring: &'a GaloisRing,
    /// The bytes of a number outside, and in memory.
    stored: usize,
    held: usize,
    big_endian: bool,
    /// What the user counts, and its bytes.
    unit: (&'static str, usize),
}

impl<'a> Layout<'a> {
    /// The fewest whole bytes, lowest first.
    #[inline]
    pub(crate) fn little_endian(ring: &'a GaloisRing) -> Self {
        let ops = &ring.0;
        let (bits, held) = match ops.coefficient_bytes() {
            Some(held) => (ops.size().bits() as usize, held),
            None => (ring.degree(), ops.width()),
        };
        Self {
            ring,
            stored: bits.div_ceil(8),
            held,
            big_endian: false,
            unit: ("bytes", 1),
        }
    }

    /// The fewest whole bytes, highest first.
    pub(crate) fn big_endian(ring: &'a GaloisRing) -> Self {
        Self {
            big_endian: true,
            ..Self::little_endian(ring)
        }
    }

    /// Big-endian for a prime or binary field, and otherwise little-endian.
    pub(crate) fn customary(ring: &'a GaloisRing) -> Self {
        Self {
            big_endian: ring.is_field() && (ring.degree() == 1 || ring.0.size().is_even()),
            ..Self::little_endian(ring)
        }
    }

    /// The fewest whole limbs, lowest first.
    pub(crate) fn limbs(ring: &'a GaloisRing) -> Self {
        let bytes = Self::little_endian(ring);
        Self {
            stored: bytes.stored.next_multiple_of(8),
            unit: ("limbs", 8),
            ..bytes
        }
    }

    /// The bytes of one number in memory.
    pub(crate) fn held(&self) -> usize {
        self.held
    }

    fn element_bytes(&self) -> usize {
        self.ring.0.width() / self.held * self.stored
    }

    fn is_as_held(&self) -> bool {
        self.stored == self.held && (!self.big_endian || self.held == 1)
    }

    /// Checked elements. An error never shows a value, which may be a secret.
    pub(crate) fn read(&self, bytes: &[u8]) -> Result<Buf, Error> {
        let ops = &self.ring.0;
        let each = self.element_bytes();
        let (unit, size) = self.unit;
        whole_elements(self.ring, bytes.len() / size, each / size, unit)?;
        let mut spilt = None;
        let mut buf = match self.is_as_held() {
            true => Span::new(bytes, each).to_buf(),
            false => {
                let mut buf = ops.zeros(bytes.len() / each);
                spilt = self.unpack(buf.bytes_mut(), bytes).map(|at| at / each);
                buf
            }
        };
        match spilt
            .into_iter()
            .chain(ops.first_unreduced(buf.span()))
            .min()
        {
            None => Ok(buf),
            Some(index) => {
                buf.wipe();
                Err(too_large(self.ring, index))
            }
        }
    }

    /// Returns the place of the first number that did not fit.
    fn unpack(&self, target: &mut [u8], source: &[u8]) -> Option<usize> {
        copy_numbers(target, self.held, source, self.stored, self.big_endian);
        let spills = |number: &[u8]| number[self.held..].iter().any(|&byte| byte != 0);
        let index =
            (self.stored > self.held).then(|| source.chunks(self.stored).position(spills))??;
        Some(index * self.stored)
    }

    /// Checked as by `read`, and exactly one.
    pub(crate) fn read_one(&self, bytes: &[u8]) -> Result<Buf, Error> {
        let (unit, size) = self.unit;
        match bytes.len() == self.element_bytes() {
            true => self.read(bytes),
            false => Err(Error::Length(format!(
                "an element of {} has {} {unit}, not {}",
                self.ring,
                self.element_bytes() / size,
                bytes.len() / size
            ))),
        }
    }

    /// Without a copy if the elements are held in this layout.
    #[inline]
    pub(crate) fn write<'b>(&self, elements: Span<'b>) -> Cow<'b, [u8]> {
        if self.is_as_held() {
            return elements.bytes().into();
        }
        let mut bytes = vec![0; elements.len() * self.element_bytes()];
        self.pack(&mut bytes, elements);
        bytes.into()
    }

    pub(crate) fn write_limbs(&self, elements: Span<'_>) -> Vec<u64> {
        let mut limbs = vec![0; elements.len() * self.element_bytes() / 8];
        self.pack(bytemuck::cast_slice_mut(&mut limbs), elements);
        limbs
    }

    fn pack(&self, target: &mut [u8], elements: Span<'_>) {
        copy_numbers(
            target,
            self.stored,
            elements.bytes(),
            self.held,
            self.big_endian,
        );
    }
}

/// Copies the low bytes of numbers of `from` bytes into zeroed ones of `to` bytes, or `reversed`.
fn copy_numbers(target: &mut [u8], to: usize, source: &[u8], from: usize, reversed: bool) {
    #[inline(always)]
    fn copy(target: &mut [u8], to: usize, source: &[u8], from: usize, reversed: bool) {
        let kept = to.min(from);
        for (target, source) in target.chunks_exact_mut(to).zip(source.chunks_exact(from)) {
            for (i, byte) in target[..kept].iter_mut().enumerate() {
                *byte = source[if reversed { kept - 1 - i } else { i }];
            }
        }
    }
    // With constant sizes the loop becomes shuffles of whole words.
    match (to, from, reversed) {
        (2, 2, true) => copy(target, 2, source, 2, true),
        (4, 4, true) => copy(target, 4, source, 4, true),
        (8, 8, true) => copy(target, 8, source, 8, true),
        (16, 16, true) => copy(target, 16, source, 16, true),
        (32, 32, true) => copy(target, 32, source, 32, true),
        _ => copy(target, to, source, from, reversed),
    }
}

pub(crate) fn too_large(ring: &GaloisRing, index: usize) -> Error {
    Error::OutOfRange(format!("element {index} is too large for {ring}"))
}

pub(crate) fn whole_elements(
    ring: &GaloisRing,
    given: usize,
    each: usize,
    unit: &str,
) -> Result<(), Error> {
    match given.is_multiple_of(each) {
        true => Ok(()),
        false => Err(Error::Length(format!(
            "{given} {unit} are no whole number of elements of {ring}, which have {each} each"
        ))),
    }
}

/// A type that coefficients are given in.
pub(crate) trait Number: Copy + Ord + Into<Natural> {
    /// The largest of this type that is a coefficient of `ring`.
    fn largest(ring: &GaloisRing) -> Self;
    /// The elements with these reduced coefficients; the last one is padded with zeros.
    fn store(ring: &GaloisRing, coefficients: &[Self]) -> Buf;
}

impl Number for u128 {
    fn largest(ring: &GaloisRing) -> Self {
        let narrow = ring.0.size().narrow_max();
        narrow.unwrap_or_else(|| ring.wide_max_coefficient().to_u128().unwrap_or(Self::MAX))
    }

    fn store(ring: &GaloisRing, coefficients: &[Self]) -> Buf {
        ring.0.from_coefficients(coefficients)
    }
}

impl Number for Natural {
    fn largest(ring: &GaloisRing) -> Self {
        ring.wide_max_coefficient()
    }

    fn store(ring: &GaloisRing, coefficients: &[Self]) -> Buf {
        if !ring.is_wide() {
            let narrow = Vec::from_iter(coefficients.iter().filter_map(Natural::to_u128));
            return u128::store(ring, &zeroize::Zeroizing::new(narrow));
        }
        let mut elements = ring.0.zeros(coefficients.len().div_ceil(ring.degree()));
        let limbs: &mut [u64] = bytemuck::cast_slice_mut(elements.bytes_mut());
        for (limbs, c) in limbs.chunks_mut(ring.0.max_limbs().len()).zip(coefficients) {
            limbs[..c.limbs().len()].copy_from_slice(c.limbs());
        }
        elements
    }
}

/// The elements with these coefficients, which are checked; `place` names one by its index.
pub(crate) fn from_numbers<N: Number>(
    ring: &GaloisRing,
    coefficients: &[N],
    place: impl Fn(usize) -> String,
) -> Result<Buf, Error> {
    let max = N::largest(ring);
    match coefficients.iter().position(|&c| c > max) {
        Some(at) => Err(ring
            .size()
            .out_of_range(&place(at), coefficients[at].into())),
        None => Ok(N::store(ring, coefficients)),
    }
}

/// The ℓ coefficients of each element, in one list.
pub(crate) fn to_naturals(ring: &GaloisRing, elements: Span<'_>) -> Vec<Natural> {
    let Some(word) = ring.0.coefficient_bytes() else {
        return Vec::from_iter(ring.0.coefficients(elements).into_iter().map(Natural::from));
    };
    let natural = |bytes| Natural::from_le_bytes(bytes).expect("a coefficient is below 2^1024");
    elements.bytes().chunks(word).map(natural).collect()
}

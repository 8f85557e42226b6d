//! Vectors as the bytes of [`hensel_ring::Vector::to_le_bytes`].
//!
//! Every reader fills these bytes directly and every writer prints from them, so a vector that a
//! command only passes on is never converted.

use bytes::Bytes;
use hensel_ring::{GaloisRing, RingSize};
use num_bigint::BigUint;

use crate::integer::{Integer, Magnitude};
use crate::text::excerpt;

/// The longest vector of any kind.
pub(crate) const MAX_LENGTH: usize = hensel_code::internal::MAX_LENGTH;

/// How the elements of one ring are packed.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    /// The ring, unless this is the layout in which its modulus is read.
    pub ring: Option<GaloisRing>,
    name: String,
    /// Coefficients in an element.
    pub degree: usize,
    /// The largest coefficient, p^a − 1.
    pub max: u128,
    /// Bytes in a coefficient, or 0 where coefficients are single bits.
    width: usize,
    /// Bytes in an element.
    pub size: usize,
    /// Whether output gives an element as one integer.
    pub is_bare: bool,
}

/// Packed elements, with the positions of those that are erased in ascending order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Packed {
    pub bytes: Bytes,
    pub erasures: Vec<usize>,
}

impl Packed {
    /// The bytes of a vector that may not have erasures.
    pub fn whole(self, key: &str) -> Result<Bytes, String> {
        match self.erasures.first() {
            Some(index) => Err(format!(
                "{key}[{index}] is marked as erased, but only a word can have erasures"
            )),
            None => Ok(self.bytes),
        }
    }
}

impl Layout {
    pub fn new(ring: &GaloisRing) -> Self {
        let (degree, max, size) = (ring.degree(), ring.max_coefficient(), ring.element_bytes());
        let fits_64_bits = || {
            (max + 1)
                .checked_pow(degree as u32)
                .is_some_and(|order| order <= 1 << 64)
        };
        Self {
            ring: Some(ring.clone()),
            name: ring.to_string(),
            degree,
            max,
            width: if max == 1 { 0 } else { size / degree },
            size,
            is_bare: degree == 1 || (ring.is_field() && fits_64_bits()),
        }
    }

    /// The layout whose one element is a modulus for rings of this size.
    pub fn of_modulus(ring: &RingSize) -> Self {
        let degree = ring.degree() + 1;
        let (name, max) = (ring.to_string(), ring.max_coefficient());
        Self {
            ring: None,
            name,
            degree,
            max,
            width: 16,
            size: 16 * degree,
            is_bare: false,
        }
    }

    /// Refuses `count` elements before any memory is set aside for them.
    pub fn check_count(&self, key: &str, count: usize, memory: u64) -> Result<(), String> {
        let bytes = (count as u64).saturating_mul(self.size as u64);
        if count > MAX_LENGTH {
            Err(format!(
                "{key} has more elements than the limit of 2^24 = {MAX_LENGTH}"
            ))
        } else if bytes > memory / 2 {
            Err(format!(
                "{key} holds at least {count} elements of {}, or {bytes} bytes, which is more than half of the memory \
                 limit (--max-memory)",
                self.name
            ))
        } else {
            Ok(())
        }
    }

    #[inline]
    pub fn get(&self, element: &[u8], index: usize) -> u128 {
        fn load<const WIDTH: usize>(element: &[u8], index: usize) -> u128 {
            let mut bytes = [0; 16];
            bytes[..WIDTH].copy_from_slice(&element[index * WIDTH..][..WIDTH]);
            u128::from_le_bytes(bytes)
        }
        match self.width {
            0 => (element[index / 8] >> (index % 8) & 1).into(),
            1 => load::<1>(element, index),
            2 => load::<2>(element, index),
            4 => load::<4>(element, index),
            8 => load::<8>(element, index),
            16 => load::<16>(element, index),
            width => little_endian(&element[index * width..][..width]),
        }
    }

    /// Stores a coefficient that is in range, in an element that had zero there.
    #[inline]
    pub fn put(&self, element: &mut [u8], index: usize, value: u128) {
        let bytes = value.to_le_bytes();
        match self.width {
            0 => element[index / 8] |= bytes[0] << (index % 8),
            1 => element[index] = bytes[0],
            4 => element[index * 4..][..4].copy_from_slice(&bytes[..4]),
            8 => element[index * 8..][..8].copy_from_slice(&bytes[..8]),
            16 => element[index * 16..][..16].copy_from_slice(&bytes),
            width => element[index * width..][..width].copy_from_slice(&bytes[..width]),
        }
    }

    /// The element as digits in base p^a. Only for layouts that are bare.
    #[inline]
    pub fn get_bare(&self, element: &[u8]) -> u128 {
        match (self.width, self.degree) {
            (0, _) => little_endian(element),
            (_, 1) => self.get(element, 0),
            _ => (0..self.degree).rev().fold(0, |high, index| {
                high * (self.max + 1) + self.get(element, index)
            }),
        }
    }

    /// Stores a coefficient, where −p^a < c < 0 means c + p^a. An error follows "x is TOKEN, ".
    pub fn put_coefficient(
        &self,
        element: &mut [u8],
        index: usize,
        integer: &Integer,
    ) -> Result<(), String> {
        match integer.magnitude {
            Magnitude::Small(value) if value <= self.max => {
                self.put(
                    element,
                    index,
                    if integer.negative {
                        self.max - (value - 1)
                    } else {
                        value
                    },
                );
                Ok(())
            }
            _ if integer.negative => Err(format!(
                "but coefficients of {} are above -{}",
                self.name,
                self.base()
            )),
            _ => Err(format!(
                "but coefficients of {} are below {}",
                self.name,
                self.base()
            )),
        }
    }

    /// Stores the element whose coefficients are the digits of `integer` in base p^a.
    pub fn put_bare(&self, element: &mut [u8], integer: &Integer) -> Result<(), String> {
        if integer.negative || self.degree == 1 {
            return self.put_coefficient(element, 0, integer);
        }
        let fits = match integer.magnitude {
            Magnitude::Small(value) => self.put_small(element, value),
            Magnitude::Large(ref value) => self.put_large(element, value.clone()),
        };
        fits.then_some(()).ok_or_else(|| {
            let order = self.base().pow(self.degree as u32);
            let bound = if order.bits() <= 128 {
                order.to_string()
            } else {
                format!("{}^{}", self.base(), self.degree)
            };
            format!(
                "but as one integer an element of {} is below {bound}",
                self.name
            )
        })
    }

    /// Stores a bare integer, and says whether it was in range.
    #[inline]
    pub fn put_small(&self, element: &mut [u8], mut value: u128) -> bool {
        if self.width == 0 {
            element
                .iter_mut()
                .zip(value.to_le_bytes())
                .for_each(|(slot, byte)| *slot = byte);
            return self.degree >= 128 || value >> self.degree == 0;
        }
        for index in 0..self.degree {
            if value <= self.max {
                self.put(element, index, value);
                return true;
            }
            self.put(element, index, value % (self.max + 1));
            value /= self.max + 1;
        }
        false
    }

    fn put_large(&self, element: &mut [u8], mut value: BigUint) -> bool {
        if self.width == 0 {
            element
                .iter_mut()
                .zip(value.to_bytes_le())
                .for_each(|(slot, byte)| *slot = byte);
            return value.bits() <= self.degree as u64;
        }
        let base = self.base();
        for index in 0..self.degree {
            let quotient = &value / &base;
            self.put(
                element,
                index,
                (value - &quotient * &base).try_into().unwrap_or_default(),
            );
            value = quotient;
        }
        value == BigUint::ZERO
    }

    /// The characteristic p^a.
    pub fn base(&self) -> BigUint {
        BigUint::from(self.max) + 1u8
    }

    /// The cause for an element with too many coefficients, following its name.
    pub fn too_many_coefficients(&self) -> String {
        match self.ring {
            Some(_) => format!(
                "has more than the {} coefficients of an element of {}",
                self.degree, self.name
            ),
            None => format!(
                "has a degree above {}, the degree of {}",
                self.degree - 1,
                self.name
            ),
        }
    }

    /// Checks bytes from a binary file: whole elements, with every coefficient in range.
    pub fn check_bytes(&self, key: &str, bytes: &[u8]) -> Result<(), String> {
        if !bytes.len().is_multiple_of(self.size) {
            return Err(format!(
                "{key} is not a whole number of elements of {}",
                self.name
            ));
        }
        let mut elements = bytes.chunks_exact(self.size);
        let bad = match self.width {
            0 if self.degree.is_multiple_of(8) && self.size == self.degree / 8 => None,
            0 => elements.position(|element| {
                (self.degree..8 * self.size).any(|bit| self.get(element, bit) != 0)
            }),
            width if self.max.count_ones() as usize == 8 * width => None,
            _ => elements.position(|element| {
                (0..self.degree).any(|index| self.get(element, index) > self.max)
            }),
        };
        bad.map_or(Ok(()), |index| {
            Err(format!("{key}[{index}] is out of range for {}", self.name))
        })
    }
}

fn little_endian(bytes: &[u8]) -> u128 {
    bytes
        .iter()
        .rev()
        .fold(0, |high, &byte| high << 8 | u128::from(byte))
}

/// The cause for a bad number: where it is, what it is and why that is wrong.
pub(crate) fn bad_number(
    path: impl std::fmt::Display,
    token: &str,
    reason: impl std::fmt::Display,
) -> String {
    format!(
        "{path} is {}, {reason}",
        if token.is_empty() {
            "empty".into()
        } else {
            excerpt(token)
        }
    )
}

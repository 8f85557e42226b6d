//! Vectors as the bytes of [`hensel_ring::Vector::to_le_bytes`].
//!
//! Every reader fills these bytes directly and every writer prints from them, so a vector that a
//! command only passes on is never converted.

use hensel_ring::{GaloisRing, Natural, RingSize};
use num_bigint::BigUint;

use crate::integer::{Integer, Magnitude, leading_decimal};
use crate::limbs::Limbs;
use crate::limits::{MAX_DIGITS, MAX_LENGTH};
use crate::quoting::Privacy;
use crate::wide::Wide;

/// The bytes of the widest coefficient that the quick paths hold in a `u128`.
const NARROW: usize = size_of::<u128>();

/// How the elements of one ring are packed.
#[derive(Clone, Debug)]
pub struct Layout {
    /// The ring, unless this is the layout in which its modulus or single bytes are read.
    pub ring: Option<GaloisRing>,
    name: String,
    /// Coefficients in an element.
    pub degree: usize,
    /// The prime p.
    pub prime: BigUint,
    /// The characteristic p^a.
    pub base: BigUint,
    /// The largest `u128` that is a coefficient.
    pub max: u128,
    /// p^a − 1.
    wide_max: Natural,
    /// Bytes in a coefficient, or 0 where coefficients are single bits.
    width: usize,
    /// Bytes in an element.
    pub size: usize,
    /// Streams and hex strings hold each run of this many packed bytes in reverse. It is 1 if they
    /// are little-endian.
    pub swapped: usize,
    /// Whether output gives an element as one integer.
    pub is_bare: bool,
    /// Whether the elements are secret.
    pub privacy: Privacy,
}

impl Layout {
    /// The layout of the elements of `ring`.
    pub fn new(ring: &GaloisRing, privacy: Privacy) -> Self {
        let mut layout = Self::of_integers(&ring.size(), ring.degree(), privacy);
        let fits_64_bits = || {
            let order = (layout.max.saturating_add(1)).checked_pow(ring.degree() as u32);
            order.is_some_and(|order| order <= 1 << 64)
        };
        layout.is_bare = ring.degree() == 1 || (ring.is_field() && fits_64_bits());
        layout.ring = Some(ring.clone());
        layout.size = ring.element_bytes();
        if layout.max == 1 {
            layout.width = 0;
        }
        let is_big_endian = layout.is_one_number();
        layout.in_order(is_big_endian)
    }

    /// The same layout for streams and hex strings whose numbers are big-endian, or little-endian.
    #[must_use]
    pub fn in_order(self, is_big_endian: bool) -> Self {
        let swapped = match (is_big_endian, self.width) {
            (false, _) => 1,
            (true, 0) => self.size,
            (true, width) => width,
        };
        Self { swapped, ..self }
    }

    /// The layout whose one element is a modulus for rings of this size.
    pub fn of_modulus(ring: &RingSize) -> Self {
        Self::of_integers(ring, ring.degree() + 1, Privacy::Open)
    }

    /// The layout whose elements are single bytes.
    pub fn of_bytes(privacy: Privacy) -> Self {
        let bytes = RingSize::new(2, 8, 1).expect("Z/2^8 is a ring");
        Self {
            name: "a byte string".into(),
            ..Self::of_integers(&bytes, 1, privacy)
        }
    }

    fn of_integers(ring: &RingSize, degree: usize, privacy: Privacy) -> Self {
        let wide_max = ring.wide_max_coefficient();
        let width = (wide_max.bits() as usize).div_ceil(8);
        Self {
            ring: None,
            name: ring.to_string(),
            degree,
            prime: to_big(&ring.wide_prime()),
            base: to_big(&wide_max) + 1u8,
            max: wide_max.to_u128().unwrap_or(u128::MAX),
            wide_max,
            width,
            size: width * degree,
            swapped: 1,
            is_bare: degree == 1,
            privacy,
        }
    }

    /// Whether a = 1.
    #[inline]
    pub fn is_field(&self) -> bool {
        self.base == self.prime
    }

    /// Whether a coefficient may pass a `u128`.
    #[inline]
    pub fn is_wide(&self) -> bool {
        self.width > NARROW
    }

    /// Whether this is a prime or binary field, whose packed element is one little-endian number.
    #[inline]
    pub fn is_one_number(&self) -> bool {
        self.width == 0 || (self.degree == 1 && self.is_field())
    }

    /// Turns packed elements into the bytes that streams and hex strings hold, or back.
    pub fn swap_order(&self, bytes: &mut [u8]) {
        if self.swapped > 1 {
            bytes
                .chunks_exact_mut(self.swapped)
                .for_each(<[u8]>::reverse);
        }
    }

    /// Refuses a vector of `count` elements before any memory is set aside for it.
    #[inline]
    pub fn check_count(&self, key: &str, count: usize, memory: u64) -> Result<(), String> {
        // Secrets are not a word of any code, so only memory bounds their number.
        if count > MAX_LENGTH && self.privacy == Privacy::Open {
            return Err(format!(
                "{key} has more elements than the limit of 2^24 = {MAX_LENGTH}"
            ));
        }
        self.check_memory(key, count, memory)
    }

    /// The same for the elements of several vectors together.
    #[inline]
    pub fn check_memory(&self, key: &str, count: usize, memory: u64) -> Result<(), String> {
        let bytes = (count as u64).saturating_mul(self.size as u64);
        if bytes <= memory / 2 {
            return Ok(());
        }
        Err(format!(
            "{key} holds at least {count} elements of {}, or {bytes} bytes, which is more than \
             half of the memory limit (--max-memory)",
            self.name
        ))
    }

    /// A coefficient of a layout that is not wide.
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

    /// A coefficient of any layout.
    pub fn get_wide(&self, element: &[u8], index: usize) -> Limbs {
        match self.width {
            0 => Limbs::from_le_bytes(&[self.get(element, index) as u8]),
            width => Limbs::from_le_bytes(&element[index * width..][..width]),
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
            width if width > NARROW => element[index * width..][..NARROW].copy_from_slice(&bytes),
            width => element[index * width..][..width].copy_from_slice(&bytes[..width]),
        }
    }

    fn put_wide(&self, element: &mut [u8], index: usize, value: &Wide) {
        match (self.width, value.limbs()) {
            (0, _) => self.put(element, index, value.bits().into()),
            (_, limbs) => self.put_limbs(element, index, limbs.iter().copied()),
        }
    }

    fn put_limbs(&self, element: &mut [u8], index: usize, limbs: impl Iterator<Item = u64>) {
        let slot = &mut element[index * self.width..][..self.width];
        for (bytes, limb) in slot.chunks_mut(8).zip(limbs) {
            bytes.copy_from_slice(&limb.to_le_bytes()[..bytes.len()]);
        }
    }

    /// The quick way to store a token that is only digits. It says whether the token was such a
    /// coefficient, and makes no copy of it on the heap.
    #[inline]
    pub fn put_digits(&self, element: &mut [u8], index: usize, token: &str) -> bool {
        if self.is_wide() {
            let value = Limbs::parse(token.as_bytes()).filter(|_| token.len() <= MAX_DIGITS);
            let value = value.filter(|value| value.is_at_most(self.wide_max.limbs()));
            return value
                .map(|value| self.put_limbs(element, index, value.as_slice().iter().copied()))
                .is_some();
        }
        leading_decimal(token.as_bytes())
            .filter(|&(value, length)| length == token.len() && value <= self.max)
            .map(|(value, _)| self.put(element, index, value))
            .is_some()
    }

    /// The same for a bare integer.
    #[inline]
    pub fn put_bare_digits(&self, element: &mut [u8], token: &str) -> bool {
        if self.degree == 1 {
            return self.put_digits(element, 0, token);
        }
        leading_decimal(token.as_bytes())
            .is_some_and(|(value, length)| length == token.len() && self.put_small(element, value))
    }

    /// The element as digits in base p^a. Only for layouts that are bare and not wide.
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
        if let Some(value) = integer.to_u128().filter(|&value| value <= self.max) {
            self.put(element, index, value);
            return Ok(());
        }
        let magnitude = integer.magnitude.to_wide();
        if !magnitude.is_below(&self.base) {
            let side = if integer.negative {
                "above -"
            } else {
                "below "
            };
            return Err(format!(
                "but coefficients of {} are {side}{}",
                self.name, self.base
            ));
        }
        match integer.negative {
            true => self.put_wide(element, index, &magnitude.taken_from(&self.base)),
            false => self.put_wide(element, index, &magnitude),
        }
        Ok(())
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
            let order = self.base.pow(self.degree as u32);
            let bound = if order.bits() <= 128 {
                order.to_string()
            } else {
                format!("{}^{}", self.base, self.degree)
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

    fn put_large(&self, element: &mut [u8], mut value: Wide) -> bool {
        if self.width == 0 {
            let bytes = value.limbs().iter().flat_map(|limb| limb.to_le_bytes());
            element
                .iter_mut()
                .zip(bytes)
                .for_each(|(slot, byte)| *slot = byte);
            return value.bits() <= self.degree as u64;
        }
        for index in 0..self.degree {
            self.put_wide(element, index, &value.divide(&self.base));
        }
        value.bits() == 0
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

    /// Refuses a number of bytes that ends inside an element.
    pub fn check_whole(&self, key: &str, bytes: usize) -> Result<(), String> {
        if bytes.is_multiple_of(self.size) {
            return Ok(());
        }
        Err(format!(
            "{key} has {bytes} bytes, which is not a whole number of elements of {}, at {} bytes each",
            self.name, self.size
        ))
    }

    /// Checks packed bytes from outside: whole elements, with every coefficient in range.
    pub fn check_bytes(&self, key: &str, bytes: &[u8]) -> Result<(), String> {
        self.check_whole(key, bytes.len())?;
        let mut elements = bytes.chunks_exact(self.size);
        let bad = match self.width {
            0 if self.degree.is_multiple_of(8) => None,
            0 => elements.position(|element| element[self.size - 1] >> (self.degree % 8) != 0),
            width if self.base.bits() as usize > 8 * width => None,
            _ if self.is_wide() => elements.position(|element| {
                (0..self.degree).any(|index| {
                    !self
                        .get_wide(element, index)
                        .is_at_most(self.wide_max.limbs())
                })
            }),
            _ => elements.position(|element| {
                (0..self.degree).any(|index| self.get(element, index) > self.max)
            }),
        };
        bad.map_or(Ok(()), |index| {
            Err(format!("{key}[{index}] is out of range for {}", self.name))
        })
    }
}

/// The same number as a `BigUint`.
pub fn to_big(value: &Natural) -> BigUint {
    let limbs = value.limbs().iter().rev();
    limbs.fold(BigUint::ZERO, |high, &limb| (high << 64) + limb)
}

fn little_endian(bytes: &[u8]) -> u128 {
    bytes
        .iter()
        .rev()
        .fold(0, |high, &byte| high << 8 | u128::from(byte))
}

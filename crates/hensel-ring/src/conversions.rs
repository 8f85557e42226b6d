//! Elements and vectors to and from bytes and limbs, in layouts that will not change.

use crate::element::Element;
use crate::error::Error;
use crate::layout::Layout;
use crate::ring::GaloisRing;
use crate::vector::Vector;
use crate::wraps::Wraps;
use std::borrow::Cow;

/// `$read` is the method of `Layout` that takes as many elements as the type holds.
macro_rules! conversions {
    ($type:ty, $read:ident) => {
        impl $type {
            /// From the bytes of [`to_bytes`](Self::to_bytes), which are checked.
            pub fn from_bytes(ring: &GaloisRing, bytes: &[u8]) -> Result<Self, Error> {
                Ok(Self::wrap(ring, Layout::customary(ring).$read(bytes)?))
            }

            /// From the bytes of [`to_le_bytes`](Self::to_le_bytes), which are checked.
            pub fn from_le_bytes(ring: &GaloisRing, bytes: &[u8]) -> Result<Self, Error> {
                Ok(Self::wrap(ring, Layout::little_endian(ring).$read(bytes)?))
            }

            /// From the bytes of [`to_be_bytes`](Self::to_be_bytes), which are checked.
            pub fn from_be_bytes(ring: &GaloisRing, bytes: &[u8]) -> Result<Self, Error> {
                Ok(Self::wrap(ring, Layout::big_endian(ring).$read(bytes)?))
            }

            /// From the limbs of [`to_limbs`](Self::to_limbs), which are checked.
            pub fn from_limbs(ring: &GaloisRing, limbs: &[u64]) -> Result<Self, Error> {
                let bytes = bytemuck::cast_slice(limbs);
                Ok(Self::wrap(ring, Layout::limbs(ring).$read(bytes)?))
            }

            /// The bytes of the command line: [big-endian](Self::to_be_bytes) over a prime or
            /// binary field, and otherwise [little-endian](Self::to_le_bytes).
            pub fn to_bytes(&self) -> Vec<u8> {
                Layout::customary(self.ring())
                    .write(self.buf().span())
                    .into_owned()
            }

            /// Little-endian bytes, in a layout that will not change.
            ///
            /// An element of GF(2^ℓ) is its ℓ bits, lowest first, in ⌈ℓ/8⌉ bytes. Any other is its
            /// ℓ coefficients, constant term first, each in as many bytes as p^a − 1 needs.
            pub fn to_le_bytes(&self) -> Vec<u8> {
                Layout::little_endian(self.ring())
                    .write(self.buf().span())
                    .into_owned()
            }

            /// Like [`to_le_bytes`](Self::to_le_bytes), with the bytes of each coefficient, or of
            /// each element of GF(2^ℓ), from the highest down.
            pub fn to_be_bytes(&self) -> Vec<u8> {
                Layout::big_endian(self.ring())
                    .write(self.buf().span())
                    .into_owned()
            }

            /// Like [`to_le_bytes`](Self::to_le_bytes), with 64-bit limbs in place of bytes. They
            /// hold the ordinary value, not a Montgomery form.
            pub fn to_limbs(&self) -> Vec<u64> {
                Layout::limbs(self.ring()).write_limbs(self.buf().span())
            }
        }
    };
}
conversions!(Element, read_one);
conversions!(Vector, read);

/// `Vector::to_le_bytes`, without a copy if the elements are held in that layout.
#[inline]
pub fn le_bytes(vector: &Vector) -> Cow<'_, [u8]> {
    Layout::little_endian(vector.ring()).write(vector.buf().span())
}

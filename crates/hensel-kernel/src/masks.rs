//! Tests on 64 bytes at once, which give one bit for each byte.

use crate::Isa;
use crate::lanes::Lanes;

/// The tests, on one instruction set.
pub(crate) trait Masks: Copy {
    /// A mask whose bit i says whether byte i is `value`.
    fn equal(self, bytes: &[u8; 64], value: u8) -> u64;
    /// The top bit of each byte, packed from the top bit of the first result down.
    fn signs(self, bytes: &[u8; 64]) -> [u8; 8];
}

/// The lanes of a small binary field, which can also test their bytes.
pub(crate) trait MaskLanes: Lanes {
    fn masks(self) -> impl Masks;
}

/// The tests in plain Rust, on eight bytes at a time.
#[derive(Clone, Copy)]
pub(crate) struct PortableMasks;

const ONES: u64 = u64::MAX / 255;
const TOPS: u64 = ONES << 7;

impl Masks for PortableMasks {
    #[inline(always)]
    fn equal(self, bytes: &[u8; 64], value: u8) -> u64 {
        let mut mask = 0;
        for (index, &eight) in bytes.as_chunks::<8>().0.iter().enumerate() {
            let word = u64::from_le_bytes(eight) ^ (ONES * u64::from(value));
            let is_zero = !(((word & !TOPS) + !TOPS) | word) >> 7 & ONES;
            // The product moves the flag of byte i to bit 56 + i.
            mask |= is_zero.wrapping_mul(0x0102_0408_1020_4080) >> 56 << (8 * index);
        }
        mask
    }

    #[inline(always)]
    fn signs(self, bytes: &[u8; 64]) -> [u8; 8] {
        std::array::from_fn(|index| {
            let word = u64::from_le_bytes(bytes.as_chunks::<8>().0[index]);
            // The product moves the sign of byte i to bit 63 − i.
            ((word >> 7 & ONES).wrapping_mul(0x8040_2010_0804_0201) >> 56) as u8
        })
    }
}

/// Lets `dispatch!` hand over an instruction set itself, where it usually hands over a ring's lanes.
struct NoRing(Isa);

#[allow(dead_code, reason = "a target has only some of the instruction sets")]
impl NoRing {
    fn isa(&self) -> Isa {
        self.0
    }

    fn portable(&self) -> PortableMasks {
        PortableMasks
    }

    fn avx2<S>(&self, simd: S) -> S {
        simd
    }

    fn avx512<S>(&self, simd: S) -> S {
        simd
    }
}

/// Sets one bit of `bits` for each negative value, from the top bit of each byte down, and clears
/// the others. `bits` has one byte for every eight values, rounded up.
pub fn pack_signs(isa: Isa, values: &[i8], bits: &mut [u8]) {
    assert_eq!(bits.len(), values.len().div_ceil(8));
    let (whole, rest) = bytemuck::cast_slice::<i8, u8>(values).as_chunks::<64>();
    let mut padded = [0; 64];
    padded[..rest.len()].copy_from_slice(rest);
    let (head, tail) = bits.split_at_mut(8 * whole.len());
    dispatch!(NoRing(isa), |masks| {
        for (eight, bytes) in head.as_chunks_mut::<8>().0.iter_mut().zip(whole) {
            *eight = masks.signs(bytes);
        }
        tail.copy_from_slice(&masks.signs(&padded)[..tail.len()]);
    });
}

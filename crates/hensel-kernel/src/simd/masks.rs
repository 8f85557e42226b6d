//! The tests on 64 bytes, for any vector unit.

use super::Simd;
use crate::masks::Masks;

impl<S: Simd> Masks for S {
    #[inline(always)]
    fn equal(self, bytes: &[u8; 64], value: u8) -> u64 {
        let mut mask = 0;
        for index in 0..64 / S::BYTES {
            let at = index * S::BYTES;
            mask |= self.equal8(self.load(&bytes[at..]), self.splat8(value)) << at;
        }
        mask
    }

    #[inline(always)]
    fn signs(self, bytes: &[u8; 64]) -> [u8; 8] {
        const BACKWARDS: [u8; 16] = [7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8];
        let mut mask = 0;
        for index in 0..64 / S::BYTES {
            let at = index * S::BYTES;
            let turned = self.shuffle8(self.load(&bytes[at..]), self.load_repeating(&BACKWARDS));
            mask |= self.negative8(turned) << at;
        }
        mask.to_le_bytes()
    }
}

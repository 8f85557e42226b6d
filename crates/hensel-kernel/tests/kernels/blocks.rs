use crate::{LENGTHS, rng};
use hensel_kernel::{Binary8, Block, BlockJob, BlockOps, Isa, Kernels, pack_signs};
use rand::RngExt;

/// Compares each operation with the field's scalar arithmetic.
struct Compare<'a>(&'a Binary8, [Block; 2]);

impl BlockJob for Compare<'_> {
    #[inline(always)]
    fn run(self, ops: impl BlockOps) {
        let Self(field, [a, b]) = self;
        let factor = b.0[0];
        let (sum, product, scaled) = (ops.add(&a, &b), ops.mul(&a, &b), ops.scale(factor, &a));
        let equal = ops.equal(&a, factor);
        for lane in 0..64 {
            assert_eq!(sum.0[lane], a.0[lane] ^ b.0[lane]);
            assert_eq!(product.0[lane], field.mul(a.0[lane], b.0[lane]));
            assert_eq!(scaled.0[lane], field.mul(a.0[lane], factor));
            assert_eq!(equal >> lane & 1 == 1, a.0[lane] == factor);
        }
    }
}

#[test]
fn blocks_follow_the_scalar_arithmetic_in_every_degree() {
    let rng = &mut rng();
    for isa in Isa::available() {
        for modulus in [3u32, 7, 0xb, 0x13, 0x25, 0x43, 0x89, 0x11b, 0x11d, 0x187] {
            let (field, mask) = (Binary8::new(isa, modulus), (1 << modulus.ilog2()) - 1);
            for _ in 0..50 {
                let mut block = || Block([0; 64].map(|_| (rng.random::<u32>() & mask) as u8));
                field.run_blocks(Compare(&field, [block(), block()]));
            }
        }
    }
}

#[test]
fn signs_are_packed_from_the_top_bit_down() {
    let rng = &mut rng();
    for isa in Isa::available() {
        for length in LENGTHS {
            let values = Vec::from_iter((0..length).map(|_| rng.random::<i8>()));
            let mut bits = vec![0xff; length.div_ceil(8)];
            pack_signs(isa, &values, &mut bits);
            for at in 0..8 * bits.len() {
                let is_negative = values.get(at).is_some_and(|&value| value < 0);
                assert_eq!(bits[at / 8] << (at % 8) >= 0x80, is_negative);
            }
        }
    }
}

//! Z/m for odd m below 2^31: Shoup's product by a constant, Montgomery's for two variables.

use super::modular64::{inverse_modulo, odd_inverse};
use crate::Isa;
use crate::lanes::{Lanes, inline_methods, scalar_memory};
use crate::pointwise::Planar;
use crate::sums::Eager;

/// Z/m for odd m below 2^31. `scale` and the source of `add_scaled` accept unreduced words.
#[derive(Clone, Copy, Debug)]
pub struct Modular32 {
    isa: Isa,
    pub(crate) modulus: u32,
    /// 1/m mod 2^32.
    inverse: u32,
    /// ⌊2^64/m⌋.
    reciprocal: u64,
    /// 2^32 mod m, which undoes a Montgomery reduction.
    pub(crate) radix: u32,
}

/// A constant c with ⌊c·2^32/m⌋.
pub(crate) type Shoup<V> = (V, V);

impl Modular32 {
    /// Z/modulus.
    pub fn new(isa: Isa, modulus: u32) -> Self {
        assert!(modulus % 2 == 1 && (3..1 << 31).contains(&modulus));
        Self {
            isa,
            modulus,
            inverse: odd_inverse(modulus.into()) as u32,
            reciprocal: u64::MAX / u64::from(modulus),
            radix: ((1 << 32) % u64::from(modulus)) as u32,
        }
    }

    /// base^exponent.
    pub fn pow(&self, base: u32, exponent: u32) -> u32 {
        (0..32 - exponent.leading_zeros())
            .rev()
            .fold(1, |power, bit| {
                let square = self.product(power, power);
                self.product(square, if exponent >> bit & 1 == 1 { base } else { 1 })
            })
    }

    /// The quotient and remainder of `value` by m.
    #[inline(always)]
    fn divide(&self, value: u64) -> (u64, u32) {
        let modulus = u64::from(self.modulus);
        let estimate = ((u128::from(value) * u128::from(self.reciprocal)) >> 64) as u64;
        let remainder = (value - estimate * modulus) as u32;
        (
            estimate + u64::from(remainder >= self.modulus),
            self.reduce_once(remainder),
        )
    }

    #[inline(always)]
    fn reduce_once(&self, value: u32) -> u32 {
        value.min(value.wrapping_sub(self.modulus))
    }

    /// value/2^32 mod m, for a value below m·2^32.
    #[inline(always)]
    pub(crate) fn montgomery(&self, value: u64) -> u32 {
        let multiple =
            u64::from((value as u32).wrapping_mul(self.inverse)) * u64::from(self.modulus);
        Lanes::sub(*self, (value >> 32) as u32, (multiple >> 32) as u32)
    }

    #[inline(always)]
    fn product(&self, a: u32, b: u32) -> u32 {
        self.divide(u64::from(a) * u64::from(b)).1
    }

    fn invert(&self, a: u32) -> Option<u32> {
        inverse_modulo(a.into(), self.modulus.into()).map(|inverse| inverse as u32)
    }

    #[inline(always)]
    pub(crate) fn portable(&self) -> Self {
        *self
    }

    vector_lanes!(Residues);
}

impl Lanes for Modular32 {
    scalar_memory!(u32);
    type Factor = Shoup<u32>;

    inline_methods! {
        fn add(self, a: u32, b: u32) -> u32 = self.reduce_once(a + b);
        fn sub(self, a: u32, b: u32) -> u32 = self.reduce_once(a + self.modulus - b);
        fn mul(self, a: u32, b: u32) -> u32 = self.product(a, b);
        fn factor(self, word: u32) -> Shoup<u32> = (word, self.divide(u64::from(word) << 32).0 as u32);
        fn scale(self, factor: Shoup<u32>, a: u32) -> u32 = {
            let quotient = ((u64::from(a) * u64::from(factor.1)) >> 32) as u32;
            let multiple = quotient.wrapping_mul(self.modulus);
            self.reduce_once(a.wrapping_mul(factor.0).wrapping_sub(multiple))
        };
    }
}

impl Eager for Modular32 {}
impl Planar for Modular32 {}
impl_coefficient_kernels!(Modular32, u32);

#[cfg(target_arch = "x86_64")]
pub(crate) mod x86 {
    use super::{Modular32, Shoup};
    use crate::lanes::{Lanes, inline_methods, register_memory};
    use crate::pointwise::Planar;
    use crate::simd::Simd;
    use crate::sums::{self, Sums};
    use crate::{Kernels, Pivot, elimination};

    /// The number of vectors on which the extra products take as long as one inversion.
    const INVERSION_VECTORS: usize = 128;

    #[derive(Clone, Copy)]
    pub(crate) struct Residues<S> {
        pub(crate) simd: S,
        pub(crate) ring: Modular32,
        radix: Shoup<u32>,
    }

    impl<S: Simd> Residues<S> {
        #[inline(always)]
        pub(super) fn new(ring: &Modular32, simd: S) -> Self {
            Self {
                simd,
                ring: *ring,
                radix: ring.factor(ring.radix),
            }
        }

        inline_methods! {
            fn modulus(self) -> S::V = self.simd.splat32(self.ring.modulus);
            fn reduce_once(self, a: S::V) -> S::V =
                self.simd.min32(a, self.simd.sub32(a, self.modulus()));
            // The 64-bit products of the even lanes and of the odd lanes.
            pub(crate) fn wide(self, a: S::V, b: S::V) -> [S::V; 2] = {
                let s = self.simd;
                [s.mul_even32(a, b), s.mul_even32(s.odd32(a), s.odd32(b))]
            };
            fn add_wide(self, a: [S::V; 2], b: [S::V; 2]) -> [S::V; 2] =
                [self.simd.add64(a[0], b[0]), self.simd.add64(a[1], b[1])];
            fn times_radix(self, a: S::V) -> S::V =
                self.scale((self.simd.splat32(self.radix.0), self.simd.splat32(self.radix.1)), a);
            // Wide values below m·2^32, divided by 2^32 mod m.
            pub(crate) fn montgomery(self, wide: [S::V; 2]) -> S::V = {
                let (s, inverse) = (self.simd, self.simd.splat32(self.ring.inverse));
                let even = s.mul_even32(s.mul_even32(wide[0], inverse), self.modulus());
                let odd = s.mul_even32(s.mul_even32(wide[1], inverse), self.modulus());
                self.sub(s.high_halves(wide[0], wide[1]), s.high_halves(even, odd))
            };
        }
    }

    impl<S: Simd> Lanes for Residues<S> {
        register_memory!(S, u32);
        type Factor = Shoup<S::V>;

        inline_methods! {
            fn add(self, a: S::V, b: S::V) -> S::V = self.reduce_once(self.simd.add32(a, b));
            fn sub(self, a: S::V, b: S::V) -> S::V = {
                let difference = self.simd.sub32(a, b);
                self.simd.min32(difference, self.simd.add32(difference, self.modulus()))
            };
            fn mul(self, a: S::V, b: S::V) -> S::V = self.times_radix(self.montgomery(self.wide(a, b)));
            fn zip(self, a: S::V, b: S::V) -> (S::V, S::V) = self.simd.zip32(a, b);
            fn unzip(self, a: S::V, b: S::V) -> (S::V, S::V) = self.simd.unzip32(a, b);
            fn factor(self, word: u32) -> Shoup<S::V> =
                (self.simd.splat32(word), self.simd.splat32(self.ring.factor(word).1));
            fn scale(self, factor: Shoup<S::V>, a: S::V) -> S::V = {
                let (s, [even, odd]) = (self.simd, self.wide(a, factor.1));
                let multiple = s.mul32(s.high_halves(even, odd), self.modulus());
                self.reduce_once(s.sub32(s.mul32(a, factor.0), multiple))
            };
        }
    }

    /// A settled sum is below m·2^32, and has room for as much again.
    impl<S: Simd> Sums for Residues<S> {
        type Operand = S::V;
        /// For the even lanes and for the odd ones.
        type Sum = [S::V; 2];
        type Constant = S::V;

        inline_methods! {
            fn operand(self, vector: S::V) -> S::V = vector;
            fn constant(self, word: u32) -> S::V = self.simd.splat32(word);
            fn empty(self) -> [S::V; 2] = [self.zero(); 2];
            fn add_product(self, sum: [S::V; 2], a: S::V, b: S::V) -> [S::V; 2] = self.add_wide(sum, self.wide(a, b));
            fn add_multiple(self, sum: [S::V; 2], c: S::V, a: S::V) -> [S::V; 2] = {
                let s = self.simd;
                self.add_wide(sum, [s.mul_even32(c, a), s.mul_even32(c, s.odd32(a))])
            };
            fn room(self) -> Option<usize> = Some((self.ring.reciprocal >> 32) as usize);
            fn settle(self, sum: [S::V; 2]) -> [S::V; 2] = {
                let (s, bound) = (self.simd, self.simd.splat64(u64::from(self.ring.modulus) << 32));
                [s.min32(sum[0], s.sub32(sum[0], bound)), s.min32(sum[1], s.sub32(sum[1], bound))]
            };
            fn total(self, sum: [S::V; 2]) -> S::V = self.times_radix(self.montgomery(self.settle(sum)));
        }

        #[inline(always)]
        fn eliminate(self, field: &impl Kernels<Word = u32>, rows: &mut [u32], pivot: &Pivot) {
            if rows.len() * pivot.support.len() > INVERSION_VECTORS * Self::COUNT * pivot.stride {
                return elimination::by_inverse(elimination::Scaling(self), field, rows, pivot);
            }
            let s = self.simd;
            elimination::fraction_free(
                self,
                field,
                rows,
                pivot,
                #[inline(always)]
                |[a, b], [x, y]| {
                    // Two products stay below m·2^32.
                    let (a, b) = (s.splat32(a), s.splat32(b));
                    let even = s.add64(s.mul_even32(a, x), s.mul_even32(b, y));
                    let odd = s.add64(s.mul_even32(a, s.odd32(x)), s.mul_even32(b, s.odd32(y)));
                    self.montgomery([even, odd])
                },
            );
        }

        #[inline(always)]
        fn add_matrix_product(self, dst: &mut [u32], a: &[u32], b: &[u32], shape: [usize; 3]) {
            match shape {
                [_, 2, 2] => self.add_small_products::<2>(dst, a, b),
                [_, 4, 4] => self.add_small_products::<4>(dst, a, b),
                _ => sums::add_matrix_product(self, dst, a, b, shape),
            }
        }
    }

    impl<S: Simd> Residues<S> {
        /// Rows of `N` words times a square matrix, with several whole rows in a vector. These are
        /// the usual extensions of a 31-bit prime. Four products fit a sum that starts empty.
        #[inline(always)]
        fn add_small_products<const N: usize>(self, dst: &mut [u32], a: &[u32], matrix: &[u32]) {
            let s = self.simd;
            let mut rows = [self.zero(); N];
            let mut spreads = [self.zero(); N];
            for i in 0..N {
                rows[i] = self.times_radix(s.load_repeating(&matrix[i * N..][..N]));
                // The bytes of word i of a row, in place of each of its words.
                let word = |at: usize| 0x0302_0100 + 0x0404_0404 * (at / N * N + i) as u32;
                spreads[i] = s.load_repeating(&[word(0), word(1), word(2), word(3)]);
            }
            crate::loops::update(
                self,
                dst,
                a,
                a,
                #[inline(always)]
                |before, a, _| {
                    let mut sum = self.empty();
                    for i in 0..N {
                        sum = self.add_multiple(sum, s.shuffle8(a, spreads[i]), rows[i]);
                    }
                    self.add(before, self.montgomery(self.settle(sum)))
                },
            );
        }
    }

    impl<S: Simd> Planar for Residues<S> {}
}

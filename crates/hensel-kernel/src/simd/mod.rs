//! Safe wrappers of the x86-64 intrinsics. A token can be had only from `detect`, so holding one
//! proves that the processor has its features.
#![allow(unsafe_code)]

/// Defines safe methods, each of which is one expression of register-only intrinsics.
macro_rules! register_methods {
    ($($vis:vis fn $name:ident($($arg:ident: $type:ty),*) -> $output:ty = $body:expr;)*) => {$(
        #[inline(always)]
        $vis fn $name(self, $($arg: $type),*) -> $output {
            // SAFETY: `self` proves the features, and these intrinsics touch no memory.
            unsafe { $body }
        }
    )*};
}

/// Defines methods that pass two registers to one intrinsic.
macro_rules! binary_methods {
    ($($name:ident = $intrinsic:ident),* $(,)?) => {
        register_methods! { $(fn $name(a: Self::V, b: Self::V) -> Self::V = $intrinsic(a, b);)* }
    };
}

/// Defines perfect shuffles from the intrinsics that do them inside each 16 bytes.
macro_rules! zip_methods {
    ($($name:ident = $low:ident $high:ident),* $(,)?) => {$(
        #[inline(always)]
        fn $name(self, a: Self::V, b: Self::V) -> (Self::V, Self::V) {
            // SAFETY: `self` proves the features, and these intrinsics touch no memory.
            unsafe { self.regroup($low(a, b), $high(a, b)) }
        }
    )*};
}

mod avx2;
mod avx512;
mod byte_products;
mod masks;

pub(crate) use avx2::Avx2;
pub(crate) use avx512::Avx512;
pub(crate) use byte_products::ByteProducts;
use bytemuck::Pod;

/// Asks for the cache line of an address, which need not be valid.
#[inline(always)]
pub(crate) fn prefetch<T>(address: *const T) {
    use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
    // SAFETY: every x86-64 processor has SSE, and a prefetch accesses no memory.
    unsafe { _mm_prefetch::<_MM_HINT_T1>(address.cast()) }
}

/// What AVX2 and AVX-512 both do. A number in a name is the width of a lane in bits.
pub(crate) trait Simd: Copy {
    /// A register.
    type V: Copy;
    const BYTES: usize;

    /// The first register of `words`, padded with zeros if there are too few.
    fn load<W: Pod>(self, words: &[W]) -> Self::V;
    /// Stores as much of the register as fits.
    fn store<W: Pod>(self, words: &mut [W], value: Self::V);
    /// `words` over and over. They fill 8, 16, … or `BYTES` bytes.
    fn load_repeating<W: Pod>(self, words: &[W]) -> Self::V;

    fn splat8(self, value: u8) -> Self::V;
    fn splat16(self, value: u16) -> Self::V;
    fn splat32(self, value: u32) -> Self::V;
    fn splat64(self, value: u64) -> Self::V;

    fn and(self, a: Self::V, b: Self::V) -> Self::V;
    fn xor(self, a: Self::V, b: Self::V) -> Self::V;
    fn add8(self, a: Self::V, b: Self::V) -> Self::V;
    fn add16(self, a: Self::V, b: Self::V) -> Self::V;
    fn add32(self, a: Self::V, b: Self::V) -> Self::V;
    fn add64(self, a: Self::V, b: Self::V) -> Self::V;
    fn sub8(self, a: Self::V, b: Self::V) -> Self::V;
    fn sub16(self, a: Self::V, b: Self::V) -> Self::V;
    fn sub32(self, a: Self::V, b: Self::V) -> Self::V;
    fn sub64(self, a: Self::V, b: Self::V) -> Self::V;
    fn mul16(self, a: Self::V, b: Self::V) -> Self::V;
    fn mul32(self, a: Self::V, b: Self::V) -> Self::V;
    fn mul64(self, a: Self::V, b: Self::V) -> Self::V;
    /// The 64-bit products of the even 32-bit lanes.
    fn mul_even32(self, a: Self::V, b: Self::V) -> Self::V;
    /// The products of bytes modulo x^8 + x^4 + x^3 + x + 1.
    fn field_products8(self, a: Self::V, b: Self::V) -> Self::V;
    /// The unsigned minimum.
    fn min32(self, a: Self::V, b: Self::V) -> Self::V;
    /// The low and high halves of the carry-less products of the 64-bit lanes.
    #[inline(always)]
    fn carryless64(self, a: Self::V, b: Self::V) -> (Self::V, Self::V) {
        self.halves128(
            self.carryless128::<0x00>(a, b),
            self.carryless128::<0x11>(a, b),
        )
    }
    /// In each 128-bit lane, the carry-less product of one half of each. Bit 0 of `HALVES` picks the
    /// high half of `a`, and bit 4 that of `b`.
    fn carryless128<const HALVES: i32>(self, a: Self::V, b: Self::V) -> Self::V;
    /// In each 128-bit lane, the low halves of `a` and `b`, and their high halves.
    fn halves128(self, a: Self::V, b: Self::V) -> (Self::V, Self::V);

    fn shift_left64(self, a: Self::V, bits: u32) -> Self::V;
    fn shift_right64(self, a: Self::V, bits: u32) -> Self::V;
    /// `value` where the top bit of `sign` is set, and zero elsewhere.
    fn where_negative8(self, sign: Self::V, value: Self::V) -> Self::V;
    fn where_negative16(self, sign: Self::V, value: Self::V) -> Self::V;
    /// `value` where `a < b`, unsigned, and zero elsewhere.
    fn where_less64(self, a: Self::V, b: Self::V, value: Self::V) -> Self::V;
    /// A mask whose bit i says whether byte i is the same in both.
    fn equal8(self, a: Self::V, b: Self::V) -> u64;
    /// A mask whose bit i is the top bit of byte i.
    fn negative8(self, a: Self::V) -> u64;

    /// Looks up each byte of `indices` in its own 16 bytes of `table`.
    fn shuffle8(self, table: Self::V, indices: Self::V) -> Self::V;
    /// Copies each odd 32-bit lane over the even one below it.
    fn odd32(self, a: Self::V) -> Self::V;
    /// The high halves of the 64-bit lanes of `even` and `odd`, alternating.
    fn high_halves(self, even: Self::V, odd: Self::V) -> Self::V;
    /// The perfect shuffle a₀ b₀ a₁ b₁ … in two registers.
    fn zip8(self, a: Self::V, b: Self::V) -> (Self::V, Self::V);
    fn zip16(self, a: Self::V, b: Self::V) -> (Self::V, Self::V);
    fn zip32(self, a: Self::V, b: Self::V) -> (Self::V, Self::V);
    fn zip64(self, a: Self::V, b: Self::V) -> (Self::V, Self::V);
    fn zip128(self, a: Self::V, b: Self::V) -> (Self::V, Self::V);
    /// Undoes `zip16`.
    fn unzip16(self, a: Self::V, b: Self::V) -> (Self::V, Self::V);
    fn unzip32(self, a: Self::V, b: Self::V) -> (Self::V, Self::V);
    fn unzip64(self, a: Self::V, b: Self::V) -> (Self::V, Self::V);
    fn unzip128(self, a: Self::V, b: Self::V) -> (Self::V, Self::V);

    /// Transposes the square of 64-bit words in the first `BYTES / 8` registers.
    fn transpose64(self, rows: [Self::V; 8]) -> [Self::V; 8];
    /// Swaps the halves of each 64-bit lane.
    fn swap32(self, a: Self::V) -> Self::V;

    /// Adds to a sum of 64-bit terms that is kept mod 2^64, beside the exact sum of their upper halves.
    #[inline(always)]
    fn tally(self, sum: [Self::V; 2], term: Self::V) -> [Self::V; 2] {
        [
            self.add64(sum[0], term),
            self.add64(sum[1], self.shift_right64(term, 32)),
        ]
    }

    /// The exact sum of the lower halves in a `tally` of fewer than 2^32 terms.
    #[inline(always)]
    fn lower_halves(self, sum: [Self::V; 2]) -> Self::V {
        self.sub64(sum[0], self.shift_left64(sum[1], 32))
    }

    /// In each 64-bit lane, the sum of its halves times 2^32.
    #[inline(always)]
    fn raised_sum32(self, a: Self::V) -> Self::V {
        self.shift_left64(self.add32(a, self.swap32(a)), 32)
    }

    /// The sum of the images of the nibbles of each word. The tables are those of the low and the
    /// high byte for each nibble in turn, and map zero to zero.
    #[inline(always)]
    fn map_nibbles16(self, tables: [Self::V; 8], a: Self::V) -> Self::V {
        let (mut low, mut high) = (self.splat8(0), self.splat8(0));
        for i in 0..4 {
            let nibble = self.and(self.shift_right64(a, 4 * i as u32), self.splat16(15));
            low = self.xor(low, self.shuffle8(tables[2 * i], nibble));
            high = self.xor(high, self.shuffle8(tables[2 * i + 1], nibble));
        }
        self.xor(low, self.shift_left64(high, 8))
    }
}

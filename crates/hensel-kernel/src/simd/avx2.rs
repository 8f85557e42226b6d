//! AVX2 with BMI2 and PCLMULQDQ.

use super::Simd;
use bytemuck::{Pod, cast, cast_slice, cast_slice_mut, pod_read_unaligned};
use std::arch::x86_64::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Avx2 {
    /// Whether there is VPCLMULQDQ too, which multiplies in both halves of a register at once.
    wide_carryless: bool,
}

impl Avx2 {
    pub(crate) fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt")
            && is_x86_feature_detected!("pclmulqdq");
        let wide_carryless = is_x86_feature_detected!("vpclmulqdq");
        present.then_some(Self { wide_carryless })
    }

    /// Runs `work` in a function that is compiled with these features.
    #[inline(always)]
    pub(crate) fn enable<R>(self, work: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2,bmi2,popcnt,pclmulqdq")]
        fn run<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: `detect` found every feature that `run` enables.
        unsafe { run(work) }
    }

    /// Itself, as AVX-512 gives its narrow part.
    #[inline(always)]
    pub(crate) fn narrow(self) -> Self {
        self
    }

    /// The 16-bit lanes of `a` and then `b`, from a lane of `a` on. It is fast if that is a constant.
    #[inline(always)]
    pub(crate) fn window16(self, a: __m256i, b: __m256i, start: usize) -> __m256i {
        let middle = self.middle(a, b);
        let (low, high) = if start < 8 { (a, middle) } else { (middle, b) };
        let places = self.load_repeating(&[0u8, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]);
        let skipped = 2 * (start % 8) as u8;
        // An index with its top bit set picks zero.
        let low = self.shuffle8(low, self.add8(places, self.splat8(0x70 + skipped)));
        let high = self.shuffle8(high, self.sub8(places, self.splat8(16 - skipped)));
        self.xor(low, high)
    }

    register_methods! {
        pub(crate) fn carryless(a: u64, b: u64) -> u128 = cast(_mm_clmulepi64_si128::<0>(
            _mm_cvtsi64_si128(a as i64),
            _mm_cvtsi64_si128(b as i64),
        ));
        fn repeat16(bytes: __m128i) -> __m256i = _mm256_broadcastsi128_si256(bytes);
        // The high 16 bytes of `a`, then the low ones of `b`.
        fn middle(a: __m256i, b: __m256i) -> __m256i = _mm256_permute2x128_si256::<0x21>(a, b);
        // The low 16 bytes of both registers, then the high 16 bytes of both.
        fn regroup(a: __m256i, b: __m256i) -> (__m256i, __m256i) =
            (_mm256_permute2x128_si256::<0x20>(a, b), _mm256_permute2x128_si256::<0x31>(a, b));
    }
}

/// Eight words from index 8 − n on are the mask of the first n.
static PREFIXES: [i32; 16] = [-1, -1, -1, -1, -1, -1, -1, -1, 0, 0, 0, 0, 0, 0, 0, 0];

/// In assembly, since the intrinsic would need a second copy of every caller, with its feature.
///
/// # Safety
/// The processor must have VPCLMULQDQ.
#[inline]
#[target_feature(enable = "avx2")]
unsafe fn wide_carryless<const HALVES: i32>(a: __m256i, b: __m256i) -> __m256i {
    let product;
    // SAFETY: the caller vouches for the instruction, which touches only these registers. The block
    // is not `pure`, so it is never moved before the check for it.
    unsafe {
        std::arch::asm!(
            "vpclmulqdq {product}, {a}, {b}, {halves}",
            product = lateout(ymm_reg) product,
            a = in(ymm_reg) a,
            b = in(ymm_reg) b,
            halves = const HALVES,
            options(nomem, nostack, preserves_flags),
        );
    }
    product
}

impl Simd for Avx2 {
    type V = __m256i;
    const BYTES: usize = 32;

    #[inline(always)]
    fn load<W: Pod>(self, words: &[W]) -> __m256i {
        let bytes: &[u8] = cast_slice(words);
        if let Some(whole) = bytes.first_chunk::<32>() {
            return cast(*whole);
        }
        if bytes.is_empty() {
            return self.splat64(0);
        }
        if bytes.len().is_multiple_of(4) {
            let wanted = cast(PREFIXES[8 - bytes.len() / 4..].as_chunks::<8>().0[0]);
            // SAFETY: `self` proves the features. The mask covers just the slice, and masked words
            // are never accessed.
            return unsafe { _mm256_maskload_epi32(bytes.as_ptr().cast(), wanted) };
        }
        let mut padded = [0; 32];
        padded[..bytes.len()].copy_from_slice(bytes);
        cast(padded)
    }

    #[inline(always)]
    fn store<W: Pod>(self, words: &mut [W], value: __m256i) {
        let mut bytes: &mut [u8] = cast_slice_mut(words);
        if let Some(whole) = bytes.first_chunk_mut::<32>() {
            *whole = cast(value);
            return;
        }
        if size_of::<W>() < 4 {
            return bytes.copy_from_slice(&cast::<_, [u8; 32]>(value)[..bytes.len()]);
        }
        // In pieces, since a masked store is slow on some processors.
        let [mut rest, high]: [[u64; 2]; 2] = cast(value);
        if bytes.len() >= 16 {
            let (piece, after) = bytes.split_at_mut(16);
            piece.copy_from_slice(cast_slice(&rest));
            (bytes, rest) = (after, high);
        }
        if bytes.len() >= 8 {
            let (piece, after) = bytes.split_at_mut(8);
            piece.copy_from_slice(&rest[0].to_le_bytes());
            (bytes, rest[0]) = (after, rest[1]);
        }
        if let Some(piece) = bytes.first_chunk_mut() {
            *piece = (rest[0] as u32).to_le_bytes();
        }
    }

    #[inline(always)]
    fn carryless128<const HALVES: i32>(self, a: __m256i, b: __m256i) -> __m256i {
        if self.wide_carryless {
            // SAFETY: `self` proves AVX2, and `detect` found VPCLMULQDQ.
            return unsafe { wide_carryless::<HALVES>(a, b) };
        }
        let (a, b): ([__m128i; 2], [__m128i; 2]) = (cast(a), cast(b));
        // SAFETY: `self` proves the features, and these intrinsics touch no memory.
        unsafe {
            let low = _mm_clmulepi64_si128::<HALVES>(a[0], b[0]);
            _mm256_set_m128i(_mm_clmulepi64_si128::<HALVES>(a[1], b[1]), low)
        }
    }

    #[inline(always)]
    fn transpose64(self, mut rows: [__m256i; 8]) -> [__m256i; 8] {
        let upper = self.halves128(rows[0], rows[1]);
        let lower = self.halves128(rows[2], rows[3]);
        (rows[0], rows[2]) = self.regroup(upper.0, lower.0);
        (rows[1], rows[3]) = self.regroup(upper.1, lower.1);
        rows
    }

    #[inline(always)]
    fn load_repeating<W: Pod>(self, words: &[W]) -> __m256i {
        let bytes: &[u8] = cast_slice(words);
        match bytes.len() {
            8 => self.splat64(pod_read_unaligned(bytes)),
            16 => self.repeat16(pod_read_unaligned(bytes)),
            _ => self.load(bytes),
        }
    }

    binary_methods! {
        and = _mm256_and_si256, xor = _mm256_xor_si256,
        add8 = _mm256_add_epi8, add16 = _mm256_add_epi16,
        add32 = _mm256_add_epi32, add64 = _mm256_add_epi64,
        sub8 = _mm256_sub_epi8, sub16 = _mm256_sub_epi16,
        sub32 = _mm256_sub_epi32, sub64 = _mm256_sub_epi64,
        mul16 = _mm256_mullo_epi16, mul32 = _mm256_mullo_epi32,
        mul_even32 = _mm256_mul_epu32, min32 = _mm256_min_epu32, shuffle8 = _mm256_shuffle_epi8,
    }

    register_methods! {
        fn splat8(value: u8) -> __m256i = _mm256_set1_epi8(value as i8);
        fn splat16(value: u16) -> __m256i = _mm256_set1_epi16(value as i16);
        fn splat32(value: u32) -> __m256i = _mm256_set1_epi32(value as i32);
        fn splat64(value: u64) -> __m256i = _mm256_set1_epi64x(value as i64);
        fn mul64(a: __m256i, b: __m256i) -> __m256i = {
            let cross = _mm256_add_epi64(
                _mm256_mul_epu32(_mm256_srli_epi64::<32>(a), b),
                _mm256_mul_epu32(a, _mm256_srli_epi64::<32>(b)),
            );
            _mm256_add_epi64(_mm256_mul_epu32(a, b), _mm256_slli_epi64::<32>(cross))
        };
        fn halves128(a: __m256i, b: __m256i) -> (__m256i, __m256i) =
            (_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b));
        fn swap32(a: __m256i) -> __m256i = _mm256_shuffle_epi32::<0b10_11_00_01>(a);
        fn shift_left64(a: __m256i, bits: u32) -> __m256i =
            _mm256_sllv_epi64(a, _mm256_set1_epi64x(bits.into()));
        fn shift_right64(a: __m256i, bits: u32) -> __m256i =
            _mm256_srlv_epi64(a, _mm256_set1_epi64x(bits.into()));
        fn where_negative8(sign: __m256i, value: __m256i) -> __m256i =
            _mm256_and_si256(_mm256_cmpgt_epi8(_mm256_setzero_si256(), sign), value);
        fn where_negative16(sign: __m256i, value: __m256i) -> __m256i =
            _mm256_and_si256(_mm256_srai_epi16::<15>(sign), value);
        fn where_less64(a: __m256i, b: __m256i, value: __m256i) -> __m256i = {
            let top = _mm256_set1_epi64x(i64::MIN);
            let less = _mm256_cmpgt_epi64(_mm256_xor_si256(b, top), _mm256_xor_si256(a, top));
            _mm256_and_si256(less, value)
        };
        fn equal8(a: __m256i, b: __m256i) -> u64 = u64::from(_mm256_movemask_epi8(_mm256_cmpeq_epi8(a, b)) as u32);
        fn negative8(a: __m256i) -> u64 = u64::from(_mm256_movemask_epi8(a) as u32);
        fn odd32(a: __m256i) -> __m256i = _mm256_shuffle_epi32::<0b11_11_01_01>(a);
        fn high_halves(even: __m256i, odd: __m256i) -> __m256i =
            _mm256_blend_epi32::<0b1010_1010>(_mm256_srli_epi64::<32>(even), odd);
    }

    zip_methods! {
        zip8 = _mm256_unpacklo_epi8 _mm256_unpackhi_epi8,
        zip16 = _mm256_unpacklo_epi16 _mm256_unpackhi_epi16,
        zip32 = _mm256_unpacklo_epi32 _mm256_unpackhi_epi32,
        zip64 = _mm256_unpacklo_epi64 _mm256_unpackhi_epi64,
    }

    #[inline(always)]
    fn field_products8(self, mut a: __m256i, b: __m256i) -> __m256i {
        let mut doubles = [b; 8];
        for i in 1..8 {
            let (last, modulus) = (doubles[i - 1], self.splat8(0x1b));
            doubles[i] = self.xor(self.add8(last, last), self.where_negative8(last, modulus));
        }
        let mut sum = self.splat8(0);
        for i in (0..8).rev() {
            sum = self.xor(sum, self.where_negative8(a, doubles[i]));
            a = self.add8(a, a);
        }
        sum
    }

    crate::lanes::inline_methods! {
        fn zip128(self, a: __m256i, b: __m256i) -> (__m256i, __m256i) = self.regroup(a, b);
        fn unzip128(self, a: __m256i, b: __m256i) -> (__m256i, __m256i) = self.regroup(a, b);
    }

    #[inline(always)]
    fn unzip16(self, a: __m256i, b: __m256i) -> (__m256i, __m256i) {
        let sorted = self.load_repeating(&[0u8, 1, 4, 5, 8, 9, 12, 13, 2, 3, 6, 7, 10, 11, 14, 15]);
        self.unzip64(self.shuffle8(a, sorted), self.shuffle8(b, sorted))
    }

    #[inline(always)]
    fn unzip32(self, a: __m256i, b: __m256i) -> (__m256i, __m256i) {
        let (a, b) = self.regroup(a, b);
        let (a, b) = (cast(a), cast(b));
        // SAFETY: `self` proves the features, and these intrinsics touch no memory.
        unsafe {
            let even = _mm256_shuffle_ps::<0b10_00_10_00>(a, b);
            (cast(even), cast(_mm256_shuffle_ps::<0b11_01_11_01>(a, b)))
        }
    }

    #[inline(always)]
    fn unzip64(self, a: __m256i, b: __m256i) -> (__m256i, __m256i) {
        let (a, b) = self.regroup(a, b);
        // SAFETY: `self` proves the features, and these intrinsics touch no memory.
        unsafe { (_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b)) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn carryless_products_agree_with_and_without_the_wide_instruction() {
        let Some(detected) = Avx2::detect() else {
            return;
        };
        let a = [u64::MAX, 3, 1 << 63, 0x1234_5678_9abc_def1];
        let b = [u64::MAX, 5, 6, 0xfedc_ba98_7654_3211];
        for simd in [
            detected,
            Avx2 {
                wide_carryless: false,
            },
        ] {
            let products: [u128; 2] = cast(simd.carryless128::<0x01>(cast(a), cast(b)));
            assert_eq!(
                products,
                [simd.carryless(a[1], b[0]), simd.carryless(a[3], b[2])]
            );
        }
    }
}

//! AVX-512 with GFNI, IFMA and VPCLMULQDQ.

use super::{Avx2, Simd};
use bytemuck::{Pod, cast, cast_slice, pod_read_unaligned};
use std::arch::x86_64::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Avx512(Avx2);

impl Avx512 {
    pub(crate) fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512vl")
            && is_x86_feature_detected!("avx512ifma")
            && is_x86_feature_detected!("gfni")
            && is_x86_feature_detected!("vpclmulqdq");
        Avx2::detect().filter(|_| present).map(Self)
    }

    /// Runs `work` in a function that is compiled with these features.
    #[inline(always)]
    pub(crate) fn enable<R>(self, work: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2,bmi2,popcnt,pclmulqdq")]
        #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,avx512ifma,gfni,vpclmulqdq")]
        fn run<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: `detect` found every feature that `run` enables.
        unsafe { run(work) }
    }

    pub(crate) fn narrow(self) -> Avx2 {
        self.0
    }

    /// The 16-byte lanes of both registers, alternating.
    #[inline(always)]
    fn regroup(self, a: __m512i, b: __m512i) -> (__m512i, __m512i) {
        let low = self.pick64(a, b, [0, 1, 8, 9, 2, 3, 10, 11]);
        (low, self.pick64(a, b, [4, 5, 12, 13, 6, 7, 14, 15]))
    }

    register_methods! {
        // Multiplies each byte by the bit matrix in its 64-bit lane.
        pub(crate) fn bit_matrix(bytes: __m512i, matrix: __m512i) -> __m512i =
            _mm512_gf2p8affine_epi64_epi8::<0>(bytes, matrix);
        // Adds the low, or the next, 52 bits of the products of the low 52 bits of each lane.
        pub(crate) fn add_low52(sum: __m512i, a: __m512i, b: __m512i) -> __m512i = _mm512_madd52lo_epu64(sum, a, b);
        pub(crate) fn add_high52(sum: __m512i, a: __m512i, b: __m512i) -> __m512i = _mm512_madd52hi_epu64(sum, a, b);
        fn pick16(a: __m512i, b: __m512i, indices: [u16; 32]) -> __m512i =
            _mm512_permutex2var_epi16(a, cast(indices), b);
        fn pick32(a: __m512i, b: __m512i, indices: [u32; 16]) -> __m512i =
            _mm512_permutex2var_epi32(a, cast(indices), b);
        fn pick64(a: __m512i, b: __m512i, indices: [u64; 8]) -> __m512i =
            _mm512_permutex2var_epi64(a, cast(indices), b);
        fn repeat16(bytes: __m128i) -> __m512i = _mm512_broadcast_i32x4(bytes);
        fn repeat32(bytes: __m256i) -> __m512i = _mm512_broadcast_i64x4(bytes);
    }
}

/// The indices of a shuffle of words, from `start` on: one of each register in turn if `gap` is 32,
/// and every second one if it is 2.
const fn alternating(start: u16, gap: u16) -> [u16; 32] {
    let (mut indices, mut i) = ([0; 32], 0);
    while i < 32 {
        indices[i as usize] = start + i * gap % 64 + i * gap / 64;
        i += 1;
    }
    indices
}

impl Simd for Avx512 {
    type V = __m512i;
    const BYTES: usize = 64;

    #[inline(always)]
    fn load<W: Pod>(self, words: &[W]) -> __m512i {
        let bytes = size_of_val(words);
        // SAFETY: `self` proves the features. A whole register is read only if the slice holds
        // one; otherwise the mask covers just the slice, and masked bytes are never accessed.
        unsafe {
            if bytes >= 64 {
                _mm512_loadu_si512(words.as_ptr().cast())
            } else if bytes == 0 {
                // An empty slice may point at an unmapped page, where even a masked load is slow.
                _mm512_setzero_si512()
            } else {
                _mm512_maskz_loadu_epi8((1 << bytes) - 1, words.as_ptr().cast())
            }
        }
    }

    #[inline(always)]
    fn store<W: Pod>(self, words: &mut [W], value: __m512i) {
        let bytes = size_of_val(words);
        // SAFETY: as in `load`; and any bytes are a valid `Pod`.
        unsafe {
            if bytes >= 64 {
                _mm512_storeu_si512(words.as_mut_ptr().cast(), value);
            } else if bytes > 0 {
                _mm512_mask_storeu_epi8(words.as_mut_ptr().cast(), (1 << bytes) - 1, value);
            }
        }
    }

    #[inline(always)]
    fn load_repeating<W: Pod>(self, words: &[W]) -> __m512i {
        let bytes: &[u8] = cast_slice(words);
        match bytes.len() {
            8 => self.splat64(pod_read_unaligned(bytes)),
            16 => self.repeat16(pod_read_unaligned(bytes)),
            32 => self.repeat32(pod_read_unaligned(bytes)),
            _ => self.load(bytes),
        }
    }

    binary_methods! {
        and = _mm512_and_si512, xor = _mm512_xor_si512,
        add8 = _mm512_add_epi8, add16 = _mm512_add_epi16,
        add32 = _mm512_add_epi32, add64 = _mm512_add_epi64,
        sub8 = _mm512_sub_epi8, sub16 = _mm512_sub_epi16,
        sub32 = _mm512_sub_epi32, sub64 = _mm512_sub_epi64,
        mul16 = _mm512_mullo_epi16, mul32 = _mm512_mullo_epi32, mul64 = _mm512_mullo_epi64,
        mul_even32 = _mm512_mul_epu32, min32 = _mm512_min_epu32, shuffle8 = _mm512_shuffle_epi8,
        field_products8 = _mm512_gf2p8mul_epi8,
    }

    register_methods! {
        fn splat8(value: u8) -> __m512i = _mm512_set1_epi8(value as i8);
        fn splat16(value: u16) -> __m512i = _mm512_set1_epi16(value as i16);
        fn splat32(value: u32) -> __m512i = _mm512_set1_epi32(value as i32);
        fn splat64(value: u64) -> __m512i = _mm512_set1_epi64(value as i64);
        fn halves128(a: __m512i, b: __m512i) -> (__m512i, __m512i) =
            (_mm512_unpacklo_epi64(a, b), _mm512_unpackhi_epi64(a, b));
        fn swap32(a: __m512i) -> __m512i = _mm512_shuffle_epi32::<0b10_11_00_01>(a);
        fn shift_left64(a: __m512i, bits: u32) -> __m512i =
            _mm512_sllv_epi64(a, _mm512_set1_epi64(bits.into()));
        fn shift_right64(a: __m512i, bits: u32) -> __m512i =
            _mm512_srlv_epi64(a, _mm512_set1_epi64(bits.into()));
        fn where_negative8(sign: __m512i, value: __m512i) -> __m512i =
            _mm512_maskz_mov_epi8(_mm512_movepi8_mask(sign), value);
        fn where_negative16(sign: __m512i, value: __m512i) -> __m512i =
            _mm512_and_si512(_mm512_srai_epi16::<15>(sign), value);
        fn where_less64(a: __m512i, b: __m512i, value: __m512i) -> __m512i =
            _mm512_maskz_mov_epi64(_mm512_cmplt_epu64_mask(a, b), value);
        fn equal8(a: __m512i, b: __m512i) -> u64 = _mm512_cmpeq_epi8_mask(a, b);
        fn negative8(a: __m512i) -> u64 = _mm512_movepi8_mask(a);
        fn odd32(a: __m512i) -> __m512i = _mm512_shuffle_epi32::<0b11_11_01_01>(a);
        fn high_halves(even: __m512i, odd: __m512i) -> __m512i =
            _mm512_mask_shuffle_epi32::<0b11_11_01_01>(odd, 0x5555, even);
    }

    zip_methods! {
    zip8 = _mm512_unpacklo_epi8 _mm512_unpackhi_epi8,
    }

    #[inline(always)]
    fn carryless128<const HALVES: i32>(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves the features, and this intrinsic touches no memory.
        unsafe { _mm512_clmulepi64_epi128::<HALVES>(a, b) }
    }

    #[inline(always)]
    fn transpose64(self, mut rows: [__m512i; 8]) -> [__m512i; 8] {
        for _ in 0..3 {
            let from = rows;
            for i in 0..4 {
                (rows[2 * i], rows[2 * i + 1]) = self.zip64(from[i], from[i + 4]);
            }
        }
        rows
    }

    #[inline(always)]
    fn zip16(self, a: __m512i, b: __m512i) -> (__m512i, __m512i) {
        (
            self.pick16(a, b, const { alternating(0, 32) }),
            self.pick16(a, b, const { alternating(16, 32) }),
        )
    }

    #[inline(always)]
    fn unzip16(self, a: __m512i, b: __m512i) -> (__m512i, __m512i) {
        (
            self.pick16(a, b, const { alternating(0, 2) }),
            self.pick16(a, b, const { alternating(1, 2) }),
        )
    }

    #[inline(always)]
    fn zip32(self, a: __m512i, b: __m512i) -> (__m512i, __m512i) {
        const LOW: [u32; 16] = [0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23];
        const HIGH: [u32; 16] = [8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31];
        (self.pick32(a, b, LOW), self.pick32(a, b, HIGH))
    }

    #[inline(always)]
    fn unzip32(self, a: __m512i, b: __m512i) -> (__m512i, __m512i) {
        const EVEN: [u32; 16] = [0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30];
        const ODD: [u32; 16] = [1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31];
        (self.pick32(a, b, EVEN), self.pick32(a, b, ODD))
    }

    #[inline(always)]
    fn zip64(self, a: __m512i, b: __m512i) -> (__m512i, __m512i) {
        let low = self.pick64(a, b, [0, 8, 1, 9, 2, 10, 3, 11]);
        (low, self.pick64(a, b, [4, 12, 5, 13, 6, 14, 7, 15]))
    }

    #[inline(always)]
    fn zip128(self, a: __m512i, b: __m512i) -> (__m512i, __m512i) {
        let low = self.pick64(a, b, [0, 1, 8, 9, 2, 3, 10, 11]);
        (low, self.pick64(a, b, [4, 5, 12, 13, 6, 7, 14, 15]))
    }

    #[inline(always)]
    fn unzip128(self, a: __m512i, b: __m512i) -> (__m512i, __m512i) {
        let even = self.pick64(a, b, [0, 1, 4, 5, 8, 9, 12, 13]);
        (even, self.pick64(a, b, [2, 3, 6, 7, 10, 11, 14, 15]))
    }

    #[inline(always)]
    fn unzip64(self, a: __m512i, b: __m512i) -> (__m512i, __m512i) {
        let even = self.pick64(a, b, [0, 2, 4, 6, 8, 10, 12, 14]);
        (even, self.pick64(a, b, [1, 3, 5, 7, 9, 11, 13, 15]))
    }
}

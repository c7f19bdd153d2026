//! The 512-bit back end of x86-64, with GFNI: Ice Lake, Zen 4 and later.

use super::simd::{Simd, intrinsics};
use std::arch::x86_64::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Avx512(());

// With the data as its *matrix* operand, the affine instruction transposes each word as an 8×8 bit
// matrix and maps the bits of each byte linearly on the way. Done twice, it transforms along both
// axes and transposes back: six levels in two instructions. It reads matrix rows from the last
// byte to the first, so byte j of these constants lists the subsets of 7 − j, then the subsets of j
// with the bits reversed.
const SUBSETS_OF_BITS: u64 = 0x0103_050f_1133_55ff;
const SUBSETS_OF_BYTES: u64 = 0xffaa_cc88_f0a0_c080;

/// Swaps the axis of words with the axis of bytes.
const TRANSPOSE_BYTES: [u8; 64] = {
    let mut sources = [0; 64];
    let mut index = 0;
    while index < 64 {
        sources[index] = (index % 8 * 8 + index / 8) as u8;
        index += 1;
    }
    sources
};

impl Avx512 {
    pub(super) fn detect() -> Option<Self> {
        let supported = super::avx2::Avx2::detect().is_some()
            && is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512vl")
            && is_x86_feature_detected!("avx512vpopcntdq")
            && is_x86_feature_detected!("avx512vbmi")
            && is_x86_feature_detected!("gfni");
        supported.then_some(Self(()))
    }
}

impl Simd for Avx512 {
    type Vector = __m512i;
    const NAME: &'static str = "avx512";
    const RADIX: u32 = 4;
    const COUNTS_NATIVELY: bool = true;

    #[inline(always)]
    fn enable<R>(self, work: impl FnOnce(Self) -> R) -> R {
        #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,avx512vpopcntdq,gfni")]
        #[target_feature(enable = "avx512vbmi,bmi1,bmi2,popcnt")]
        fn enabled<R>(simd: Avx512, work: impl FnOnce(Avx512) -> R) -> R {
            work(simd)
        }
        // SAFETY: only `detect` makes a value of this type, after it finds these features.
        unsafe { enabled(self, work) }
    }

    intrinsics! { self:
        splat(word: u64) { _mm512_set1_epi64(word as i64) }
        xor(a: __m512i, b: __m512i) { _mm512_xor_si512(a, b) }
        and(a: __m512i, b: __m512i) { _mm512_and_si512(a, b) }
        or(a: __m512i, b: __m512i) { _mm512_or_si512(a, b) }
        and_not(a: __m512i, b: __m512i) { _mm512_andnot_si512(b, a) }
        add(a: __m512i, b: __m512i) { _mm512_add_epi64(a, b) }
        add_lanes(a: __m512i, b: __m512i, bytes: usize) {
            match bytes {
                2 => _mm512_add_epi16(a, b),
                4 => _mm512_add_epi32(a, b),
                _ => _mm512_add_epi64(a, b),
            }
        }
        sub_lanes(a: __m512i, b: __m512i, bytes: usize) {
            match bytes {
                2 => _mm512_sub_epi16(a, b),
                4 => _mm512_sub_epi32(a, b),
                _ => _mm512_sub_epi64(a, b),
            }
        }
        widen_i16(values: &[i16]) {
            _mm512_cvtepi16_epi32(bytemuck::pod_read_unaligned(bytemuck::cast_slice(&values[..16])))
        }
        swap_runs(a: __m512i, bytes: usize) {
            match bytes {
                4 => _mm512_shuffle_epi32::<0xb1>(a),
                8 => _mm512_shuffle_epi32::<0x4e>(a),
                16 => _mm512_shuffle_i64x2::<0xb1>(a, a),
                _ => _mm512_shuffle_i64x2::<0x4e>(a, a),
            }
        }
        alternate_runs(even: __m512i, odd: __m512i, bytes: usize) {
            match bytes {
                4 => _mm512_mask_blend_epi32(0xaaaa, even, odd),
                8 => _mm512_mask_blend_epi64(0xaa, even, odd),
                16 => _mm512_mask_blend_epi64(0xcc, even, odd),
                _ => _mm512_mask_blend_epi64(0xf0, even, odd),
            }
        }
        min_u16(a: __m512i, b: __m512i) { _mm512_min_epu16(a, b) }
        min_u32(a: __m512i, b: __m512i) { _mm512_min_epu32(a, b) }
        count_ones(a: __m512i) { _mm512_popcnt_epi64(a) }
        word_levels(a: __m512i) {
            let transposed = _mm512_gf2p8affine_epi64_epi8::<0>(self.splat(SUBSETS_OF_BITS), a);
            _mm512_gf2p8affine_epi64_epi8::<0>(self.splat(SUBSETS_OF_BYTES), transposed)
        }
        // The vector is an 8×8×8 cube. Each stage transforms the axis of bits and rotates the axes.
        stage(a: __m512i, stage: usize) {
            let subsets = if stage == 0 { SUBSETS_OF_BITS } else { SUBSETS_OF_BYTES };
            let a = _mm512_gf2p8affine_epi64_epi8::<0>(self.splat(subsets), a);
            _mm512_permutexvar_epi8(bytemuck::cast(TRANSPOSE_BYTES), a)
        }
        lane_level(a: __m512i, step: u32) {
            match step {
                0 => self.xor(a, _mm512_bslli_epi128::<8>(a)),
                1 => self.xor(a, _mm512_maskz_permutex_epi64::<0x44>(0xcc, a)),
                _ => self.xor(a, _mm512_alignr_epi64::<4>(a, _mm512_setzero_si512())),
            }
        }
    }

    fn streams(self) -> bool {
        true
    }

    #[inline(always)]
    fn stream<'a>(self, rows: impl Iterator<Item = (&'a mut [u64], &'a [u64])>) {
        for (target, source) in rows {
            let targets: &mut [Self::Vector] = bytemuck::cast_slice_mut(target);
            for (target, source) in targets.iter_mut().zip(source.chunks_exact(Self::WORDS)) {
                // SAFETY: the target is an aligned vector, borrowed until after the fence.
                unsafe { _mm512_stream_si512(target, self.load(source)) }
            }
        }
        // SAFETY: every x86-64 has this instruction.
        unsafe { _mm_sfence() }
    }

    #[inline(always)]
    fn prefetch(self, address: *const u64) {
        // SAFETY: a prefetch never faults, whatever the address.
        unsafe { _mm_prefetch::<_MM_HINT_T1>(address.cast()) }
    }
}

//! The 256-bit back end of x86-64.

use super::simd::{NIBBLE_LEVELS, Simd, intrinsics};
use std::arch::x86_64::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Avx2(());

const NIBBLE_ONES: [u8; 16] = [0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4];

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        let supported = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt");
        supported.then_some(Self(()))
    }

    /// Looks each byte's low nibble up in the first table, and its high nibble in the second.
    #[inline(always)]
    fn look_up(self, a: __m256i, [low, high]: [[u8; 16]; 2]) -> (__m256i, __m256i) {
        // SAFETY: `self` proves AVX2, and these instructions touch no memory.
        unsafe {
            let nibble = _mm256_set1_epi8(0x0f);
            let shifted = _mm256_srli_epi16::<4>(a);
            (
                _mm256_shuffle_epi8(bytemuck::cast([low; 2]), self.and(a, nibble)),
                _mm256_shuffle_epi8(bytemuck::cast([high; 2]), self.and(shifted, nibble)),
            )
        }
    }
}

impl Simd for Avx2 {
    type Vector = __m256i;
    const NAME: &'static str = "avx2";
    const RADIX: u32 = 3;

    #[inline(always)]
    fn enable<R>(self, work: impl FnOnce(Self) -> R) -> R {
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
        fn enabled<R>(simd: Avx2, work: impl FnOnce(Avx2) -> R) -> R {
            work(simd)
        }
        // SAFETY: only `detect` makes a value of this type, after it finds these features.
        unsafe { enabled(self, work) }
    }

    intrinsics! { self:
        splat(word: u64) { _mm256_set1_epi64x(word as i64) }
        xor(a: __m256i, b: __m256i) { _mm256_xor_si256(a, b) }
        and(a: __m256i, b: __m256i) { _mm256_and_si256(a, b) }
        or(a: __m256i, b: __m256i) { _mm256_or_si256(a, b) }
        and_not(a: __m256i, b: __m256i) { _mm256_andnot_si256(b, a) }
        add(a: __m256i, b: __m256i) { _mm256_add_epi64(a, b) }
        add_lanes(a: __m256i, b: __m256i, bytes: usize) {
            match bytes {
                2 => _mm256_add_epi16(a, b),
                4 => _mm256_add_epi32(a, b),
                _ => _mm256_add_epi64(a, b),
            }
        }
        sub_lanes(a: __m256i, b: __m256i, bytes: usize) {
            match bytes {
                2 => _mm256_sub_epi16(a, b),
                4 => _mm256_sub_epi32(a, b),
                _ => _mm256_sub_epi64(a, b),
            }
        }
        widen_i16(values: &[i16]) {
            _mm256_cvtepi16_epi32(bytemuck::pod_read_unaligned(bytemuck::cast_slice(&values[..8])))
        }
        swap_runs(a: __m256i, bytes: usize) {
            match bytes {
                4 => _mm256_shuffle_epi32::<0xb1>(a),
                8 => _mm256_shuffle_epi32::<0x4e>(a),
                _ => _mm256_permute4x64_epi64::<0x4e>(a),
            }
        }
        alternate_runs(even: __m256i, odd: __m256i, bytes: usize) {
            match bytes {
                4 => _mm256_blend_epi32::<0xaa>(even, odd),
                8 => _mm256_blend_epi32::<0xcc>(even, odd),
                _ => _mm256_blend_epi32::<0xf0>(even, odd),
            }
        }
        min_u16(a: __m256i, b: __m256i) { _mm256_min_epu16(a, b) }
        min_u32(a: __m256i, b: __m256i) { _mm256_min_epu32(a, b) }
        count_ones(a: __m256i) {
            let (low, high) = self.look_up(a, [NIBBLE_ONES; 2]);
            _mm256_sad_epu8(_mm256_add_epi8(low, high), _mm256_setzero_si256())
        }
        stage(a: __m256i, stage: usize) {
            match stage {
                0 => {
                    let (low, high) = self.look_up(a, NIBBLE_LEVELS);
                    let a = self.xor(low, high);
                    self.xor(a, _mm256_slli_epi16::<8>(a))
                }
                1 => {
                    let a = self.xor(a, _mm256_slli_epi32::<16>(a));
                    self.xor(a, _mm256_slli_epi64::<32>(a))
                }
                _ => self.lane_level(self.lane_level(a, 0), 1),
            }
        }
        lane_level(a: __m256i, step: u32) {
            match step {
                0 => self.xor(a, _mm256_bslli_epi128::<8>(a)),
                _ => self.xor(a, _mm256_permute2x128_si256::<0x08>(a, a)),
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
                unsafe { _mm256_stream_si256(target, self.load(source)) }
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

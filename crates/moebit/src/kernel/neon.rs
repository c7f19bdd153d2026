//! The 128-bit back end of 64-bit ARM, where every CPU has NEON.

use super::simd::{NIBBLE_LEVELS, Simd, intrinsics};
use bytemuck::cast;
use std::arch::aarch64::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Neon(());

impl Neon {
    pub(super) fn detect() -> Option<Self> {
        std::arch::is_aarch64_feature_detected!("neon").then_some(Self(()))
    }
}

impl Simd for Neon {
    type Vector = uint64x2_t;
    const NAME: &'static str = "neon";
    const RADIX: u32 = 4;

    fn enable<R>(self, work: impl FnOnce(Self) -> R) -> R {
        work(self)
    }

    intrinsics! { self:
        splat(word: u64) { vdupq_n_u64(word) }
        xor(a: uint64x2_t, b: uint64x2_t) { veorq_u64(a, b) }
        and(a: uint64x2_t, b: uint64x2_t) { vandq_u64(a, b) }
        or(a: uint64x2_t, b: uint64x2_t) { vorrq_u64(a, b) }
        and_not(a: uint64x2_t, b: uint64x2_t) { vbicq_u64(a, b) }
        add(a: uint64x2_t, b: uint64x2_t) { vaddq_u64(a, b) }
        add_lanes(a: uint64x2_t, b: uint64x2_t, bytes: usize) {
            match bytes {
                2 => cast(vaddq_u16(cast(a), cast(b))),
                4 => cast(vaddq_u32(cast(a), cast(b))),
                _ => vaddq_u64(a, b),
            }
        }
        sub_lanes(a: uint64x2_t, b: uint64x2_t, bytes: usize) {
            match bytes {
                2 => cast(vsubq_u16(cast(a), cast(b))),
                4 => cast(vsubq_u32(cast(a), cast(b))),
                _ => vsubq_u64(a, b),
            }
        }
        min_u16(a: uint64x2_t, b: uint64x2_t) { cast(vminq_u16(cast(a), cast(b))) }
        min_u32(a: uint64x2_t, b: uint64x2_t) { cast(vminq_u32(cast(a), cast(b))) }
        count_ones(a: uint64x2_t) { vpaddlq_u32(vpaddlq_u16(vpaddlq_u8(vcntq_u8(cast(a))))) }
        stage(a: uint64x2_t, stage: usize) {
            match stage {
                0 => {
                    let low = vqtbl1q_u8(cast(NIBBLE_LEVELS[0]), vandq_u8(cast(a), vdupq_n_u8(0x0f)));
                    let high = vqtbl1q_u8(cast(NIBBLE_LEVELS[1]), vshrq_n_u8::<4>(cast(a)));
                    cast(veorq_u8(low, high))
                }
                1 => {
                    let a = self.xor(a, cast(vshlq_n_u16::<8>(cast(a))));
                    let a = self.xor(a, cast(vshlq_n_u32::<16>(cast(a))));
                    self.xor(a, vshlq_n_u64::<32>(a))
                }
                _ => self.lane_level(a, 0),
            }
        }
        lane_level(a: uint64x2_t, _step: u32) { self.xor(a, vextq_u64::<1>(vdupq_n_u64(0), a)) }
    }
}

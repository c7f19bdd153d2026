//! The back end for any CPU: the 128-bit vectors that its architecture always has, or plain words.

use super::simd::{LOW_HALVES, Simd};
use bytemuck::cast;
use wide::{u16x8, u32x4, u64x2};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Portable;

/// Sees both vectors as lanes of type `T`.
#[inline(always)]
fn lanewise<T: bytemuck::Pod>(a: u64x2, b: u64x2, operation: impl Fn(T, T) -> T) -> u64x2 {
    cast(operation(cast(a), cast(b)))
}

impl Simd for Portable {
    type Vector = u64x2;
    const NAME: &'static str = "portable";
    const RADIX: u32 = 3;

    fn enable<R>(self, work: impl FnOnce(Self) -> R) -> R {
        work(self)
    }

    #[inline(always)]
    fn splat(self, word: u64) -> u64x2 {
        u64x2::splat(word)
    }

    #[inline(always)]
    fn xor(self, a: u64x2, b: u64x2) -> u64x2 {
        a ^ b
    }

    #[inline(always)]
    fn and(self, a: u64x2, b: u64x2) -> u64x2 {
        a & b
    }

    #[inline(always)]
    fn or(self, a: u64x2, b: u64x2) -> u64x2 {
        a | b
    }

    #[inline(always)]
    fn and_not(self, a: u64x2, b: u64x2) -> u64x2 {
        a & !b
    }

    #[inline(always)]
    fn add(self, a: u64x2, b: u64x2) -> u64x2 {
        a + b
    }

    #[inline(always)]
    fn count_ones(self, a: u64x2) -> u64x2 {
        let [low, high] = a.to_array();
        u64x2::from_array([low.count_ones().into(), high.count_ones().into()])
    }

    #[inline(always)]
    fn min_u16(self, a: u64x2, b: u64x2) -> u64x2 {
        lanewise(a, b, u16x8::min)
    }

    #[inline(always)]
    fn min_u32(self, a: u64x2, b: u64x2) -> u64x2 {
        lanewise(a, b, u32x4::min)
    }

    #[inline(always)]
    fn add_lanes(self, a: u64x2, b: u64x2, bytes: usize) -> u64x2 {
        match bytes {
            2 => lanewise(a, b, |a: u16x8, b| a + b),
            4 => lanewise(a, b, |a: u32x4, b| a + b),
            _ => a + b,
        }
    }

    #[inline(always)]
    fn sub_lanes(self, a: u64x2, b: u64x2, bytes: usize) -> u64x2 {
        match bytes {
            2 => lanewise(a, b, |a: u16x8, b| a - b),
            4 => lanewise(a, b, |a: u32x4, b| a - b),
            _ => a - b,
        }
    }

    #[inline(always)]
    fn stage(self, a: u64x2, stage: usize) -> u64x2 {
        match stage {
            0 => {
                let a = a ^ (a & self.splat(LOW_HALVES[0])) << 1;
                let a = a ^ (a & self.splat(LOW_HALVES[1])) << 2;
                a ^ (a & self.splat(LOW_HALVES[2])) << 4
            }
            // A shift of whole lanes needs no mask.
            1 => {
                let a = a ^ cast::<_, u64x2>(cast::<_, u16x8>(a) << 8);
                let a = a ^ cast::<_, u64x2>(cast::<_, u32x4>(a) << 16);
                a ^ a << 32
            }
            _ => self.lane_level(a, 0),
        }
    }

    #[inline(always)]
    fn lane_level(self, a: u64x2, _step: u32) -> u64x2 {
        a ^ u64x2::from_array([0, a.to_array()[0]])
    }
}

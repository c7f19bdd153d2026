//! The back end in plain Rust. Pairs of words compile to the 128-bit vectors that every 64-bit
//! CPU has.

use super::simd::{LOW_HALVES, Simd};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Portable;

type Pair = [u64; 2];

#[inline(always)]
fn lanewise<T: bytemuck::Pod, const LANES: usize>(
    a: Pair,
    b: Pair,
    operation: impl Fn(T, T) -> T,
) -> Pair {
    let (a, b): ([T; LANES], [T; LANES]) = (bytemuck::cast(a), bytemuck::cast(b));
    bytemuck::cast::<[T; LANES], _>(std::array::from_fn(|lane| operation(a[lane], b[lane])))
}

impl Simd for Portable {
    type Vector = Pair;
    const NAME: &'static str = "portable";
    const RADIX: u32 = 3;

    fn enable<R>(self, work: impl FnOnce(Self) -> R) -> R {
        work(self)
    }

    #[inline(always)]
    fn splat(self, word: u64) -> Pair {
        [word; 2]
    }

    #[inline(always)]
    fn xor(self, a: Pair, b: Pair) -> Pair {
        [a[0] ^ b[0], a[1] ^ b[1]]
    }

    #[inline(always)]
    fn and(self, a: Pair, b: Pair) -> Pair {
        [a[0] & b[0], a[1] & b[1]]
    }

    #[inline(always)]
    fn or(self, a: Pair, b: Pair) -> Pair {
        [a[0] | b[0], a[1] | b[1]]
    }

    #[inline(always)]
    fn and_not(self, a: Pair, b: Pair) -> Pair {
        [a[0] & !b[0], a[1] & !b[1]]
    }

    #[inline(always)]
    fn add(self, a: Pair, b: Pair) -> Pair {
        [a[0] + b[0], a[1] + b[1]]
    }

    #[inline(always)]
    fn count_ones(self, a: Pair) -> Pair {
        [a[0].count_ones().into(), a[1].count_ones().into()]
    }

    #[inline(always)]
    fn min_u16(self, a: Pair, b: Pair) -> Pair {
        lanewise::<u16, 8>(a, b, u16::min)
    }

    #[inline(always)]
    fn add_lanes(self, a: Pair, b: Pair, bytes: usize) -> Pair {
        match bytes {
            2 => lanewise::<u16, 8>(a, b, u16::wrapping_add),
            4 => lanewise::<u32, 4>(a, b, u32::wrapping_add),
            _ => lanewise::<u64, 2>(a, b, u64::wrapping_add),
        }
    }

    #[inline(always)]
    fn sub_lanes(self, a: Pair, b: Pair, bytes: usize) -> Pair {
        match bytes {
            2 => lanewise::<u16, 8>(a, b, u16::wrapping_sub),
            4 => lanewise::<u32, 4>(a, b, u32::wrapping_sub),
            _ => lanewise::<u64, 2>(a, b, u64::wrapping_sub),
        }
    }

    #[inline(always)]
    fn word_levels(self, mut a: Pair) -> Pair {
        for (level, low) in LOW_HALVES.into_iter().enumerate() {
            a = [a[0] ^ (a[0] & low) << (1 << level), a[1] ^ (a[1] & low) << (1 << level)];
        }
        a
    }

    #[inline(always)]
    fn lane_level(self, a: Pair, _step: u32) -> Pair {
        [a[0], a[0] ^ a[1]]
    }
}

//! The vector trait.
//!
//! *Level* k of the transform XORs each entry whose index lacks bit k into the entry that has it.
//! Levels 0 to 5 act inside a word, the next few between the words of a vector.

use std::ops::Range;

/// For each level inside a word, the entries whose index lacks that bit.
pub(crate) const LOW_HALVES: [u64; 6] = [
    0x5555_5555_5555_5555,
    0x3333_3333_3333_3333,
    0x0f0f_0f0f_0f0f_0f0f,
    0x00ff_00ff_00ff_00ff,
    0x0000_ffff_0000_ffff,
    0x0000_0000_ffff_ffff,
];

/// A back end. A value of the type is proof that the CPU has its instructions, which is what
/// makes the methods safe.
pub(crate) trait Simd: Copy + Send + Sync {
    type Vector: bytemuck::Pod;
    const NAME: &'static str;
    const WORDS: usize = size_of::<Self::Vector>() / 8;
    /// Levels inside one vector.
    const LEVELS: u32 = 6 + Self::WORDS.ilog2();
    /// Levels between vectors that the registers allow in one pass.
    const RADIX: u32;
    /// Whether [`Self::count_ones`] is one instruction.
    const COUNTS_NATIVELY: bool = false;

    /// Runs `work` in a function compiled for this back end.
    fn enable<R>(self, work: impl FnOnce(Self) -> R) -> R;

    fn splat(self, word: u64) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `a & !b`.
    fn and_not(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Adds word by word.
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Adds, or subtracts, lanes of 2, 4 or 8 bytes, wrapping.
    fn add_lanes(self, a: Self::Vector, b: Self::Vector, bytes: usize) -> Self::Vector;
    fn sub_lanes(self, a: Self::Vector, b: Self::Vector, bytes: usize) -> Self::Vector;
    /// The number of ones in each word.
    fn count_ones(self, a: Self::Vector) -> Self::Vector;
    /// The lesser of each pair of unsigned 16-bit lanes.
    fn min_u16(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The same for 32-bit lanes.
    fn min_u32(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// The first values, as 32-bit lanes.
    #[inline(always)]
    fn widen_i16(self, values: &[i16]) -> Self::Vector {
        let mut wide = [self.splat(0)];
        let lanes: &mut [i32] = bytemuck::cast_slice_mut(&mut wide);
        lanes
            .iter_mut()
            .zip(&values[..2 * Self::WORDS])
            .for_each(|(lane, &value)| *lane = value.into());
        wide[0]
    }

    /// Exchanges each run of `bytes` with its neighbour. A run has from 4 bytes to half a vector.
    #[inline(always)]
    fn swap_runs(self, a: Self::Vector, bytes: usize) -> Self::Vector {
        let mut swapped = [a];
        let lanes: &mut [u32] = bytemuck::cast_slice_mut(&mut swapped);
        for (index, lane) in lanes.iter_mut().enumerate() {
            *lane = bytemuck::cast_slice(&[a])[index ^ (bytes / 4)];
        }
        swapped[0]
    }

    /// Takes such runs from `even` and `odd` in turn, each from its own place.
    #[inline(always)]
    fn alternate_runs(self, even: Self::Vector, odd: Self::Vector, bytes: usize) -> Self::Vector {
        let mut mask = [self.splat(0)];
        for (index, lane) in bytemuck::cast_slice_mut::<_, i32>(&mut mask).iter_mut().enumerate() {
            *lane = -i32::from((4 * index) & bytes != 0);
        }
        self.or(self.and_not(even, mask[0]), self.and(odd, mask[0]))
    }

    /// All six levels inside each word: the first two stages, unless a back end says otherwise.
    #[inline(always)]
    fn word_levels(self, a: Self::Vector) -> Self::Vector {
        self.stages(a, 0..2)
    }

    /// Level `6 + step`, which is below `LEVELS`.
    fn lane_level(self, a: Self::Vector, step: u32) -> Self::Vector;

    /// Hints that the line at `address`, which need not be valid, is wanted soon.
    #[inline(always)]
    fn prefetch(self, _address: *const u64) {}

    /// Copies whole vectors to memory that is not wanted soon. Where it can, it writes past the
    /// caches, which saves reading the target first. `rows` gives each target and its source.
    #[inline(always)]
    fn stream<'a>(self, rows: impl Iterator<Item = (&'a mut [u64], &'a [u64])>) {
        rows.for_each(|(target, source)| target.copy_from_slice(source));
    }

    /// Whether [`Self::stream`] writes past the caches.
    fn streams(self) -> bool {
        false
    }

    fn name(self) -> &'static str {
        Self::NAME
    }

    #[inline(always)]
    fn words(self) -> usize {
        Self::WORDS
    }

    /// A third of the work inside a vector. Stages 0, 1 and 2, in that order, do all its levels.
    /// Vectors that have had the same stages may be added in between.
    fn stage(self, a: Self::Vector, stage: usize) -> Self::Vector;

    #[inline(always)]
    fn stages(self, mut a: Self::Vector, stages: Range<usize>) -> Self::Vector {
        unrolled!(
            stage < 3,
            if stages.contains(&stage) {
                a = self.stage(a, stage)
            }
        );
        a
    }

    #[inline(always)]
    fn load(self, words: &[u64]) -> Self::Vector {
        bytemuck::pod_read_unaligned(bytemuck::cast_slice(&words[..Self::WORDS]))
    }

    #[inline(always)]
    fn store(self, words: &mut [u64], a: Self::Vector) {
        words[..Self::WORDS].copy_from_slice(bytemuck::cast_slice(&[a]));
    }

    #[inline(always)]
    fn has_zero_u16(self, a: Self::Vector) -> bool {
        bytemuck::cast_slice::<_, u16>(&[a]).iter().fold(false, |any, &lane| any | (lane == 0))
    }

    #[inline(always)]
    fn has_zero_u32(self, a: Self::Vector) -> bool {
        bytemuck::cast_slice::<_, u32>(&[a]).iter().fold(false, |any, &lane| any | (lane == 0))
    }

    /// The sum of the vector's words.
    #[inline(always)]
    fn total(self, a: Self::Vector) -> u64 {
        bytemuck::cast_slice::<_, u64>(&[a]).iter().sum()
    }
}

/// A `for` over `0..$count`, at most 16, that is always unrolled: the compiler keeps an array of
/// vectors in registers only if it sees every index.
macro_rules! unrolled {
    ($index:ident < $count:expr, $body:expr) => {
        $crate::kernel::unrolled!(@ $index, $count, $body, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
    };
    (@ $index:ident, $count:expr, $body:expr, $($value:literal)*) => {{
        $(if const { $value < $count } {
            let $index: usize = $value % $count;
            $body;
        })*
    }};
}
pub(crate) use unrolled;

/// Implements trait methods that are one expression of intrinsics each.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
macro_rules! intrinsics {
    ($self:ident: $($name:ident($($argument:ident: $type:ty),*) $body:block)*) => {$(
        #[inline(always)]
        fn $name($self, $($argument: $type),*) -> Self::Vector {
            // SAFETY: `self` exists only where the CPU has these instructions, and none takes
            // a pointer.
            unsafe { $body }
        }
    )*};
}
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub(super) use intrinsics;

/// The transform of each nibble value as the low half of a byte (first table) and as the high half.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub(super) const NIBBLE_LEVELS: [[u8; 16]; 2] = {
    let mut tables = [[0; 16]; 2];
    let mut value = 0;
    while value < 16 {
        let mut nibble = value as u8;
        nibble ^= (nibble & 0b0101) << 1;
        nibble ^= (nibble & 0b0011) << 2;
        tables[0][value] = nibble | nibble << 4;
        tables[1][value] = nibble << 4;
        value += 1;
    }
    tables
};

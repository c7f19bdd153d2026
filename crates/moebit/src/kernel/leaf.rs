//! The transform of a block that fits the first-level cache.
//!
//! The levels inside a vector take arithmetic, and those between vectors take stores. So each pass
//! between vectors also does a share of the work inside them, and both kinds of unit stay busy.

use super::rows::{Mobius, Rows, between};
use super::simd::{LOW_HALVES, Simd, unrolled};
use std::ops::Range;

/// Blocks of 2^17 bits, 16 KiB, stay in the first-level cache.
pub(super) const LEAF_LEVELS: u32 = 17;

/// What a leaf does besides its levels.
#[derive(Clone, Copy)]
pub(super) struct Extras<'a> {
    /// Words to add first, which does the level above the leaf for the price of a load. Only for a
    /// leaf that does all its levels.
    pub(super) partner: Option<&'a [u64]>,
    /// Where as many words start that are wanted next from main memory.
    pub(super) upcoming: Option<*const u64>,
}

/// Does `levels` on `words`.
#[inline(always)]
pub(super) fn transform<S: Simd>(simd: S, words: &mut [u64], levels: u64, extras: Extras) {
    let done = match levels.trailing_ones().checked_sub(S::LEVELS) {
        Some(above) => S::LEVELS + lowest_levels(simd, words, above, extras),
        None => {
            some_inside(simd, words, levels);
            S::LEVELS
        }
    };
    let mut left = levels >> done << done;
    while left != 0 {
        let low = left.trailing_zeros();
        let count = (left >> low).trailing_ones().min(S::RADIX);
        let span = 1 << (low + count - 6);
        for group in 0..words.len() >> (low + count - 6) {
            Rows::new(&mut words[group * span..][..span], count).in_registers::<Mobius, S>(simd);
        }
        left = left >> (low + count) << (low + count);
    }
}

/// Does all levels of a table of up to 8 words, which stays in registers.
#[inline(always)]
pub(super) fn short<S: Simd, const WORDS: usize>(simd: S, words: &mut [u64; WORDS]) {
    let mut padded = [0; 8];
    padded[..WORDS].copy_from_slice(words);
    let mut column = [simd.splat(0); 4];
    unrolled!(
        row < 4,
        if row * S::WORDS < WORDS {
            let vector = simd.load(&padded[row * S::WORDS..]);
            column[row] = chosen_levels(simd, vector, 64 * WORDS as u64 - 1);
        }
    );
    let column = between::<Mobius, S, 4>(simd, column);
    words.copy_from_slice(&bytemuck::cast_slice(&column)[..WORDS]);
}

/// Does all levels inside the vectors and some of the `above` next ones, and says how many.
#[inline(always)]
fn lowest_levels<S: Simd>(simd: S, words: &mut [u64], above: u32, extras: Extras) -> u32 {
    let radix = S::RADIX;
    // Passes that only add vectors can move off a caller's unaligned boundaries; these cannot.
    if above <= radix || !words.as_ptr().addr().is_multiple_of(8 * S::WORDS) {
        let count = above.min(radix);
        Pass { low: 0, stages: 0..3, extras, fetch_share: 1 }.run(simd, words, count);
        return count;
    }
    let first = |stages| Pass { low: 0, stages, extras, fetch_share: 2 };
    let upcoming = extras.upcoming.map(|start| start.wrapping_add(words.len() / 2));
    let extras = Extras { partner: None, upcoming };
    let second = |stages| Pass { low: radix, stages, extras, fetch_share: 2 };
    if above <= 2 * radix || S::LEVELS + 2 * radix >= LEAF_LEVELS {
        first(0..2).run(simd, words, radix);
        second(2..3).run(simd, words, above - radix);
        return above;
    }
    first(0..1).run(simd, words, radix);
    second(1..2).run(simd, words, radix);
    let count = (above - 2 * radix).min(radix);
    let extras = Extras { partner: None, upcoming: None };
    Pass { low: 2 * radix, stages: 2..3, extras, fetch_share: 1 }.run(simd, words, count);
    2 * radix + count
}

struct Pass<'a> {
    /// The pass's first level, counted from the top of a vector.
    low: u32,
    stages: Range<usize>,
    extras: Extras<'a>,
    /// Among how many passes the prefetches are shared.
    fetch_share: usize,
}

impl Pass<'_> {
    #[inline(always)]
    fn run<S: Simd>(self, simd: S, words: &mut [u64], count: u32) {
        match count {
            0 => self.columns::<S, 1>(simd, words),
            1 => self.columns::<S, 2>(simd, words),
            2 => self.columns::<S, 4>(simd, words),
            4 if S::RADIX >= 4 => self.columns::<S, 16>(simd, words),
            _ => self.columns::<S, 8>(simd, words),
        }
    }

    #[inline(always)]
    fn columns<S: Simd, const R: usize>(self, simd: S, words: &mut [u64]) {
        let stride = S::WORDS << self.low;
        let lines = R * S::WORDS / 8 / self.fetch_share;
        let mut upcoming = self.extras.upcoming;
        for (index, group) in words.chunks_exact_mut(R * stride).enumerate() {
            let partner = self.extras.partner.map(|all| &all[index * R * stride..][..R * stride]);
            for at in (0..1 << self.low).map(|column| column * S::WORDS) {
                if let Some(next) = &mut upcoming {
                    (0..lines).for_each(|line| simd.prefetch(next.wrapping_add(8 * line)));
                    *next = next.wrapping_add(8 * lines);
                }
                let mut column = [simd.splat(0); R];
                unrolled!(row < R, column[row] = simd.load(&group[at + row * stride..]));
                if let Some(partner) = partner {
                    unrolled!(
                        row < R,
                        column[row] =
                            simd.xor(column[row], simd.load(&partner[at + row * stride..]))
                    );
                }
                unrolled!(row < R, column[row] = simd.stages(column[row], self.stages.clone()));
                let column = between::<Mobius, S, R>(simd, column);
                unrolled!(row < R, simd.store(&mut group[at + row * stride..], column[row]));
            }
        }
    }
}

/// Does those of `levels` that lie inside a vector, on any number of words.
#[inline(always)]
fn some_inside<S: Simd>(simd: S, words: &mut [u64], levels: u64) {
    let whole_words = levels & 63 == 63;
    if !whole_words && levels & 63 != 0 {
        let masks: [u64; 6] = std::array::from_fn(|k| LOW_HALVES[k] * (levels >> k & 1));
        for word in words.iter_mut() {
            for (level, mask) in masks.into_iter().enumerate() {
                *word ^= (*word & mask) << (1 << level);
            }
        }
    }
    if !whole_words && (levels % (1 << S::LEVELS)) >> 6 == 0 {
        return;
    }
    let mut vectors = words.chunks_exact_mut(S::WORDS);
    for vector in &mut vectors {
        simd.store(vector, chosen_levels(simd, simd.load(vector), levels));
    }
    let rest = vectors.into_remainder();
    if !rest.is_empty() {
        let mut padded = [0; 8];
        padded[..rest.len()].copy_from_slice(rest);
        let vector = chosen_levels(simd, simd.load(&padded), levels);
        simd.store(&mut padded, vector);
        rest.copy_from_slice(&padded[..rest.len()]);
    }
}

/// Does the word levels if all six are chosen, and the chosen levels between a vector's words.
#[inline(always)]
fn chosen_levels<S: Simd>(simd: S, mut vector: S::Vector, levels: u64) -> S::Vector {
    if levels & 63 == 63 {
        vector = simd.word_levels(vector);
    }
    for step in 0..S::LEVELS - 6 {
        if levels >> (6 + step) & 1 == 1 {
            vector = simd.lane_level(vector, step);
        }
    }
    vector
}

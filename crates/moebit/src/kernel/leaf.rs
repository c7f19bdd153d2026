//! The transform of a block that fits the first-level cache.

use super::rows::{Mobius, Rows, between};
use super::simd::{LOW_HALVES, Simd, unrolled};

/// Does `levels` on `words`. With `fetch_next`, asks for the block that follows in memory.
#[inline(always)]
pub(super) fn transform<S: Simd>(simd: S, words: &mut [u64], levels: u64, fetch_next: bool) {
    let first = levels.trailing_ones().saturating_sub(S::LEVELS).min(S::RADIX);
    match first {
        0 => some_inside(simd, words, levels),
        1 => all_inside::<S, 2>(simd, words, fetch_next),
        2 => all_inside::<S, 4>(simd, words, fetch_next),
        4 if S::RADIX >= 4 => all_inside::<S, 16>(simd, words, fetch_next),
        _ => all_inside::<S, 8>(simd, words, fetch_next),
    }
    let mut left = levels >> (S::LEVELS + first) << (S::LEVELS + first);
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

/// Does all levels inside each group of R vectors.
#[inline(always)]
fn all_inside<S: Simd, const R: usize>(simd: S, words: &mut [u64], fetch_next: bool) {
    let len = words.len();
    for group in words.chunks_exact_mut(R * S::WORDS) {
        if fetch_next {
            for line in 0..R * S::WORDS / 8 {
                simd.prefetch(group.as_ptr().wrapping_add(len + 8 * line));
            }
        }
        let mut column = [simd.splat(0); R];
        unrolled!(row < R, column[row] = simd.vector_levels(simd.load(&group[row * S::WORDS..])));
        for (row, vector) in between::<Mobius, S, R>(simd, column).iter().enumerate() {
            simd.store(&mut group[row * S::WORDS..], *vector);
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

//! Counting the ones of a slice.

use super::{Kernel, Simd, dispatch};
use rayon::prelude::*;

const TASK_WORDS: usize = 1 << 18;

pub(crate) fn count_ones(kernel: Kernel, words: &[u64]) -> u64 {
    let count = |words: &[u64]| dispatch!(kernel, |simd| count_with(simd, words));
    if words.len() <= TASK_WORDS {
        count(words)
    } else {
        words.par_chunks(TASK_WORDS).map(count).sum()
    }
}

#[inline(always)]
pub(crate) fn count_with<S: Simd>(simd: S, words: &[u64]) -> u64 {
    let vectors = words.chunks_exact(S::WORDS);
    let rest: u64 = vectors.remainder().iter().map(|word| u64::from(word.count_ones())).sum();
    let mut sums = simd.splat(0);
    for vector in vectors {
        sums = simd.add(sums, simd.count_ones(simd.load(vector)));
    }
    simd.total(sums) + rest
}

//! Counting ones.

use super::{Kernel, Simd, dispatch, unrolled};
use rayon::prelude::*;

const TASK_WORDS: usize = 1 << 18;

/// A running count. Where counting a vector is slow, carry-save adders first reduce eight to one
/// (Harley and Seal).
pub(crate) struct Tally<S: Simd> {
    simd: S,
    /// Bits that are worth 1, 2 and 4.
    digits: [S::Vector; 3],
    /// Counts in each word: of ones, or of the carries out of `digits`.
    counts: S::Vector,
}

impl<S: Simd> Tally<S> {
    #[inline(always)]
    pub(crate) fn new(simd: S) -> Self {
        Self { simd, digits: [simd.splat(0); 3], counts: simd.splat(0) }
    }

    #[inline(always)]
    pub(crate) fn add(&mut self, mut vectors: [S::Vector; 8]) {
        let Self { simd, digits, counts } = self;
        if S::COUNTS_NATIVELY {
            unrolled!(row < 8, *counts = simd.add(*counts, simd.count_ones(vectors[row])));
            return;
        }
        unrolled!(
            digit < 3,
            unrolled!(
                pair < 4,
                if pair < 4 >> digit {
                    let (a, b) = (vectors[2 * pair], vectors[2 * pair + 1]);
                    let either = simd.xor(a, b);
                    vectors[pair] = simd.or(simd.and(a, b), simd.and(either, digits[digit]));
                    digits[digit] = simd.xor(digits[digit], either);
                }
            )
        );
        *counts = simd.add(*counts, simd.count_ones(vectors[0]));
    }

    #[inline(always)]
    pub(crate) fn total(self) -> u64 {
        let Self { simd, digits, mut counts } = self;
        if !S::COUNTS_NATIVELY {
            for digit in digits.into_iter().rev() {
                counts = simd.add(simd.add(counts, counts), simd.count_ones(digit));
            }
        }
        simd.total(counts)
    }
}

pub(crate) fn count_ones(kernel: Kernel, words: &[u64]) -> u64 {
    let count = |words: &[u64]| dispatch!(kernel, |simd| count_with(simd, words));
    if words.len() <= TASK_WORDS {
        count(words)
    } else {
        words.par_chunks(TASK_WORDS).map(count).sum()
    }
}

#[inline(always)]
fn count_with<S: Simd>(simd: S, words: &[u64]) -> u64 {
    let groups = words.chunks_exact(8 * S::WORDS);
    let rest: u64 = groups.remainder().iter().map(|word| u64::from(word.count_ones())).sum();
    let mut tally = Tally::new(simd);
    for group in groups {
        let mut vectors = [simd.splat(0); 8];
        unrolled!(row < 8, vectors[row] = simd.load(&group[row * S::WORDS..]));
        tally.add(vectors);
    }
    tally.total() + rest
}

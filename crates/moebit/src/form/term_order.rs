//! The terms of an ANF vector in SageMath's order, without a list of them all.
//!
//! That order is lexicographic with the *first* variable most significant, so it runs through the
//! vector by bit-reversed index. To stay sequential, the vector is cut into the 64 columns that
//! fix the first six variables, and each column is a smaller vector of the same kind.

use super::bits::ones;
use crate::error::Result;

const RUN: usize = 1 << 12;

pub(super) fn each_term(words: &[u64], visit: &mut dyn FnMut(&[u64]) -> Result<()>) -> Result<()> {
    let mut run = Vec::new();
    descend(words, 0, 0, &mut run, visit)?;
    visit(&run)
}

/// The bits of a word in the order of their terms.
fn positions() -> impl Iterator<Item = u64> {
    (0..64u8).rev().map(|rank| u64::from(rank.reverse_bits() >> 2))
}

/// `words` holds the coefficients of the terms whose first `fixed` variables are `prefix`.
fn descend(
    words: &[u64],
    prefix: u64,
    fixed: u32,
    run: &mut Vec<u64>,
    visit: &mut dyn FnMut(&[u64]) -> Result<()>,
) -> Result<()> {
    if run.len() >= RUN {
        visit(run)?;
        run.clear();
    }
    let count: usize = words.iter().map(|word| word.count_ones() as usize).sum();
    if count <= words.len() / 16 {
        let start = run.len();
        for (index, &word) in words.iter().enumerate().filter(|(_, word)| **word != 0) {
            run.extend(ones(word).map(|bit| ((index << 6 | bit) as u64) << fixed | prefix));
        }
        run[start..].sort_unstable_by_key(|term| !term.reverse_bits());
    } else if words.len() <= 256 {
        read_directly(words, count, prefix, fixed, run);
    } else {
        let mut column = vec![0; words.len() / 64];
        for bit in positions() {
            for (packed, block) in column.iter_mut().zip(words.as_chunks::<64>().0) {
                *packed = block.iter().rev().fold(0, |packed, word| packed << 1 | word >> bit & 1);
            }
            descend(&column, prefix | bit << fixed, fixed + 6, run, visit)?;
        }
    }
    Ok(())
}

/// Reads a short vector in bit-reversed order. Every candidate is written and kept or not, because
/// a branch on a random bit mispredicts.
fn read_directly(words: &[u64], count: usize, prefix: u64, fixed: u32, run: &mut Vec<u64>) {
    let shift = usize::BITS - words.len().ilog2();
    let index_of = |rank: usize| rank.reverse_bits().unbounded_shr(shift);
    let reordered: Vec<(u64, u64)> = (0..words.len())
        .rev()
        .map(index_of)
        .filter(|&index| words[index] != 0)
        .map(|index| (words[index], (index as u64) << (fixed + 6) | prefix))
        .collect();
    let mut end = run.len();
    run.resize(end + count + 1, 0);
    for bit in positions() {
        for &(word, term) in &reordered {
            run[end] = term | bit << fixed;
            end += (word >> bit & 1) as usize;
        }
    }
    run.truncate(end);
}

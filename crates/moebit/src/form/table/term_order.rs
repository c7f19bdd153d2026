//! The terms of an ANF vector in SageMath's order, without a list of them all.
//!
//! That order is lexicographic with the *first* variable most significant, so it runs through the
//! vector by bit-reversed index. To stay sequential, a large vector is cut into the 8 columns that
//! fix its first three variables, and each column is a smaller vector of the same kind.

use super::bits::ones;
use crate::error::Result;
use crate::kernel::Kernel;
use crate::kernel::count::count_ones;

/// Terms handed over at a time, at least; and the most that are sorted at once.
const RUN: usize = 1 << 12;
const MOST_SORTED: usize = 1 << 20;
/// The longest vector that is read out of order, which must stay in cache.
const DIRECT_WORDS: usize = 1 << 11;

pub(super) fn each_term(words: &[u64], visit: &mut dyn FnMut(&[u64]) -> Result<()>) -> Result<()> {
    let mut run = Vec::new();
    descend(words, 0, 0, &mut run, visit)?;
    visit(&run)
}

/// The values of `count` variables, in the order of their terms.
fn in_term_order(count: u32) -> impl Iterator<Item = u64> {
    (0..1u64 << count).rev().map(move |rank| rank.reverse_bits().unbounded_shr(64 - count))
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
    let count = count_ones(Kernel::default(), words) as usize;
    if count <= MOST_SORTED.min(3 * words.len()) {
        let start = run.len();
        let blocks = words
            .chunks(8)
            .enumerate()
            .filter(|(_, block)| block.iter().fold(0, |any, word| any | word) != 0);
        for (index, &word) in blocks.flat_map(|(number, block)| (8 * number as u64..).zip(block)) {
            run.extend(
                ones(word).map(|bit| !((index << 6 | bit as u64) << fixed | prefix).reverse_bits()),
            );
        }
        run[start..].sort_unstable();
        run[start..].iter_mut().for_each(|term| *term = !term.reverse_bits());
    } else if words.len() <= DIRECT_WORDS {
        read_directly(words, count, prefix, fixed, run);
    } else {
        let mut column = vec![0u64; words.len() / 8];
        for bit in in_term_order(3) {
            for (byte, word) in bytemuck::cast_slice_mut::<_, u8>(&mut column).iter_mut().zip(words)
            {
                // The multiplication gathers one bit of each byte in the top byte.
                *byte = ((word >> bit & 0x0101_0101_0101_0101).wrapping_mul(0x0102_0408_1020_4080)
                    >> 56) as u8;
            }
            descend(&column, prefix | bit << fixed, fixed + 3, run, visit)?;
        }
    }
    Ok(())
}

/// Reads a short vector in bit-reversed order. Every candidate is written and kept or not, because
/// a branch on a random bit mispredicts.
fn read_directly(words: &[u64], count: usize, prefix: u64, fixed: u32, run: &mut Vec<u64>) {
    let reordered = in_term_order(words.len().ilog2())
        .map(|index| (words[index as usize], index << (fixed + 6) | prefix));
    let reordered: Vec<(u64, u64)> = reordered.filter(|&(word, _)| word != 0).collect();
    let start = run.len();
    run.resize(start + count + 1, 0);
    let (terms, mut end) = (&mut run[start..], 0);
    for bit in in_term_order(6) {
        for &(word, term) in &reordered {
            terms[end] = term | bit << fixed;
            end += (word >> bit & 1) as usize;
        }
    }
    run.pop();
}

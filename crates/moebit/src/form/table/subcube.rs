//! Subcubes of a packed vector: the entries where some variables are 1 and some are 0.

use super::bits::ones;
use crate::kernel::LOW_HALVES;

/// The entries of a word where the variables in `set` are 1 and those in `clear` are 0. Only the
/// first six variables count.
#[inline(always)]
pub(crate) fn pattern(set: u64, clear: u64) -> u64 {
    const WHERE_SET: [u64; 64] = {
        let mut patterns = [!0; 64];
        let mut set = 1usize;
        while set < 64 {
            patterns[set] = patterns[set & (set - 1)] & !LOW_HALVES[set.trailing_zeros() as usize];
            set += 1;
        }
        patterns
    };
    ones(clear & 63)
        .fold(WHERE_SET[set as usize & 63], |word, variable| word & LOW_HALVES[variable])
}

/// Every subset of a bit set, in increasing order.
#[inline(always)]
pub(crate) fn subsets(set: u64) -> impl Iterator<Item = u64> {
    std::iter::successors(Some(0u64), move |subset| {
        Some(subset.wrapping_sub(set) & set).filter(|&next| next != 0)
    })
}

/// Calls `update` on each run of adjacent words that meets the subcube, with the subcube's entries
/// in each of them. `set` and `clear` are disjoint and within the vector's variables.
#[inline(always)]
pub(crate) fn each_run(
    words: &mut [u64],
    set: u64,
    clear: u64,
    mut update: impl FnMut(&mut [u64], u64),
) {
    let entries = pattern(set, clear);
    let free = (words.len() as u64 - 1) & !((set | clear) >> 6);
    let run = 1 << free.trailing_ones();
    for offset in subsets(free & !(run - 1)) {
        update(&mut words[(offset | set >> 6) as usize..][..run as usize], entries);
    }
}

//! The dense transform: the order of its passes, for the caches and the threads.
//!
//! The levels commute, so they run depth first: a block is finished while it is in a cache, and
//! only the top few levels go to main memory again. `levels` is a bit set throughout, which covers
//! transforms over some variables, and batches (many tables end to end, low levels only).

use super::rows::{self, Mobius, Rows};
use super::{Kernel, dispatch, leaf};
use crate::error::Result;
use rayon::prelude::*;

/// Blocks of 2^17 bits, 16 KiB, stay in the first-level cache.
const LEAF_LEVELS: u32 = 17;
const LEAF_WORDS: usize = 1 << (LEAF_LEVELS - 6);
/// Blocks of 2^26 bits, 8 MiB, stay in the last-level cache.
const CACHED_LEVELS: u32 = 26;
/// Eight rows fill the eight ways of a cache set; sixteen measure three times slower.
const CACHED_RADIX: u32 = 3;
/// Words given to a thread at a time.
const TASK_WORDS: usize = 1 << 14;
/// Below this, waking a thread costs more than it saves.
const THREADED_WORDS: usize = 1 << 18;

/// Receives the work done, in words times levels, and may stop the transform by failing.
pub(crate) type Report<'a> = &'a (dyn Fn(u64) -> Result<()> + Sync);

/// Does `levels` on `words`, whose length is a multiple of what the highest level spans.
#[inline]
pub(crate) fn transform(kernel: Kernel, words: &mut [u64], levels: u64) {
    transform_reporting(kernel, words, levels, &|_| Ok(())).expect("nothing stops this transform");
}

#[inline]
pub(crate) fn transform_reporting(
    kernel: Kernel,
    words: &mut [u64],
    levels: u64,
    report: Report,
) -> Result<()> {
    debug_assert!(words.len().is_multiple_of(span(levels)));
    if words.len() <= LEAF_WORDS {
        leaf(kernel, words, levels, false);
        return report(words.len() as u64 * u64::from(levels.count_ones()));
    }
    let threaded = words.len() >= THREADED_WORDS && rayon::current_num_threads() > 1;
    let fetch_next = words.len() > 1 << (CACHED_LEVELS - 6);
    Schedule { kernel, threaded, fetch_next, report }.shared(words, levels)
}

/// The set of the lowest `count` levels.
pub(crate) fn all_levels(count: usize) -> u64 {
    (1 << count) - 1
}

/// The words that the highest of `levels` ties together.
#[inline(always)]
fn span(levels: u64) -> usize {
    1 << (u64::BITS - levels.leading_zeros()).saturating_sub(6)
}

/// Splits the top pass off `levels`: how many levels it does, and the levels below it.
fn top_pass(levels: u64) -> (u32, u64) {
    let end = u64::BITS - levels.leading_zeros();
    let run = (levels << levels.leading_zeros()).leading_ones();
    let count = match end.checked_sub(CACHED_LEVELS + 1) {
        Some(beyond) => beyond % rows::MOST_LEVELS + 1,
        None => (end - LEAF_LEVELS - 1) % CACHED_RADIX + 1,
    };
    let count = count.min(run);
    (count, levels & all_levels((end - count) as usize))
}

struct Schedule<'a> {
    kernel: Kernel,
    threaded: bool,
    /// Whether the table comes from main memory, where prefetching pays.
    fetch_next: bool,
    report: Report<'a>,
}

impl Schedule<'_> {
    /// The part of the recursion that is above one task.
    fn shared(&self, words: &mut [u64], levels: u64) -> Result<()> {
        let piece = span(levels).max(TASK_WORDS);
        if words.len() > piece {
            return match self.threaded {
                true => words.par_chunks_mut(piece).try_for_each(|part| self.shared(part, levels)),
                false => words.chunks_mut(piece).try_for_each(|part| self.shared(part, levels)),
            };
        }
        if piece == TASK_WORDS {
            self.alone(words, levels);
            return (self.report)(words.len() as u64 * u64::from(levels.count_ones()));
        }
        let (count, lower) = top_pass(levels);
        self.shared(words, lower)?;
        self.shared_pass(Rows::new(words, count), count)
    }

    fn shared_pass(&self, rows: Rows, count: u32) -> Result<()> {
        let len = rows.len();
        if rows.width() <= TASK_WORDS {
            pass(self.kernel, rows, count);
            return (self.report)(len as u64 * u64::from(count));
        }
        let (left, right) = rows.halves();
        let (left, right) = (|| self.shared_pass(left, count), || self.shared_pass(right, count));
        if self.threaded {
            let (left, right) = rayon::join(left, right);
            left.and(right)
        } else {
            left().and_then(|()| right())
        }
    }

    fn alone(&self, words: &mut [u64], levels: u64) {
        if span(levels) <= LEAF_WORDS {
            for block in words.chunks_mut(LEAF_WORDS) {
                leaf(self.kernel, block, levels, self.fetch_next);
            }
            return;
        }
        let (count, lower) = top_pass(levels);
        for block in words.chunks_mut(span(levels)) {
            self.alone(block, lower);
            pass(self.kernel, Rows::new(block, count), count);
        }
    }
}

fn pass(kernel: Kernel, rows: Rows, count: u32) {
    if count <= CACHED_RADIX {
        dispatch!(kernel, |simd| rows.in_registers::<Mobius, _>(simd));
    } else {
        dispatch!(kernel, |simd| rows.through_scratch(simd));
    }
}

fn leaf(kernel: Kernel, words: &mut [u64], levels: u64, fetch_next: bool) {
    dispatch!(kernel, |simd| leaf::transform(simd, words, levels, fetch_next));
}

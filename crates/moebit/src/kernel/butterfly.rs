//! The dense transform: the order of its passes, for the caches and the threads.
//!
//! The levels commute, so they run depth first: a block is finished while it is in a cache, and
//! only the top few levels go to main memory again. `levels` is a bit set throughout, which covers
//! transforms over some variables, and batches (many tables end to end, low levels only).

use super::leaf::{Extras, LEAF_LEVELS};
use super::rows::{Mobius, Rows};
use super::{Host, Kernel, dispatch, leaf};
use crate::error::Result;
use rayon::prelude::*;

const LEAF_WORDS: usize = 1 << (LEAF_LEVELS - 6);
/// Blocks of 2^26 bits, 8 MiB, stay in the last-level cache.
const CACHED_LEVELS: u32 = 26;
/// Up to here, the levels above a block of 2 MiB are done in place, by tiles.
const TILED_LEVELS: u32 = 30;
/// The most levels that one pass through scratch does.
const SCRATCH_RADIX: u32 = 7;
/// Eight rows fill the eight ways of a cache set; sixteen measure three times slower.
const CACHED_RADIX: u32 = 3;
/// Words given to a thread at a time.
const TASK_WORDS: usize = 1 << 14;
/// Below this, waking a thread costs more than it saves.
const THREADED_WORDS: usize = 1 << 18;

/// Does `levels` on `words`, whose length is a multiple of what the highest level spans.
#[inline]
pub(crate) fn transform(kernel: Kernel, words: &mut [u64], levels: u64) {
    transform_for(words, levels, &kernel).expect("nothing stops this transform");
}

/// The whole transform of one table of 6 variables or more. The shortest skip all scheduling.
#[inline]
pub(crate) fn transform_table(kernel: Kernel, words: &mut [u64]) {
    match words.len() {
        1 => short::<1>(kernel, words),
        2 => short::<2>(kernel, words),
        4 => short::<4>(kernel, words),
        8 => short::<8>(kernel, words),
        len => transform(kernel, words, all_levels(6 + len.ilog2() as usize)),
    }
}

#[inline]
fn short<const WORDS: usize>(kernel: Kernel, words: &mut [u64]) {
    let words: &mut [u64; WORDS] = words.try_into().expect("the caller saw the length");
    dispatch!(kernel, |simd| leaf::short(simd, &mut *words));
}

/// [`transform`] for a host that follows the work and may stop it.
#[inline]
pub(crate) fn transform_for(words: &mut [u64], levels: u64, host: &impl Host) -> Result<()> {
    let kernel = host.kernel();
    debug_assert!(words.len().is_multiple_of(span(levels)));
    if words.len() <= LEAF_WORDS {
        leaf(kernel, words, levels, Extras { partner: None, upcoming: None });
        return host.advance(words.len() as u64 * u64::from(levels.count_ones()));
    }
    let threaded = words.len() >= THREADED_WORDS && rayon::current_num_threads() > 1;
    let fetch_next = words.len() > 1 << (CACHED_LEVELS - 6);
    Schedule { kernel, threaded, fetch_next, host }.shared(words, levels)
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
    // A level that would be left over goes to the bottom, where the leaves do it.
    let in_cache = match (end - LEAF_LEVELS) % CACHED_RADIX {
        2 => 2,
        _ => CACHED_RADIX.min(end - LEAF_LEVELS),
    };
    let count = match end {
        ..=CACHED_LEVELS => in_cache,
        _ if end <= TILED_LEVELS => in_cache + if end - in_cache > 24 { CACHED_RADIX } else { 0 },
        _ => (end - CACHED_LEVELS - 1) % SCRATCH_RADIX + 1,
    };
    let count = count.min(run);
    (count, levels & all_levels((end - count) as usize))
}

struct Schedule<'a> {
    kernel: Kernel,
    threaded: bool,
    /// Whether the table comes from main memory, where prefetching pays.
    fetch_next: bool,
    host: &'a dyn Host,
}

impl Schedule<'_> {
    /// The part of the recursion that is above one task.
    fn shared(&self, words: &mut [u64], levels: u64) -> Result<()> {
        let piece = span(levels).max(TASK_WORDS);
        if words.len() > piece {
            return if self.threaded {
                words.par_chunks_mut(piece).try_for_each(|part| self.shared(part, levels))
            } else {
                words.chunks_mut(piece).try_for_each(|part| self.shared(part, levels))
            };
        }
        if piece == TASK_WORDS {
            self.alone(words, levels);
            return self.host.advance(words.len() as u64 * u64::from(levels.count_ones()));
        }
        let (count, lower) = top_pass(levels);
        self.shared(words, lower)?;
        let way = match words.len().ilog2() + 6 {
            ..=CACHED_LEVELS => Way::Cached,
            end if end <= TILED_LEVELS || count == 1 => Way::Tiles,
            _ => Way::Scratch,
        };
        self.shared_pass(Rows::new(words, count), count, way)
    }

    fn shared_pass(&self, rows: Rows, count: u32, way: Way) -> Result<()> {
        let len = rows.len();
        if rows.width() <= TASK_WORDS {
            pass(self.kernel, rows, way);
            return self.host.advance(len as u64 * u64::from(count));
        }
        let (left, right) = rows.halves();
        let (left, right) =
            (|| self.shared_pass(left, count, way), || self.shared_pass(right, count, way));
        if self.threaded {
            let (left, right) = rayon::join(left, right);
            left.and(right)
        } else {
            left().and_then(|()| right())
        }
    }

    fn alone(&self, words: &mut [u64], levels: u64) {
        let upcoming = |block: &[u64], distance| {
            self.fetch_next.then(|| block.as_ptr().wrapping_add(distance))
        };
        if span(levels) <= LEAF_WORDS {
            for block in words.chunks_mut(LEAF_WORDS) {
                let extras = Extras { partner: None, upcoming: upcoming(block, LEAF_WORDS) };
                leaf(self.kernel, block, levels, extras);
            }
        } else if levels == all_levels(LEAF_LEVELS as usize + 1) {
            for pair in words.chunks_mut(2 * LEAF_WORDS) {
                let (low, high) = pair.split_at_mut(LEAF_WORDS);
                let extras = Extras { partner: Some(low), upcoming: upcoming(high, LEAF_WORDS) };
                leaf(self.kernel, high, levels >> 1, extras);
                let extras = Extras { partner: None, upcoming: upcoming(low, 3 * LEAF_WORDS) };
                leaf(self.kernel, low, levels >> 1, extras);
            }
        } else {
            let (count, lower) = top_pass(levels);
            for block in words.chunks_mut(span(levels)) {
                self.alone(block, lower);
                pass(self.kernel, Rows::new(block, count), Way::Cached);
            }
        }
    }
}

/// How a pass goes through its rows, which depends on how far apart they lie.
#[derive(Clone, Copy)]
enum Way {
    Cached,
    Tiles,
    Scratch,
}

fn pass(kernel: Kernel, rows: Rows, way: Way) {
    match way {
        Way::Cached => dispatch!(kernel, |simd| rows.in_registers::<Mobius, _>(simd)),
        Way::Tiles => dispatch!(kernel, |simd| rows.by_tiles(simd)),
        Way::Scratch => dispatch!(kernel, |simd| rows.through_scratch::<Mobius, _>(simd)),
    }
}

fn leaf(kernel: Kernel, words: &mut [u64], levels: u64, extras: Extras) {
    dispatch!(kernel, |simd| leaf::transform(simd, words, levels, extras));
}

/// The public call reaches these only on the default kernel.
#[test]
fn short_tables_agree_with_a_plain_loop() {
    let mut rng = fastrand::Rng::with_seed(1);
    for (kernel, len) in Kernel::available().into_iter().flat_map(|k| [1, 2, 4, 8].map(|n| (k, n)))
    {
        let given: Vec<u64> = std::iter::repeat_with(|| rng.u64(..)).take(len).collect();
        let mut words = given.clone();
        transform_table(kernel, &mut words);
        let bit = |words: &[u64], index: usize| words[index / 64] >> (index % 64) & 1;
        for index in 0..64 * len {
            let below = (0..=index).filter(|other| other & index == *other);
            let expected = below.fold(0, |sum, other| sum ^ bit(&given, other));
            assert_eq!(bit(&words, index), expected, "{len} words, {kernel}");
        }
    }
}

//! Butterflies on numbers, blocked and threaded as the Möbius transform is.
//!
//! The levels go from the lowest up on every back end, so all round floating point alike.

use super::rows::{Level, Rows};
use super::{Host, Kernel, Simd, dispatch, unrolled};
use crate::error::Result;
use rayon::prelude::*;
use std::ops::Range;

/// A level on vectors of numbers.
pub(super) trait LaneLevel: Level {
    type Lane: bytemuck::Pod + Send + Sync;
}

/// Levels in one pass: eight rows fill a cache set.
pub(super) const RADIX: usize = 3;
const ROWS: usize = 1 << RADIX;
/// The most levels that one pass through scratch does.
const SCRATCH_RADIX: usize = 7;
/// Bytes that stay in the first-level cache, and that are worth a thread.
pub(super) const LEAF_BYTES: usize = 1 << 15;
const TASK_BYTES: usize = 1 << 20;
/// More bytes than this come from far enough to be worth prefetching.
const NEAR_BYTES: usize = 1 << 21;

/// Fills a leaf, given its offset, just before its levels are done, and may fetch for the next.
type Prepare<'a, T> = &'a (dyn Fn(&mut [T], usize, &mut Upcoming) + Sync);

/// Does `levels` on each group of 2^`levels.end` values, which start on a word.
pub(super) fn transform<L: LaneLevel>(
    values: &mut [L::Lane],
    levels: Range<usize>,
    host: &dyn Host,
    prepare: Prepare<L::Lane>,
) -> Result<()> {
    let schedule = Schedule {
        host,
        prepare,
        fetch_next: size_of_val(values) > NEAR_BYTES,
        // Sums take as many levels as three passes do. The Walsh transform lays out its own leaves.
        leaf_bytes: match L::TAKER {
            Some(_) => (8 * host.kernel().words()).max(32) << (3 * RADIX),
            None => LEAF_BYTES,
        },
        leaf: leaf::<L>,
        pass: pass::<L>,
        distant_radix: if L::TAKER.is_some() { SCRATCH_RADIX } else { RADIX },
    };
    schedule.descend(values, 0, levels)
}

/// It holds the loops as pointers, so that it is compiled once for each type of number.
struct Schedule<'a, T> {
    host: &'a dyn Host,
    prepare: Prepare<'a, T>,
    fetch_next: bool,
    leaf_bytes: usize,
    leaf: fn(Kernel, &mut [T], Range<usize>, Upcoming),
    pass: fn(Kernel, Rows),
    /// The most levels that `pass` does.
    distant_radix: usize,
}

impl<T: bytemuck::Pod + Send + Sync> Schedule<'_, T> {
    fn descend(&self, values: &mut [T], offset: usize, levels: Range<usize>) -> Result<()> {
        let levels_in = |bytes: usize| (bytes / size_of::<T>()).ilog2() as usize;
        let piece = 1 << levels.end.max(levels_in(self.leaf_bytes));
        if values.len() > piece {
            let part = |(index, part)| self.descend(part, offset + index * piece, levels.clone());
            return if size_of_val(values) > TASK_BYTES {
                values
                    .par_chunks_mut(piece)
                    .enumerate()
                    .with_min_len(TASK_BYTES / 4 / (piece * size_of::<T>()))
                    .try_for_each(part)
            } else {
                values.chunks_mut(piece).enumerate().try_for_each(part)
            };
        }
        let above = |bytes| levels.end.saturating_sub(levels_in(bytes).max(levels.start));
        if above(self.leaf_bytes) == 0 {
            let next = self.fetch_next.then(|| values.as_ptr_range().end.cast());
            let mut upcoming = Upcoming { next, words: size_of_val(values) / 8 };
            (self.prepare)(values, offset, &mut upcoming);
            (self.leaf)(self.host.kernel(), values, levels, upcoming);
            return self.host.advance(0);
        }
        // A short pass goes at the bottom, where it is in cache.
        let count =
            above(TASK_BYTES).min(self.distant_radix).max(above(self.leaf_bytes).min(RADIX));
        self.descend(values, offset, levels.start..levels.end - count)?;
        self.shared_pass(Rows::new(bytemuck::cast_slice_mut(values), count as u32))
    }

    fn shared_pass(&self, rows: Rows) -> Result<()> {
        if 8 * rows.width() * ROWS <= TASK_BYTES {
            (self.pass)(self.host.kernel(), rows);
            return self.host.advance(0);
        }
        let (left, right) = rows.halves();
        let (left, right) = rayon::join(|| self.shared_pass(left), || self.shared_pass(right));
        left.and(right)
    }
}

fn pass<L: Level>(kernel: Kernel, rows: Rows) {
    if const { L::TAKER.is_some() } && rows.len() > ROWS * rows.width() {
        rows.on_whole_lines(&|rows| dispatch!(kernel, |simd| rows.through_scratch::<L, _>(simd)));
    } else {
        dispatch!(kernel, |simd| rows.in_registers_with::<L, _>(simd, || ()));
    }
}

/// Memory that is wanted after a leaf, which fetches it a little at a time.
#[derive(Clone, Copy, Default)]
pub(super) struct Upcoming {
    next: Option<*const u64>,
    words: usize,
}

impl Upcoming {
    #[inline(always)]
    pub(super) fn fetch(&mut self, simd: impl Simd, lines: usize) {
        if let Some(next) = &mut self.next
            && self.words >= 8 * lines
        {
            (0..lines).for_each(|line| simd.prefetch(next.wrapping_add(8 * line)));
            *next = next.wrapping_add(8 * lines);
            self.words -= 8 * lines;
        }
    }
}

/// Does `levels` on values that are in cache.
pub(super) fn leaf<L: LaneLevel>(
    kernel: Kernel,
    values: &mut [L::Lane],
    levels: Range<usize>,
    mut upcoming: Upcoming,
) {
    let vector_bytes = 8 * kernel.words();
    let in_vector = (vector_bytes / size_of::<L::Lane>()).ilog2() as usize;
    let mut level = levels.start;
    if level < in_vector {
        let bytes: &mut [u8] = bytemuck::cast_slice_mut(values);
        let (whole, rest) = bytes.split_at_mut(bytes.len() & !(ROWS * vector_bytes - 1));
        let mut run = |words: &mut [u64]| {
            dispatch!(kernel, |simd| lowest_levels::<L, _>(simd, words, &levels, &mut upcoming))
        };
        if !whole.is_empty() {
            run(bytemuck::cast_slice_mut(whole));
        }
        if !rest.is_empty() {
            let padded = &mut [0u64; 8 * ROWS][..ROWS * kernel.words()];
            bytemuck::cast_slice_mut(padded)[..rest.len()].copy_from_slice(rest);
            run(padded);
            rest.copy_from_slice(&bytemuck::cast_slice(padded)[..rest.len()]);
        }
        level = in_vector + RADIX;
    }
    dispatch!(kernel, |simd| while level < levels.end {
        let count = (levels.end - level).min(RADIX);
        for group in values.chunks_exact_mut(1 << (level + count)) {
            Rows::new(bytemuck::cast_slice_mut(group), count as u32).in_registers_with::<L, _>(
                simd,
                #[inline(always)]
                || upcoming.fetch(simd, lines_per_column(simd)),
            );
        }
        level += count;
    });
}

/// At this pace three passes fetch a leaf.
#[inline(always)]
pub(super) fn lines_per_column(simd: impl Simd) -> usize {
    simd.words().div_ceil(3)
}

/// Does those of `levels` that lie within eight neighbouring vectors.
#[inline(always)]
fn lowest_levels<L: LaneLevel, S: Simd>(
    simd: S,
    words: &mut [u64],
    levels: &Range<usize>,
    upcoming: &mut Upcoming,
) {
    let lane = size_of::<L::Lane>();
    let in_vector = (8 * S::WORDS / lane).ilog2() as usize;
    let (chosen, mut ahead) = ((1u64 << levels.end) - (1 << levels.start), *upcoming);
    assert!(lane >= 4);
    for group in words.chunks_exact_mut(ROWS * S::WORDS) {
        ahead.fetch(simd, lines_per_column(simd));
        let mut column = [simd.splat(0); ROWS];
        unrolled!(row < ROWS, column[row] = simd.load(&group[row * S::WORDS..]));
        unrolled!(
            level < 4,
            if level < in_vector && chosen >> level & 1 == 1 {
                for vector in &mut column {
                    let partners = simd.swap_runs(*vector, lane << level);
                    let (low, _) = L::apply(simd, *vector, partners);
                    let (_, high) = L::apply(simd, partners, *vector);
                    *vector = simd.alternate_runs(low, high, lane << level);
                }
            }
        );
        unrolled!(
            level < RADIX,
            if chosen >> (in_vector + level) & 1 == 1 {
                for pair in 0..ROWS / 2 {
                    let low = pair + (pair >> level << level);
                    let high = low + (1 << level);
                    (column[low], column[high]) = L::apply(simd, column[low], column[high]);
                }
            }
        );
        unrolled!(row < ROWS, simd.store(&mut group[row * S::WORDS..], column[row]));
    }
    *upcoming = ahead;
}

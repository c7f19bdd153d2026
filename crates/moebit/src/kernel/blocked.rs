//! Butterflies on numbers, blocked and threaded as the Möbius transform is.

use super::rows::{Level, Rows};
use super::{Host, Kernel, dispatch};
use crate::error::Result;
use rayon::prelude::*;
use std::ops::Range;

/// A level on vectors of numbers, and on one pair of them.
pub(super) trait LaneLevel: Level {
    type Lane: bytemuck::Pod + Send + Sync;
    fn pair(low: Self::Lane, high: Self::Lane) -> (Self::Lane, Self::Lane);
}

/// Levels in one pass: eight rows fill a cache set.
pub(super) const RADIX: usize = 3;
/// Bytes that stay in the first-level cache, and that are worth a thread.
const LEAF_BYTES: usize = 1 << 15;
const TASK_BYTES: usize = 1 << 20;

/// Does `levels` on each group of 2^`levels.end` values, which start on a word.
/// `prepare` fills a leaf, given its offset, just before its levels are done.
pub(super) fn descend<L: LaneLevel>(
    values: &mut [L::Lane],
    offset: usize,
    levels: Range<usize>,
    host: &dyn Host,
    prepare: &(dyn Fn(&mut [L::Lane], usize) + Sync),
) -> Result<()> {
    let leaf_levels = (LEAF_BYTES / size_of::<L::Lane>()).ilog2() as usize;
    let piece = 1 << levels.end.max(leaf_levels);
    if values.len() > piece {
        let part = |(index, part)| {
            descend::<L>(part, offset + index * piece, levels.clone(), host, prepare)
        };
        return if size_of_val(values) > TASK_BYTES {
            values
                .par_chunks_mut(piece)
                .enumerate()
                .with_min_len(TASK_BYTES / 4 / (piece * size_of::<L::Lane>()))
                .try_for_each(part)
        } else {
            values.chunks_mut(piece).enumerate().try_for_each(part)
        };
    }
    if levels.end <= leaf_levels.max(levels.start) {
        prepare(values, offset);
        leaf::<L>(host.kernel(), values, levels);
        return host.advance(0);
    }
    // A short pass goes at the bottom, where it is in cache.
    let count = (levels.end - leaf_levels.max(levels.start)).min(RADIX);
    descend::<L>(values, offset, levels.start..levels.end - count, host, prepare)?;
    pass::<L>(Rows::new(bytemuck::cast_slice_mut(values), count as u32), host)
}

fn pass<L: Level>(rows: Rows, host: &dyn Host) -> Result<()> {
    if 8 * rows.len() <= TASK_BYTES {
        dispatch!(host.kernel(), |simd| rows.in_registers::<L, _>(simd));
        return host.advance(0);
    }
    let (left, right) = rows.halves();
    let (left, right) = rayon::join(|| pass::<L>(left, host), || pass::<L>(right, host));
    left.and(right)
}

pub(super) fn leaf<L: LaneLevel>(kernel: Kernel, values: &mut [L::Lane], levels: Range<usize>) {
    let in_vector = (8 * kernel.words() / size_of::<L::Lane>()).ilog2() as usize;
    dispatch!(kernel, |simd| {
        // Constant strides, so that the compiler can shuffle.
        super::unrolled!(
            level < 5,
            if level < in_vector && levels.contains(&level) {
                for pair in values.chunks_exact_mut(2 << level) {
                    let (low, high) = pair.split_at_mut(1 << level);
                    low.iter_mut().zip(high).for_each(|(a, b)| (*a, *b) = L::pair(*a, *b));
                }
            }
        );
        let mut level = levels.start.max(in_vector);
        while level < levels.end {
            let count = (levels.end - level).min(RADIX);
            for group in values.chunks_exact_mut(1 << (level + count)) {
                Rows::new(bytemuck::cast_slice_mut(group), count as u32).in_registers::<L, _>(simd);
            }
            level += count;
        }
    });
}

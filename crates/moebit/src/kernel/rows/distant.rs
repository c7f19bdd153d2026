//! Passes over rows that lie far apart in main memory, so that many levels cost one trip there.

use super::{Half, Level, Mobius, Rows, between};
use crate::kernel::{Buffer, Simd, unrolled};

/// How far along a row a prefetch runs ahead: 2 KiB.
const AHEAD: usize = 256;
/// Sixty-four rows of this width, 1 MiB, wait in a cache between their two visits.
const TILE_WIDTH: usize = 2048;

impl Rows<'_> {
    /// Transforms up to 64 rows, a tile at a time: eight neighbours, then every eighth row.
    #[inline(always)]
    pub(in crate::kernel) fn by_tiles<S: Simd>(mut self, simd: S) {
        let width = TILE_WIDTH.min(self.width);
        assert!(self.width.is_multiple_of(width) && self.levels <= 6);
        let near = self.levels.min(3);
        let far = self.levels - near;
        for left in (0..self.width).step_by(width) {
            self.groups(simd, left, width, 0, near);
            if far > 0 {
                self.groups(simd, left, width, near, far);
            }
        }
    }

    /// Does the lowest or the highest `count` levels, which start at `low`, on one tile.
    #[inline(always)]
    fn groups<S: Simd>(&mut self, simd: S, left: usize, width: usize, low: u32, count: u32) {
        assert!(left + width <= self.width && (low == 0 || low + count == self.levels));
        let groups = 1 << (self.levels - count);
        let step = if low == 0 { self.stride << count } else { self.stride };
        for group in 0..groups {
            let start = left + group * step;
            let next = if group + 1 < groups { start + step } else { left + width };
            // These are rows of `self`, cut to the tile, and `self` is not used while they live.
            let mut rows = Rows {
                first: self.first.wrapping_add(start),
                stride: self.stride << low,
                width,
                levels: count,
                words: self.words,
            };
            let next = self.first.wrapping_add(next);
            match count {
                1 => rows.prefetching::<S, 2>(simd, next),
                2 => rows.prefetching::<S, 4>(simd, next),
                _ => rows.prefetching::<S, 8>(simd, next),
            }
        }
    }

    /// Transforms R rows, and runs on into those at `next` with its prefetches.
    #[inline(always)]
    fn prefetching<S: Simd, const R: usize>(&mut self, simd: S, next: *const u64) {
        assert_eq!(1 << self.levels, R);
        for at in (0..self.width / S::WORDS).map(|index| index * S::WORDS) {
            if at % 8 == 0 {
                let wanted = match (at + AHEAD).checked_sub(self.width) {
                    Some(beyond) => next.wrapping_add(beyond),
                    None => self.first.wrapping_add(at + AHEAD),
                };
                unrolled!(row < R, simd.prefetch(wanted.wrapping_add(row * self.stride)));
            }
            // SAFETY: there are R rows, and the column ends within their width.
            unsafe {
                self.write::<S, R>(
                    at,
                    between::<Mobius, S, R>(simd, self.read::<S, R>(simd, at)),
                    1,
                );
            }
        }
    }

    /// Gives `pass` rows that start on a cache line. Columns are independent, so what juts out at
    /// the two ends of each row is joined into one more line.
    pub(in crate::kernel) fn on_whole_lines(mut self, pass: &dyn Fn(Rows)) {
        let head = (self.first.addr() / 8).wrapping_neg() % 8;
        if head == 0 {
            return pass(self);
        }
        assert!(self.width > 8);
        let tail = self.width - (8 - head);
        let mut ends = Buffer::<u64>::small(8 << self.levels);
        for (line, row) in ends.chunks_mut(8).zip(self.each()) {
            line[..head].copy_from_slice(&row[..head]);
            line[head..].copy_from_slice(&row[tail..]);
        }
        pass(Rows::new(&mut ends, self.levels));
        for (line, row) in ends.chunks(8).zip(self.each()) {
            row[..head].copy_from_slice(&line[..head]);
            row[tail..].copy_from_slice(&line[head..]);
        }
        pass(Rows { first: self.first.wrapping_add(head), width: tail - head, ..self });
    }

    /// Transforms rows that no cache holds side by side. They go a few at a time, and meet their
    /// partners in a scratch tile that does not collide.
    #[inline(always)]
    pub(in crate::kernel) fn through_scratch<L: Level, S: Simd>(mut self, simd: S) {
        // Zen tells lines of one set apart by address bits up to 27. Rows further apart than
        // that evict each other from the first-level cache.
        if self.stride >= 1 << 23 || self.levels <= 3 {
            self.scratch_tiles::<L, S, 2>(simd)
        } else {
            self.scratch_tiles::<L, S, 8>(simd)
        }
    }

    /// The transform is triangular: a row of the result needs only the rows up to it. So groups of
    /// R rows go in order, and at each higher level a group either leaves a copy for its partner
    /// or takes the copy that its partner left. Each vector is read and written once.
    /// Where the low half is the taker, the order is from the last group to the first.
    #[inline(always)]
    fn scratch_tiles<L: Level, S: Simd, const R: usize>(&mut self, simd: S) {
        let tile_width = self.width.min(512);
        assert!(self.width.is_multiple_of(S::WORDS) && self.levels > R.ilog2());
        let backwards = matches!(L::TAKER.expect("a triangular transform"), Half::Low);
        let higher = self.levels - R.ilog2();
        let (groups, vectors) = (1 << higher, tile_width / S::WORDS);
        let mut scratch = Buffer::<u64>::small(tile_width << self.levels);
        let scratch = scratch.as_mut_ptr().cast::<[S::Vector; R]>();
        // Prefetches that run further ahead push each other out of the cache sets.
        let ahead = tile_width.min(1024 / R);
        let group_words = R * self.stride;
        let place = |group| group_words * if backwards { groups - 1 - group } else { group };
        for left in (0..self.width).step_by(tile_width) {
            for group in 0..groups {
                let start = left + place(group);
                let next = left
                    + if group + 1 < groups { place(group + 1) } else { place(0) + tile_width };
                for index in 0..vectors.min((self.width - left) / S::WORDS) {
                    let offset = index * S::WORDS;
                    if offset % 8 == 0 {
                        let wanted = match (offset + ahead).checked_sub(tile_width) {
                            Some(beyond) => self.first.wrapping_add(next + beyond),
                            None => self.first.wrapping_add(start + offset + ahead),
                        };
                        unrolled!(row < R, simd.prefetch(wanted.wrapping_add(row * self.stride)));
                    }
                    // SAFETY: the group's rows exist, and the tile lies within their width. The
                    // scratch is aligned and holds `groups * vectors` columns; `slot < groups`.
                    unsafe {
                        let mut column =
                            between::<L, S, R>(simd, self.read::<S, R>(simd, start + offset));
                        for level in 0..higher {
                            let slot = (1 << level) + group % (1 << level);
                            let partner = &mut *scratch.add(slot * vectors + index);
                            if group >> level & 1 == 0 {
                                unrolled!(row < R, partner[row] = column[row]);
                            } else {
                                for row in 0..R {
                                    column[row] = if backwards {
                                        L::apply(simd, column[row], partner[row]).0
                                    } else {
                                        L::apply(simd, partner[row], column[row]).1
                                    };
                                }
                            }
                        }
                        self.write::<S, R>(start + offset, column, 0);
                    }
                }
            }
        }
    }
}

/// Tables large enough to take these paths by themselves would make a slow test.
#[test]
fn every_way_agrees_with_a_plain_loop() {
    use crate::kernel::{Kernel, dispatch};
    let mut rng = fastrand::Rng::with_seed(1);
    for (levels, width) in (1..=7).flat_map(|levels| [8, 512, 4096].map(|width| (levels, width))) {
        let words: Vec<u64> =
            std::iter::repeat_with(|| rng.u64(..)).take(width << levels).collect();
        let mut expected = words.clone();
        for stride in (0..levels).map(|level| width << level) {
            for index in (0..words.len()).filter(|index| index & stride != 0) {
                expected[index] ^= expected[index - stride];
            }
        }
        for kernel in Kernel::available() {
            for way in [(0, 1..=6), (2, 2..=7), (8, 4..=7)]
                .into_iter()
                .filter(|way| way.1.contains(&levels))
            {
                let mut actual = words.clone();
                let mut rows = Rows::new(&mut actual, levels);
                dispatch!(kernel, |simd| match way.0 {
                    0 => rows.by_tiles(simd),
                    2 => rows.scratch_tiles::<Mobius, _, 2>(simd),
                    _ => rows.scratch_tiles::<Mobius, _, 8>(simd),
                });
                assert!(actual == expected, "{way:?}, {levels} levels, {width} wide, {kernel}");
            }
        }
    }
}

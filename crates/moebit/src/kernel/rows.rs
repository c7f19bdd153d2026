//! Passes between vectors: memory is seen as 2^k equal rows, and each column is transformed.

mod distant;

use super::simd::Simd;
use std::marker::PhantomData;
use std::slice::from_raw_parts_mut;

/// Equally spaced rows of one length, borrowed mutably. Their width is a multiple of a vector's.
pub(super) struct Rows<'a> {
    first: *mut u64,
    stride: usize,
    width: usize,
    levels: u32,
    words: PhantomData<&'a mut [u64]>,
}

// SAFETY: `Rows` stands for mutable slices of words, which are `Send`.
unsafe impl Send for Rows<'_> {}

/// What one level does to a pair of vectors.
pub(crate) trait Level {
    /// The one of the pair that takes in the other, if the other stays as it is.
    const TAKER: Option<Half>;
    /// Rows at the top of a column that no level changes.
    const UNCHANGED: usize = matches!(Self::TAKER, Some(Half::High)) as usize;
    fn apply<S: Simd>(simd: S, low: S::Vector, high: S::Vector) -> (S::Vector, S::Vector);
}

pub(crate) enum Half {
    Low,
    High,
}

pub(crate) struct Mobius;

impl Level for Mobius {
    const TAKER: Option<Half> = Some(Half::High);

    #[inline(always)]
    fn apply<S: Simd>(simd: S, low: S::Vector, high: S::Vector) -> (S::Vector, S::Vector) {
        (low, simd.xor(low, high))
    }
}

/// Does all levels between `R` vectors in registers.
#[inline(always)]
pub(crate) fn between<L: Level, S: Simd, const R: usize>(
    simd: S,
    mut column: [S::Vector; R],
) -> [S::Vector; R] {
    for level in 0..R.ilog2() {
        for row in 0..R {
            if row >> level & 1 == 1 {
                (column[row ^ 1 << level], column[row]) =
                    L::apply(simd, column[row ^ 1 << level], column[row]);
            }
        }
    }
    column
}

impl<'a> Rows<'a> {
    /// Cuts `words` into 2^`levels` rows.
    #[inline(always)]
    pub(super) fn new(words: &'a mut [u64], levels: u32) -> Self {
        let stride = words.len() >> levels;
        Self { first: words.as_mut_ptr(), stride, width: stride, levels, words: PhantomData }
    }

    pub(super) fn len(&self) -> usize {
        self.width << self.levels
    }

    pub(super) fn width(&self) -> usize {
        self.width
    }

    #[inline(always)]
    pub(super) fn each(&mut self) -> impl Iterator<Item = &mut [u64]> {
        let Self { first, stride, width, .. } = *self;
        // SAFETY: the rows exist, do not overlap, and come once each while `self` is borrowed.
        let row = move |at: usize| unsafe { from_raw_parts_mut(first.add(at * stride), width) };
        (0..1 << self.levels).map(row)
    }

    /// The left and the right half of every row.
    pub(super) fn halves(self) -> (Self, Self) {
        let left = self.width / 2;
        let right = Self { first: self.first.wrapping_add(left), width: self.width - left, ..self };
        (Self { width: left, ..self }, right)
    }

    /// Transforms up to 16 rows, a whole column in registers at a time.
    #[inline(always)]
    pub(super) fn in_registers<L: Level, S: Simd>(mut self, simd: S) {
        match self.levels {
            4 if S::RADIX >= 4 => self.columns::<L, S, 16>(simd, || ()),
            _ => self.in_registers_with::<L, S>(simd, || ()),
        }
    }

    /// The same for up to 8 rows, with a call of `meanwhile` for about every column.
    #[inline(always)]
    pub(super) fn in_registers_with<L: Level, S: Simd>(mut self, simd: S, meanwhile: impl FnMut()) {
        match self.levels {
            1 => self.columns::<L, S, 2>(simd, meanwhile),
            2 => self.columns::<L, S, 4>(simd, meanwhile),
            3 => self.columns::<L, S, 8>(simd, meanwhile),
            _ => unreachable!("too many rows for the registers"),
        }
    }

    #[inline(always)]
    fn columns<L: Level, S: Simd, const R: usize>(&mut self, simd: S, mut meanwhile: impl FnMut()) {
        let skew = (self.first as usize / 8).wrapping_neg() % S::WORDS;
        // SAFETY: there are R rows, and every column below ends within their width.
        unsafe {
            if skew == 0 || self.width < 8 * S::WORDS {
                for index in 0..self.width / S::WORDS {
                    meanwhile();
                    let at = index * S::WORDS;
                    self.write::<S, R>(
                        at,
                        between::<L, S, R>(simd, self.read::<S, R>(simd, at)),
                        L::UNCHANGED,
                    );
                }
                return;
            }
            // The caller's slice is not aligned. Columns are independent, so the middle runs on
            // aligned vectors; the two ends overlap it, and are computed before it changes.
            let last = self.width - S::WORDS;
            let head = between::<L, S, R>(simd, self.read::<S, R>(simd, 0));
            let tail = between::<L, S, R>(simd, self.read::<S, R>(simd, last));
            for index in 0..self.width / S::WORDS - 1 {
                meanwhile();
                let at = skew + index * S::WORDS;
                self.write::<S, R>(
                    at,
                    between::<L, S, R>(simd, self.read::<S, R>(simd, at)),
                    L::UNCHANGED,
                );
            }
            self.write::<S, R>(0, head, L::UNCHANGED);
            self.write::<S, R>(last, tail, L::UNCHANGED);
        }
    }

    /// # Safety
    /// The vector `at` words from the first, and those in the R − 1 rows below it, belong to
    /// `self`.
    #[inline(always)]
    unsafe fn read<S: Simd, const R: usize>(&self, simd: S, at: usize) -> [S::Vector; R] {
        let mut column = [simd.splat(0); R];
        for (row, vector) in column.iter_mut().enumerate() {
            // SAFETY: the caller's promise.
            *vector = unsafe {
                self.first.add(at + row * self.stride).cast::<S::Vector>().read_unaligned()
            };
        }
        column
    }

    /// Writes a column but for its first `unchanged` rows.
    ///
    /// # Safety
    /// As for [`Self::read`].
    #[inline(always)]
    unsafe fn write<S: Simd, const R: usize>(
        &mut self,
        at: usize,
        column: [S::Vector; R],
        unchanged: usize,
    ) {
        for (row, vector) in column.iter().enumerate().skip(unchanged) {
            // SAFETY: the caller's promise.
            unsafe {
                self.first.add(at + row * self.stride).cast::<S::Vector>().write_unaligned(*vector)
            };
        }
    }
}

//! Gaussian elimination by the method of four Russians: the sums of a few pivot rows are tabulated,
//! so one pass over the other rows clears a whole *panel*, the 64 columns of a word.

use super::{Matrix, add};
use crate::error::Result;
use crate::kernel::{Buffer, Kernel, Simd, dispatch};
use crate::runtime::{Context, Share};
use rayon::prelude::*;

/// Words of each row that are cleared at a time, so that the tables, 256 KiB, stay in cache.
const BLOCK: usize = 16;
/// From this many rows on, tables of 256 sums pay for themselves; fewer rows get tables of 16.
const MANY_ROWS: usize = 400;
/// Below this many words, waking a thread costs more than it saves.
const THREADED_WORDS: usize = 1 << 16;

/// How far the elimination goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Echelon {
    /// Zeros below each pivot.
    Plain,
    /// Zeros above it too.
    Reduced,
}

impl Matrix {
    /// Brings the matrix to row echelon form, and returns the pivot column of each nonzero row.
    pub(crate) fn echelon(&mut self, form: Echelon, context: &Context) -> Result<Vec<usize>> {
        self.echelon_as(form, context.share())
    }

    /// The same as one `share` of a larger stage.
    pub(crate) fn echelon_as(&mut self, form: Echelon, share: Share) -> Result<Vec<usize>> {
        let (mut pivots, width, kernel) = (Vec::new(), self.width, share.context.kernel());
        let progress = share.part(1.0 / self.columns.min(self.rows).max(1) as f64);
        for word in 0..self.columns.div_ceil(64) {
            let top = pivots.len();
            let columns = dispatch!(kernel, |_| self.find_pivots(top, word));
            if !columns.is_empty() {
                let (above, rest) = self.words.split_at_mut(top * width);
                let (pivot_rows, below) = rest.split_at_mut(columns.len() * width);
                let panel = Panel { kernel, word, width, columns: &columns, pivot_rows };
                panel.clear(below);
                if form == Echelon::Reduced {
                    panel.clear(above);
                }
                pivots.extend(columns.iter().map(|column| 64 * word + column));
            }
            progress.advance(columns.len() as u64)?;
        }
        Ok(pivots)
    }

    /// Moves rows that span the panel to `top`, reduces them against each other, and returns their
    /// pivot columns within the panel, in increasing order.
    #[inline(always)]
    fn find_pivots(&mut self, top: usize, panel: usize) -> Vec<usize> {
        let width = self.width;
        let words = &mut self.words[top * width..];
        let mut found: Vec<(usize, u64)> = Vec::new();
        for index in 0..self.rows - top {
            let reduce =
                |bits: u64, &(column, pivot): &(usize, u64)| bits ^ ((bits >> column & 1) * pivot);
            let bits = found.iter().fold(words[index * width + panel], reduce);
            if bits == 0 {
                continue;
            }
            let (done, rest) = words.split_at_mut(found.len() * width);
            let (row, rest) = rest.split_at_mut(width);
            if index > found.len() {
                row.swap_with_slice(&mut rest[(index - found.len() - 1) * width..][..width]);
            }
            for (pivot, &(column, _)) in done.chunks(width).zip(&found) {
                if row[panel] >> column & 1 == 1 {
                    add(&mut row[panel..], &pivot[panel..]);
                }
            }
            let column = bits.trailing_zeros() as usize;
            for (pivot, (_, pivot_bits)) in done
                .chunks_mut(width)
                .zip(&mut found)
                .filter(|(_, found)| found.1 >> column & 1 == 1)
            {
                add(&mut pivot[panel..], &row[panel..]);
                *pivot_bits ^= bits;
            }
            found.push((column, bits));
            if found.len() == 64 {
                break;
            }
        }
        for place in 0..found.len() {
            let least =
                (place..found.len()).min_by_key(|&index| found[index].0).expect("not empty");
            if least > place {
                found.swap(place, least);
                let (before, after) = words.split_at_mut(least * width);
                before[place * width..][..width].swap_with_slice(&mut after[..width]);
            }
        }
        found.into_iter().map(|(column, _)| column).collect()
    }
}

struct Panel<'a> {
    kernel: Kernel,
    word: usize,
    width: usize,
    /// The pivot of each of `pivot_rows`, within the panel.
    columns: &'a [usize],
    pivot_rows: &'a [u64],
}

impl Panel<'_> {
    /// Adds pivot rows to `rows` until their pivot columns are zero.
    fn clear(&self, rows: &mut [u64]) {
        if rows.len() < THREADED_WORDS {
            return self.clear_alone(rows);
        }
        // Each task makes its own tables, so there are no more tasks than threads.
        let each = (rows.len() / self.width).div_ceil(rayon::current_num_threads());
        rows.par_chunks_mut(each.max(MANY_ROWS) * self.width)
            .for_each(|part| self.clear_alone(part));
    }

    fn clear_alone(&self, rows: &mut [u64]) {
        let starts = (0..rows.len()).step_by(self.width);
        let pending: Vec<(usize, u64)> =
            starts.map(|start| (start, rows[start + self.word])).filter(|row| row.1 != 0).collect();
        match pending.len() {
            0 => {}
            1..MANY_ROWS => {
                dispatch!(self.kernel, |simd| self.by_blocks::<_, 16>(simd, rows, &pending))
            }
            _ => dispatch!(self.kernel, |simd| self.by_blocks::<_, 256>(simd, rows, &pending)),
        }
    }

    /// `pending` has the start of each row to clear, and its word in the panel.
    #[inline(always)]
    fn by_blocks<S: Simd, const SUMS: usize>(
        &self,
        simd: S,
        rows: &mut [u64],
        pending: &[(usize, u64)],
    ) {
        let mut tables = Buffer::small(64 / SUMS.ilog2() as usize * SUMS * BLOCK.min(self.width));
        // The pivot rows are zero before the panel.
        let mut left = if self.width < 8 { self.word } else { self.word / 8 * 8 };
        while left < self.width {
            left += match self.width - left {
                BLOCK.. => self.block::<S, SUMS, BLOCK>(simd, left, &mut tables, rows, pending),
                8.. => self.block::<S, SUMS, 8>(simd, left, &mut tables, rows, pending),
                _ => self.block::<S, SUMS, 1>(simd, left, &mut tables, rows, pending),
            };
        }
    }

    /// Does the `WORDS` words from `left` on, and returns their number.
    #[inline(always)]
    fn block<S: Simd, const SUMS: usize, const WORDS: usize>(
        &self,
        simd: S,
        left: usize,
        tables: &mut [u64],
        rows: &mut [u64],
        pending: &[(usize, u64)],
    ) -> usize {
        let bits = SUMS.ilog2() as usize;
        let tables = &mut tables.as_chunks_mut::<WORDS>().0.as_chunks_mut::<SUMS>().0[..64 / bits];
        for (index, table) in tables.iter_mut().enumerate() {
            table[0] = [0; WORDS];
            for bit in 0..bits {
                let mut pivot_row = [0; WORDS];
                if let Ok(pivot) = self.columns.binary_search(&(index * bits + bit)) {
                    pivot_row
                        .copy_from_slice(&self.pivot_rows[pivot * self.width + left..][..WORDS]);
                }
                for lower in 0..1 << bit {
                    table[1 << bit | lower] = plus(simd, table[lower], &pivot_row);
                }
            }
        }
        for &(start, word) in pending {
            let block = rows[start + left..].first_chunk_mut::<WORDS>().expect("within the row");
            for line in (0..WORDS).step_by(8) {
                simd.prefetch(block.as_ptr().wrapping_add(8 * self.width + line));
            }
            let mut sum = *block;
            for (index, table) in tables.iter().enumerate() {
                sum = plus(simd, sum, &table[(word >> (index * bits)) as usize % SUMS]);
            }
            *block = sum;
        }
        WORDS
    }
}

#[inline(always)]
fn plus<S: Simd, const WORDS: usize>(
    simd: S,
    mut sum: [u64; WORDS],
    other: &[u64; WORDS],
) -> [u64; WORDS] {
    if WORDS < S::WORDS {
        add(&mut sum, other);
    }
    for at in (0..WORDS / S::WORDS).map(|vector| vector * S::WORDS) {
        let vector = simd.xor(simd.load(&sum[at..]), simd.load(&other[at..]));
        simd.store(&mut sum[at..], vector);
    }
    sum
}

/// The public functions that eliminate would need slow tests to reach every shape.
#[test]
fn the_reduced_form_is_that_of_plain_elimination() {
    use super::{bit, flip};
    let mut rng = fastrand::Rng::with_seed(1);
    let shapes = [(1, 1), (70, 64), (30, 200), (900, 130), (500, 512), (450, 1500), (1100, 4000)];
    for ((rows, columns), sparsity) in
        shapes.into_iter().flat_map(|shape| [(shape, 2), (shape, 400)])
    {
        let width = Matrix::zeroed(0, columns, &Context::new()).unwrap().width;
        let mut given = vec![vec![0; width]; rows];
        for row in &mut given {
            (0..columns)
                .filter(|column| column % 7 != 3 && rng.usize(..sparsity) == 0)
                .for_each(|column| flip(row, column));
        }
        let (mut expected, mut pivots) = (given.clone(), Vec::new());
        for column in 0..columns {
            let Some(found) = (pivots.len()..rows).find(|&row| bit(&expected[row], column)) else {
                continue;
            };
            let pivot = expected.remove(found);
            expected.iter_mut().filter(|row| bit(row, column)).for_each(|row| add(row, &pivot));
            expected.insert(pivots.len(), pivot);
            pivots.push(column);
        }
        for kernel in Kernel::available() {
            let context = Context::new().with_kernel(kernel);
            let mut matrix = Matrix::zeroed(rows, columns, &context).unwrap();
            matrix.words.copy_from_slice(&given.concat());
            assert_eq!(matrix.echelon(Echelon::Reduced, &context).unwrap(), pivots);
            assert!(*matrix.words == expected.concat(), "{rows} by {columns}, {kernel}");
        }
    }
}

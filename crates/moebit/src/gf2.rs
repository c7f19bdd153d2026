//! Matrices over GF(2), with rows as bit sets.

use crate::context::Context;
use crate::error::Result;
use crate::form::{Factors, Monomial};
use crate::kernel::{Buffer, dispatch};
use rayon::prelude::*;

pub(crate) struct Matrix {
    rows: usize,
    columns: usize,
    /// Words in a row.
    width: usize,
    words: Buffer<u64>,
}

#[inline(always)]
pub(crate) fn bit(row: &[u64], column: usize) -> bool {
    row[column / 64] >> (column % 64) & 1 == 1
}

#[inline(always)]
pub(crate) fn flip(row: &mut [u64], column: usize) {
    row[column / 64] ^= 1 << (column % 64);
}

#[inline(always)]
pub(crate) fn add(row: &mut [u64], other: &[u64]) {
    row.iter_mut().zip(other).for_each(|(word, other)| *word ^= other);
}

#[inline(always)]
pub(crate) fn members(row: &[u64]) -> impl Iterator<Item = usize> + Clone {
    Monomial(Factors::Packed(row)).variables()
}

/// Columns cleared in one pass over the matrix, and those that share a table of sums.
const PANEL: usize = 32;
const GROUP: usize = 8;

impl Matrix {
    pub(crate) fn zeroed(rows: usize, columns: usize, context: &Context) -> Result<Self> {
        // Long rows start on cache lines.
        let width =
            if columns > 512 { columns.div_ceil(512) * 8 } else { columns.div_ceil(64).max(1) };
        context.reserve(
            8.0 * rows as f64 * width as f64,
            format_args!("a matrix of {rows} by {columns} bits"),
        )?;
        Ok(Self { rows, columns, width, words: Buffer::zeroed(rows * width)? })
    }

    pub(crate) fn row(&self, row: usize) -> &[u64] {
        &self.words[row * self.width..][..self.width]
    }

    pub(crate) fn row_mut(&mut self, row: usize) -> &mut [u64] {
        &mut self.words[row * self.width..][..self.width]
    }

    pub(crate) fn par_rows_mut(&mut self) -> impl IndexedParallelIterator<Item = &mut [u64]> {
        self.words.par_chunks_mut(self.width).with_min_len(256)
    }

    /// Brings the matrix to row echelon form, reduced if `reduced`, and returns the pivot column of
    /// each nonzero row.
    ///
    /// This is the method of four Russians: the sums of a few pivot rows are tabulated, so one pass
    /// over the other rows clears a whole panel of columns.
    pub(crate) fn echelon(&mut self, reduced: bool, context: &Context) -> Result<Vec<usize>> {
        let mut pivots = Vec::new();
        let group = if self.rows < 600 { GROUP / 2 } else { GROUP };
        let mut sums = Buffer::zeroed((PANEL / group * self.width) << group)?;
        context.begin(self.columns.min(self.rows) as u64);
        for panel in (0..self.columns).step_by(PANEL) {
            let top = pivots.len();
            let found = dispatch!(context.kernel(), |_| self.find_pivots(top, panel));
            if !found.is_empty() {
                self.clear_panel(top, panel, &found, group, reduced, &mut sums, context);
                pivots.extend(found.iter().map(|column| panel + column));
            }
            context.advance(found.len() as u64)?;
        }
        Ok(pivots)
    }

    /// Moves rows that span the panel to `top`, reduces them against each other, and returns their
    /// pivot columns within the panel, in increasing order.
    #[inline(always)]
    fn find_pivots(&mut self, top: usize, panel: usize) -> Vec<usize> {
        let (width, first_word) = (self.width, panel / 64);
        let window = |row: &[u64]| (row[first_word] >> (panel % 64)) as u32;
        let words = &mut self.words[top * width..];
        let mut found: Vec<(usize, u32)> = Vec::new();
        for index in 0..self.rows - top {
            let reduce =
                |bits: u32, &(column, pivot): &(usize, u32)| bits ^ ((bits >> column & 1) * pivot);
            let bits = found.iter().fold(window(&words[index * width..]), reduce);
            if bits == 0 {
                continue;
            }
            let (done, rest) = words.split_at_mut(found.len() * width);
            let (row, rest) = rest.split_at_mut(width);
            if index > found.len() {
                row.swap_with_slice(&mut rest[(index - found.len() - 1) * width..][..width]);
            }
            for (pivot, &(column, _)) in done.chunks(width).zip(&found) {
                if window(row) >> column & 1 == 1 {
                    add(&mut row[first_word..], &pivot[first_word..]);
                }
            }
            let column = bits.trailing_zeros() as usize;
            for (pivot, (_, pivot_bits)) in done
                .chunks_mut(width)
                .zip(&mut found)
                .filter(|(_, found)| found.1 >> column & 1 == 1)
            {
                add(&mut pivot[first_word..], &row[first_word..]);
                *pivot_bits ^= bits;
            }
            found.push((column, bits));
            if found.len() == PANEL {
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

    #[allow(clippy::too_many_arguments)]
    fn clear_panel(
        &mut self,
        top: usize,
        panel: usize,
        found: &[usize],
        group: usize,
        reduced: bool,
        sums: &mut [u64],
        context: &Context,
    ) {
        let (width, start) = (self.width, panel / 512 * 8);
        let length = width - start;
        let (above, rest) = self.words.split_at_mut(top * width);
        let (pivot_rows, below) = rest.split_at_mut(found.len() * width);
        dispatch!(context.kernel(), |_| for (first, table) in
            (0..PANEL).step_by(group).zip(sums.chunks_mut(length << group))
        {
            table[..length].fill(0);
            for column in 0..group {
                let (lower, upper) = table.split_at_mut(length << column);
                upper[..lower.len()].copy_from_slice(lower);
                if let Ok(pivot) = found.binary_search(&(first + column)) {
                    for sum in upper[..lower.len()].chunks_mut(length) {
                        add(sum, &pivot_rows[pivot * width + start..]);
                    }
                }
            }
        });
        let sums = &*sums;
        let clear = |rows: &mut [u64]| {
            dispatch!(context.kernel(), |_| for row in rows.chunks_mut(width) {
                let window = (row[panel / 64] >> (panel % 64)) as u32 as usize;
                for first in (0..PANEL / group).step_by(4).filter(|_| window != 0) {
                    let [a, b, c, d] = [0, 1, 2, 3].map(
                        #[inline(always)]
                        |offset| {
                            let table = first + offset;
                            &sums[((table << group) + (window >> (table * group)) % (1 << group))
                                * length..][..length]
                        },
                    );
                    for (index, word) in row[start..][..length].iter_mut().enumerate() {
                        *word ^= a[index] ^ b[index] ^ c[index] ^ d[index];
                    }
                }
            });
        };
        for rows in [below].into_iter().chain(reduced.then_some(above)) {
            if rows.len() < 1 << 17 {
                clear(rows)
            } else {
                rows.par_chunks_mut(128 * width).for_each(clear)
            }
        }
    }

    /// Given the `pivots` of an echelon form: a basis of the vectors that every row is orthogonal
    /// to. Each has one column that is no pivot, and they come in the order of those columns.
    pub(crate) fn kernel<'a>(&'a self, pivots: &'a [usize]) -> impl Iterator<Item = Vec<u64>> + 'a {
        (0..self.columns).filter(|column| pivots.binary_search(column).is_err()).map(move |free| {
            let mut vector = vec![0; self.width];
            flip(&mut vector, free);
            for (row, &pivot) in
                pivots[..pivots.partition_point(|&pivot| pivot < free)].iter().enumerate().rev()
            {
                let product =
                    self.row(row).iter().zip(&vector).fold(0, |sum, (a, b)| sum ^ (a & b));
                if product.count_ones() % 2 == 1 {
                    flip(&mut vector, pivot);
                }
            }
            vector
        })
    }
}

//! Matrices over GF(2), with rows as bit sets.

mod echelon;

use crate::error::Result;
use crate::form::{Factors, Monomial};
use crate::kernel::{Buffer, dispatch};
use crate::runtime::Context;
pub(crate) use echelon::Echelon;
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

    /// Given the `pivots` of an echelon form: 32 random vectors that every row is orthogonal to,
    /// side by side in a word for each column.
    pub(crate) fn random_kernel(&self, pivots: &[usize], context: &Context) -> Result<Vec<u32>> {
        let mut rng = fastrand::Rng::with_seed(0);
        let mut vectors: Vec<[u64; 32]> =
            (0..self.width).map(|_| std::array::from_fn(|_| rng.u64(..))).collect();
        for (row, &pivot) in pivots.iter().enumerate().rev() {
            let (row, vectors) = (&self.row(row)[pivot / 64..], &mut vectors[pivot / 64..]);
            dispatch!(context.kernel(), |_| {
                let mut products = [0; 32];
                for (word, others) in row.iter().zip(vectors.iter()) {
                    for (product, other) in products.iter_mut().zip(others) {
                        *product ^= word & other;
                    }
                }
                for (word, product) in vectors[0].iter_mut().zip(products) {
                    *word ^= u64::from(product.count_ones() % 2) << (pivot % 64);
                }
            });
            context.check()?;
        }
        let across = |column: usize| {
            let bits = vectors[column / 64].iter().map(|word| (word >> (column % 64) & 1) as u32);
            bits.enumerate().fold(0, |all, (index, bit)| all | bit << index)
        };
        Ok((0..self.columns).map(across).collect())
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

//! The four tables, any range of rows at a time.

use super::SBox;
use super::boomerang::Classes;
use crate::Integers;
use crate::error::{Error, Result};
use crate::kernel::{dispatch, hadamard};
use crate::runtime::{Context, named_enum};
use rayon::prelude::*;
use std::ops::Range;

named_enum! {
    /// A table of 2^n rows a and 2^m columns b.
    pub enum Table as "table" {
        /// Differences: the x with S(x) + S(x + a) = b.
        Ddt = "ddt",
        /// Linear approximations: the x with a·x = b·S(x), less 2^(n−1). SageMath calls this the
        /// absolute bias.
        Lat = "lat",
        /// Boomerangs, for a permutation: the x with S⁻¹(S(x) + b) + S⁻¹(S(x + a) + b) = a.
        Bct = "bct",
        /// Autocorrelation: Σ (−1)^(b·(S(x) + S(x + a))).
        Act = "act",
    }
}

/// A row of counters must stay a sensible size.
const MAX_ROW_BITS: usize = 24;

impl SBox {
    pub(super) fn columns(&self) -> Result<usize> {
        if self.output_bits > MAX_ROW_BITS {
            return Err(Error::limit(format!(
                "tables and their criteria need at most {MAX_ROW_BITS} output bits"
            )));
        }
        Ok(1 << self.output_bits)
    }

    pub(super) fn require_permutation(&self) -> Result<()> {
        if self.is_permutation() {
            Ok(())
        } else {
            Err(Error::input("only a permutation has a boomerang connectivity table"))
        }
    }

    /// A whole table, row by row.
    ///
    /// # Errors
    /// As for [`Self::table_rows`].
    pub fn table(&self, table: Table, context: &Context) -> Result<Integers> {
        self.table_rows(table, 0..self.values.len(), context)
    }

    /// Some rows of a table, for S-boxes whose whole table would not fit.
    ///
    /// # Errors
    /// If the rows do not exist or are past the memory budget, the BCT is asked of an S-box that is
    /// no permutation, or the work is cancelled.
    pub fn table_rows(
        &self,
        table: Table,
        rows: Range<usize>,
        context: &Context,
    ) -> Result<Integers> {
        if rows.end > self.values.len() {
            return Err(Error::input(format!("the table has {} rows", self.values.len())));
        }
        if table == Table::Bct {
            self.require_permutation()?;
        }
        let columns = self.columns()?;
        let mut entries = Integers::zeroed(rows.len() * columns, "this table", context)?;
        if table == Table::Lat && rows.len() == self.values.len() {
            self.whole_lat(&mut entries.0, context)?;
            return Ok(entries);
        }
        let fill = |classes: &mut Classes, (row, a): (&mut [i32], usize)| {
            match table {
                Table::Ddt | Table::Act => self.difference_row(a, row),
                Table::Bct => self.boomerang_row(a, row, classes, context)?,
                Table::Lat => (0..).zip(&self.values).for_each(|(x, &y): (usize, _)| {
                    row[y as usize] += 1 - 2 * ((a & x).count_ones() % 2) as i32
                }),
            }
            context.check()
        };
        let per_task = (1 << 15) / self.values.len();
        entries
            .0
            .par_chunks_mut(columns)
            .zip(rows)
            .with_min_len(per_task)
            .try_for_each_init(Classes::default, fill)?;
        if matches!(table, Table::Lat | Table::Act) {
            hadamard::transform(&mut entries.0, 0..self.output_bits, context)?;
        }
        if table == Table::Lat {
            entries.0.iter_mut().for_each(|entry| *entry /= 2);
        }
        Ok(entries)
    }

    /// Transforms down the columns of the matrix of −b·S(x), which needs no shuffles.
    fn whole_lat(&self, entries: &mut [i32], context: &Context) -> Result<()> {
        const BLOCK: usize = 16;
        let columns = 1 << self.output_bits;
        let parity = |bits: usize| -((bits.count_ones() % 2) as i32);
        let patterns: [[i32; BLOCK]; BLOCK] =
            std::array::from_fn(|y| std::array::from_fn(|b| parity(y & b)));
        dispatch!(context.kernel(), |simd| for (row, &y) in
            entries.chunks_exact_mut(columns).zip(&self.values)
        {
            let pattern = &patterns[y as usize % BLOCK];
            if columns < BLOCK {
                row.copy_from_slice(&pattern[..columns]);
                continue;
            }
            let (pattern, blocks): ([u64; 8], &mut [[u64; 8]]) =
                (bytemuck::cast(*pattern), bytemuck::cast_slice_mut(row));
            for (number, block) in blocks.iter_mut().enumerate() {
                let outer = simd.splat(i64::from(parity(number & (y as usize / BLOCK))) as u64);
                for at in (0..8).step_by(simd.words()) {
                    simd.store(&mut block[at..], simd.xor(simd.load(&pattern[at..]), outer));
                }
            }
        });
        hadamard::transform(
            entries,
            self.output_bits..self.output_bits + self.input_bits(),
            context,
        )?;
        entries[..columns].iter_mut().for_each(|entry| *entry += self.values.len() as i32 / 2);
        Ok(())
    }

    /// Calls `visit` with S(x) and S(x + a) for one x of each pair; `a` is not 0.
    #[inline(always)]
    pub(super) fn each_pair(&self, a: usize, mut visit: impl FnMut(u32, u32)) {
        let top = 1 << a.ilog2();
        for block in self.values.chunks_exact(2 * top) {
            let (low, high) = block.split_at(top);
            low.iter().enumerate().for_each(|(x, &y)| visit(y, high[(x ^ a) & (top - 1)]));
        }
    }

    /// `row` starts as zeros.
    pub(super) fn difference_row(&self, a: usize, row: &mut [i32]) {
        match a {
            0 => row[0] = self.values.len() as i32,
            _ => self.each_pair(a, |y, other| row[(y ^ other) as usize] += 2),
        }
    }
}

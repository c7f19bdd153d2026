//! The four tables, any range of rows at a time.

use super::SBox;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::integers::Integers;
use crate::kernel::{Buffer, dispatch, hadamard};
use crate::named::named_enum;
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

/// Lists of inputs with the same output difference, for [`SBox::boomerang_row`].
#[derive(Default)]
pub(super) struct Classes {
    /// For each difference, its size, and one more than the index of its last member.
    heads: Vec<(u32, u32)>,
    /// For each member, S(x), and one more than the index of the member before it.
    members: Vec<(u32, u32)>,
}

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

    /// BCT(a, b) counts the x and x′ with the same difference in direction a, and S(x) + S(x′) = b
    /// (Dunkelman, ePrint 2018/631). `row` starts as zeros.
    pub(super) fn boomerang_row(
        &self,
        a: usize,
        row: &mut [i32],
        classes: &mut Classes,
        context: &Context,
    ) -> Result<()> {
        if a == 0 {
            row.fill(self.values.len() as i32);
            return Ok(());
        }
        let Classes { heads, members } = classes;
        heads.clear();
        heads.resize(row.len(), (0, 0));
        members.clear();
        // Past this size, one transform is cheaper than a class's pairs.
        let large = (4 * row.len()).isqrt() as u32;
        let mut large_classes = Vec::new();
        self.each_pair(a, |y, other| {
            let difference = (y ^ other) as usize;
            let (size, last) = heads[difference];
            row[difference] += 2;
            if size == large {
                large_classes.push(difference);
            }
            for earlier in chain(members, if size < large { last } else { 0 }) {
                row[(y ^ earlier) as usize] += 4;
                row[(other ^ earlier) as usize] += 4;
            }
            members.push((y, last));
            heads[difference] = (size + 1, members.len() as u32);
        });
        row[0] += self.values.len() as i32;
        for difference in large_classes {
            let outputs: Vec<u32> = chain(members, heads[difference].1)
                .flat_map(|y| [y, y ^ difference as u32])
                .collect();
            // The whole class replaces its first members, which were counted pair by pair.
            self.add_pairs(&outputs, 1, row, context)?;
            self.add_pairs(&outputs[outputs.len() - 2 * large as usize..], -1, row, context)?;
            let extra = outputs.len() as i32 - 2 * large as i32;
            (row[0], row[difference]) = (row[0] - extra, row[difference] - extra);
        }
        Ok(())
    }

    /// Adds `sign` at y + y′ for all y and y′ of `outputs`, as the autocorrelation of that set.
    fn add_pairs(
        &self,
        outputs: &[u32],
        sign: i32,
        row: &mut [i32],
        context: &Context,
    ) -> Result<()> {
        let mut set = Buffer::<i64>::zeroed(row.len())?;
        outputs.iter().for_each(|&y| set[y as usize] = 1);
        hadamard::transform(&mut set, 0..self.output_bits, context)?;
        set.iter_mut().for_each(|value| *value *= *value);
        hadamard::transform(&mut set, 0..self.output_bits, context)?;
        row.iter_mut()
            .zip(set.iter())
            .for_each(|(entry, pairs)| *entry += sign * (pairs >> self.output_bits) as i32);
        Ok(())
    }
}

/// The outputs of a class, last member first.
#[inline(always)]
fn chain(members: &[(u32, u32)], mut link: u32) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let output;
        (output, link) = *members.get((link as usize).wrapping_sub(1))?;
        Some(output)
    })
}

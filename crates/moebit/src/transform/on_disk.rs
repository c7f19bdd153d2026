//! Transforming a table from file to file, within the memory budget.

use crate::error::Result;
use crate::form::{RawFile, check_index, subsets, transform_levels, words_for};
use crate::gf2;
use crate::kernel::butterfly::all_levels;
use crate::kernel::{Buffer, dispatch};
use crate::runtime::positioned::{fill, read_at, write_at};
use crate::runtime::{Context, Explanation, units};
use rayon::prelude::*;
use std::fs::File;

/// Blocks of 2^26 bits stay in the last-level cache between reading and writing.
const CACHED_LEVELS: usize = 26;
/// A scattered read or write is at least a page, and if memory allows 64 KiB.
const LEAST_RUN_LEVELS: usize = 15;
const GOOD_RUN_LEVELS: usize = 19;

impl RawFile {
    /// Writes the transform over the variables with these indices, or over all, to `output`, which
    /// is another file, empty and open for reading and writing.
    ///
    /// Past the budget, the first pass does the low levels block by block. The second gathers a run
    /// from every block into a tile, and does the high levels there. Two passes are enough while
    /// the table has at most B² / 4 KiB bytes, for a budget of B.
    ///
    /// # Errors
    /// If an index is wrong, the budget is under 8 KiB, reading or writing fails, or the work is
    /// cancelled. `output` is then not whole.
    pub fn transform(
        &self,
        output: &File,
        over: Option<&[usize]>,
        context: &Context,
    ) -> Result<Explanation> {
        over.unwrap_or(&[]).iter().try_for_each(|&index| check_index(index, self.variables))?;
        let levels = over.map_or(all_levels(self.variables), |over| {
            over.iter().fold(0, |set, index| set | 1 << index)
        });
        if levels == all_levels(self.variables)
            && self.variables > CACHED_LEVELS
            && self.fits(context)
        {
            return self.transform_while_writing(output, context);
        }
        context.reserve((1 << (LEAST_RUN_LEVELS + 1 - 3)) as f64, "the least buffer")?;
        let wanted = CACHED_LEVELS.max((self.variables + GOOD_RUN_LEVELS).div_ceil(2));
        let block = wanted.min(context.memory().ilog2() as usize + 3).min(self.variables);
        let mut buffer = Buffer::<u64>::zeroed(words_for(block))?;

        // Each pass as the levels that its runs span, and the levels between its runs.
        let per_pass = block.saturating_sub(LEAST_RUN_LEVELS).max(1);
        let high = (block..self.variables)
            .step_by(per_pass)
            .map(|low| low..self.variables.min(low + per_pass));
        let high = high.filter(|between| (levels & all_levels(between.end)) >> between.start != 0);
        let passes: Vec<_> = std::iter::once(block..block).chain(high).collect();
        let progress = context.begin(passes.len() as u64 * self.bytes());
        for (number, between) in passes.iter().enumerate() {
            let run = block - between.len();
            let (run_bytes, source) =
                (1 << (run - 3), if number == 0 { &self.file } else { output });
            let in_tile = if number == 0 {
                levels & all_levels(block)
            } else {
                (levels & all_levels(between.end)) >> between.start << run
            };
            for tile in 0..1u64 << (self.variables - block) {
                let (outer, inner) =
                    (tile >> (between.start - run), tile & all_levels(between.start - run));
                let offset = |row: usize| {
                    (outer << between.end | (row as u64) << between.start | inner << run) / 8
                };
                let rows = &mut bytemuck::cast_slice_mut(&mut buffer)[..1 << (block - 3)];
                rows.par_chunks_mut(run_bytes)
                    .enumerate()
                    .try_for_each(|(row, bytes)| read_at(source, offset(row), bytes))?;
                transform_levels(&mut buffer, in_tile, &context.quiet())?;
                let rows: &[u8] = &bytemuck::cast_slice(&buffer)[..1 << (block - 3)];
                rows.chunks(run_bytes)
                    .enumerate()
                    .try_for_each(|(row, bytes)| write_at(output, offset(row), bytes))?;
                progress.advance(rows.len() as u64)?;
            }
        }
        let steps = vec![format!(
            "{} passes over the file, with a buffer of {}",
            passes.len(),
            units::bytes(8.0 * buffer.len() as f64)
        )];
        Ok(Explanation {
            steps,
            ..Explanation::new(
                "butterfly",
                u64::from(levels.count_ones()) << (self.variables - 1),
                "bit XORs",
            )
        })
    }

    /// For a table that fits memory. A block of the result needs only the blocks before it, so each
    /// is written while the next is read and transformed.
    fn transform_while_writing(&self, output: &File, context: &Context) -> Result<Explanation> {
        const SPLIT_VARIABLES: usize = 3;
        const CHUNK_WORDS: usize = 1 << 12;
        let (mut table, quiet) =
            (Buffer::<u64>::zeroed(words_for(self.variables))?, context.quiet());
        let size = table.len() >> SPLIT_VARIABLES;
        let progress = context.begin(1 << SPLIT_VARIABLES);
        for index in 0..=1usize << SPLIT_VARIABLES {
            let (done, rest) = table.split_at_mut(index * size);
            let (done, block) = (&*done, rest.get_mut(..size));
            let write = || match index.checked_sub(1) {
                Some(last) => write_at(
                    output,
                    (8 * last * size) as u64,
                    bytemuck::cast_slice(&done[last * size..]),
                ),
                None => Ok(()),
            };
            let produce = || {
                let Some(block) = block else { return Ok(()) };
                fill(
                    &self.file,
                    (8 * index * size) as u64,
                    bytemuck::cast_slice_mut(block),
                    &quiet,
                )?;
                transform_levels(block, all_levels(self.variables - SPLIT_VARIABLES), &quiet)?;
                // μ is its own inverse, so this block is now the sum of the results up to it.
                block.par_chunks_mut(CHUNK_WORDS).enumerate().for_each(|(chunk, words)| {
                    dispatch!(context.kernel(), |_| for below in
                        subsets(index as u64).filter(|&below| below != index as u64)
                    {
                        gf2::add(words, &done[below as usize * size + chunk * CHUNK_WORDS..]);
                    });
                });
                progress.advance(1)
            };
            let (written, produced) = rayon::join(write, produce);
            written?;
            produced?;
        }
        Ok(Explanation::new(
            "butterfly",
            (self.variables as u64) << (self.variables - 1),
            "bit XORs",
        ))
    }
}

//! Tables that stay in their files.

use crate::context::Context;
use crate::degree;
use crate::dense::{self, MAX_TABLE_VARIABLES};
use crate::error::Result;
use crate::explain::Explanation;
use crate::form::{Words, check_index, subsets, variables_of_length};
use crate::gf2;
use crate::kernel::butterfly::all_levels;
use crate::kernel::{Buffer, dispatch};
use crate::positioned::{fill, read_at, write_at};
use crate::shard::Shard;
use num_bigint::BigUint;
use rayon::prelude::*;
use std::fs::File;
use std::path::Path;

/// A raw truth table of any size, worked on within the memory budget.
///
/// ```no_run
/// let context = moebit::Context::new().with_memory(64 << 20);
/// let table = moebit::RawFile::open("table.bin".as_ref())?;
/// let output = std::fs::File::create_new("anf.bin")?;
/// table.transform(&output, None, &context)?;
/// # Ok::<(), moebit::Error>(())
/// ```
#[derive(Debug)]
pub struct RawFile {
    file: File,
    variables: usize,
}

/// Blocks of 2^26 bits stay in the last-level cache between reading and writing.
const CACHED_LEVELS: usize = 26;
/// A scattered read or write is at least a page, and if memory allows 64 KiB.
const LEAST_RUN_LEVELS: usize = 15;
const GOOD_RUN_LEVELS: usize = 19;

impl RawFile {
    /// Opens a file in the raw format.
    ///
    /// # Errors
    /// If it cannot be opened, or its length is no power of two.
    pub fn open(path: &Path) -> Result<Self> {
        let file = File::open(path)?;
        match variables_of_length(file.metadata()?.len(), "bytes", 3)? {
            variables @ ..=MAX_TABLE_VARIABLES => Ok(Self { file, variables }),
            variables => Err(dense::too_many_variables(variables)),
        }
    }

    /// The number of variables.
    pub fn variable_count(&self) -> usize {
        self.variables
    }

    /// Whether the whole table is within the memory budget.
    pub fn fits(&self, context: &Context) -> bool {
        context.fits(self.bytes() as f64)
    }

    fn bytes(&self) -> u64 {
        1 << (self.variables - 3)
    }

    /// The number of ones in a shard, or with the default shard in all.
    ///
    /// # Errors
    /// If reading fails or the work is cancelled.
    pub fn weight(&self, shard: Shard, context: &Context) -> Result<(BigUint, Explanation)> {
        crate::weight::of_table(self, shard, context)
    }

    /// The algebraic degree: one pass for nearly all functions. One of lower degree takes a second,
    /// and at worst 1.5^k more if the budget is 2^−k of the table.
    ///
    /// # Errors
    /// If reading fails or the work is cancelled.
    pub fn degree(&self, context: &Context) -> Result<(Option<usize>, Explanation)> {
        degree::of_table(self, context)
    }

    /// Writes the transform over the variables with these indices, or over all, to `output`, which
    /// is another file, empty and open for reading and writing.
    ///
    /// Past the budget, the first pass does the low levels block by block. The second gathers a run from every block
    /// into a tile, and does the high levels there. Two passes are enough while the table has at
    /// most B² / 4 KiB bytes, for a budget of B.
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
        let mut buffer = Buffer::<u64>::zeroed(dense::words_for(block))?;

        // Each pass as the levels that its runs span, and the levels between its runs.
        let per_pass = block.saturating_sub(LEAST_RUN_LEVELS).max(1);
        let high = (block..self.variables)
            .step_by(per_pass)
            .map(|low| low..self.variables.min(low + per_pass));
        let high = high.filter(|between| (levels & all_levels(between.end)) >> between.start != 0);
        let passes: Vec<_> = std::iter::once(block..block).chain(high).collect();
        context.begin(passes.len() as u64 * self.bytes());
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
                dense::transform_levels(&mut buffer, in_tile, &context.quiet())?;
                let rows: &[u8] = &bytemuck::cast_slice(&buffer)[..1 << (block - 3)];
                rows.chunks(run_bytes)
                    .enumerate()
                    .try_for_each(|(row, bytes)| write_at(output, offset(row), bytes))?;
                context.advance(rows.len() as u64)?;
            }
        }
        let steps = vec![format!(
            "{} passes over the file, with a buffer of {}",
            passes.len(),
            crate::units::bytes(8.0 * buffer.len() as f64)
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
            (Buffer::<u64>::zeroed(dense::words_for(self.variables))?, context.quiet());
        let size = table.len() >> SPLIT_VARIABLES;
        context.begin(1 << SPLIT_VARIABLES);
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
                dense::transform_levels(
                    block,
                    all_levels(self.variables - SPLIT_VARIABLES),
                    &quiet,
                )?;
                // μ is its own inverse, so this block is now the sum of the results up to it.
                block.par_chunks_mut(CHUNK_WORDS).enumerate().for_each(|(chunk, words)| {
                    dispatch!(context.kernel(), |_| for below in
                        subsets(index as u64).filter(|&below| below != index as u64)
                    {
                        gf2::add(words, &done[below as usize * size + chunk * CHUNK_WORDS..]);
                    });
                });
                context.advance(1)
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

impl Words for RawFile {
    fn variables(&self) -> usize {
        self.variables
    }

    fn words<'a>(
        &'a self,
        start: usize,
        count: usize,
        spare: &'a mut Vec<u64>,
    ) -> Result<&'a [u64]> {
        spare.resize(count, 0);
        let bytes = &mut bytemuck::cast_slice_mut(spare)[..(8 * count).min(self.bytes() as usize)];
        read_at(&self.file, 8 * start as u64, bytes)?;
        Ok(spare)
    }
}

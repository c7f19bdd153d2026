//! Counting the ones of a table, in memory or in a file.

use crate::error::Result;
use crate::form::{CHUNK_WORDS, RawFile, Words};
use crate::kernel::count::count_ones;
use crate::runtime::{Context, Explanation};
use crate::walk::Shard;
use crate::weight::Method;
use num_bigint::BigUint;
use rayon::prelude::*;

pub(crate) fn of_table(
    table: &dyn Words,
    shard: Shard,
    context: &Context,
) -> Result<(BigUint, Explanation)> {
    let entries = shard.entries(table.variables());
    let words = (entries.start / 64) as usize..entries.end.div_ceil(64) as usize;
    let chunks = words.len().div_ceil(CHUNK_WORDS);
    let progress = context.begin(chunks as u64);
    let count = |spare: &mut Vec<u64>, chunk: usize| {
        let start = words.start + chunk * CHUNK_WORDS;
        let chunk = table.words(start, CHUNK_WORDS.min(words.end - start), spare)?;
        // The shard may begin and end inside a word.
        let before = entries.start.saturating_sub(64 * start as u64);
        let after = (64 * (start + chunk.len()) as u64).saturating_sub(entries.end);
        let outside = (chunk[0] & !(!0 << before)).count_ones()
            + (chunk[chunk.len() - 1] & !(!0 >> after)).count_ones();
        progress.advance(1).map(|()| count_ones(context.kernel(), chunk) - u64::from(outside))
    };
    let weight: u64 = match chunks {
        1 => count(&mut Vec::new(), 0)?,
        _ => (0..chunks).into_par_iter().map_init(Vec::new, count).sum::<Result<u64>>()?,
    };
    Ok((
        weight.into(),
        Explanation::new(Method::Table.name(), entries.end - entries.start, Method::Table.unit()),
    ))
}

impl RawFile {
    /// The number of ones in a shard, or with the default shard in all.
    ///
    /// # Errors
    /// If reading fails or the work is cancelled.
    pub fn weight(&self, shard: Shard, context: &Context) -> Result<(BigUint, Explanation)> {
        of_table(self, shard, context)
    }
}

//! A table that is read in pieces: one in memory, or a file.

use super::Bits;
use crate::error::Result;

/// Words read at a time.
pub(crate) const CHUNK_WORDS: usize = 1 << 14;

pub(crate) trait Words: Sync {
    fn variables(&self) -> usize;
    /// `count` words from `start`, in `spare` if they must be copied.
    fn words<'a>(
        &'a self,
        start: usize,
        count: usize,
        spare: &'a mut Vec<u64>,
    ) -> Result<&'a [u64]>;
}

impl Words for Bits {
    fn variables(&self) -> usize {
        self.variables()
    }

    fn words<'a>(&'a self, start: usize, count: usize, _: &'a mut Vec<u64>) -> Result<&'a [u64]> {
        Ok(&self.words()[start..][..count])
    }
}

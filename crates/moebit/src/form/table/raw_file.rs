//! Tables that stay in their files.

use super::Words;
use super::size::{MAX_TABLE_VARIABLES, too_many_variables, variables_of_length};
use crate::error::Result;
use crate::runtime::Context;
use crate::runtime::positioned::read_at;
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
    pub(crate) file: File,
    pub(crate) variables: usize,
}

impl RawFile {
    /// Opens a file in the raw format.
    ///
    /// # Errors
    /// If it cannot be opened, or its length is no power of two.
    pub fn open(path: &Path) -> Result<Self> {
        let file = File::open(path)?;
        match variables_of_length(file.metadata()?.len(), "bytes", 3)? {
            variables @ ..=MAX_TABLE_VARIABLES => Ok(Self { file, variables }),
            variables => Err(too_many_variables(variables)),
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

    pub(crate) fn bytes(&self) -> u64 {
        1 << (self.variables - 3)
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

//! Packed bits with no header.

use crate::error::{Error, Result};
use crate::form::{Bits, variables_of_length};
use crate::runtime::{Context, positioned};
use std::fs::File;
use std::io::Write;

const CHUNK: usize = 1 << 20;

pub(super) fn variables(bytes: u64) -> Result<usize> {
    variables_of_length(bytes, "bytes", 3)
}

pub(super) fn from_bytes(bytes: &[u8], context: &Context) -> Result<Bits> {
    let mut bits = Bits::zeroed(variables(bytes.len() as u64)?, context)?;
    bytemuck::cast_slice_mut(bits.words_mut())[..bytes.len()].copy_from_slice(bytes);
    Ok(bits)
}

/// Reads a file straight into the table's memory.
pub(super) fn from_file(file: &File, bytes: u64, context: &Context) -> Result<Bits> {
    let mut bits = Bits::zeroed(variables(bytes)?, context)?;
    positioned::fill(
        file,
        0,
        &mut bytemuck::cast_slice_mut(bits.words_mut())[..bytes as usize],
        context,
    )?;
    Ok(bits)
}

pub(super) fn write(out: &mut dyn Write, bits: &Bits, context: &Context) -> Result<()> {
    if bits.variables() < 3 {
        let count = bits.variables();
        return Err(Error::input(format!(
            "a raw table has at least 3 variables, and this has {count}; use --to bits"
        )));
    }
    let bytes = bits.len() / 8;
    let progress = context.begin(bytes);
    for chunk in bytemuck::cast_slice(bits.words())[..bytes as usize].chunks(CHUNK) {
        out.write_all(chunk)?;
        progress.advance(chunk.len() as u64)?;
    }
    Ok(())
}

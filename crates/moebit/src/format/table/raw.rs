//! Packed bits with no header.

use crate::error::{Error, Result};
use crate::form::{Bits, variables_of_length};
use crate::format::entry::{Claim, Entry, Holds, Output};
use crate::format::text::is_binary;
use crate::format::{Format, Input, ReadOptions};
use crate::runtime::{Context, positioned};
use std::fs::File;
use std::io::Write;

pub(in crate::format) const RAW: Entry = Entry::binary(claim, read)
    .holding(Holds::AnyVector)
    .with_extensions(&["bin", "raw"])
    .written_by(write);

const CHUNK: usize = 1 << 20;

fn claim(bytes: &[u8], options: &ReadOptions) -> Claim {
    if options.extension == Some(Format::Raw) {
        return Claim::Marked;
    }
    Claim::possible_if(bytes.len().is_power_of_two() && is_binary(bytes))
}

fn read(bytes: &[u8], options: &ReadOptions, context: &Context) -> Result<Input> {
    let input = filled(bytes.len() as u64, options, context, |table| {
        table.copy_from_slice(bytes);
        Ok(())
    })?;
    if options.format.or(options.extension) == Some(Format::Raw) {
        return Ok(input);
    }
    Ok(input.noting("the input is not text, so it was read as packed bits (--from raw)"))
}

/// Reads a file straight into the table's memory.
pub(in crate::format) fn read_file(
    file: &File,
    length: u64,
    options: &ReadOptions,
    context: &Context,
) -> Result<Input> {
    filled(length, options, context, |table| positioned::fill(file, 0, table, context))
}

fn filled(
    length: u64,
    options: &ReadOptions,
    context: &Context,
    fill: impl FnOnce(&mut [u8]) -> Result<()>,
) -> Result<Input> {
    let mut bits = Bits::zeroed(variables_of_length(length, "bytes", 3)?, context)?;
    fill(&mut bytemuck::cast_slice_mut(bits.words_mut())[..length as usize])?;
    Input::of_vectors(Format::Raw, vec![bits], options)
}

fn write(output: Output) -> Result<()> {
    match output.functions.len() {
        1 => output.each_vector(write_vector),
        count => Err(Error::input(format!(
            "a raw file holds one function, and there are {count}; use --to bits or hex"
        ))),
    }
}

fn write_vector(out: &mut dyn Write, bits: &Bits, context: &Context) -> Result<()> {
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

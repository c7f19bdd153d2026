//! Packed bits with no header.

use crate::error::{Error, Result};
use crate::form::{Bits, variables_of_length};
use crate::format::entry::{Claim, Entry, Holds, Output};
use crate::format::sbox::bytes::LONGEST_DETECTED;
use crate::format::text::{all_bytes, is_binary};
use crate::format::{Format, Input, ReadOptions};
use crate::runtime::{Context, positioned};
use std::fs::File;
use std::io::Write;
use std::path::Path;

pub(in crate::format) const RAW: Entry = Entry::binary(claim, read)
    .holding(Holds::AnyVector)
    .with_extensions(&["bin", "raw"])
    .written_by(write);

const CHUNK: usize = 1 << 20;

/// A file is judged by this many pieces, spread evenly, of this many bytes.
const PIECES: u64 = 16;
const PIECE_BYTES: u64 = 1 << 10;

pub(in crate::format) fn is_npy(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\x93NUMPY")
}

/// Whether the bytes are ASCII bits, or ASCII with spaces, commas or line ends. The packed tables
/// of simple functions are often letters alone, as `UUUU`.
pub(in crate::format) fn is_text(bytes: &[u8]) -> bool {
    let has_any = |wanted: &[u8]| bytes.iter().any(|byte| wanted.contains(byte));
    let is_bits = || all_bytes(bytes, |byte| byte | 1 == b'1') && has_any(b"0") && has_any(b"1");
    bytes.len() >= 4
        && all_bytes(bytes, |byte| byte.is_ascii_graphic() | byte.is_ascii_whitespace())
        && (is_bits() || (has_any(b" ,\n") && bytes.iter().any(u8::is_ascii_alphanumeric)))
}

/// The note for bytes that may not be packed bits, unless those were asked for.
fn doubt(bytes: &[u8], options: &ReadOptions) -> Option<String> {
    let other = if options.format.is_some() || bytes.len() < 4 {
        return None;
    } else if all_bytes(bytes, |byte| byte < 2) && bytes.contains(&1) {
        "the bytes are 0 and 1: --from bytes reads one byte for each entry"
    } else if is_text(bytes) {
        "they look like text: --from bits or another format reads that, and --from bytes one \
         byte for each entry"
    } else if options.expects_sbox {
        "--from bytes reads one byte for each entry"
    } else {
        return None;
    };
    Some(format!("read 8 entries from each byte (--from raw); {other}"))
}

fn sample(file: &File, length: u64) -> Result<Vec<u8>> {
    let mut sample = vec![0; length.min(PIECES * PIECE_BYTES) as usize];
    let stride = (length / PIECES).max(PIECE_BYTES);
    for (index, piece) in (0..).zip(sample.chunks_mut(PIECE_BYTES as usize)) {
        positioned::read_at(file, index * stride, piece)?;
    }
    Ok(sample)
}

/// Whether a file is known to be packed bits before all of it is read.
pub(in crate::format) fn is_packed(
    file: &File,
    length: u64,
    options: &ReadOptions,
) -> Result<bool> {
    if options.format.is_some() || options.extension != Some(Format::Raw) {
        return Ok(options.format == Some(Format::Raw));
    }
    let may_be_sbox = options.expects_sbox && length <= LONGEST_DETECTED as u64;
    Ok(!may_be_sbox && !is_npy(&sample(file, length)?))
}

/// The notes that reading a file as packed bits gives, or `None` if it is not such a table. It
/// looks at a few pieces only, for those who then work on the file as a [`RawFile`](crate::RawFile).
///
/// # Errors
/// If the file cannot be read.
pub fn packed_notes(path: &Path, options: &ReadOptions) -> Result<Option<Vec<String>>> {
    let options = &ReadOptions { extension: Format::of_path(path), ..options.clone() };
    let file = File::open(path)?;
    let length = file.metadata()?.len();
    if !length.is_power_of_two() || !is_packed(&file, length, options)? {
        return Ok(None);
    }
    Ok(Some(doubt(&sample(&file, length)?, options).into_iter().collect()))
}

fn claim(bytes: &[u8], options: &ReadOptions) -> Claim {
    if is_npy(bytes) {
        return Claim::No;
    }
    if options.extension == Some(Format::Raw) {
        return Claim::Marked;
    }
    Claim::possible_if(bytes.len().is_power_of_two() && is_binary(bytes))
}

fn read(bytes: &[u8], options: &ReadOptions, context: &Context) -> Result<Input> {
    let input = filled(bytes.len() as u64, doubt(bytes, options), options, context, |table| {
        table.copy_from_slice(bytes);
        Ok(())
    })?;
    if options.format.or(options.extension) == Some(Format::Raw) || !input.notes.is_empty() {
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
    let doubt = doubt(&sample(file, length)?, options);
    filled(length, doubt, options, context, |table| positioned::fill(file, 0, table, context))
}

fn filled(
    length: u64,
    doubt: Option<String>,
    options: &ReadOptions,
    context: &Context,
    fill: impl FnOnce(&mut [u8]) -> Result<()>,
) -> Result<Input> {
    let variables = variables_of_length(length, "bytes", 3).map_err(|error| match &doubt {
        Some(doubt) => Error::input(format!("{error}; {doubt}")),
        None => error,
    })?;
    let mut bits = Bits::zeroed(variables, context)?;
    fill(&mut bytemuck::cast_slice_mut(bits.words_mut())[..length as usize])?;
    Ok(Input {
        notes: doubt.into_iter().collect(),
        ..Input::of_vectors(Format::Raw, vec![bits], options)?
    })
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

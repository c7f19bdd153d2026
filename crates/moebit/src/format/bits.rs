//! Vectors as the characters `0` and `1`, entry 0 first.

use super::decode::{all_bytes, data_lines};
use super::{Format, Input, ReadOptions};
use crate::error::{Error, Result};
use crate::form::{Bits, variables_of_length};
use crate::kernel::dispatch;
use crate::runtime::Context;
use std::io::Write;

pub(super) fn is_bit(byte: u8) -> bool {
    byte | 1 == b'1'
}

/// What may stand between groups of digits.
pub(super) fn is_spacing(c: char) -> bool {
    c.is_whitespace() || c == '_'
}

/// The number of bits on a line of `text`.
fn count(text: &str, line: &str) -> Result<u64> {
    if all_bytes(line.as_bytes(), is_bit) {
        return Ok(line.len() as u64);
    }
    match line.char_indices().find(|&(_, c)| !matches!(c, '0' | '1') && !is_spacing(c)) {
        Some((at, c)) => {
            Err(Error::input(format!("{c:?} is not a bit")).at_part(text, &line[at..]))
        }
        None => Ok(line.bytes().filter(|&byte| is_bit(byte)).count() as u64),
    }
}

/// Packs the `length` bits of lines that [`count`] has checked.
fn pack<'a>(lines: impl Iterator<Item = &'a str>, length: u64, context: &Context) -> Result<Bits> {
    const ZEROS: u64 = 0x3030_3030_3030_3030;
    const LOW_BITS: u64 = 0x0101_0101_0101_0101;
    let mut bits = Bits::zeroed(variables_of_length(length, "bits", 0)?, context)?;
    let (words, mut filled) = (bits.words_mut(), 0);
    let mut push = |value: u64, count: usize| {
        words[filled / 64] |= value << (filled % 64);
        if filled % 64 + count > 64 {
            words[filled / 64 + 1] = value >> (64 - filled % 64);
        }
        filled += count;
    };
    for line in lines {
        let (eights, rest) = line.as_bytes().as_chunks::<8>();
        for eight in eights {
            let digits = u64::from_le_bytes(*eight) ^ ZEROS;
            if digits & !LOW_BITS == 0 {
                // The multiplication gathers the low bit of each byte in the top byte.
                push(digits.wrapping_mul(0x0102_0408_1020_4080) >> 56, 8);
            } else {
                eight
                    .iter()
                    .filter(|&&byte| is_bit(byte))
                    .for_each(|byte| push(u64::from(byte & 1), 1));
            }
        }
        rest.iter().filter(|&&byte| is_bit(byte)).for_each(|byte| push(u64::from(byte & 1), 1));
    }
    Ok(bits)
}

/// Reads all lines as one vector.
pub(super) fn read_wrapped(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let length = data_lines(text).map(|line| count(text, line)).sum::<Result<u64>>()?;
    Input::of_vectors(Format::Bits, vec![pack(data_lines(text), length, context)?], options)
}

/// Reads each line as a vector.
pub(super) fn rows(text: &str, context: &Context) -> Result<Vec<Bits>> {
    let mut rows: Vec<Bits> = Vec::new();
    for line in data_lines(text) {
        super::read::check_function_count(rows.len() + 1)?;
        let length = count(text, line)?;
        if let Some(first) = rows.first().filter(|first| first.len() != length) {
            let message =
                format!("this table has {length} bits, and the first has {}", first.len());
            return Err(Error::input(message).at_part(text, line));
        }
        rows.push(
            pack([line].into_iter(), length, context).map_err(|error| error.at_part(text, line))?,
        );
    }
    if rows.is_empty() { Err(Error::input("the input is empty")) } else { Ok(rows) }
}

/// Whether lines of digits are one table wrapped, or one table each.
pub(super) enum Layout {
    Wrapped,
    Rows,
    /// Both readings are whole tables, and this one is far likelier.
    Likely {
        wrapped: bool,
        lines: u64,
    },
    Unclear {
        lines: u64,
    },
}

/// `lengths` has the digits on each line, each of 2^`digit_variables` entries.
pub(super) fn layout(
    mut lengths: impl Iterator<Item = u64>,
    digit_variables: usize,
    options: &ReadOptions,
) -> Layout {
    let width = lengths.next().unwrap_or(0);
    let (lines, even) =
        lengths.fold((1u64, true), |(lines, even), length| (lines + 1, even && length == width));
    if lines == 1 || !even || !width.is_power_of_two() {
        return Layout::Wrapped;
    }
    match options.declared_count() {
        Some(count) if count == width.ilog2() as usize + digit_variables => Layout::Rows,
        Some(_) => Layout::Wrapped,
        None if width == 1 && digit_variables == 0 => Layout::Wrapped,
        None if !lines.is_power_of_two() => Layout::Rows,
        // Nobody wraps lines this long, and few functions have this many outputs.
        None if width > 128 => Layout::Likely { wrapped: false, lines },
        None if lines >= 32 => Layout::Likely { wrapped: true, lines },
        None => Layout::Unclear { lines },
    }
}

/// Reads lines of digits by their [`Layout`]; `flags` name the formats of the two readings.
pub(super) fn read_by_layout(
    layout: Layout,
    flags: [Format; 2],
    read: impl Fn(bool) -> Result<Input>,
) -> Result<Input> {
    let [wrapped, rows] = flags;
    match layout {
        Layout::Wrapped => read(true),
        Layout::Rows => read(false),
        Layout::Likely { wrapped: true, lines } => Ok(read(true)?.noting(format!(
            "read the {lines} lines as one table; --from {rows} reads one table a line"
        ))),
        Layout::Likely { wrapped: false, lines } => Ok(read(false)?.noting(format!(
            "read the {lines} lines as one table each, entry 0 first; --from {wrapped} joins them, and --from truth reads the IWLS order"
        ))),
        Layout::Unclear { lines } => Err(Error::input(format!(
            "these {lines} lines could be one wrapped table (--from {wrapped}) or one table each (--from {rows})"
        ))),
    }
}

pub(super) fn read_rows(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    Input::of_vectors(Format::BitRows, rows(text, context)?, options)
}

pub(super) fn read_detected(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let lengths = data_lines(text).map(|line| count(text, line).unwrap_or(0));
    read_by_layout(layout(lengths, 0, options), [Format::Bits, Format::BitRows], |wrapped| {
        if wrapped {
            read_wrapped(text, options, context)
        } else {
            read_rows(text, options, context)
        }
    })
}

/// Writes one line; `reversed` puts the last entry first.
pub(super) fn write(
    out: &mut dyn Write,
    bits: &Bits,
    reversed: bool,
    context: &Context,
) -> Result<()> {
    const BYTES: u64 = 0x0101_0101_0101_0101;
    let picks = if reversed { 0x0102_0408_1020_4080 } else { 0x8040_2010_0804_0201 };
    // Each copy of the byte keeps one bit, which the sum carries to the top.
    let spelling = move |byte: u8| {
        let tops = ((u64::from(byte) * BYTES) & picks) + 0x7f * BYTES;
        (tops >> 7 & BYTES | (u64::from(b'0') * BYTES)).to_le_bytes()
    };
    write_bytes(out, bits, bits.len(), reversed, spelling, context)
}

/// Writes a line of `length` digits, with `N` for each byte of the vector.
pub(super) fn write_bytes<const N: usize>(
    out: &mut dyn Write,
    bits: &Bits,
    length: u64,
    reversed: bool,
    spelling: impl Fn(u8) -> [u8; N] + Copy,
    context: &Context,
) -> Result<()> {
    const CHUNK: usize = 1 << 15;
    let bytes: &[u8] = &bytemuck::cast_slice(bits.words())[..bits.len().div_ceil(8) as usize];
    let mut digits = vec![[0; N]; bytes.len().min(CHUNK)];
    let chunks = bytes.len() / digits.len();
    let progress = context.begin(chunks as u64);
    for index in 0..chunks {
        let chunk = &bytes[if reversed { chunks - 1 - index } else { index } * digits.len()..]
            [..digits.len()];
        dispatch!(context.kernel(), |_| spell(&mut digits, chunk, reversed, spelling));
        let digits = digits.as_flattened();
        let shown = digits.len().min(length as usize);
        out.write_all(if reversed { &digits[digits.len() - shown..] } else { &digits[..shown] })?;
        progress.advance(1)?;
    }
    Ok(out.write_all(b"\n")?)
}

#[inline(always)]
fn spell<T>(digits: &mut [T], bytes: &[u8], reversed: bool, spelling: impl Fn(u8) -> T) {
    if reversed {
        for (digits, &byte) in digits.iter_mut().zip(bytes.iter().rev()) {
            *digits = spelling(byte);
        }
    } else {
        for (digits, &byte) in digits.iter_mut().zip(bytes) {
            *digits = spelling(byte);
        }
    }
}

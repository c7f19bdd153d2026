//! Vectors as the characters `0` and `1`, entry 0 first.

use super::digits::{First, is_made_of, is_spacing, layout, read_by_layout, write_bytes};
use crate::error::{Error, Result};
use crate::form::{Bits, variables_of_length};
use crate::format::entry::{Claim, Entry, Holds};
use crate::format::input::check_function_count;
use crate::format::text::{all_bytes, data_lines};
use crate::format::{Format, Input, ReadOptions};
use crate::runtime::Context;
use std::io::Write;

pub(in crate::format) const BITS: Entry = Entry::text(claim, read)
    .holding(Holds::AnyVector)
    .with_extensions(&["bits"])
    .written_by(|output| {
        output.each_vector(|out, bits, context| write(out, bits, First::EntryZero, context))
    });

pub(in crate::format) const BIT_ROWS: Entry =
    Entry { writer: BITS.writer, ..Entry::text(Claim::never, read_rows).holding(Holds::AnyVector) };

fn claim(text: &str, _: &ReadOptions) -> Claim {
    Claim::possible_if(has_only_bits(text) && !is_lone_digit(text))
}

pub(super) fn has_only_bits(text: &str) -> bool {
    data_lines(text).all(|line| is_made_of(line, is_bit))
}

/// A lone 0 or 1 is a constant polynomial.
fn is_lone_digit(text: &str) -> bool {
    data_lines(text).take(2).map(str::len).sum::<usize>() == 1
}

pub(super) fn is_bit(byte: u8) -> bool {
    byte | 1 == b'1'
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
fn read_wrapped(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let length = data_lines(text).map(|line| count(text, line)).sum::<Result<u64>>()?;
    Input::of_vectors(Format::Bits, vec![pack(data_lines(text), length, context)?], options)
}

/// Reads each line as a vector.
pub(super) fn rows(text: &str, context: &Context) -> Result<Vec<Bits>> {
    let mut rows: Vec<Bits> = Vec::new();
    for line in data_lines(text) {
        check_function_count(rows.len() + 1)?;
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

fn read_rows(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    Input::of_vectors(Format::BitRows, rows(text, context)?, options)
}

fn read(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    if options.format.is_some() {
        return read_wrapped(text, options, context);
    }
    let lengths = data_lines(text).map(|line| count(text, line).unwrap_or(0));
    read_by_layout(layout(lengths, 0, options), [Format::Bits, Format::BitRows], |wrapped| {
        if wrapped {
            read_wrapped(text, options, context)
        } else {
            read_rows(text, options, context)
        }
    })
}

/// Writes one line.
pub(super) fn write(
    out: &mut dyn Write,
    bits: &Bits,
    first: First,
    context: &Context,
) -> Result<()> {
    const BYTES: u64 = 0x0101_0101_0101_0101;
    let picks =
        if first == First::LastEntry { 0x0102_0408_1020_4080 } else { 0x8040_2010_0804_0201 };
    // Each copy of the byte keeps one bit, which the sum carries to the top.
    let spelling = move |byte: u8| {
        let tops = ((u64::from(byte) * BYTES) & picks) + 0x7f * BYTES;
        (tops >> 7 & BYTES | (u64::from(b'0') * BYTES)).to_le_bytes()
    };
    write_bytes(out, bits, bits.len(), first, spelling, context)
}

//! Vectors as hexadecimal numbers: bit k of the number is entry k.

use super::bits::has_only_bits;
use super::digits::{First, is_made_of, is_spacing, layout, read_by_layout, write_bytes};
use crate::error::{Error, Result};
use crate::form::{Bits, used_bits, variables_of_length};
use crate::format::entry::{Claim, Entry, Holds};
use crate::format::input::check_function_count;
use crate::format::text::{all_bytes, data_lines};
use crate::format::{Format, Input, ReadOptions};
use crate::runtime::Context;
use std::borrow::Cow;
use std::io::Write;

pub(in crate::format) const HEX: Entry = Entry::text(claim, read)
    .holding(Holds::AnyVector)
    .with_extensions(&["hex"])
    .written_by(|output| output.each_vector(write));

pub(in crate::format) const HEX_ROWS: Entry =
    Entry { writer: HEX.writer, ..Entry::text(Claim::never, read_rows).holding(Holds::AnyVector) };

fn claim(text: &str, options: &ReadOptions) -> Claim {
    if options.extension == Some(Format::Hex) {
        return Claim::Marked;
    }
    let is_hex = |line: &str| {
        let digits = strip_prefix(line).unwrap_or(line);
        // Groups need a decimal digit among them: `a b` is a product.
        let has_number =
            || line.split(is_spacing).any(|group| group.starts_with(|c: char| c.is_ascii_digit()));
        (all_bytes(digits.as_bytes(), is_digit) && !options.declares(line))
            || (is_made_of(digits, is_digit) && has_number())
    };
    Claim::possible_if(data_lines(text).all(is_hex) && !has_only_bits(text))
}

pub(in crate::format) fn strip_prefix(token: &str) -> Option<&str> {
    token.strip_prefix("0x").or_else(|| token.strip_prefix("0X"))
}

pub(in crate::format) fn is_digit(byte: u8) -> bool {
    (byte.wrapping_sub(b'0') < 10) | ((byte | 0x20).wrapping_sub(b'a') < 6)
}

/// The digits on a line of `text`.
fn digits<'a>(text: &str, line: &'a str) -> Result<Cow<'a, str>> {
    let line = strip_prefix(line).unwrap_or(line);
    if all_bytes(line.as_bytes(), is_digit) {
        return Ok(line.into());
    }
    match line.char_indices().find(|&(_, c)| !c.is_ascii_hexdigit() && !is_spacing(c)) {
        Some((at, c)) => {
            Err(Error::input(format!("{c:?} is not a hex digit")).at_part(text, &line[at..]))
        }
        None => Ok(line.replace(is_spacing, "").into()),
    }
}

/// With `is_number`, leading zeros may be left out if the number of variables is declared.
fn pack(digits: &[u8], is_number: bool, options: &ReadOptions, context: &Context) -> Result<Bits> {
    let length = digits.len() as u64;
    let variables = match options.declared_count() {
        Some(count) if count < 2 && length == 1 => count,
        Some(count)
            if is_number
                && length > 0
                && (length.next_power_of_two().ilog2() as usize) + 2 <= count =>
        {
            count
        }
        _ => variables_of_length(length, "hex digits", 2)?,
    };
    let mut bits = Bits::zeroed(variables, context)?;
    let value = |digit: u8| (digit & 15) + 9 * (digit >> 6);
    let (odd, pairs) = digits.as_rchunks::<2>();
    let bytes = bytemuck::cast_slice_mut::<_, u8>(bits.words_mut());
    bytes
        .iter_mut()
        .zip(pairs.iter().rev())
        .for_each(|(byte, pair)| *byte = value(pair[0]) << 4 | value(pair[1]));
    if let [digit] = odd {
        bytes[pairs.len()] = value(*digit);
    }
    if bits.words()[0] & !used_bits(variables) != 0 {
        return Err(Error::input(format!(
            "this number is too large for a table of {variables} variables"
        )));
    }
    Ok(bits)
}

fn first_line(text: &str) -> Result<&str> {
    data_lines(text).next().ok_or_else(|| Error::input("the input is empty"))
}

/// Reads all lines as one number.
fn read_wrapped(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let first = first_line(text)?;
    let mut all = digits(text, first)?;
    for line in data_lines(text).skip(1) {
        all.to_mut().push_str(&digits(text, line)?);
    }
    let vector = pack(all.as_bytes(), strip_prefix(first).is_some(), options, context)?;
    Input::of_vectors(Format::Hex, vec![vector], options)
}

/// Reads each line as a number.
fn read_rows(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let is_number = strip_prefix(first_line(text)?).is_some();
    let mut rows: Vec<Bits> = Vec::new();
    for line in data_lines(text) {
        check_function_count(rows.len() + 1)?;
        let row = pack(digits(text, line)?.as_bytes(), is_number, options, context)
            .map_err(|error| error.at_part(text, line))?;
        Bits::reserve(row.variables(), rows.len() + 1, context)?;
        if rows.first().is_some_and(|first| first.len() != row.len()) {
            return Err(Error::input("this table is not as long as the first").at_part(text, line));
        }
        rows.push(row);
    }
    Input::of_vectors(Format::HexRows, rows, options)
}

fn read(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    if options.format.is_some() {
        return read_wrapped(text, options, context);
    }
    let lengths =
        data_lines(text).map(|line| digits(text, line).map_or(0, |digits| digits.len() as u64));
    read_by_layout(layout(lengths, 2, options), [Format::Hex, Format::HexRows], |wrapped| {
        if wrapped {
            read_wrapped(text, options, context)
        } else {
            read_rows(text, options, context)
        }
    })
}

fn write(out: &mut dyn Write, bits: &Bits, context: &Context) -> Result<()> {
    // With only these digits, the number would read back as bits.
    if bits.words().iter().all(|word| word & 0xeeee_eeee_eeee_eeee == 0) {
        out.write_all(b"0x")?;
    }
    // Arithmetic, unlike a look-up, is done a vector at a time.
    let digit = |nibble: u8| nibble + if nibble < 10 { b'0' } else { b'a' - 10 };
    let spelling = |byte: u8| [digit(byte >> 4), digit(byte & 15)];
    write_bytes(out, bits, bits.len().div_ceil(4), First::LastEntry, spelling, context)
}

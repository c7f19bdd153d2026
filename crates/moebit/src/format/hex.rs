//! Vectors as hexadecimal numbers: bit k of the number is entry k.

use super::bits::{is_spacing, layout, read_by_layout, write_bytes};
use super::decode::{all_bytes, data_lines};
use super::{Format, Input, ReadOptions};
use crate::error::{Error, Result};
use crate::form::{Bits, used_bits, variables_of_length};
use crate::runtime::Context;
use std::borrow::Cow;
use std::io::Write;

pub(super) fn strip_prefix(token: &str) -> Option<&str> {
    token.strip_prefix("0x").or_else(|| token.strip_prefix("0X"))
}

pub(super) fn is_digit(byte: u8) -> bool {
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

/// Reads all lines as one number, or with `wrapped` false, each line as one.
pub(super) fn read(
    text: &str,
    wrapped: bool,
    options: &ReadOptions,
    context: &Context,
) -> Result<Input> {
    let first = data_lines(text).next().ok_or_else(|| Error::input("the input is empty"))?;
    let is_number = strip_prefix(first).is_some();
    if wrapped {
        let mut all = digits(text, first)?;
        for line in data_lines(text).skip(1) {
            all.to_mut().push_str(&digits(text, line)?);
        }
        return Input::of_vectors(
            Format::Hex,
            vec![pack(all.as_bytes(), is_number, options, context)?],
            options,
        );
    }
    let mut rows: Vec<Bits> = Vec::new();
    for line in data_lines(text) {
        super::read::check_function_count(rows.len() + 1)?;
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

pub(super) fn read_detected(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let lengths =
        data_lines(text).map(|line| digits(text, line).map_or(0, |digits| digits.len() as u64));
    read_by_layout(layout(lengths, 2, options), [Format::Hex, Format::HexRows], |wrapped| {
        read(text, wrapped, options, context)
    })
}

pub(super) fn write(out: &mut dyn Write, bits: &Bits, context: &Context) -> Result<()> {
    // With only these digits, the number would read back as bits.
    if bits.words().iter().all(|word| word & 0xeeee_eeee_eeee_eeee == 0) {
        out.write_all(b"0x")?;
    }
    // Arithmetic, unlike a look-up, is done a vector at a time.
    let digit = |nibble: u8| nibble + if nibble < 10 { b'0' } else { b'a' - 10 };
    let spelling = |byte: u8| [digit(byte >> 4), digit(byte & 15)];
    write_bytes(out, bits, bits.len().div_ceil(4), true, spelling, context)
}

//! What bits and hex share: groups, wrapped lines, and spelling a vector out.

use crate::error::{Error, Result};
use crate::form::Bits;
use crate::format::text::all_bytes;
use crate::format::{Format, Input, ReadOptions};
use crate::kernel::dispatch;
use crate::runtime::Context;
use std::io::Write;

/// What may stand between groups of digits.
pub(super) fn is_spacing(c: char) -> bool {
    c.is_whitespace() || c == '_'
}

/// Whether a line has only digits, in groups or not.
#[inline]
pub(super) fn is_made_of(line: &str, is_digit: impl Fn(u8) -> bool + Copy) -> bool {
    all_bytes(line.as_bytes(), is_digit)
        || line.chars().all(|c| is_spacing(c) || (c.is_ascii() && is_digit(c as u8)))
}

/// Which end of a vector is written first.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum First {
    EntryZero,
    LastEntry,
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

/// Writes a line of `length` digits, with `N` for each byte of the vector.
pub(super) fn write_bytes<const N: usize>(
    out: &mut dyn Write,
    bits: &Bits,
    length: u64,
    first: First,
    spelling: impl Fn(u8) -> [u8; N] + Copy,
    context: &Context,
) -> Result<()> {
    const CHUNK: usize = 1 << 15;
    let reversed = first == First::LastEntry;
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

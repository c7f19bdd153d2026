//! Telling formats apart by their content.

use super::bits::{is_bit, is_spacing};
use super::decode::{all_bytes, data_lines};
use super::{Format, ReadOptions, hex};

pub(super) fn detect(text: &str, options: &ReadOptions) -> Format {
    let lines = data_lines(text);
    let is_lone_digit = lines.clone().take(2).map(str::len).sum::<usize>() == 1;
    let made_of = |line: &str, is_digit: fn(u8) -> bool| {
        all_bytes(line.as_bytes(), is_digit)
            || line.chars().all(|c| is_spacing(c) || (c.is_ascii() && is_digit(c as u8)))
    };
    if lines.clone().all(|line| made_of(line, is_bit)) {
        return if is_lone_digit { Format::Poly } else { Format::Bits };
    }
    if super::superpoly::is_index_list(text) {
        return Format::Superpoly;
    }
    if super::superpoly::is_factored(text) {
        return Format::SuperpolyFactored;
    }
    if super::list::is_list(text, options) {
        return Format::List;
    }
    let is_declared = |line: &str| {
        options
            .variables
            .as_ref()
            .is_some_and(|variables| variables.names().iter().any(|name| name == line))
    };
    let is_hex = |line: &str| {
        all_bytes(hex::strip_prefix(line).unwrap_or(line).as_bytes(), hex::is_digit)
            && !is_declared(line)
    };
    if lines.clone().all(is_hex) { Format::Hex } else { Format::Poly }
}

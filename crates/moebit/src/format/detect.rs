//! Telling formats apart by their content.

use super::bits::{is_bit, is_spacing};
use super::decode::{all_bytes, data_lines};
use super::{Format, ReadOptions, csv, dimacs, hex, list, mq, pla, superpoly, systems};

/// The formats with a mark of their own come first, and plain polynomials last. Every test gives
/// up at the first thing that does not fit, so detection costs little beside parsing.
pub(super) fn detect(text: &str, options: &ReadOptions) -> Format {
    if starts_as_long_polynomial(text) {
        return Format::Poly;
    }
    if let Some(format) = dimacs::detect(text) {
        return format;
    }
    let lines = data_lines(text);
    let made_of = |line: &str, is_digit: fn(u8) -> bool| {
        all_bytes(line.as_bytes(), is_digit)
            || line.chars().all(|c| is_spacing(c) || (c.is_ascii() && is_digit(c as u8)))
    };
    let is_declared = |line: &str| {
        options
            .variables
            .as_ref()
            .is_some_and(|variables| variables.names().iter().any(|name| name == line))
    };
    let is_hex = |line: &str| {
        let digits = hex::strip_prefix(line).unwrap_or(line);
        // Groups need a decimal digit among them: `a b` is a product.
        (all_bytes(digits.as_bytes(), hex::is_digit) && !is_declared(line))
            || (made_of(digits, hex::is_digit)
                && line
                    .split(is_spacing)
                    .any(|group| group.starts_with(|c: char| c.is_ascii_digit())))
    };
    let is_lone_digit = || lines.clone().take(2).map(str::len).sum::<usize>() == 1;
    match () {
        () if mq::is_mq(text) => Format::Mq,
        () if pla::is_pla(text) => Format::Pla,
        () if systems::is_sage(text) => Format::Sage,
        () if systems::is_bosphorus(text, options) => Format::Bosphorus,
        () if csv::is_csv(text) => Format::Csv,
        () if lines.clone().all(|line| made_of(line, is_bit)) => {
            if is_lone_digit() {
                Format::Poly
            } else {
                Format::Bits
            }
        }
        () if superpoly::is_index_list(text) => Format::Superpoly,
        () if superpoly::is_factored(text) => Format::SuperpolyFactored,
        () if list::is_list(text, options) => Format::List,
        () if lines.clone().all(is_hex) => Format::Hex,
        () if systems::has_header(text) => {
            if lines.clone().next().is_some_and(|line| line.contains('[')) {
                Format::Bracketed
            } else {
                Format::Libfes
            }
        }
        () if systems::is_vbf(text) => Format::Vbf,
        () => Format::Poly,
    }
}

/// A long first line of `x1*x2 + …`, which is no other format unless Bosphorus comments follow.
/// This spares the other tests their passes over a line of many megabytes.
fn starts_as_long_polynomial(text: &str) -> bool {
    let first = data_lines(text).next().and_then(|line| line.get(..4096)).unwrap_or("");
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b" +*".contains(&byte);
    first.contains('*')
        && first.bytes().all(is_plain)
        && !data_lines(text).any(|line| line.starts_with('c'))
}

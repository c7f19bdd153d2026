//! Naming what is wrong with the rows of a table.

use super::layout::{is_lone_header, is_missing};
use crate::error::Error;

const REMEDY: &str = "write 0 or 1, or - for an output that does not matter";

pub(super) fn no_rows(text: &str) -> Error {
    Error::input(if is_lone_header(text) {
        "the table has a header, and no rows under it"
    } else {
        "found no row of 0 and 1"
    })
}

pub(super) fn no_value(cell: &str) -> Error {
    if is_missing(cell) {
        Error::input(format!("{cell} is a missing value: {REMEDY}"))
    } else {
        Error::input("expected 0, 1, TRUE or FALSE")
    }
}

/// The fault, and its place, where a row has another number of values than the first.
pub(super) fn uneven<'a>(
    (first, expected): (&'a str, usize),
    (row, found): (&'a str, usize),
) -> (Error, &'a str) {
    let (short, long) = if found < expected { (row, first) } else { (first, row) };
    let fields = |line: &'a str| line.split([',', ';', '\t', '|']);
    let is_empty = |field: &str| field.trim().trim_matches('"').is_empty();
    let gap =
        fields(short).zip(fields(long)).find(|&(own, other)| is_empty(own) && !is_empty(other));
    match gap {
        Some((cell, _)) => (Error::input(format!("this cell is empty: {REMEDY}")), cell),
        None => (
            Error::input(format!("this row has {found} values, and the first has {expected}")),
            row,
        ),
    }
}

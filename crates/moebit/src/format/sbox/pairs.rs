//! Finding each x beside its S(x): in a dictionary, in rows or in columns.

use super::cells::{cells, is_arrow};
use super::numbers::{all_in, is_number};
use crate::error::{Error, Result};
use crate::format::Radix;
use crate::format::table::list::body;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    Dictionary,
    Rows,
    Columns,
}

pub(super) struct Pairs<'a> {
    pub(super) shape: Shape,
    pub(super) keys: Vec<&'a str>,
    pub(super) values: Vec<&'a str>,
    /// Whether labels or arrows show that it is no plain list.
    pub(super) is_labelled: bool,
    /// The first cell that does not fit the layout, and what was expected there.
    pub(super) fault: Option<(&'a str, &'static str)>,
}

/// The name and the input of `S(3)`, `S[3]`, `[3]` or `3`.
fn named_key(cell: &str) -> Option<(&str, &str)> {
    let called = || cell.strip_suffix([')', ']'])?.rsplit_once(['(', '[']);
    called().or(Some(("", cell))).filter(|(_, key)| is_number(key))
}

/// Whether a label is like `S(x)` or `output`.
fn names_output(label: &str) -> bool {
    let label = label.to_ascii_lowercase();
    label.contains("(x)") || label.contains("[x]") || label.starts_with("out")
}

fn is_reversed(first: &[&str], second: &[&str]) -> bool {
    names_output(&first.concat()) && !names_output(&second.concat())
}

/// A row's label, and the rest.
fn labelled<'r, 'a>(row: &'r [&'a str]) -> (&'r [&'a str], &'r [&'a str]) {
    row.split_at(row.iter().position(|cell| is_number(cell)).unwrap_or(row.len()))
}

impl<'a> Pairs<'a> {
    fn new(shape: Shape, is_labelled: bool) -> Self {
        Self { shape, keys: Vec::new(), values: Vec::new(), is_labelled, fault: None }
    }

    /// `{0: 12, …}`, `0 -> 12` or `S(0) = 12`.
    pub(super) fn of_dictionary(clean: &'a str) -> Option<Self> {
        let mut pairs = Self::new(Shape::Dictionary, true);
        let (mut cells, mut first) = (cells(body(clean)), None);
        while let Some(cell) = cells.next() {
            match (named_key(cell), cells.next(), cells.next()) {
                (Some((name, key)), Some(arrow), Some(value))
                    if is_arrow(arrow)
                        && is_number(value)
                        && *first.get_or_insert((name, arrow)) == (name, arrow) =>
                {
                    pairs.keys.push(key);
                    pairs.values.push(value);
                }
                _ => {
                    pairs.fault = Some((cell, "expected x and S(x), written as the first pair is"));
                    break;
                }
            }
        }
        // `x(0) = 1; x(1) = a` is a system of equations.
        let is_term =
            |value: &&str| matches!(*value, "0" | "1") || value.starts_with(char::is_alphabetic);
        let is_system = first?.1.ends_with('=') && pairs.values.iter().all(is_term);
        (pairs.keys.len() >= 2 && !is_system).then_some(pairs)
    }

    /// A row of x above a row of S(x), perhaps several times over.
    pub(super) fn of_rows(rows: &[Vec<&'a str>]) -> Option<Self> {
        let labels = (labelled(rows.first()?).0, labelled(rows.get(1)?).0);
        let mut pairs = Self::new(Shape::Rows, !labels.0.is_empty() || !labels.1.is_empty());
        for two in rows.chunks(2) {
            let (upper_label, upper) = labelled(&two[0]);
            let (lower_label, mut lower) = labelled(two.get(1).map_or(&[], |row| row));
            // The label `F` is a digit too.
            let may_lead = !upper_label.is_empty() && lower_label.is_empty();
            if may_lead && lower.len() == upper.len() + 1 && matches!(lower[0], "f" | "F") {
                lower = &lower[1..];
            }
            if pairs.keys.is_empty() && (upper.len() < 4 || lower.len() < 2) {
                return None;
            }
            let is_same = |label: &[&str], first: &[&str]| label.is_empty() || label == first;
            if !is_same(upper_label, labels.0) || !is_same(lower_label, labels.1) {
                pairs.fault.get_or_insert((two[0][0], "expected the first two rows' labels again"));
            } else if upper.len() != lower.len() {
                pairs
                    .fault
                    .get_or_insert((two[0][0], "expected one S(x) under each x of this row"));
            }
            pairs.keys.extend(upper);
            pairs.values.extend(lower);
        }
        if is_reversed(labels.0, labels.1) {
            std::mem::swap(&mut pairs.keys, &mut pairs.values);
        }
        Some(pairs)
    }

    /// A column of x beside a column of S(x), perhaps several times over.
    pub(super) fn of_columns(rows: &[Vec<&'a str>]) -> Option<Self> {
        // Titles such as `a` and `b` are digits too, but they make one row too many.
        let is_word = |cell: &&str| cell.chars().all(char::is_alphabetic);
        let has_header = !rows.first()?.iter().all(|cell| is_number(cell))
            || (rows[0].iter().all(is_word) && (rows.len() - 1).is_power_of_two());
        let (header, rows) = if has_header { (&rows[0][..], &rows[1..]) } else { (&[][..], rows) };
        let width = rows.first()?.len();
        let repeats = header.len() == width && header.chunks(2).all(|two| header.starts_with(two));
        if rows.len() < 2 || width % 2 == 1 || (width > 2 && has_header && !repeats) {
            return None;
        }
        let mut pairs = Self::new(Shape::Columns, has_header);
        let uneven = rows.iter().find(|row| row.len() != width);
        pairs.fault = uneven.map(|row| (row[0], "expected as many cells as in the first row"));
        for column in (0..width).step_by(2) {
            for row in rows.iter().take_while(|row| row.len() == width) {
                pairs.keys.push(row[column]);
                pairs.values.push(row[column + 1]);
            }
        }
        if header.len() >= 2 && is_reversed(&header[..1], &header[1..]) {
            std::mem::swap(&mut pairs.keys, &mut pairs.values);
        }
        Some(pairs)
    }

    /// The keys in the radix that brings most of them into range.
    pub(super) fn inputs(&self) -> Option<(Radix, Vec<u32>)> {
        let size = self.keys.len().next_power_of_two();
        let read = |radix| Some((radix, all_in(self.keys.iter().copied(), radix)?));
        let readings = [Radix::Decimal, Radix::Hex, Radix::Binary].into_iter().filter_map(read);
        readings.min_by_key(|(_, keys)| keys.iter().filter(|&&key| key as usize >= size).count())
    }
}

/// S(0), S(1), …, from inputs in any order. `cell` gives the text of an input, for a message.
pub(super) fn arranged<'a>(
    inputs: &[u32],
    outputs: &[u32],
    cell: impl Fn(usize) -> &'a str,
    locate: impl Fn(Error, &str) -> Error,
) -> Result<Vec<u32>> {
    let mut values = vec![None; inputs.len().next_power_of_two()];
    for (index, (&input, &output)) in inputs.iter().zip(outputs).enumerate() {
        if values.get_mut(input as usize).is_some_and(|slot| slot.replace(output).is_some()) {
            return Err(locate(
                Error::input(format!("the input {input} is repeated")),
                cell(index),
            ));
        }
    }
    match values.iter().position(Option::is_none) {
        Some(x) => Err(Error::input(format!("the entry for the input {x} ({x:#x}) is missing"))),
        None => Ok(values.into_iter().flatten().collect()),
    }
}

//! Tables that give x with each S(x): dictionaries, pairs of rows or of columns, and grids.

use super::cells::{rows, without_markup};
use super::entries::{coordinates, in_plain_order, is_permutation};
use super::grid::Grid;
use super::numbers::{all_in, is_bits, is_number, number, radix_of};
use super::pairs::{Pairs, Shape, arranged};
use crate::error::{Error, Result};
use crate::format::entry::{Claim, Entry, Holds};
use crate::format::table::list::body;
use crate::format::{Format, Input, Radix, ReadOptions};
use crate::runtime::Context;

pub(in crate::format) const LOOKUP: Entry = Entry::text(claim, read).holding(Holds::Values);

/// A text of more bytes than this is cut into cells only if its start is promising.
const SHORT_BYTES: usize = 1 << 15;
const START_BYTES: usize = 1 << 11;
/// A text of more bytes than this is not detected.
const LONG_BYTES: usize = 1 << 24;
/// Memory for the cells of one byte of text, at worst.
const BYTES_PER_BYTE: f64 = 48.0;
const MOST_TITLES: usize = 3;

enum Layout<'a> {
    Pairs(Pairs<'a>),
    Grid(Grid<'a>),
}

/// How far the keys of a layout show that they are keys.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Fit {
    None,
    /// They could be, but a plain list is likelier.
    Unlikely,
    Likely,
    Sure,
}

fn is_one_bit(cell: &&str) -> bool {
    matches!(*cell, "0" | "1")
}

fn has_only_bits(pairs: &Pairs) -> bool {
    pairs.keys.iter().chain(&pairs.values).all(|cell| is_bits(cell))
}

fn fit_of_pairs(pairs: &Pairs) -> Fit {
    let Some((radix, keys)) = pairs.inputs() else {
        return if pairs.shape == Shape::Dictionary { Fit::Unlikely } else { Fit::None };
    };
    let count = keys.len();
    let has_digits = pairs.keys.iter().any(|key| key.starts_with(|c: char| c.is_ascii_digit()));
    let is_truth_table = has_only_bits(pairs)
        && (pairs.values.iter().all(is_one_bit) || pairs.keys.iter().all(is_one_bit));
    if !has_digits || is_truth_table {
        return Fit::None;
    }
    if pairs.is_labelled {
        let in_range = keys.iter().filter(|&&key| key as usize <= count).count();
        let are_keys = pairs.shape == Shape::Dictionary || 4 * in_range >= 3 * count;
        return if are_keys { Fit::Sure } else { Fit::None };
    }
    let values = all_in(pairs.values.iter().copied(), radix);
    if count < 4 || pairs.fault.is_some() || !pairs.values.iter().all(|cell| is_number(cell)) {
        return Fit::None;
    }
    // One slip among the keys must not turn the table into a list of twice the length.
    let in_place = (0..).zip(&keys).filter(|&(index, &key)| index == key).count();
    let counts_up = in_place == count || (count >= 8 && 8 * in_place >= 7 * count);
    let is_one_permutation = pairs.shape == Shape::Rows
        && values.is_some_and(|values| is_permutation(&[&keys[..], &values].concat()));
    if counts_up && !is_one_permutation {
        Fit::Likely
    } else if is_permutation(&keys) {
        Fit::Unlikely
    } else {
        Fit::None
    }
}

struct Found<'a> {
    layout: Layout<'a>,
    fit: Fit,
    titles: usize,
}

/// The layout that fits best.
fn find(clean: &str) -> Option<Found<'_>> {
    let of_pairs =
        |pairs, titles| Found { fit: fit_of_pairs(&pairs), layout: Layout::Pairs(pairs), titles };
    if let Some(pairs) = Pairs::of_dictionary(clean) {
        return Some(of_pairs(pairs, 0));
    }
    // Lines mean nothing inside a program's array.
    if body(clean).len() < clean.len() {
        return None;
    }
    let rows = rows(clean);
    let is_title = |row: &&Vec<&str>| {
        !is_number(row[0]) && row.iter().filter(|cell| is_number(cell)).count() < 3
    };
    let mut best: Option<Found> = None;
    for titles in 0..=rows.iter().take(MOST_TITLES).take_while(is_title).count() {
        let rows = &rows[titles..];
        // With entries of one bit, it is a Karnaugh map or a numbered truth table.
        if let Some(grid) = Grid::of(rows).filter(|grid| !grid.values.iter().all(is_one_bit)) {
            let fit = if grid.may_be_list { Fit::Unlikely } else { Fit::Sure };
            return Some(Found { layout: Layout::Grid(grid), fit, titles });
        }
        for pairs in [Pairs::of_rows(rows), Pairs::of_columns(rows)].into_iter().flatten() {
            let found = of_pairs(pairs, titles);
            if best.as_ref().is_none_or(|best| found.fit > best.fit) {
                best = Some(found);
            }
        }
    }
    best
}

/// Whether the start of a long text has arrows, two columns, or heads that count up.
fn is_promising(text: &str) -> bool {
    let start = without_markup(&text[..text.floor_char_boundary(START_BYTES)]);
    let rows = rows(&start);
    let is_pair = |row: &Vec<&str>| row.len() == 2 && row.iter().all(|cell| is_number(cell));
    let counts_up = |row: &Vec<&str>| {
        let numbers = row.iter().filter_map(|cell| number(cell, Radix::Hex));
        numbers.take(4).eq(0..4)
    };
    let is_truth_table = rows.iter().skip(1).flatten().all(|cell| is_bits(cell)) && rows.len() > 1;
    !is_truth_table
        && (Pairs::of_dictionary(start.split_once('{').map_or(&start, |(_, rest)| rest)).is_some()
            || rows.get(MOST_TITLES + 1).is_some_and(is_pair)
            || rows.iter().take(MOST_TITLES + 1).any(counts_up))
}

fn fit(text: &str, options: &ReadOptions) -> Fit {
    if text.len() > LONG_BYTES || (text.len() > SHORT_BYTES && !is_promising(text)) {
        return Fit::None;
    }
    let clean = without_markup(text);
    let Some(found) = find(&clean) else { return Fit::None };
    let wants_numbers = options.expects_sbox || clean.contains(['(', '[', '{']);
    match found.layout {
        Layout::Pairs(pairs) if may_be_truth_table(&pairs) && !wants_numbers => Fit::None,
        _ => found.fit,
    }
}

/// Lines of bits are rows of a truth table too, whose first column is the *least* significant.
fn may_be_truth_table(pairs: &Pairs) -> bool {
    (pairs.shape != Shape::Rows || !pairs.is_labelled) && has_only_bits(pairs)
}

fn claim(text: &str, options: &ReadOptions) -> Claim {
    let is_free = options.extension.is_none_or(|format| format == Format::Csv);
    Claim::possible_if(is_free && fit(text, options) >= Fit::Likely)
}

/// The note for a text that is read as a plain list, if it could be a lookup table.
pub(in crate::format) fn doubt(text: &str, options: &ReadOptions) -> Option<String> {
    (options.format.is_none() && text.len() <= SHORT_BYTES && fit(text, options) != Fit::None)
        .then(|| "read all the numbers as entries; --from lookup reads them as x and S(x)".into())
}

fn read(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    context.reserve(BYTES_PER_BYTE * text.len() as f64, "this table")?;
    let clean = &*without_markup(text);
    let locate =
        |error: Error, cell: &str| error.at(text, cell.as_ptr() as usize - clean.as_ptr() as usize);
    let Found { layout, fit, titles } = find(clean).ok_or_else(|| {
        Error::input("expected x and S(x) in a dictionary, in rows, in columns or in a grid")
    })?;
    let (mut notes, mut format) = (Vec::new(), Format::Lookup);
    if titles > 0 {
        notes.push("skipped the text above the table".into());
    }
    let (fault, cells) = match &layout {
        Layout::Pairs(pairs) => (pairs.fault, &pairs.values),
        Layout::Grid(grid) => (grid.fault, &grid.values),
    };
    if let Some((cell, message)) = fault {
        return Err(locate(Error::input(message), cell));
    }
    let outputs = |heads, notes: &mut Vec<String>| {
        let radix = radix_of(cells.iter().copied(), Some(heads), options, notes);
        let fault = |cell| locate(Error::input("expected an entry below 2^32"), cell);
        let output = |&cell| number(cell, radix).ok_or_else(|| fault(cell));
        cells.iter().map(output).collect::<Result<Vec<u32>>>()
    };
    let values = match &layout {
        Layout::Grid(grid) => {
            let outputs = outputs(grid.radix, &mut notes)?;
            let values = arranged(&grid.inputs, &outputs, |index| cells[index], locate)?;
            if !grid.shows_order && !options.des_rows {
                notes.push("read each row's head as the high bits of x".into());
            }
            in_plain_order(values, grid.row_length, options, &mut notes)?
        }
        Layout::Pairs(_) if options.des_rows => {
            return Err(Error::input(
                "--des-rows is for 4 rows of 16, and this table gives each x",
            ));
        }
        Layout::Pairs(pairs) => {
            let (radix, inputs) = pairs.inputs().ok_or_else(|| {
                let word = pairs.keys.iter().find(|key| number(key, Radix::Hex).is_none());
                locate(Error::input("expected an input x"), word.unwrap_or(&pairs.keys[0]))
            })?;
            if options.format.is_none() {
                notes.extend(guess(pairs, fit).map(String::from));
            }
            if is_list_of_pairs(pairs, clean) && options.format.is_none() {
                format = Format::List;
            }
            arranged(&inputs, &outputs(radix, &mut notes)?, |index| pairs.keys[index], locate)?
        }
    };
    Ok(Input { notes, ..coordinates(format, &values, options, context)? })
}

/// Bare lines of x and S(x), which `list` reads too.
fn is_list_of_pairs(pairs: &Pairs, clean: &str) -> bool {
    pairs.shape == Shape::Columns && !pairs.is_labelled && clean.lines().count() >= pairs.keys.len()
}

/// The note for pairs that could be something else.
fn guess(pairs: &Pairs, fit: Fit) -> Option<&'static str> {
    match pairs.shape {
        Shape::Rows if fit < Fit::Sure => {
            Some("read the rows as x, then S(x); --from list reads all the numbers as entries")
        }
        _ if may_be_truth_table(pairs) => Some(
            "read x and S(x) in binary, highest bit first; --from csv takes the first bit as x0",
        ),
        _ => (fit < Fit::Sure).then_some("read each line as x, then S(x)"),
    }
}

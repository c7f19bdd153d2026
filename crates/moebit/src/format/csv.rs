//! Truth tables as rows: input columns, then output columns, as spreadsheets save them.

use super::input::column_names;
use super::{DontCare, Format, Input, ReadOptions};
use crate::context::Context;
use crate::dense::MAX_TABLE_VARIABLES;
use crate::error::{Error, Result};
use crate::form::{Bits, TruthTable, Variables, variables_of_length};
use foldhash::HashSet;
use std::io::Write;

/// Lines of title and header that may stand above the first row.
const MOST_ABOVE: usize = 12;
/// An output that does not matter.
const OPEN: u8 = 2;

fn is_separator(c: char) -> bool {
    matches!(c, ',' | ';' | '|' | '"' | '\'' | '=') || c.is_whitespace()
}

/// The lines that have more than separators and the rules of a Markdown table.
fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    let is_comment =
        |line: &str| line.strip_prefix('#').is_some_and(|rest| !rest.starts_with([',', ';', '\t']));
    super::decode::lines(text).filter(move |line| {
        !is_comment(line.trim_start()) && line.contains(|c| !is_separator(c) && !"-:+".contains(c))
    })
}

fn cells(line: &str) -> impl Iterator<Item = &str> {
    line.split(is_separator).filter(|cell| !cell.is_empty())
}

/// Appends the values of some cells, or returns the cell that is none. One may hold several bits.
fn row_values<'a>(
    cells: impl Iterator<Item = &'a str>,
    values: &mut Vec<u8>,
) -> std::result::Result<(), &'a str> {
    for cell in cells {
        let is = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(cell));
        let is_number = |value: f64| cell.contains(['.', '+']) && cell.parse() == Ok(value);
        match cell {
            _ if cell.bytes().all(super::bits::is_bit) => {
                values.extend(cell.bytes().map(|digit| digit & 1))
            }
            _ if is(&["true", "t", "wahr", "vrai"]) || is_number(1.0) => values.push(1),
            _ if is(&["false", "f", "falsch", "faux"]) || is_number(0.0) => values.push(0),
            _ if is(&["-", "x", "*", "?"]) => values.push(OPEN),
            _ => return Err(cell),
        }
    }
    Ok(())
}

/// If the line is a row: the number of its cells before any remark in words.
fn cells_of_row(line: &str) -> Option<usize> {
    let (start, mut values) = (&line[..line.floor_char_boundary(4096)], Vec::new());
    let count = cells(start)
        .take_while(|&cell| row_values([cell].into_iter(), &mut values).is_ok())
        .count();
    let rest = cells(start).nth(count);
    let is_remark = |cell: &str| {
        count > 1
            && (cell.len() > 1 || line.contains(&format!("{cell} ")))
            && cell.chars().all(char::is_alphabetic)
            && line.contains([',', ';', '\t'])
    };
    // A header such as `x,f` starts with what could be a don't-care.
    (values.first().is_some_and(|&first| first != OPEN) && rest.is_none_or(is_remark))
        .then_some(if rest.is_some() { count } else { usize::MAX })
}

/// The cells of a header, which may be quoted and have spaces.
fn header_cells(line: &str) -> Vec<&str> {
    let (mut quoted, mut depth) = (false, 0);
    let mut outside = |c: char| {
        (quoted, depth) = (
            quoted ^ (c == '"'),
            depth + i32::from("([".contains(c)) - i32::from(")]".contains(c)),
        );
        !quoted && depth == 0
    };
    let open: Vec<(usize, char)> = line.char_indices().filter(|&(_, c)| outside(c)).collect();
    let delimiter = ['\t', ';', ',', '|']
        .into_iter()
        .find(|&delimiter| open.iter().any(|&(_, c)| c == delimiter));
    let cuts = open
        .iter()
        .filter(|&&(_, c)| c == delimiter.unwrap_or(' '))
        .map(|&(at, _)| at)
        .chain([line.len()]);
    let cells = cuts.scan(0, |start, end| {
        Some(line[std::mem::replace(start, end + 1)..end].trim().trim_matches(['"', '\'']).trim())
    });
    // `a b | f` has a bar between inputs and outputs only.
    cells
        .flat_map(|cell| cell.split(move |c| c == ' ' && delimiter == Some('|')))
        .filter(|cell| !cell.is_empty())
        .collect()
}

/// The header, if there is one, the leading cells of each row that only number it, and the rows.
fn parts(text: &str) -> Option<(Option<&str>, usize, impl Iterator<Item = &str> + Clone)> {
    let is_numbered = |line: &str| {
        let first = line
            .split([',', ';', '\t'])
            .next()
            .unwrap_or("")
            .trim()
            .trim_matches('"')
            .to_ascii_lowercase();
        line.contains([',', ';', '\t'])
            && ["", "#", "row", "index", "no", "nr"].contains(&first.as_str())
    };
    let above = lines(text).take(MOST_ABOVE).position(|line| cells_of_row(line).is_some())?;
    let header = above.checked_sub(1).and_then(|index| lines(text).nth(index));
    let rows = lines(text).skip(above);
    // An empty first cell may also be a margin, which the rows have too.
    let has_margin = rows.clone().next().is_some_and(|row| row.starts_with([',', ';', '\t']));
    let numbered = header.is_some_and(is_numbered)
        && !has_margin
        && rows.clone().next().is_some_and(|row| cells(row).count() > 1);
    Some((header, numbered.into(), rows))
}

/// The number of leading columns that take nearly all their combinations, which is at least 1.
fn input_columns(values: &[u8], columns: usize) -> usize {
    let rows = values.len() / columns;
    let is_covered = |&inputs: &usize| {
        let points: HashSet<&[u8]> = values.chunks(columns).map(|row| &row[..inputs]).collect();
        4 * points.len() >= 3 << inputs && !points.iter().any(|point| point.contains(&OPEN))
    };
    (2..columns.min((2 * rows).ilog2() as usize + 1)).rev().find(is_covered).unwrap_or(1)
}

pub(super) fn is_csv(text: &str) -> bool {
    let Some((header, _, rows)) = parts(text).filter(|_| !super::list::is_bracketed(text)) else {
        return false;
    };
    let first = rows.clone().next().unwrap_or("").trim();
    let has_cells = first.trim_matches(is_separator).contains(is_separator);
    if let Some(header) = header {
        let is_words = header.contains(char::is_alphabetic)
            && !header.contains(['+', '*', '^', '&'])
            && !header.starts_with("0x");
        return header.contains(char::is_alphabetic)
            && !header.trim_start().starts_with(|c: char| c.is_ascii_digit())
            && (has_cells
                || (is_words
                    && (first.len() > 1 || rows.clone().nth(3).is_some())
                    && rows.clone().all(|row| cells_of_row(row).is_some())));
    }
    // With no header, the rows could also be one table, grouped and wrapped.
    let (mut values, count) = (Vec::new(), rows.clone().count());
    if !has_cells
        || count < 3
        || first.len() > 1024
        || row_values(cells(first), &mut values).is_err()
    {
        return false;
    }
    let columns = values.len();
    let even = rows.skip(1).enumerate().all(|(index, row)| {
        row_values(cells(row), &mut values).is_ok() && values.len() == (index + 2) * columns
    });
    let inputs = if even { input_columns(&values, columns) } else { return false };
    let points: HashSet<&[u8]> = values.chunks(columns).map(|row| &row[..inputs]).collect();
    !values.len().is_power_of_two()
        || (points.len() + usize::from(count >= 8) >= count && columns <= 2 * inputs + 1)
}

pub(super) fn read(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let (header, numbered, rows) =
        parts(text).ok_or_else(|| Error::input("found no row of 0 and 1"))?;
    let before_remarks = rows.clone().next().and_then(cells_of_row).unwrap_or(usize::MAX);
    let (mut values, mut columns) = (Vec::new(), None);
    for row in rows.clone() {
        let start = values.len();
        row_values(cells(row).take(before_remarks).skip(numbered), &mut values)
            .map_err(|cell| Error::input("expected 0, 1, TRUE or FALSE").at_part(text, cell))?;
        let (found, expected) =
            (values.len() - start, *columns.get_or_insert(values.len() - start));
        if found != expected || found == 0 {
            return Err(Error::input(format!(
                "this row has {found} values, and the first has {expected}"
            ))
            .at_part(text, row));
        }
    }
    let columns = columns.unwrap_or(1);
    if rows.clone().all(|row| !row.trim_matches(is_separator).contains(is_separator))
        && !values.contains(&OPEN)
    {
        let vector = Bits::from_fn(
            variables_of_length(values.len() as u64, "values", 0)?,
            context,
            |index| values[index as usize] == 1,
        )?;
        let input = Input::of_vectors(Format::Csv, vec![vector], options)?;
        return Ok(if header.is_some() {
            input.noting("skipped the text above the values")
        } else {
            input
        });
    }

    let mut notes = Vec::new();
    let mut names = header.map_or(Vec::new(), header_cells);
    if before_remarks < usize::MAX {
        notes.push("left out the columns of text after the outputs".into());
        names.truncate(columns + usize::from(numbered > 0 && names.len() > before_remarks + 1));
    }
    names.drain(..names.len().saturating_sub(columns));
    // The inputs come first, unless the first title plainly names the output.
    let is_output = |title: &&str| {
        ["f", "out", "output", "result"].contains(
            &title
                .split('(')
                .next()
                .unwrap_or("")
                .trim_end_matches(|c: char| c == '_' || c.is_ascii_digit())
                .to_ascii_lowercase()
                .as_str(),
        )
    };
    if names.len() == columns && is_output(&names[0]) && !is_output(&names[columns - 1]) {
        notes.push(format!("read the first column, {}, as the output", names[0]));
        names.rotate_left(1);
        values.chunks_mut(columns).for_each(|row| row.rotate_left(1));
    }
    let names = Some(names).filter(|names| names.len() == columns);
    let (order, variables) = arrange(names.as_deref(), &values, columns, options, &mut notes)?;
    let (inputs, outputs) = order.split_at(variables.len());
    Bits::reserve(inputs.len(), outputs.len() + 1, context)?;
    let mut tables = (0..=outputs.len())
        .map(|_| Bits::zeroed(inputs.len(), context))
        .collect::<Result<Vec<_>>>()?;
    let mut seen = tables.pop().expect("one more than the outputs");
    let spell = |point: u64| {
        variables
            .names()
            .iter()
            .enumerate()
            .map(|(bit, name)| format!("{name}={}", point >> bit & 1))
            .collect::<Vec<_>>()
            .join(" ")
    };
    for (row, line) in values.chunks(columns).zip(rows) {
        if inputs.iter().any(|&column| row[column] == OPEN) {
            return Err(
                Error::input("an input must be 0 or 1; a PLA can hold cubes").at_part(text, line)
            );
        }
        let point =
            inputs.iter().rev().fold(0, |point, &column| point << 1 | u64::from(row[column]));
        for (table, &column) in tables.iter_mut().zip(outputs) {
            if table.get(point)
                != (row[column] == 1
                    || (row[column] == OPEN && options.dont_care == Some(DontCare::One)))
            {
                if seen.get(point) {
                    return Err(Error::input(format!("this row contradicts an earlier one for {} (-n gives the number of input columns)", spell(point))).at_part(text, line));
                }
                table.flip(point);
            }
        }
        seen.words_mut()[(point / 64) as usize] |= 1 << (point % 64);
    }
    seen.invert();
    if let Some(point) = seen.ones().next() {
        let missing = seen.count_ones(context.kernel());
        return Err(Error::input(format!(
            "the row for {} is missing ({missing} of {} rows are)",
            spell(point),
            seen.len()
        )));
    }
    if values.contains(&OPEN) && options.dont_care.is_none() {
        notes.push("read the don't-cares as 0; --dont-care one reads them as 1".into());
    }
    Ok(Input {
        notes,
        ..Input::new(
            Format::Csv,
            variables,
            tables.into_iter().map(|table| TruthTable(table).into()).collect(),
        )
    })
}

/// The columns in the order inputs, outputs; and the variables of the inputs.
fn arrange(
    names: Option<&[&str]>,
    values: &[u8],
    columns: usize,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<(Vec<usize>, Variables)> {
    let inputs = options.declared_count().unwrap_or_else(|| input_columns(values, columns));
    if inputs >= columns || inputs > MAX_TABLE_VARIABLES {
        return Err(Error::input(format!(
            "{columns} columns cannot hold {inputs} inputs and an output"
        )));
    }
    if options.declared_count().is_none() && (columns - inputs > 1 || names.is_none()) {
        notes.push(format!(
            "read {inputs} input columns and {} output columns; -n gives the number of inputs",
            columns - inputs
        ));
    }
    let all = names.and_then(|names| column_names(names, &mut Vec::new()).ok());
    // Declared variables that the header has are found by name.
    if let Some((declared, chosen)) = options
        .variables
        .as_ref()
        .and_then(|declared| Some((declared, all.as_ref()?.positions(declared).ok()?)))
    {
        let others = (0..columns).filter(|column| !chosen.contains(column));
        return Ok((chosen.iter().copied().chain(others).collect(), declared.clone()));
    }
    let own = names.map_or_else(
        || Ok(Variables::indexed(inputs)),
        |names| column_names(&names[..inputs], notes),
    )?;
    Ok(((0..columns).collect(), options.name_columns(own)?))
}

/// Names hold only letters, digits, `_` and bracketed indices, so none can start a formula in a
/// spreadsheet, and only a comma needs quotes.
pub(super) fn write(
    out: &mut dyn Write,
    variables: &Variables,
    tables: &[Bits],
    context: &Context,
) -> Result<()> {
    let inputs = variables
        .names()
        .iter()
        .map(|name| if name.contains(',') { format!("\"{name}\"") } else { name.clone() });
    let stem = (0..)
        .map(|length| format!("out{}", "_".repeat(length)))
        .find(|stem| !variables.names().iter().any(|name| name.starts_with(stem)))
        .unwrap_or_default();
    let outputs = (0..tables.len())
        .map(|index| if tables.len() > 1 { format!("{stem}{index}") } else { stem.clone() });
    writeln!(out, "{}", inputs.chain(outputs).collect::<Vec<_>>().join(","))?;
    let mut line = b"0,".repeat(variables.len() + tables.len());
    line.pop();
    line.push(b'\n');
    context.begin(1 << variables.len());
    for point in 0..1u64 << variables.len() {
        let values = (0..variables.len())
            .map(|bit| point >> bit & 1 == 1)
            .chain(tables.iter().map(|table| table.get(point)));
        line.iter_mut()
            .step_by(2)
            .zip(values)
            .for_each(|(cell, value)| *cell = b'0' + u8::from(value));
        out.write_all(&line)?;
        context.advance(1)?;
    }
    Ok(())
}

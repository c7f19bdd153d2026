//! Finding the header, the rows and the cells in a sheet.

use super::markup::{self, BOUNDARY};
use crate::format::table::{bits, list};
use crate::format::text;
use foldhash::HashSet;

/// Lines of title and header that may stand above the first row.
const MOST_ABOVE: usize = 12;
/// An output that does not matter.
pub(super) const OPEN: u8 = 2;

pub(super) fn is_separator(c: char) -> bool {
    matches!(c, ',' | ';' | '|' | '"' | '\'' | '=') || c.is_whitespace()
}

/// The lines that have more than separators and the rules of a Markdown table.
fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    // A spreadsheet's error, such as `#N/A,` or `#DIV/0!,`, is a cell.
    let is_error = |line: &str| {
        let cell = line.split([',', ';', '\t']).next().unwrap_or("");
        cell == "#N/A" || (cell.ends_with(['!', '?']) && cell != line && !cell.contains(' '))
    };
    let is_comment = move |line: &str| {
        line.strip_prefix('#').is_some_and(|rest| !rest.starts_with([',', ';', '\t']))
            && !is_error(line)
    };
    text::lines(text).filter(move |line| {
        !is_comment(line.trim_start()) && line.contains(|c| !is_separator(c) && !"-:+".contains(c))
    })
}

pub(super) fn cells(line: &str) -> impl Iterator<Item = &str> {
    line.split(is_separator).filter(|cell| !cell.is_empty())
}

/// Whether a cell is what pandas, R or a spreadsheet writes for a missing value.
pub(super) fn is_missing(cell: &str) -> bool {
    const WORDS: [&str; 9] = ["nan", "inf", "na", "n/a", "#n/a", "<na>", "none", "null", "missing"];
    WORDS.iter().any(|word| word.eq_ignore_ascii_case(cell))
}

/// Appends the values of some cells, or returns the cell that is none. One may hold several bits.
pub(super) fn row_values<'a>(
    cells: impl Iterator<Item = &'a str>,
    values: &mut Vec<u8>,
) -> std::result::Result<(), &'a str> {
    for cell in cells {
        let is = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(cell));
        let is_number = |value: f64| cell.contains(['.', '+']) && cell.parse() == Ok(value);
        match cell {
            _ if cell.bytes().all(bits::is_bit) => {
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
        .take_while(|&cell| {
            row_values([cell].into_iter(), &mut values).is_ok() || cell.eq_ignore_ascii_case("nan")
        })
        .count();
    let rest = cells(start).nth(count);
    let is_remark = |cell: &str| {
        count > 1
            && (cell.len() > 1 || line.contains(&format!("{cell} ")))
            && cell.chars().all(char::is_alphabetic)
            && line.contains([',', ';', '\t'])
    };
    let rest = rest.filter(|&cell| is_remark(cell) && count > 2 || !is_missing(cell));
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
    let cells = cuts.scan(0, |start, end| Some(&line[std::mem::replace(start, end + 1)..end]));
    cells.filter_map(title).collect()
}

/// A cell of a header without its quotes and emphasis, unless it only separates others.
fn title(cell: &str) -> Option<&str> {
    let cell = cell.trim().trim_matches(['"', '\'', '$', '`']).trim();
    let cell = cell.strip_prefix("**").and_then(|bold| bold.strip_suffix("**")).unwrap_or(cell);
    Some(cell).filter(|cell| !cell.is_empty() && !markup::is_mark(cell))
}

/// The titles in a header, cut so that there is one for each column if that can be done.
pub(super) fn titles(line: &str, columns: usize, numbered: usize) -> Vec<&str> {
    let whole = header_cells(line);
    // `a b | f` and `a, b -> f` have two kinds of separator.
    let cut = |at_spaces: bool| -> Vec<&str> {
        let is_cut = |c: char| (c == ' ' && at_spaces) || (c != '-' && markup::is_mark_char(c));
        let parts = whole.iter().flat_map(|cell| cell.split(is_cut));
        parts.filter_map(|part| title(part.trim_end_matches('-'))).collect()
    };
    let (at_marks, at_all) = (cut(false), cut(true));
    // The column of row numbers may have no title.
    let all = columns + if line.starts_with([',', ';', '\t', '"']) { 0 } else { numbered };
    let tries = [
        (&whole, all),
        (&at_marks, all),
        (&whole, columns),
        (&whole, columns + numbered),
        (&at_all, all),
    ];
    match tries.iter().copied().find(|(titles, count)| titles.len() == *count) {
        Some((titles, _)) => titles.clone(),
        None if line.contains([',', ';', '\t']) && at_all.len() != columns => whole,
        None => at_all,
    }
}

/// Whether a line is bits but for one cell, which is no number.
fn is_faulty_row(line: &str) -> bool {
    let mut others = cells(line).filter(|cell| !matches!(*cell, "0" | "1"));
    others.next().is_some_and(|cell| cell.parse::<u32>().is_err())
        && others.next().is_none()
        && cells(line).nth(2).is_some()
}

/// The number of cells in each row before the columns of text.
pub(super) fn cells_before_remarks<'a>(mut rows: impl Iterator<Item = &'a str>) -> usize {
    let first = rows.next().unwrap_or("");
    let count = cells_of_row(first).unwrap_or(usize::MAX);
    let is_gap = cells(first).nth(count).is_some_and(is_missing)
        && rows.next().is_some_and(|row| matches!(cells(row).nth(count), Some("0" | "1")));
    if is_gap { usize::MAX } else { count }
}

/// Whether the first cells count the rows from 0 or 1, before at least an input and an output.
fn counts_up<'a>(rows: impl Iterator<Item = &'a str> + Clone) -> bool {
    let number = |row: &str| cells(row).next()?.trim_end_matches('.').parse::<usize>().ok();
    let Some(first) =
        rows.clone().next().filter(|row| cells(row).nth(2).is_some()).and_then(number)
    else {
        return false;
    };
    rows.clone().nth(2).is_some() && rows.zip(first..).all(|(row, next)| number(row) == Some(next))
}

/// The number of values before the one arrow or colon of a row, if it has that.
pub(super) fn marked_inputs(row: &str, numbered: usize) -> Option<usize> {
    let (inputs, _) = row.split_once(BOUNDARY).filter(|(_, rest)| !rest.contains(BOUNDARY))?;
    let mut values = Vec::new();
    row_values(cells(inputs).skip(numbered), &mut values).ok().map(|()| values.len())
}

/// Whether the text is one line of titles.
pub(super) fn is_lone_header(text: &str) -> bool {
    let mut lines = lines(text);
    let Some(line) = lines.next().filter(|line| line.len() < 4096 && lines.next().is_none()) else {
        return false;
    };
    let titles = header_cells(line);
    let is_hex = |cell: &&str| cell.bytes().all(|byte| byte.is_ascii_hexdigit());
    let could_be_sbox = (titles.iter().all(is_hex) && line.contains(|c: char| c.is_ascii_digit()))
        || titles.iter().any(|cell| cell.len() >= 8 && is_hex(cell));
    line.contains([',', ';', '\t'])
        && !line.contains(['+', '*', '^', '&', '=', '[', '{'])
        && titles.iter().all(|cell| cell.starts_with(char::is_alphabetic))
        && cells_of_row(line).is_none()
        && !could_be_sbox
}

/// The header, if there is one, the leading cells of each row that only number it, and the rows.
pub(super) fn parts(
    text: &str,
) -> Option<(Option<&str>, usize, impl Iterator<Item = &str> + Clone)> {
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
    // Under a header, a first row with a faulty cell is still a row, so that the cell is blamed.
    let is_faulty = above > 1 && lines(text).nth(above - 1).is_some_and(is_faulty_row);
    let above = above - usize::from(is_faulty);
    let header = above.checked_sub(1).and_then(|index| lines(text).nth(index));
    let rows = lines(text).skip(above);
    // An empty first cell may also be a margin, which the rows have too.
    let has_margin = rows.clone().next().is_some_and(|row| row.starts_with([',', ';', '\t']));
    let numbered = header.is_some_and(is_numbered)
        && !has_margin
        && rows.clone().next().is_some_and(|row| cells(row).count() > 1);
    Some((header, usize::from(numbered || counts_up(rows.clone())), rows))
}

/// The number of leading columns that take nearly all their combinations, which is at least 1.
pub(super) fn input_columns(values: &[u8], columns: usize) -> usize {
    let rows = values.len() / columns;
    let is_covered = |&inputs: &usize| {
        let points: HashSet<&[u8]> = values.chunks(columns).map(|row| &row[..inputs]).collect();
        4 * points.len() >= 3 << inputs && !points.iter().any(|point| point.contains(&OPEN))
    };
    (2..columns.min((2 * rows).ilog2() as usize + 1)).rev().find(is_covered).unwrap_or(1)
}

pub(super) fn is_csv(text: &str) -> bool {
    let Some((header, numbered, rows)) = parts(text).filter(|_| !list::is_bracketed(text)) else {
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
        || row_values(cells(first).skip(numbered), &mut values).is_err()
    {
        return false;
    }
    let columns = values.len();
    let even = rows.skip(1).enumerate().all(|(index, row)| {
        row_values(cells(row).skip(numbered), &mut values).is_ok()
            && values.len() == (index + 2) * columns
    });
    let inputs = if even { input_columns(&values, columns) } else { return false };
    let points: HashSet<&[u8]> = values.chunks(columns).map(|row| &row[..inputs]).collect();
    if numbered > 0 {
        return points.len() == count && count == 1 << inputs;
    }
    first.contains(BOUNDARY)
        || !values.len().is_power_of_two()
        || (points.len() + usize::from(count >= 8) >= count && columns <= 2 * inputs + 1)
}

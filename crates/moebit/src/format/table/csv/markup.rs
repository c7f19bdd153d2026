//! Turning arrows, drawn lines and LaTeX into plain separators. Every byte keeps its offset, so that
//! a fault can be shown in the text as it was given.

use super::layout::{OPEN, cells, row_values};
use std::borrow::Cow;

/// The white space that stands for a mark between inputs and outputs.
pub(super) const BOUNDARY: char = '\x0b';
/// The start of a text, in which a table shows its markup and two of its rows.
const HEAD_BYTES: usize = 4096;
const ARROWS: &str = ":>→⇒↦⟶⟹⟼➔➜‖∥/";

/// Commands that draw or place the table, with all their arguments.
const LAYOUT: [&str; 20] = [
    "begin",
    "end",
    "hline",
    "cline",
    "hhline",
    "hdashline",
    "toprule",
    "midrule",
    "bottomrule",
    "cmidrule",
    "addlinespace",
    "centering",
    "caption",
    "label",
    "rowcolor",
    "cellcolor",
    "noalign",
    "quad",
    "small",
    "bf",
];
/// Commands that only set the type of their argument.
const FONTS: [&str; 9] =
    ["text", "textbf", "textit", "texttt", "textsf", "mathbf", "mathrm", "mathtt", "mathsf"];

/// The vertical and horizontal lines of drawn boxes.
fn is_drawn(c: char) -> bool {
    matches!(c, '\u{2500}'..='\u{257f}' | '¦')
}

pub(super) fn is_mark_char(c: char) -> bool {
    ARROWS.contains(c) || is_drawn(c) || matches!(c, '-' | '=' | '|' | '&')
}

pub(super) fn is_mark(cell: &str) -> bool {
    cell.chars().all(is_mark_char)
}

/// The text with plain separators, if it is a table with others.
pub(super) fn plain(text: &str) -> Cow<'_, str> {
    let head = &text[..text.floor_char_boundary(HEAD_BYTES)];
    let is_markup = |c: char| ARROWS.contains(c) || is_drawn(c) || matches!(c, '&' | '(' | '[');
    if !head.contains(is_markup) {
        return text.into();
    }
    let is_latex = head.contains('&') && head.contains("\\\\") && !head.contains("&=");
    let convert = |text: &str| -> String {
        if is_latex {
            return without_latex(text);
        }
        text.split_inclusive('\n').map(plain_line).collect()
    };
    let converted = convert(head);
    let is_table =
        converted != head && converted.lines().filter(|line| is_row(line)).nth(1).is_some();
    if is_table { convert(text).into() } else { text.into() }
}

/// Whether a line starts with a value or a row number, and goes on with a value.
fn is_row(line: &str) -> bool {
    let is_value = |cell: &str| {
        let mut values = Vec::new();
        row_values([cell].into_iter(), &mut values).is_ok() && values != [OPEN]
    };
    let mut cells = cells(line);
    cells.next().is_some_and(|first| is_value(first) || first.parse::<u32>().is_ok())
        && cells.next().is_some_and(|second| is_value(second) || second == "-")
}

/// A row or a rule with plain separators. Other lines stay: in a title, an arrow may be an operator.
fn plain_line(line: &str) -> Cow<'_, str> {
    let mut bytes = line.as_bytes().to_vec();
    for (at, c) in line.char_indices() {
        let is_arrow = ARROWS.contains(c) && !line[..at].ends_with(char::is_alphabetic);
        if is_arrow || is_drawn(c) || c == '&' {
            let shaft = if c == '>' { line[..at].trim_end_matches('-').len() } else { at };
            bytes[shaft..at + c.len_utf8()].fill(b' ');
            bytes[at] = if is_arrow { BOUNDARY as u8 } else { b'|' };
        }
    }
    // The inputs of `(0, 1) -> 1` and `f(0, 1) = 1`.
    let start = line.len() - line.trim_start().len();
    let open = start + usize::from(line[start..].starts_with(['f', 'F']));
    if line[open..].starts_with(['(', '['])
        && let Some(close) = line.find([')', ']'])
        && line[close + 1..]
            .trim_start()
            .starts_with(|c| c == '=' || c == '-' || ARROWS.contains(c))
    {
        bytes[start..=open].fill(b' ');
        bytes[close] = b' ';
    }
    let converted = String::from_utf8(bytes).expect("whole characters were replaced");
    let is_rule = cells(&converted).next().is_none();
    if is_rule || is_row(&converted) { converted.into() } else { line.into() }
}

/// The length of the group in braces or brackets at the start of `text`, if it is on one line.
fn group(text: &[u8]) -> Option<usize> {
    /// Bounds the search for a brace that is never closed.
    const LONGEST: usize = 1024;
    let (open, close) =
        [(b'{', b'}'), (b'[', b']')].into_iter().find(|pair| text.first() == Some(&pair.0))?;
    let mut depth = 0;
    let end = text.iter().take(LONGEST).take_while(|&&byte| byte != b'\n').position(|&byte| {
        depth += i32::from(byte == open) - i32::from(byte == close);
        depth == 0
    })?;
    Some(end + 1)
}

/// Rows on lines with tabs between cells. An unknown command stays, and so is no value.
fn without_latex(text: &str) -> String {
    let (source, mut bytes, mut at) = (text.as_bytes(), text.as_bytes().to_vec(), 0);
    while at < source.len() {
        let rest = &source[at..];
        // So many bytes are blanked, and the first then becomes `first`.
        let (length, first) = match rest {
            [b'%', ..] => (memchr::memchr(b'\n', rest).unwrap_or(rest.len()), b' '),
            [b'&', ..] => (1, b'\t'),
            [b'$', ..] => (1, b' '),
            [b'\\', b'\\', b'[', ..] => (2 + group(&rest[2..]).unwrap_or(0), b'\n'),
            [b'\\', b'\\', ..] => (2, b'\n'),
            [b'\\', b'[' | b']' | b'(' | b')' | b',', ..] => (2, b' '),
            [b'\\', letters @ ..] => {
                let mut end =
                    1 + letters.iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
                match &text[at + 1..at + end] {
                    "top" => (end, b'1'),
                    "bot" => (end, b'0'),
                    "to" | "mapsto" | "rightarrow" if is_row_so_far(&bytes[..at]) => (end, b' '),
                    name if LAYOUT.contains(&name) => {
                        while let Some(length) = group(&rest[end..]) {
                            end += length;
                        }
                        (end, b' ')
                    }
                    name if FONTS.contains(&name) && rest.get(end) == Some(&b'{') => {
                        let length = group(&rest[end..]);
                        length.inspect(|length| bytes[at + end + length - 1] = b' ');
                        (length.map_or(0, |_| end + 1), b' ')
                    }
                    _ => (0, 0),
                }
            }
            _ => (0, 0),
        };
        if length > 0 {
            bytes[at..at + length].fill(b' ');
            bytes[at] = first;
        }
        at += length.max(1);
    }
    String::from_utf8(bytes).expect("whole characters were replaced")
}

/// Whether the last thing in a text is a bit on its own, rather than a name.
fn is_row_so_far(before: &[u8]) -> bool {
    matches!(before.trim_ascii_end(), [.., b' ' | b'\t' | b'\n', b'0' | b'1'])
}

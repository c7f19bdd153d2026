//! Cutting a plain, CSV, Markdown or LaTeX table into rows of cells.

use crate::format::table::list::without_comments;

/// LaTeX that only changes the look. Any other command stays, and is no number.
#[rustfmt::skip]
const LOOKS: &[&str] = &[
    "hline", "toprule", "midrule", "bottomrule", "centering", "small", "footnotesize",
    "scriptsize", "tt", "bf", "texttt", "textbf", "textit", "textsf", "text", "mathtt", "mathbf",
    "mathrm", "mathsf", "mathcal", "quad", "qquad", "left", "right",
];
/// The same, with arguments that hold no cell.
const FRAMES: &[&str] = &["begin", "end", "cline", "cmidrule", "caption", "label"];
const LATEX_ARROWS: &[&str] = &["to", "mapsto", "rightarrow"];
const ARROWS: &[&str] = &["|->", "-->", "->", "=>", ":=", "→", "↦", ":", "="];

/// The length of the group that `text` starts with.
fn group_length(text: &str, open: char, close: char) -> Option<usize> {
    let mut depth = 0;
    let end = text.strip_prefix(open)?.find(|c| {
        depth += i32::from(c == open) - i32::from(c == close);
        depth < 0
    })?;
    Some(end + 2)
}

/// The length of the piece of LaTeX that `rest` starts with, and what it amounts to.
fn latex_piece(rest: &str, line_end: &'static str) -> Option<(usize, &'static str)> {
    match rest.as_bytes() {
        [b'\\', b'\\', ..] => Some((2 + group_length(&rest[2..], '[', ']').unwrap_or(0), "\n")),
        [b'\\', b',' | b';' | b' ' | b'[' | b']' | b'(' | b')' | b'{' | b'}', ..] => Some((2, "")),
        [b'\\', b'_', ..] => Some((1, "")),
        [b'\\', ..] => {
            let name = rest[1..].split(|c: char| !c.is_ascii_alphabetic()).next()?;
            let mut length = 1 + name.len();
            if FRAMES.contains(&name) {
                while let Some(more) = group_length(&rest[length..], '{', '}')
                    .or_else(|| group_length(&rest[length..], '[', ']'))
                {
                    length += more;
                }
                return Some((length, ""));
            }
            let arrow = LATEX_ARROWS.contains(&name).then_some((length, "->"));
            arrow.or(LOOKS.contains(&name).then_some((length, "")))
        }
        [b'%', ..] => Some((rest.find('\n').unwrap_or(rest.len()), "")),
        [b'\n', ..] => Some((1, line_end)),
        [b'$' | b'{' | b'}', ..] => Some((1, "")),
        _ => None,
    }
}

/// The text with comments and markup blanked out, so that offsets stay the same.
pub(super) fn without_markup(text: &str) -> String {
    let text = without_comments(text);
    if !text.contains(['\\', '$']) {
        return text.into_owned();
    }
    let line_end = if text.contains("\\\\") { "" } else { "\n" };
    let mut clean = String::with_capacity(text.len());
    while let Some(next) = text[clean.len()..].chars().next() {
        match latex_piece(&text[clean.len()..], line_end) {
            Some((length, meaning)) => {
                clean.push_str(meaning);
                clean.extend(std::iter::repeat_n(' ', length - meaning.len()));
            }
            None => clean.push(next),
        }
    }
    clean
}

pub(super) fn is_arrow(cell: &str) -> bool {
    ARROWS.contains(&cell)
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || matches!(c, ',' | ';' | '|' | '&' | '"' | '\'' | '`' | '│' | '║')
}

/// The cells of a text, of which each arrow is one.
pub(super) fn cells(mut rest: &str) -> impl Iterator<Item = &str> + Clone {
    let arrow = |text: &str| {
        let may_be = text.starts_with(['|', '-', '=', ':', '→', '↦']);
        may_be.then(|| ARROWS.iter().find(|arrow| text.starts_with(**arrow)))?.map(|a| a.len())
    };
    std::iter::from_fn(move || {
        let text = rest;
        let starts = |&(at, c): &(usize, char)| !is_separator(c) || arrow(&text[at..]).is_some();
        let text = &text[text.char_indices().find(starts)?.0..];
        let ends = |&(at, c): &(usize, char)| is_separator(c) || arrow(&text[at..]).is_some();
        let length = arrow(text).or_else(|| Some(text.char_indices().find(ends)?.0));
        let (cell, after) = text.split_at(length.unwrap_or(text.len()));
        rest = after;
        Some(cell.strip_prefix("**").and_then(|bold| bold.strip_suffix("**")).unwrap_or(cell))
    })
}

/// The rows without their arrows. Rules and Markdown's fences are no rows.
pub(super) fn rows(clean: &str) -> Vec<Vec<&str>> {
    let is_rule = |line: &str| {
        line.trim_start().starts_with("```")
            || line
                .chars()
                .all(|c| is_separator(c) || "-=+:_".contains(c) || ('─'..='╿').contains(&c))
    };
    let row = |line| cells(line).filter(|cell| !is_arrow(cell)).collect::<Vec<_>>();
    clean.lines().filter(|line| !is_rule(line)).map(row).filter(|row| !row.is_empty()).collect()
}

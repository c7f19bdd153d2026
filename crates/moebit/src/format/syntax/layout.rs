//! What stands around formulas and means nothing: blanks, comments and LaTeX's layout.

/// Commands that only set type.
const SILENT: &[&str] = &[
    "\\left",
    "\\right",
    "\\big",
    "\\bigl",
    "\\bigr",
    "\\bigg",
    "\\biggl",
    "\\biggr",
    "\\,",
    "\\;",
    "\\:",
    "\\!",
    "\\ ",
    "\\[",
    "\\]",
    "\\(",
    "\\)",
    "\\nonumber",
    "\\notag",
    "\\displaystyle",
];
/// Commands whose argument in braces is not part of the formula.
const SILENT_WITH_ARGUMENT: &[&str] = &["\\label", "\\tag", "\\hspace", "\\phantom"];
/// Environments whose rows are formulas, and those that may open in the middle of one.
const OF_ROWS: &[&str] = &[
    "cases",
    "dcases",
    "align",
    "alignat",
    "flalign",
    "equation",
    "eqnarray",
    "gather",
    "gathered",
    "multline",
    "array",
    "displaymath",
    "math",
    "subequations",
];
const OF_ONE_FORMULA: &[&str] = &["aligned", "split"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    Nothing,
    /// Room so wide that no product reaches over it.
    Gap,
    /// `\\`.
    RowEnd,
    Begin,
    End,
}

/// The command at the start of `text`, which starts with a backslash.
pub(super) fn command_name(text: &str) -> &str {
    let letters = text[1..].bytes().take_while(u8::is_ascii_alphabetic).count();
    &text[..if letters > 0 { 1 + letters } else { text.ceil_char_boundary(2) }]
}

/// What is inside the braces at the start of `text`, and what follows them.
pub(super) fn braced(text: &str) -> Option<(&str, &str)> {
    let inner = text.trim_start_matches(' ').strip_prefix('{')?;
    // A name has any length. Past it the search is short, so open braces cannot make it quadratic.
    let name = inner.find(['{', '}']).unwrap_or(inner.len());
    let (mut depth, start) = (0, &inner[..inner.floor_char_boundary(name + 256)]);
    let end = start.find(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        depth < 0
    })?;
    Some((&inner[..end], &inner[end + 1..]))
}

/// The layout at the start of `text`, which starts with a backslash, and what follows it.
pub(super) fn latex(text: &str) -> Option<(Layout, &str)> {
    let name = command_name(text);
    let rest = &text[name.len()..];
    let is_one_of = |names: &[&str]| names.iter().any(|known| known.eq_ignore_ascii_case(name));
    if let Some(next_line) = text[1..].trim_start_matches([' ', '\r']).strip_prefix('\n') {
        return Some((Layout::Nothing, next_line));
    }
    match name {
        "\\\\" => {
            let spacing = rest.strip_prefix('[').and_then(|inner| inner.split_once(']'));
            let is_length =
                |length: &str| ["pt", "ex", "em", "mm"].iter().any(|unit| length.ends_with(unit));
            Some((
                Layout::RowEnd,
                spacing.filter(|(length, _)| is_length(length)).map_or(rest, |(_, after)| after),
            ))
        }
        "\\quad" | "\\qquad" => Some((Layout::Gap, rest)),
        "\\begin" | "\\end" => environment(name, rest),
        "\\left" | "\\right" if rest.starts_with('.') => Some((Layout::Nothing, &rest[1..])),
        // The brace beside a system.
        "\\{" if rest.trim_start().starts_with("\\begin") => Some((Layout::Nothing, rest)),
        "\\pmod" | "\\bmod" | "\\mod" => Some((Layout::Gap, after_two(rest)?)),
        _ if is_one_of(SILENT) => Some((Layout::Nothing, rest)),
        _ if is_one_of(SILENT_WITH_ARGUMENT) => Some((Layout::Gap, braced(rest)?.1)),
        _ => None,
    }
}

fn environment<'a>(command: &str, text: &'a str) -> Option<(Layout, &'a str)> {
    let (name, rest) = braced(text)?;
    let name = name.trim_end_matches('*');
    match command {
        _ if OF_ONE_FORMULA.contains(&name) => Some((Layout::Nothing, rest)),
        _ if !OF_ROWS.contains(&name) => None,
        "\\end" => Some((Layout::End, rest)),
        _ if matches!(name, "array" | "alignat") => Some((Layout::Begin, braced(rest)?.1)),
        _ => Some((Layout::Begin, rest)),
    }
}

fn after_two(text: &str) -> Option<&str> {
    let text = text.trim_start_matches(' ');
    let rest = text.strip_prefix('2').or_else(|| text.strip_prefix("{2}"))?;
    (!rest.starts_with(|c: char| c.is_alphanumeric() || c == '^')).then_some(rest)
}

/// What follows a `mod 2`, `(mod 2)` or `% 2` at the start of `text`. All is modulo 2 anyway.
pub(super) fn after_modulus(text: &str) -> Option<&str> {
    if let Some(inner) = text.strip_prefix("(mod") {
        return after_two(inner)?.strip_prefix(')');
    }
    let rest = after_two(text.strip_prefix("mod ").or_else(|| text.strip_prefix('%'))?)?;
    // Before words, `%` starts a comment.
    let next = rest.trim_start_matches([' ', '\r']).chars().next();
    next.is_none_or(|c| "\n)+*^&|=;,".contains(c)).then_some(rest)
}

/// Skips white space, blank lines and comments.
pub(super) fn skip_blank(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(|c: char| c.is_whitespace() || c == '$');
        if !text.starts_with(['#', '%']) && !text.starts_with("//") {
            return text;
        }
        text = &text[text.find('\n').unwrap_or(text.len())..];
    }
}

/// Skips that and LaTeX's layout, with the marks of columns if the text has any.
pub(super) fn skip_layout(mut text: &str, has_columns: impl Fn() -> bool) -> &str {
    loop {
        text = skip_blank(text);
        text = match text.as_bytes().first() {
            Some(b'&') if has_columns() => &text[1..],
            Some(b'\\') => match latex(text) {
                Some((_, rest)) => rest,
                None => return text,
            },
            _ => return text,
        };
    }
}

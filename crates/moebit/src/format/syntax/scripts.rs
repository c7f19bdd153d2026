//! Names whose parts LaTeX sets apart: `\bar{x}_1`, `x^2_1`, `x'_1`, `\mathbf{k}_{3}` and `s_{t+1}`.
//!
//! A subscript in letters is part of the name. It is brought to one spelling, so `s_{1+t}` and
//! `s[t+1]` are both `s_t_plus_1`, and `s_{t+0}` is `s_t`.

use super::layout::{braced, command_name};
use crate::form::name;
use std::collections::BTreeMap;

pub(super) const FONTS: [&str; 8] =
    ["\\mathit", "\\mathrm", "\\text", "\\mathbf", "\\boldsymbol", "\\bm", "\\mathsf", "\\mathtt"];

pub(super) struct Scripted<'a> {
    /// The plain spelling.
    pub(super) name: String,
    pub(super) negated: bool,
    pub(super) to_the_zeroth: bool,
    pub(super) rest: &'a str,
}

/// Reads such a name at the start of `text`. A plain one, as `x_1` or `x_i`, is not read here.
pub(super) fn scan(text: &str) -> Option<Scripted<'_>> {
    let (base, mut negated, mut rest) = base(text)?;
    let (mut is_plain, mut to_the_zeroth) = (!text.starts_with('\\'), false);
    if let Some(after) = rest.strip_prefix(['\'', '’', '′']) {
        (negated, is_plain, rest) = (!negated, false, after);
    }
    if let Some(after) = rest.strip_prefix('^') {
        let (exponent, after) = script(after)?;
        (to_the_zeroth, is_plain, rest) = (exponent.parse::<u32>().ok()? == 0, false, after);
    }
    let (subscript, after) = match rest.as_bytes() {
        [b'_', b'(', ..] => enclosed(&rest[2..], ')')?,
        [b'[', ..] => enclosed(&rest[1..], ']')?,
        [b'_', b'{', ..] => script(&rest[1..])?,
        [b'_', ..] if !is_plain => script(&rest[1..])?,
        _ => return None,
    };
    let is_numeric = subscript.bytes().all(|byte| byte.is_ascii_digit() || b", ".contains(&byte));
    if is_numeric && is_plain && !rest.starts_with("_(") {
        return None;
    }
    let name = if is_numeric {
        format!("{base}_{{{subscript}}}")
    } else {
        format!("{base}_{}", symbolic(subscript)?)
    };
    Some(Scripted { name: name::plain(&name)?, negated, to_the_zeroth, rest: after })
}

/// The letters, whether they are under a bar, and what follows.
fn base(text: &str) -> Option<(&str, bool, &str)> {
    if !text.starts_with('\\') {
        let end = text.find(|c: char| !c.is_alphabetic()).unwrap_or(text.len());
        return (end > 0).then(|| (&text[..end], false, &text[end..]));
    }
    let command = command_name(text);
    let is_bar = matches!(command, "\\bar" | "\\overline");
    if !is_bar && !FONTS.contains(&command) {
        return None;
    }
    let argument = text[command.len()..].trim_start_matches(' ');
    let (inside, rest) = script(argument)?;
    let (letters, negated, left) = base(inside.trim())?;
    left.is_empty().then_some((letters, negated != is_bar, rest))
}

/// What a `_`, a `^` or an accent takes: a group in braces, a number or one letter.
fn script(text: &str) -> Option<(&str, &str)> {
    if text.starts_with('{') {
        return braced(text);
    }
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    let letter = text.chars().next().filter(|c| c.is_alphabetic());
    Some(text.split_at(if digits > 0 { digits } else { letter?.len_utf8() }))
}

fn enclosed(text: &str, close: char) -> Option<(&str, &str)> {
    let end = text[..text.floor_char_boundary(64)].find(close)?;
    Some((&text[..end], &text[end + 1..]))
}

/// One spelling for indices with commas between, each a sum of multiples of symbols.
fn symbolic(subscript: &str) -> Option<String> {
    let indices: Option<Vec<String>> = subscript.split(',').map(linear_index).collect();
    Some(indices?.join("_"))
}

fn linear_index(index: &str) -> Option<String> {
    let compact = index.replace(' ', "").replace('−', "-").replace('-', "+-");
    // The constant has the empty symbol, and is written last.
    let mut multiples: BTreeMap<(bool, &str), i64> = BTreeMap::new();
    for term in compact.strip_prefix('+').unwrap_or(&compact).split('+') {
        let (sign, term) = term.strip_prefix('-').map_or((1, term), |term| (-1, term));
        let (digits, symbol) = term.split_at(term.bytes().take_while(u8::is_ascii_digit).count());
        if term.is_empty() || !symbol.chars().all(char::is_alphanumeric) {
            return None;
        }
        let factor = if digits.is_empty() { 1 } else { i64::from(digits.parse::<u32>().ok()?) };
        *multiples.entry((symbol.is_empty(), symbol)).or_default() += sign * factor;
    }
    let mut spelled = String::new();
    for ((is_constant, symbol), factor) in multiples.into_iter().filter(|&(_, factor)| factor != 0)
    {
        spelled += if factor < 0 { "_minus_" } else { "_plus_" };
        if is_constant || factor.abs() != 1 {
            spelled += &factor.abs().to_string();
        }
        spelled += symbol;
    }
    let spelled = spelled.strip_prefix("_plus").unwrap_or(&spelled);
    Some(spelled.strip_prefix('_').unwrap_or("0").into())
}

/// The length of a letter with one letter as its subscript, `x_i`, at the start of `text`.
pub(super) fn lettered(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [base, b'_', index, ..] if base.is_ascii_alphabetic() && index.is_ascii_alphabetic() => {
            Some(3)
        }
        _ => None,
    }
}

//! Lists of values: bits, truth values, signs, or the entries of an S-box, with whatever Python,
//! NumPy or C puts around them.

use super::hex::strip_prefix;
use crate::error::{Error, Result};
use crate::format::entry::{Claim, Entry, Holds};
use crate::format::sbox::entries::{coordinates, in_plain_order};
use crate::format::sbox::lookup;
use crate::format::sbox::numbers::{self, is_bare, radix_of};
use crate::format::{Format, Input, Radix, ReadOptions};
use crate::runtime::Context;
use std::borrow::Cow;

pub(in crate::format) const LIST: Entry =
    Entry::text(|text, options| Claim::possible_if(is_list(text, options)), read)
        .holding(Holds::AnyVector);

/// The text with its comments blanked out, so that offsets stay the same.
pub(in crate::format) fn without_comments(text: &str) -> Cow<'_, str> {
    let mut clean = Cow::Borrowed(text);
    let mut from = 0;
    while let Some(start) =
        memchr::memchr2(b'#', b'/', &text.as_bytes()[from..]).map(|at| from + at)
    {
        let rest = &text[start..];
        let length = match rest.as_bytes() {
            [b'/', b'*', ..] => rest.find("*/").map_or(rest.len(), |end| end + 2),
            [b'#', ..] | [b'/', b'/', ..] => rest.find('\n').unwrap_or(rest.len()),
            _ => 0,
        };
        if length > 0 {
            let blank: String =
                rest[..length].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect();
            clean.to_mut().replace_range(start..start + length, &blank);
        }
        from = start + length.max(1);
    }
    clean
}

/// The part that holds the values: inside the brackets of `sbox[16] = {…};` or `np.array([…])`.
pub(in crate::format) fn body(text: &str) -> &str {
    let opens_list = |&start: &usize| {
        let before = text[..start].trim_end();
        before.is_empty()
            || before.ends_with(['=', '('])
            || (text[start..].starts_with('(') && before.ends_with("SBox"))
    };
    let inside = |(open, close): (char, char)| {
        let start = text.match_indices(open).map(|(start, _)| start).take(4).find(opens_list)?;
        let end = text.rfind(close).filter(|&end| end > start)?;
        let after = text[end + 1..].trim_start();
        (after.is_empty() || after.starts_with([';', ')', ','])).then(|| &text[start + 1..end])
    };
    [('{', '}'), ('[', ']'), ('(', ')')].into_iter().find_map(inside).unwrap_or(text)
}

/// Whether the text is a list in brackets.
pub(super) fn is_bracketed(text: &str) -> bool {
    let clean = without_comments(text);
    body(&clean).len() < clean.len()
}

pub(in crate::format) fn tokens(body: &str) -> impl Iterator<Item = &str> + Clone {
    body.split(|c: char| {
        c.is_whitespace() || matches!(c, ',' | ';' | '[' | ']' | '{' | '}' | '"' | '\'')
    })
    .filter(|token| !token.is_empty())
}

/// A number in decimal, with `0x`, `0b` or `h`, with a C suffix or a float's `.0`, or a truth value.
fn value(token: &str) -> Option<i64> {
    if let [digit @ b'0'..=b'9'] = token.as_bytes() {
        return Some((digit - b'0').into());
    }
    let number = token.trim_end_matches(['u', 'U', 'l', 'L']);
    match (strip_prefix(number), number.strip_prefix("0b").filter(|bits| !bits.is_empty())) {
        (Some(digits), _) => u32::from_str_radix(digits, 16).ok().map(i64::from),
        (_, Some(digits)) => u32::from_str_radix(digits, 2).ok().map(i64::from),
        _ if token.eq_ignore_ascii_case("true") || token == "T" => Some(1),
        _ if token.eq_ignore_ascii_case("false") || token == "F" => Some(0),
        _ if token == "−1" => Some(-1),
        _ if token.contains('.') => token
            .parse::<f64>()
            .ok()
            .filter(|float| float.fract() == 0.0 && float.abs() < 1e10)
            .map(|float| float as i64),
        _ => number.parse().ok().or_else(|| numbers::marked(token).map(i64::from)),
    }
}

/// `name,c56b90ad3ef84712`, as PEIGEN lists S-boxes: the digits.
fn named_digits(text: &str) -> Option<&str> {
    let (name, digits) = text.trim().split_once(',')?;
    let digits = digits.trim_start().split(',').next()?;
    let is_name = name.starts_with(char::is_alphabetic) && !name.contains(['\n', ' ']);
    (is_name && digits.len() >= 8 && is_bare(digits) && !text.trim().contains('\n'))
        .then_some(digits)
}

/// Whether the text is a list of values, rather than a table in hex or a polynomial.
fn is_list(text: &str, options: &ReadOptions) -> bool {
    let clean = without_comments(text);
    let (body, mut tokens) = (body(&clean), tokens(body(&clean)));
    if tokens.clone().nth(1).is_none() {
        return options.expects_sbox
            && tokens.next().is_some_and(|token| {
                token.len() >= 4 && is_bare(strip_prefix(token).unwrap_or(token))
            });
    }
    let is_marked = body.len() < clean.len() || body.contains([',', ';']) || options.expects_sbox;
    let is_value = |token: &str| value(token).is_some() || token == "...";
    // A fault further on is then reported as one in a list.
    if tokens.clone().take(8).all(is_value)
        && tokens.clone().nth(7).is_some()
        && !body.contains(['+', '*'])
        || tokens.clone().all(is_value)
    {
        return is_marked || !could_be_hex_tables(body);
    }
    let same_width = tokens
        .clone()
        .all(|token| is_bare(token) && Some(token.len()) == tokens.clone().next().map(str::len));
    let has_digit = || tokens.clone().any(|token| token.starts_with(|c: char| c.is_ascii_digit()));
    named_digits(&clean).is_some()
        || (!same_width && is_hex_of_mixed_width(body, options) && has_digit())
        || (same_width && has_digit() && (is_marked || !could_be_hex_tables(body)))
}

/// Unless commas or the command show that they are entries, they must be in an S-box's range.
fn is_hex_of_mixed_width(body: &str, options: &ReadOptions) -> bool {
    let values = numbers::all_in(tokens(body), Radix::Hex).filter(|_| !body.contains([';', '+']));
    let Some(values) = values else { return false };
    let count = values.len();
    let in_range = values.iter().all(|&value| (value as usize) < count);
    count >= 4 && (options.expects_sbox || body.contains(',') || (in_range && count >= 8))
}

/// Tokens of one width, all hex digits, that make no S-box: they are too wide for their number or,
/// if each has a line, that number is no power of two.
fn could_be_hex_tables(body: &str) -> bool {
    let digits = tokens(body).map(|token| strip_prefix(token).unwrap_or(token));
    let width = digits.clone().next().map_or(0, str::len);
    if !width.is_power_of_two()
        || !digits.clone().all(|token| token.len() == width && is_bare(token))
    {
        return false;
    }
    let count = digits.clone().count();
    let is_too_large =
        |digit: &str| usize::from_str_radix(digit, 16).is_ok_and(|value| value >= count);
    let one_a_line = body.lines().all(|line| tokens(line).nth(1).is_none());
    (width > 1 && 4 * width > count.ilog2() as usize + 3)
        || (one_a_line && (!count.is_power_of_two() || digits.clone().any(is_too_large)))
}

pub(in crate::format) fn read(
    text: &str,
    options: &ReadOptions,
    context: &Context,
) -> Result<Input> {
    let clean = &*without_comments(text);
    let (body, mut notes) = (body(clean), Vec::new());
    let lone = tokens(body)
        .next()
        .filter(|_| tokens(body).nth(1).is_none())
        .map(|token| strip_prefix(token).unwrap_or(token));
    let mut values = match named_digits(clean).or(lone.filter(|digits| is_bare(digits))) {
        Some(digits) => unbroken(digits, options, &mut notes)?,
        None => {
            let radix = radix_of(tokens(body), None, options, &mut notes);
            separated(clean, body, radix, context).map_err(|(error, token)| {
                error.at(text, token.as_ptr() as usize - clean.as_ptr() as usize)
            })?
        }
    };
    let is_pairs = |line: &str| matches!(tokens(line).count(), 0 | 2);
    let counts_up = values.chunks(2).map(|pair| pair[0]).eq(0..values.len() as i64 / 2);
    if counts_up && values.len() > 4 && body.lines().all(is_pairs) {
        notes.push("read each line as x, then S(x)".into());
        values = values.into_iter().skip(1).step_by(2).collect();
    } else {
        notes.extend(lookup::doubt(text, options));
    }
    let signs = values.contains(&-1);
    if signs {
        notes.push("read the signs as (-1)^f: 1 is 0, and -1 is 1".into());
    }
    let is_monomial =
        |line: &str| line.starts_with(' ') && tokens(line).map(value).is_sorted_by(|a, b| a < b);
    if !body.contains(',') && body.lines().filter(|line| !line.trim().is_empty()).all(is_monomial) {
        notes.push("read a list of values; --from superpoly reads each line as a monomial".into());
    }
    if body.contains(['[', '{']) && !options.des_rows {
        notes.push("read the nested lists as one, row after row".into());
    }
    let entry = |value: i64| if signs { (value < 0).into() } else { value as u32 };
    let values: Vec<u32> = values.into_iter().map(entry).collect();
    let rows = body.split(['\n', ']', '}']).map(|row| tokens(row).take(17).count());
    let row_length = rows.take(4).find(|&length| length > 0).unwrap_or(0);
    let values = in_plain_order(values, row_length, options, &mut notes)?;
    Ok(Input { notes, ..coordinates(Format::List, &values, options, context)? })
}

/// The values, or an error with the token at fault.
fn separated<'a>(
    text: &'a str,
    body: &'a str,
    radix: Radix,
    context: &Context,
) -> std::result::Result<Vec<i64>, (Error, &'a str)> {
    context.reserve(4.0 * body.len() as f64, "this list").map_err(|error| (error, text))?;
    let parse = |token| match radix {
        Radix::Decimal => value(token),
        _ => numbers::number(token, radix).map(i64::from),
    };
    let (mut values, mut signs, mut others) = (Vec::new(), false, false);
    for token in tokens(body) {
        let fault = |message: &str| (Error::input(message), token);
        let value = match parse(token) {
            Some(value @ -1..=0xffff_ffff) => value,
            None if token == "..." => {
                return Err(fault("NumPy left values out here: print the list with tolist()"));
            }
            _ => return Err(fault("expected 0, 1, -1, True, False or an S-box entry below 2^32")),
        };
        (signs, others) = (signs || value == -1, others || value.abs() != 1);
        if signs && others {
            return Err(fault("a list with -1 has only 1 and -1"));
        }
        values.push(value);
    }
    Ok(values)
}

/// Hex digits with nothing between entries, which have just enough digits for an input's bits, or
/// else one.
fn unbroken(digits: &str, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Vec<i64>> {
    let entries = |width: usize| -> Vec<i64> {
        (0..digits.len() / width)
            .filter_map(|index| i64::from_str_radix(&digits[index * width..][..width], 16).ok())
            .collect()
    };
    let fits = |&width: &usize| {
        let count = digits.len() / width;
        let is_whole = count.is_power_of_two() && count * width == digits.len();
        match options.declared_count() {
            Some(bits) => is_whole && count.ilog2() as usize == bits,
            None => {
                is_whole && count > 1 && entries(width).iter().all(|&value| value < count as i64)
            }
        }
    };
    let width = (1..=8).rev().find(fits).unwrap_or(1);
    notes.push(format!(
        "read {} entries of {width} hex digits, S(0) first; -n gives the input bits",
        digits.len() / width
    ));
    Ok(entries(width))
}

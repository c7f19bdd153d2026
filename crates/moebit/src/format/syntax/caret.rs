//! Telling `^` the sum from `^` the power.

use crate::format::Caret;
use crate::format::text::data_lines;

/// A number at the start of `text`: its value, whether it is in braces, and its length there.
pub(super) fn leading_number(text: &str) -> Option<(u32, bool, usize)> {
    let start = text.trim_start_matches([' ', '\t', '\u{a0}']);
    let (digits, braced) = start.strip_prefix('{').map_or((start, false), |inner| (inner, true));
    let length = digits.bytes().take_while(u8::is_ascii_digit).count();
    let rest = if braced { digits[length..].strip_prefix('}')? } else { &digits[length..] };
    (length > 0)
        .then(|| (digits[..length].parse().unwrap_or(u32::MAX), braced, text.len() - rest.len()))
}

/// What `^` means in this text, if its other signs show it.
pub(super) fn caret_of(text: &str) -> Option<Caret> {
    let (mut as_sum, mut as_power, mut other_sums, mut as_in_c) = (false, false, false, false);
    for line in data_lines(text) {
        for (at, _) in line.match_indices('^') {
            match leading_number(&line[at + 1..]) {
                None => as_sum = true,
                Some((value, braced, _)) => as_power |= value > 1 || braced,
            }
        }
        other_sums |= line.contains(['+', '⊕']) || line.contains("\\oplus");
        as_in_c |= line.contains(['&', '~', '|']);
    }
    match (as_sum, as_power, other_sums) {
        (true, false, _) => Some(Caret::Xor),
        (false, false, false) if as_in_c => Some(Caret::Xor),
        (false, true, _) => Some(Caret::Power),
        _ => None,
    }
}

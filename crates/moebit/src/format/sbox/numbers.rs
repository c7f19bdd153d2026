//! Entries as numbers, and the radix of those that do not show theirs.

use super::entries::is_permutation;
use crate::format::table::hex::{is_digit, strip_prefix};
use crate::format::{Radix, ReadOptions};

/// Hex numbers with more digits than this in all would hardly be without a letter.
const FEW_DIGITS: usize = 16;

pub(in crate::format) fn is_bare(token: &str) -> bool {
    !token.is_empty() && token.bytes().all(is_digit)
}

pub(super) fn is_bits(token: &str) -> bool {
    token.bytes().all(|byte| byte | 1 == b'1')
}

/// The value of `0x0c`, `0Ch` or `0b1100`.
pub(in crate::format) fn marked(token: &str) -> Option<u32> {
    let suffixed = || {
        let digits = token.strip_suffix(['h', 'H'])?;
        (digits.len() <= 2 || digits.as_bytes()[0].is_ascii_digit()).then_some(digits)
    };
    let (digits, base) = match strip_prefix(token).or_else(suffixed) {
        Some(digits) => (digits, 16),
        None => (token.strip_prefix("0b")?, 2),
    };
    u32::from_str_radix(digits, base).ok().filter(|_| is_bare(digits))
}

pub(super) fn is_number(token: &str) -> bool {
    is_bare(token) || marked(token).is_some()
}

pub(in crate::format) fn number(token: &str, radix: Radix) -> Option<u32> {
    let base = match radix {
        Radix::Binary => 2,
        Radix::Decimal => 10,
        Radix::Hex => 16,
    };
    u32::from_str_radix(token, base).ok().or_else(|| marked(token))
}

pub(in crate::format) fn all_in<'a>(
    tokens: impl Iterator<Item = &'a str>,
    radix: Radix,
) -> Option<Vec<u32>> {
    tokens.map(|token| number(token, radix)).collect()
}

/// What bare digits look like.
struct Survey {
    count: usize,
    digits: usize,
    widest: usize,
    highest_digit: u8,
}

impl Survey {
    /// `None` unless all tokens are bare digits.
    fn of<'a>(tokens: impl Iterator<Item = &'a str>) -> Option<Self> {
        let mut survey = Self { count: 0, digits: 0, widest: 0, highest_digit: b'0' };
        for token in tokens {
            for byte in token.bytes() {
                survey.highest_digit = survey.highest_digit.max(is_digit(byte).then_some(byte)?);
            }
            survey.count += 1;
            survey.digits += token.len();
            survey.widest = survey.widest.max(token.len());
        }
        Some(survey)
    }
}

/// The radix of entries, with a note where nothing settles it. `heads` is that of their inputs.
pub(in crate::format) fn radix_of<'a>(
    tokens: impl Iterator<Item = &'a str> + Clone,
    heads: Option<Radix>,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Radix {
    if let Some(radix) = options.radix {
        return radix;
    }
    let Some(survey) = Survey::of(tokens.clone()) else { return Radix::Decimal };
    if survey.highest_digit > b'9' {
        let all_have_0b = tokens.clone().all(|token| marked(token).is_some());
        return if all_have_0b { Radix::Decimal } else { Radix::Hex };
    }
    if survey.widest == 1 {
        return Radix::Decimal;
    }
    let is_even = survey.digits == survey.count * survey.widest;
    let only_bits = survey.highest_digit <= b'1';
    if !only_bits && !is_even && heads != Some(Radix::Hex) && survey.digits > FEW_DIGITS {
        return Radix::Decimal;
    }
    let read = |radix| all_in(tokens.clone(), radix);
    let decimal = read(Radix::Decimal);
    if decimal.as_ref().is_some_and(|values| values.iter().all(|&value| value < 10)) {
        return Radix::Decimal;
    }
    let in_range = |values: &Option<Vec<u32>>| {
        values.as_ref().is_some_and(|all| all.iter().all(|&value| (value as usize) < all.len()))
    };
    let likeliest = if only_bits {
        if heads == Some(Radix::Binary) || read(Radix::Binary).is_some_and(|v| is_permutation(&v)) {
            return Radix::Binary;
        }
        if is_even { Radix::Binary } else { heads.unwrap_or(Radix::Decimal) }
    } else if heads == Some(Radix::Hex) && !decimal.as_deref().is_some_and(is_permutation) {
        Radix::Hex
    } else if in_range(&decimal) && !in_range(&read(Radix::Hex)) {
        return Radix::Decimal;
    } else {
        Radix::Decimal
    };
    notes.push(format!("read the entries as {likeliest}; --radix says otherwise"));
    likeliest
}

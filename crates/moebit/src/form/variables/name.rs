//! Variable names: how they are spelled, and how they sort.
//!
//! A letter with an index is one name however it is written: `x1`, `x_1`, `x_{1}`, `x₁`, `x[1]`
//! and `x(1)` are all `x1`. Any other word of letters, digits and underscores is a name as it
//! stands, and may end in indices: `carry`, `s0_1`, `key[3]`, `x[1,2]`.

use std::cmp::Ordering;

/// A letter with an index.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Indexed {
    pub(crate) letter: u8,
    /// Saturates, so that an absurd index meets a limit and never wraps.
    pub(crate) index: u32,
}

impl Indexed {
    /// Reads one at `start`, with the offset of its end.
    #[inline(always)]
    pub(crate) fn scan(text: &[u8], start: usize) -> Option<(Self, usize)> {
        let letter = *text.get(start).filter(|byte| byte.is_ascii_alphabetic())?;
        let (index, end) = digits(text, start + 1).or_else(|| decorated_index(text, start + 1))?;
        Some((Self { letter, index }, end))
    }

    pub(crate) fn of(name: &str) -> Option<Self> {
        Self::scan(name.as_bytes(), 0)
            .filter(|&(_, end)| end == name.len())
            .map(|(indexed, _)| indexed)
    }

    pub(crate) fn name(self) -> String {
        format!("{}{}", self.letter as char, self.index)
    }
}

#[inline(always)]
fn digits(text: &[u8], start: usize) -> Option<(u32, usize)> {
    let (mut value, mut end) = (0u32, start);
    while let Some(digit @ 0..=9) = text.get(end).map(|byte| byte.wrapping_sub(b'0')) {
        value = value.saturating_mul(10).saturating_add(digit.into());
        end += 1;
    }
    (end > start).then_some((value, end))
}

fn decorated_index(text: &[u8], start: usize) -> Option<(u32, usize)> {
    let closed = |skip, close| {
        digits(text, start + skip)
            .filter(|&(_, end)| text.get(end) == Some(&close))
            .map(|(index, end)| (index, end + 1))
    };
    match &text[start..] {
        [b'_', b'{', ..] => closed(2, b'}'),
        [b'_', ..] => digits(text, start + 1),
        [b'[', ..] => closed(1, b']'),
        [b'(', ..] => closed(1, b')'),
        _ => {
            let (mut value, mut end) = (0u32, start);
            // The subscript digits U+2080 to U+2089 in UTF-8.
            while let [0xe2, 0x82, last @ 0x80..=0x89, ..] = text[end..] {
                value = value.saturating_mul(10).saturating_add(u32::from(last - 0x80));
                end += 3;
            }
            (end > start).then_some((value, end))
        }
    }
}

pub(crate) fn is_word_char(c: char) -> bool {
    c.is_alphabetic() || matches!(c, '0'..='9' | '₀'..='₉' | '_')
}

/// Reads the name at the start of `text` as one word: its plain spelling, and its length there.
pub(crate) fn scan(text: &str) -> Option<(String, usize)> {
    if !text.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        return None;
    }
    let word = &text[..text.find(|c| !is_word_char(c)).unwrap_or(text.len())];
    let plain_digit = |c| {
        if ('₀'..='₉').contains(&c) {
            (b'0' + (c as u32 - '₀' as u32) as u8) as char
        } else {
            c
        }
    };
    let mut name: String = word.chars().map(plain_digit).collect();
    let mut end = word.len();
    loop {
        let rest = &text[end..];
        let close = match rest.as_bytes().first() {
            Some(b'[') => ']',
            Some(b'{') if name.ends_with('_') => '}',
            Some(b'(') if name.chars().all(char::is_alphabetic) => ')',
            _ => break,
        };
        let length = rest[1..].find(|c| !matches!(c, '0'..='9' | ',' | ' ')).unwrap_or(0);
        let indices: Vec<&str> = rest[1..=length].split(',').map(str::trim).collect();
        if !rest[1 + length..].starts_with(close)
            || indices.iter().any(|index| index.is_empty() || index.contains(' '))
        {
            break;
        }
        if close == '}' && indices.len() == 1 {
            name += indices[0];
        } else {
            name.truncate(name.len() - usize::from(close == '}' && name.len() > 1));
            name += &format!("[{}]", indices.join(","));
        }
        end += length + 2;
    }
    Some((Indexed::of(&name).map_or(name, Indexed::name), end))
}

/// The spelling by which two names are the same, if `name` is a name at all.
pub(crate) fn plain(name: &str) -> Option<String> {
    if let Some(indexed) = Indexed::of(name) {
        return Some(indexed.name());
    }
    const OPERATORS: [&str; 4] = ["xor", "and", "or", "not"];
    let is_operator = OPERATORS.iter().any(|word| word.eq_ignore_ascii_case(name));
    scan(name).filter(|&(_, end)| end == name.len() && !is_operator).map(|(plain, _)| plain)
}

/// Cuts a name around its last number: `key[12]` is `key[`, 12 and `]`.
pub(crate) fn split_number(name: &str) -> Option<(&str, u32, &str)> {
    let end = name.rfind(|c: char| c.is_ascii_digit())? + 1;
    let prefix = name[..end].trim_end_matches(|c: char| c.is_ascii_digit());
    Some((prefix, digits(name.as_bytes(), prefix.len())?.0, &name[end..]))
}

/// Compares runs of digits by value, so that `k2` comes before `k10`.
pub(crate) fn natural_order(a: &str, b: &str) -> Ordering {
    fn runs(name: &str) -> impl Iterator<Item = (bool, usize, &[u8])> {
        name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(|run| {
            let number = &run[run.iter().take_while(|&&byte| byte == b'0').count()..];
            if run[0].is_ascii_digit() { (false, number.len(), number) } else { (true, 0, run) }
        })
    }
    runs(a).cmp(runs(b)).then_with(|| a.cmp(b))
}

//! Letters as word processors and PDF files give them: in mathematical type, or under a bar.

use crate::error::{Error, Result};
use std::borrow::Cow;

const MACRON: char = '\u{304}';
const OVERLINE: char = '\u{305}';
const BARRED: &str = "ĀāĒēḠḡĪīŌōŪūȲȳ";
const UNBARRED: &[u8] = b"AaEeGgIiOoUuYy";

/// The ASCII letter or digit that a mathematical one is a style of.
fn unstyled(c: char) -> Option<char> {
    let ascii = match u32::from(c) {
        code @ 0x1d400..=0x1d6a3 => match (code - 0x1d400) % 52 {
            letter @ ..26 => b'A' + letter as u8,
            letter => b'a' + letter as u8 - 26,
        },
        code @ 0x1d7ce..=0x1d7ff => b'0' + ((code - 0x1d7ce) % 10) as u8,
        0x210e => b'h',
        _ => return None,
    };
    Some(ascii.into())
}

fn unbarred(c: char) -> Option<char> {
    BARRED.chars().position(|known| known == c).map(|index| UNBARRED[index].into())
}

/// The text in ASCII letters, where a bar over a letter is a prime after its index. Letters that
/// `is_declared` knows stay as they are.
pub(super) fn plain_letters(
    text: &str,
    is_declared: impl Fn(char) -> bool,
) -> Result<Cow<'_, str>> {
    let is_special = |c: char| {
        !c.is_ascii()
            && (matches!(c, MACRON | OVERLINE | 'ʹ' | 'ʼ') || unstyled(c).or(unbarred(c)).is_some())
            && !is_declared(c)
    };
    if text.is_ascii() || !text.contains(is_special) {
        return Ok(text.into());
    }
    let (mut plain, mut bar) = (String::with_capacity(text.len()), None);
    for (at, c) in text.char_indices() {
        let special = Some(c).filter(|&c| is_special(c));
        if matches!(c, MACRON | OVERLINE) {
            bar = Some(c);
            continue;
        }
        let ascii = special.and_then(|c| unstyled(c).or(unbarred(c))).unwrap_or(c);
        if bar.is_some() && !matches!(ascii, '0'..='9' | '₀'..='₉' | '_') {
            if bar == Some(OVERLINE) && text[at + c.len_utf8()..].starts_with(OVERLINE) {
                let message = "this bar may cover one variable or several: write ~(…) or ~a*~b";
                return Err(Error::input(message).at(text, at));
            }
            plain.push('\'');
            bar = None;
        }
        bar = bar.or(special.and_then(unbarred).map(|_| MACRON));
        plain.push(if matches!(special, Some('ʹ' | 'ʼ')) { '\'' } else { ascii });
    }
    plain.extend(bar.map(|_| '\''));
    Ok(plain.into())
}

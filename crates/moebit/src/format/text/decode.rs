//! From bytes to text.

use super::all_bytes;
use crate::error::{Error, Result};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;

/// Whether a byte can be part of a text in UTF-8 or a legacy code page.
fn is_textual(byte: u8) -> bool {
    (byte >= 0x20) | (byte.wrapping_sub(b'\t') <= b'\r' - b'\t') | (byte == END_OF_FILE)
}

/// What old DOS tools put after the last line.
const END_OF_FILE: u8 = 0x1a;

/// The encoding of a text that is in UTF-16: by its mark, or by the zero bytes of its ASCII.
fn utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = bytes[..bytes.len().min(512)].as_chunks::<2>().0;
    let mostly_ascii = |low: usize| {
        let ascii = units
            .iter()
            .filter(|unit| unit[1 - low] == 0 && unit[low].is_ascii() && is_textual(unit[low]));
        units.len() >= 2 && 4 * ascii.count() >= 3 * units.len()
    };
    match bytes {
        [0xff, 0xfe, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] => Some(UTF_16BE),
        _ if mostly_ascii(0) => Some(UTF_16LE),
        _ => mostly_ascii(1).then_some(UTF_16BE),
    }
}

/// Decodes UTF-8, UTF-16 or Windows-1252, and ends lines with LF or CRLF.
pub(in crate::format) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let text = match (utf16(bytes), std::str::from_utf8(bytes)) {
        (Some(encoding), _) => encoding.decode_without_bom_handling_and_without_replacement(bytes),
        (None, Ok(text)) => Some(Cow::Borrowed(text)),
        (None, Err(_)) => Some(
            WINDOWS_1252
                .decode_without_bom_handling(bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes))
                .0,
        ),
    };
    let text = text.ok_or_else(|| Error::input("the input is not valid UTF-16"))?;
    if all_bytes(text.as_bytes(), is_textual) {
        return Ok(text);
    }
    let at = text.bytes().position(|byte| !is_textual(byte)).unwrap_or(0);
    let message = format!(
        "the control character {:#04x} is not text; --from raw reads packed bits",
        text.as_bytes()[at]
    );
    Err(Error::input(message).at(&text, at))
}

/// Whether bytes that are no text are far from being one, rather than a text with a stray code.
pub(in crate::format) fn is_binary(bytes: &[u8]) -> bool {
    let start = &bytes[..bytes.len().min(4096)];
    4 * start.iter().filter(|&&byte| !is_textual(byte) || !byte.is_ascii()).count() > start.len()
}

/// What is inside a Markdown fence around the whole text.
fn unfenced(text: &str) -> Option<&str> {
    let opened = text.trim_start().strip_prefix("```")?;
    let inner = opened[opened.find(['\n', '\r'])?..].trim_end().strip_suffix("```")?;
    (!inner.contains("```")).then_some(inner)
}

/// Drops a byte-order mark and a Markdown fence, and mends the line ends of classic Mac OS.
pub(in crate::format) fn tidy(text: &str) -> Cow<'_, str> {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(END_OF_FILE as char);
    if let Some(inner) = unfenced(text) {
        // A comment stands for the fence, since an empty first line may mean something.
        return format!("#{}", tidy(inner)).into();
    }
    let lone_return = memchr::memchr_iter(b'\r', text.as_bytes())
        .any(|at| text.as_bytes().get(at + 1) != Some(&b'\n'));
    if lone_return { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text.into() }
}

//! Decoding a text, and finding its lines and places.

mod decode;

pub(super) use decode::{decode, is_binary, tidy};

/// Whether `test` holds for all bytes, in a shape that vectorises.
#[inline]
pub(super) fn all_bytes(bytes: &[u8], test: impl Fn(u8) -> bool) -> bool {
    bytes.chunks(1024).all(|chunk| chunk.iter().fold(true, |all, &byte| all & test(byte)))
}

/// The offset in `text` of the end of `line`, which is a slice of it.
pub(super) fn end_of(text: &str, line: &str) -> usize {
    line.as_ptr() as usize - text.as_ptr() as usize + line.len()
}

/// The lines with their carriage returns, if any. One line can be the whole input, and detection
/// looks at it many times, so this uses a vectorised search.
pub(super) fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    let ends = memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]);
    ends.scan(0, move |start, end| Some(&text[std::mem::replace(start, end + 1)..end]))
}

/// The lines that are not blank, trimmed, without their `#` comments.
pub(super) fn data_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    let code = lines(text)
        .map(|line| line[..memchr::memchr(b'#', line.as_bytes()).unwrap_or(line.len())].trim());
    code.filter(|line| !line.is_empty())
}

/// The rest of a line `# key …` among the comments at the top of a text. LaTeX's `%` and C's `//`
/// do as well.
pub(super) fn directive<'a>(text: &'a str, key: &str) -> Option<&'a str> {
    let mut rest = text.trim_start();
    while let Some(comment) = ["#", "%", "//"].iter().find_map(|mark| rest.strip_prefix(mark)) {
        let (line, after) = comment.split_once('\n').unwrap_or((comment, ""));
        if let Some(value) = line
            .trim_start()
            .strip_prefix(key)
            .filter(|value| !value.starts_with(char::is_alphanumeric))
        {
            return Some(value.trim_start_matches(':').trim());
        }
        rest = after.trim_start();
    }
    None
}

//! One JSON object a line, with a long last string streamed.

use crate::failure::Outcome;
use crate::output::Out;
use serde_json::Value;
use std::io::{self, Write};

pub fn line(out: &mut Out, object: &Value) -> Outcome {
    Ok(writeln!(out, "{object}")?)
}

/// Writes `object`, which is not empty, with one more key whose text `produce` writes. The text's
/// `#` header lines and its last line end are left out.
pub fn line_with_text(
    out: &mut Out,
    object: &Value,
    key: &str,
    produce: impl FnOnce(&mut Out) -> Outcome,
) -> Outcome {
    let head = object.to_string();
    write!(out, "{},{}:\"", &head[..head.len() - 1], Value::from(key))?;
    produce(&mut Escaper { out, place: Place::Start })?;
    Ok(writeln!(out, "\"}}")?)
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Start,
    Header,
    Line,
    AfterLine,
}

struct Escaper<'a, 'b> {
    out: &'a mut Out<'b>,
    place: Place,
}

impl Write for Escaper<'_, '_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut escaped = Vec::with_capacity(bytes.len());
        for &byte in bytes {
            if self.place == Place::AfterLine {
                escaped.extend(b"\\n");
            }
            self.place = match (self.place, byte) {
                (Place::Header, b'\n') => Place::Start,
                (Place::Start, b'#') | (Place::Header, _) => Place::Header,
                (_, b'\n') => Place::AfterLine,
                _ => Place::Line,
            };
            match byte {
                _ if self.place != Place::Line => {}
                b'"' | b'\\' => escaped.extend([b'\\', byte]),
                ..0x20 => write!(escaped, "\\u{byte:04x}")?,
                _ => escaped.push(byte),
            }
        }
        self.out.write_all(&escaped)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

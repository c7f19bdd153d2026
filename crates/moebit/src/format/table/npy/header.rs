//! The header of a `.npy` file, and the numbers that it describes.

use crate::error::{Error, Result};

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";

/// A `dtype`.
#[derive(Clone, Copy)]
pub(super) struct Number {
    /// `b`, `i`, `u` or `f`.
    pub(super) kind: char,
    pub(super) size: usize,
    is_big_endian: bool,
}

impl Number {
    fn parse(description: &str) -> Result<Self> {
        let code = description.trim_start_matches(['<', '>', '|', '=']);
        let mut chars = code.chars();
        match (chars.next(), chars.as_str().parse()) {
            (Some(kind @ 'b'), Ok(size @ 1))
            | (Some(kind @ ('i' | 'u')), Ok(size @ (1 | 2 | 4 | 8)))
            | (Some(kind @ 'f'), Ok(size @ (2 | 4 | 8))) => {
                Ok(Self { kind, size, is_big_endian: description.starts_with('>') })
            }
            (Some('O'), _) => Err(Error::input(
                "an array of Python objects is a pickle, which is never read: save it with \
                 astype(int)",
            )),
            _ => Err(Error::input(format!(
                "the dtype {:?} is no bool, integer or float of up to 64 bits: save the array \
                 with astype(int)",
                description.chars().take(20).collect::<String>()
            ))),
        }
    }

    /// The value of `size` bytes. It is exact for all that an entry may be.
    pub(super) fn value(self, bytes: &[u8]) -> f64 {
        let shift_in = |word: u64, &byte: &u8| word << 8 | u64::from(byte);
        let word = if self.is_big_endian {
            bytes.iter().fold(0, shift_in)
        } else {
            bytes.iter().rev().fold(0, shift_in)
        };
        let spare = 64 - 8 * self.size;
        match (self.kind, self.size) {
            ('b', _) => f64::from(word != 0),
            ('u', _) => word as f64,
            ('i', _) => ((word << spare) as i64 >> spare) as f64,
            (_, 2) => half(word as u16),
            (_, 4) => f32::from_bits(word as u32).into(),
            _ => f64::from_bits(word),
        }
    }
}

/// The value of an IEEE 754 number of 16 bits.
fn half(bits: u16) -> f64 {
    let (exponent, fraction) = (i32::from(bits >> 10 & 31), f64::from(bits & 1023) / 1024.0);
    let magnitude = match exponent {
        0 => fraction * 2f64.powi(-14),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        _ => (1.0 + fraction) * 2f64.powi(exponent - 15),
    };
    if bits >> 15 == 1 { -magnitude } else { magnitude }
}

pub(super) struct Header {
    pub(super) number: Number,
    pub(super) is_fortran: bool,
    pub(super) shape: Vec<usize>,
}

fn damaged(what: &str) -> Error {
    Error::input(format!("the .npy header {what}"))
}

impl Header {
    /// The header of a file, and the bytes after it.
    pub(super) fn read(file: &[u8]) -> Result<(Self, &[u8])> {
        let rest = file.strip_prefix(MAGIC).ok_or_else(|| damaged("is missing"))?;
        let (length, rest) = match *rest {
            [1, _, a, b, ref rest @ ..] => (u32::from_le_bytes([a, b, 0, 0]), rest),
            [2 | 3, _, a, b, c, d, ref rest @ ..] => (u32::from_le_bytes([a, b, c, d]), rest),
            [0 | 4.., ..] => return Err(damaged("has a version other than 1, 2 or 3")),
            _ => return Err(damaged("is cut off")),
        };
        let (text, data) =
            rest.split_at_checked(length as usize).ok_or_else(|| damaged("is cut off"))?;
        let text = String::from_utf8_lossy(text);
        let field = |key: &str| {
            let value = text.split_once(key).and_then(|(_, rest)| rest.split_once(':'));
            let value = value.map(|(_, value)| value.trim_start());
            value.ok_or_else(|| damaged(&format!("has no `{key}`")))
        };
        let description = field("descr")?.strip_prefix(['\'', '"']);
        let description = description.and_then(|rest| rest.split(['\'', '"']).next());
        let number = Number::parse(description.unwrap_or("record"))?;
        let is_fortran = match field("fortran_order")? {
            order if order.starts_with("True") => true,
            order if order.starts_with("False") => false,
            _ => return Err(damaged("has an order that is neither True nor False")),
        };
        let shape = shape(field("shape")?).ok_or_else(|| damaged("has no list of sizes"))?;
        Ok((Self { number, is_fortran, shape }, data))
    }
}

/// A Python tuple of sizes, which Python 2 wrote with an `L` after each.
fn shape(text: &str) -> Option<Vec<usize>> {
    let (sizes, _) = text.strip_prefix('(')?.split_once(')')?;
    let sizes = sizes.split(',').map(str::trim).filter(|size| !size.is_empty());
    sizes.map(|size| size.trim_end_matches('L').parse().ok()).collect()
}

/// The header of version 1 for an array of bytes, padded so that the data are aligned.
pub(super) fn of_bytes(shape: &str) -> Vec<u8> {
    const ALIGNMENT: usize = 64;
    let text = format!("{{'descr': '|u1', 'fortran_order': False, 'shape': {shape}, }}");
    let before = MAGIC.len() + 4;
    let width = (before + text.len() + 1).next_multiple_of(ALIGNMENT) - before - 1;
    let text = format!("{text:width$}\n");
    [MAGIC, &[1, 0], &(text.len() as u16).to_le_bytes(), text.as_bytes()].concat()
}

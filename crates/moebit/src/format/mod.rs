//! Reading and writing functions as text and files.
//!
//! ```
//! use moebit::format::{self, Format, ReadOptions};
//!
//! let context = moebit::Context::new();
//! let input = format::read_text("x1 + x2*x3", &ReadOptions::default(), &context)?;
//! let mut text = Vec::new();
//! format::write(&mut text, Format::Bits, &input.variables, input.functions, &context)?;
//! assert_eq!(text, b"01010110\n");
//! # Ok::<(), moebit::Error>(())
//! ```

mod bits;
mod decode;
mod detect;
mod expression;
mod hex;
mod input;
mod lexer;
mod list;
mod poly;
mod print;
mod raw;
mod read;
mod superpoly;
mod symbols;
mod write;

pub use input::{Caret, Input, ReadOptions};
pub use read::{read_file, read_stream, read_text};
pub use write::write;

use crate::named::named_enum;
use std::path::Path;

named_enum! {
    /// A way to write functions down. `docs/formats.md` shows each.
    pub enum Format as "format" {
        /// Polynomials or formulas, one a line.
        Poly = "poly",
        /// One vector of `0` and `1`, entry 0 first. Several are written one a line.
        Bits = "bits",
        /// Several vectors of `0` and `1`, one a line.
        BitRows = "bit-rows",
        /// The number whose bit k is entry k, most significant digit first.
        Hex = "hex",
        /// Several hexadecimal numbers, one a line.
        HexRows = "hex-rows",
        /// Bytes with no header: entry k is bit k mod 8 of byte k div 8.
        Raw = "raw",
        /// Values with spaces or commas between: bits, signs, or the entries of an S-box.
        List = "list",
        /// One polynomial, with the indices of one monomial on each line. Read only.
        Superpoly = "superpoly",
        /// One polynomial, with one product of sums on each line. Read only.
        SuperpolyFactored = "superpoly-factored",
    }
}

impl Format {
    /// The format that a file's extension stands for, if it stands for one.
    pub fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "anf" | "poly" => Some(Self::Poly),
            "bits" => Some(Self::Bits),
            "hex" => Some(Self::Hex),
            "bin" | "raw" => Some(Self::Raw),
            _ => None,
        }
    }

    /// Whether the format lists all 2^n entries, rather than terms.
    pub fn is_vector(self) -> bool {
        matches!(
            self,
            Self::Bits | Self::BitRows | Self::Hex | Self::HexRows | Self::Raw | Self::List
        )
    }
}

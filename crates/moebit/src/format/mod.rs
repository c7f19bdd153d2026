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
mod csv;
mod decode;
mod detect;
mod dimacs;
mod expression;
mod hex;
mod input;
mod lexer;
mod list;
mod mq;
mod notation;
mod pla;
mod poly;
mod print;
mod projection;
mod raw;
mod read;
mod superpoly;
mod symbols;
mod systems;
mod write;

use crate::runtime::named_enum;
pub use input::{Caret, DontCare, Input, ReadOptions};
pub use read::{read_file, read_stream, read_text};
use std::path::Path;
pub use write::write;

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
        /// The IWLS contest's tables: one output a line, last entry first.
        Truth = "truth",
        /// A truth table as rows of inputs and outputs.
        Csv = "csv",
        /// Espresso's PLA, of any type. It is written as an ESOP.
        Pla = "pla",
        /// DIMACS CNF with XOR lines: one function, true on the models. Read only.
        Cnf = "cnf",
        /// Bosphorus's polynomials, with `c` comments.
        Bosphorus = "bosphorus",
        /// libfes-lite's polynomials, under a line of names. Read only.
        Libfes = "libfes",
        /// The same with names such as `x[1]`, as anf_to_2xnf has them. Read only.
        Bracketed = "bracketed",
        /// SageMath's printing.
        Sage = "sage",
        /// WDSat's ANF. Read only.
        Wdsat = "wdsat",
        /// The VBF library's polynomials. Read only.
        Vbf = "vbf",
        /// The Fukuoka MQ challenge. Read only.
        Mq = "mq",
        /// LaTeX mathematics.
        Latex = "latex",
        /// A C expression.
        C = "c",
        /// A Python expression.
        Python = "python",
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
            "truth" => Some(Self::Truth),
            "csv" => Some(Self::Csv),
            "pla" | "esop" => Some(Self::Pla),
            "pol" => Some(Self::Vbf),
            "tex" => Some(Self::Latex),
            "c" | "h" => Some(Self::C),
            "py" => Some(Self::Python),
            _ => None,
        }
    }

    /// Whether the format lists all 2^n entries, rather than terms.
    pub fn is_vector(self) -> bool {
        self.holds_coefficients() || matches!(self, Self::Truth | Self::Csv)
    }

    /// Whether its entries may be those of an ANF vector, as well as those of a truth table.
    fn holds_coefficients(self) -> bool {
        matches!(
            self,
            Self::Bits | Self::BitRows | Self::Hex | Self::HexRows | Self::Raw | Self::List
        )
    }
}

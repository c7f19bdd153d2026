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

mod circuit;
mod detect;
mod entry;
mod formula;
mod input;
mod program;
mod read;
mod sbox;
mod settings;
mod syntax;
mod system;
mod table;
mod terms;
mod text;
mod write;

use crate::runtime::named_enum;
pub use circuit::esop::write_esop;
use entry::{Entry, Holds};
pub use input::{Caret, DontCare, Input, Plus, Radix, ReadOptions};
pub use read::{read_file, read_stream, read_text};
pub use settings::parse_settings;
use std::path::Path;
pub use table::raw::packed_notes;
pub use write::{write, write_system};

macro_rules! formats {
    ($($(#[$doc:meta])* $variant:ident = $name:literal, $turn:literal, $entry:path;)*) => {
        named_enum! {
            /// A way to write functions down. `docs/formats.md` shows each.
            pub enum Format as "format" {
                $($(#[$doc])* $variant = $name,)*
            }
        }

        impl Format {
            fn entry(self) -> Entry {
                match self {
                    $(Self::$variant => $entry,)*
                }
            }

            fn turn(self) -> u8 {
                match self {
                    $(Self::$variant => $turn,)*
                }
            }
        }
    };
}

// Each format's name, its turn in detection, and its entry. Those with a mark of their own go before
// 20, and the likelier of two that may both fit goes first. New formats go at the end of the table.
formats! {
    /// Polynomials or formulas, one a line.
    Poly = "poly", 99, formula::poly::POLY;
    /// One vector of `0` and `1`, entry 0 first. Several are written one a line.
    Bits = "bits", 41, table::bits::BITS;
    /// Several vectors of `0` and `1`, one a line.
    BitRows = "bit-rows", 0, table::bits::BIT_ROWS;
    /// The number whose bit k is entry k, most significant digit first.
    Hex = "hex", 70, table::hex::HEX;
    /// Several hexadecimal numbers, one a line.
    HexRows = "hex-rows", 0, table::hex::HEX_ROWS;
    /// Bytes with no header: entry k is bit k mod 8 of byte k div 8.
    Raw = "raw", 9, table::raw::RAW;
    /// Values with spaces or commas between: bits, signs, or the entries of an S-box.
    List = "list", 60, table::list::LIST;
    /// One polynomial, with the indices of one monomial on each line. Read only.
    Superpoly = "superpoly", 50, formula::superpoly::INDICES;
    /// One polynomial, with one product of sums on each line. Read only.
    SuperpolyFactored = "superpoly-factored", 50, formula::superpoly::FACTORED;
    /// The IWLS contest's tables: one output a line, last entry first.
    Truth = "truth", 40, table::truth::TRUTH;
    /// A truth table as rows of inputs and outputs.
    Csv = "csv", 30, table::csv::CSV;
    /// Espresso's PLA, of any type. It is written as an ESOP.
    Pla = "pla", 12, circuit::pla::PLA;
    /// DIMACS CNF with XOR lines: one function, true on the models. It is written with none.
    Cnf = "cnf", 11, system::cnf::CNF;
    /// Bosphorus's polynomials, with `c` comments.
    Bosphorus = "bosphorus", 20, system::bosphorus::BOSPHORUS;
    /// libfes-lite's polynomials, under a line of names. Read only.
    Libfes = "libfes", 81, system::libfes::LIBFES;
    /// The same with names such as `x[1]`, as anf_to_2xnf has them. Read only.
    Bracketed = "bracketed", 80, system::libfes::BRACKETED;
    /// SageMath's printing.
    Sage = "sage", 12, system::sage::SAGE;
    /// WDSat's ANF. Read only.
    Wdsat = "wdsat", 10, system::wdsat::WDSAT;
    /// The VBF library's polynomials. Read only.
    Vbf = "vbf", 90, system::vbf::VBF;
    /// The Fukuoka MQ challenge. Read only.
    Mq = "mq", 11, system::mq::MQ;
    /// LaTeX mathematics.
    Latex = "latex", 0, formula::latex::LATEX;
    /// A C expression.
    C = "c", 0, formula::code::C;
    /// A Python expression.
    Python = "python", 0, formula::code::PYTHON;
    /// The numbers of minterms or maxterms, `F(A,B,C) = Σm(1,3,6)`. Read only.
    Minterms = "minterms", 15, table::minterms::MINTERMS;
    /// A value vector under its variables' names, `f(a,b) = (0,1,1,0)`. Read only.
    Vector = "vector", 25, table::vector::VECTOR;
    /// NumPy's array file: one table, one table a row, or the entries of an S-box.
    Npy = "npy", 8, table::npy::NPY;
    /// A PLA of disjoint cubes, which is right both as a sum of products and as an ESOP.
    PlaDisjoint = "pla-disjoint", 0, circuit::pla::DISJOINT;
    /// An S-box with each x: a dictionary, two rows, two columns, or a grid with heads. Read only.
    Lookup = "lookup", 25, sbox::lookup::LOOKUP;
    /// An S-box's entries in binary. Read only.
    BitEntries = "bit-entries", 26, sbox::bit_entries::BIT_ENTRIES;
    /// An S-box as a polynomial over GF(2^n). Read only.
    Field = "field", 24, sbox::field::FIELD;
    /// One byte for each entry. Read only.
    Bytes = "bytes", 8, sbox::bytes::BYTES;
    /// AIGER's and-inverter graphs. Both kinds are read, and the binary one is written.
    Aiger = "aiger", 7, circuit::aiger::AIGER;
    /// AIGER in ASCII.
    Aag = "aag", 7, circuit::aiger::ASCII;
    /// BLIF: one flat model of covers.
    Blif = "blif", 7, circuit::blif::BLIF;
    /// Structural Verilog.
    Verilog = "verilog", 7, circuit::verilog::VERILOG;
    /// ISCAS bench, with ABC's look-up tables. Read only.
    Bench = "bench", 7, circuit::bench::BENCH;
    /// ABC's equations. Read only.
    Eqn = "eqn", 7, circuit::eqn::EQN;
    /// Bristol Fashion, and the older Bristol format. Read only.
    Bristol = "bristol", 7, circuit::bristol::BRISTOL;
    /// NIST's straight-line programs. Read only.
    Slp = "slp", 7, circuit::slp::SLP;
    /// DIMACS CNF, written with XOR lines as CryptoMiniSat reads them.
    CnfXor = "cnf-xor", 0, system::cnf::CNF_XOR;
    /// OpenQASM 3, with one controlled NOT for each term. Written only.
    Qasm = "qasm", 0, circuit::esop::QASM;
}

impl Format {
    /// The format that a file's extension stands for, if it stands for one.
    pub fn of_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?.to_str()?.to_ascii_lowercase();
        Self::ALL.iter().copied().find(|format| format.entry().extensions.contains(&&*extension))
    }

    /// Whether the format is bytes, rather than text.
    pub fn is_binary(self) -> bool {
        matches!(self.entry().reader, entry::Reader::Binary { .. })
    }

    /// Whether the format lists all 2^n entries, rather than terms.
    pub fn is_vector(self) -> bool {
        self.entry().holds != Holds::Terms
    }
}

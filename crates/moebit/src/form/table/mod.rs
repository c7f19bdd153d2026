//! The two vectors of 2^n bits: the truth table and the ANF vector.

mod anf;
mod bits;
mod decompose;
mod raw_file;
mod size;
mod subcube;
mod term_order;
mod truth_table;
mod words;

pub use anf::Anf;
pub(crate) use anf::{OF_DEGREE, degree_in_word, highest_degree};
pub(crate) use bits::{Bits, ones, transform_levels};
pub use decompose::Decomposition;
pub use raw_file::RawFile;
pub use size::MAX_TABLE_VARIABLES;
pub(crate) use size::{used_bits, variables_of_length, words_for, wrong_length};
pub(crate) use subcube::{each_run, pattern, subsets};
pub use truth_table::TruthTable;
pub(crate) use words::{CHUNK_WORDS, Words};

//! The forms of a Boolean function: data and ring operations only.

mod anf;
mod bits;
mod cube;
mod decompose;
mod formula;
mod formula_restrict;
mod formula_table;
mod formula_terms;
mod mask;
mod monomial;
pub(crate) mod name;
mod polynomial;
mod product;
mod projection;
mod substitute;
mod substitute_affine;
mod table;
mod term_order;
mod term_sort;
mod terms;
mod terms_builder;
mod variables;
mod words;

pub use anf::Anf;
pub use decompose::Decomposition;
pub use formula::Formula;
pub use monomial::Monomial;
pub use polynomial::Polynomial;
pub use table::TruthTable;
pub use variables::Variables;

pub(crate) use anf::{OF_DEGREE, degree_in_word, highest_degree};
pub(crate) use bits::{Bits, ones, variables_of_length};
pub(crate) use cube::{each_run, pattern, subsets};
pub(crate) use formula::{Gate, Literal, Program};
pub(crate) use mask::{Mask, toggle, with_mask};
pub(crate) use monomial::Factors;
pub(crate) use polynomial::check_index;
pub(crate) use projection::Projection;
pub(crate) use substitute_affine::{Solution, affordable_length, substitute_affine};
pub(crate) use terms::Terms;
pub(crate) use terms_builder::TermsBuilder;
pub(crate) use variables::{MAX_VARIABLES, one_family};
pub(crate) use words::{CHUNK_WORDS, Words};

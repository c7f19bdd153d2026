//! The forms of a Boolean function: data and ring operations only.

mod anf;
mod bits;
mod cube;
mod formula;
mod formula_table;
mod formula_terms;
mod monomial;
pub(crate) mod name;
mod polynomial;
mod product;
mod projection;
mod table;
mod term_order;
mod terms;
mod variables;

pub use anf::Anf;
pub use formula::Formula;
pub use monomial::Monomial;
pub use polynomial::Polynomial;
pub use table::TruthTable;
pub use variables::Variables;

pub(crate) use bits::{Bits, ones};
pub(crate) use formula::{Gate, Literal, Program};
pub(crate) use monomial::Factors;
pub(crate) use terms::{Terms, TermsBuilder};
pub(crate) use variables::{MAX_VARIABLES, one_family};

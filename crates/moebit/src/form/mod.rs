//! The forms of a Boolean function: data and ring operations only.

mod circuit;
mod function;
mod polynomial;
mod restrict;
mod stored;
mod table;
mod variables;

pub(crate) use circuit::{
    Builder, Circuit, Keyed, Literal, MAX_SWEEP_VARIABLES, Node, Rows, Sweep,
};
pub use circuit::{CircuitBuilder, Formula, Wire};
pub use function::Function;
pub(crate) use function::Goal;
pub(crate) use polynomial::{
    Factors, Mask, PAIRS_OF_A_STAGE, Projection, Ring, Solution, Terms, TermsBuilder,
    affordable_length, product, substitute_affine, toggle, with_mask,
};
pub use polynomial::{Monomial, Polynomial};
pub use table::{Anf, Decomposition, MAX_TABLE_VARIABLES, RawFile, TruthTable};
pub(crate) use table::{
    Bits, CHUNK_WORDS, OF_DEGREE, Words, degree_in_word, each_run, highest_degree, ones, pattern,
    subsets, transform_levels, used_bits, variables_of_length, words_for, wrong_length,
};
pub use variables::Variables;
pub(crate) use variables::{MAX_VARIABLES, check_index, name, one_family};

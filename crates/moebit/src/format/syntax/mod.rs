//! The text of polynomials and formulas, which many formats share.

mod calls;
mod caret;
mod doubts;
mod equations;
mod expression;
mod heading;
mod layout;
mod lexer;
mod scripts;
mod spelling;
mod statements;
mod symbols;
mod unicode;
mod words;

pub(super) use expression::Parser;
pub(super) use heading::{Heading, arrange};
pub(super) use lexer::Lexer;
pub(super) use statements::{Dialect, PLAIN, read, skip_to_statement};
pub(super) use symbols::{Symbols, Unused};

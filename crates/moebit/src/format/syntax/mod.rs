//! The text of polynomials and formulas, which many formats share.

mod expression;
mod lexer;
mod statements;
mod symbols;

pub(super) use expression::Parser;
pub(super) use lexer::Lexer;
pub(super) use statements::{Dialect, PLAIN, read, skip_to_statement};
pub(super) use symbols::Symbols;

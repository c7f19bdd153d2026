//! The algebraic degree of a function in any form.

mod table;

use crate::error::Result;
use crate::form::{Function, RawFile, TruthTable};
use crate::runtime::{Context, Explanation};
use table::of_table;

impl TruthTable {
    /// The algebraic degree, or `None` for the zero function. For nearly all functions this is one
    /// read-only pass; the rest need scratch memory of at most an eighth of the table.
    pub fn degree(&self) -> Option<usize> {
        of_table(&self.0, &Context::new()).expect("out of memory").0
    }
}

impl Function {
    /// The algebraic degree, or `None` for the zero function, and how it was found.
    ///
    /// # Errors
    /// If a formula is too large both to evaluate and to multiply out, or the work is cancelled.
    pub fn degree(&self, context: &Context) -> Result<(Option<usize>, Explanation)> {
        match self {
            Self::Table(table) => of_table(&table.0, context),
            Self::Anf(anf) => Ok((
                anf.degree(),
                Explanation::new("terms", anf.words().len() as u64, "words read"),
            )),
            Self::Polynomial(polynomial) => Ok((
                polynomial.degree(),
                Explanation::new("terms", polynomial.terms.len() as u64, "terms read"),
            )),
            Self::Formula(_) => self.clone().resolve(context)?.degree(context),
        }
    }
}

impl RawFile {
    /// The algebraic degree: one pass for nearly all functions. One of lower degree takes a second,
    /// and at worst 1.5^k more if the budget is 2^−k of the table.
    ///
    /// # Errors
    /// If reading fails or the work is cancelled.
    pub fn degree(&self, context: &Context) -> Result<(Option<usize>, Explanation)> {
        of_table(self, context)
    }
}

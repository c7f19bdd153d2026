//! A function in whichever form it came, and the ways between the forms.

use super::{Anf, Bits, Formula, Polynomial, Program, TruthTable};
use crate::error::{ErrorKind, Result};
use crate::runtime::Context;
use crate::runtime::price::Nanos;

/// A Boolean function in any form.
///
/// ```
/// use moebit::{Context, Function, Polynomial};
///
/// let f: Polynomial = "x1 + x1*x2".parse()?;
/// let table = Function::from(f).into_table(&Context::new())?;
/// assert_eq!(table.words(), [0b0010]);
/// # Ok::<(), moebit::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Function {
    /// Its values.
    Table(TruthTable),
    /// Its coefficients.
    Anf(Anf),
    /// Its terms.
    Polynomial(Polynomial),
    /// An expression that is not multiplied out.
    Formula(Formula),
}

/// Forming and sorting it.
const PER_TERM: Nanos = 20.0;

impl Function {
    /// The number of variables.
    pub fn variable_count(&self) -> usize {
        match self {
            Self::Table(table) => table.variable_count(),
            Self::Anf(anf) => anf.variable_count(),
            Self::Polynomial(polynomial) => polynomial.variables().len(),
            Self::Formula(formula) => formula.variables.len(),
        }
    }

    /// The value at a point.
    ///
    /// # Panics
    /// If `point` does not have one value for each variable.
    pub fn evaluate(&self, point: &[bool]) -> bool {
        assert_eq!(point.len(), self.variable_count(), "one value for each variable");
        let index = || point.iter().rev().fold(0, |index, &bit| index << 1 | u64::from(bit));
        match self {
            Self::Table(table) => table.evaluate(index()),
            Self::Anf(anf) => anf.evaluate(index()),
            Self::Polynomial(polynomial) => polynomial.evaluate(point),
            Self::Formula(formula) => {
                formula.program.evaluate(|variable| u64::from(point[variable]), &mut Vec::new()) & 1
                    == 1
            }
        }
    }

    /// The ANF vector.
    ///
    /// # Errors
    /// If it is past the limit on tables or the memory budget, or the work is cancelled.
    pub fn into_anf(self, context: &Context) -> Result<Anf> {
        Bits::reserve(self.variable_count(), 1, context)?;
        match self {
            Self::Table(table) => table.0.transformed(context).map(Anf),
            Self::Anf(anf) => Ok(anf),
            Self::Polynomial(polynomial) => polynomial.to_anf(context),
            Self::Formula(_) => self.resolve(context)?.into_anf(context),
        }
    }

    /// The polynomial. That of a vector is in `x0`, `x1`, ….
    ///
    /// # Errors
    /// If it is past the memory budget or the limit on multiplying out, or the work is cancelled.
    pub fn into_polynomial(self, context: &Context) -> Result<Polynomial> {
        match self {
            Self::Polynomial(polynomial) => Ok(polynomial),
            Self::Formula(ref formula) => {
                let variables = formula.variables.clone();
                self.resolve(context)?.into_polynomial(context)?.rename(variables)
            }
            vector => vector.into_anf(context)?.to_polynomial(context),
        }
    }

    pub(crate) fn to_program(&self, context: &Context) -> Result<Program> {
        match self {
            Self::Formula(formula) => Ok(formula.program.clone()),
            other => Ok(Program::of_terms(&other.clone().into_polynomial(context)?.terms)),
        }
    }

    /// The ANF vector or the polynomial, whichever is nearer.
    pub(crate) fn into_coefficients(self, context: &Context) -> Result<Self> {
        match self.resolve(context)? {
            table @ Self::Table(_) => table.into_anf(context).map(Self::Anf),
            other => Ok(other),
        }
    }

    /// Turns a formula into a polynomial or a table, whichever is cheaper.
    pub(crate) fn resolve(self, context: &Context) -> Result<Self> {
        let Self::Formula(Formula { variables, program }) = self else {
            return Ok(self);
        };
        let count = variables.len();
        let table_fits = Bits::reserve(count, 1, context).is_ok();
        if !table_fits || PER_TERM * program.expansion_bound() < program.table_cost(count) {
            match program.expand(count, context) {
                Err(refusal) if refusal.kind() == ErrorKind::Limit && table_fits => {}
                outcome => return Ok(Polynomial::new(variables, outcome?).into()),
            }
        }
        Ok(TruthTable(program.table(count, context)?).into())
    }
}

/// f + 1, in the same form.
impl std::ops::Not for Function {
    type Output = Self;

    fn not(mut self) -> Self {
        match &mut self {
            Self::Table(table) => table.0.invert(),
            Self::Anf(anf) => anf.0.flip(0),
            Self::Polynomial(polynomial) => {
                polynomial.terms = polynomial.terms.plus_one(polynomial.variables().len())
            }
            Self::Formula(formula) => formula.program.not(),
        }
        self
    }
}

impl From<TruthTable> for Function {
    fn from(table: TruthTable) -> Self {
        Self::Table(table)
    }
}

impl From<Anf> for Function {
    fn from(anf: Anf) -> Self {
        Self::Anf(anf)
    }
}

impl From<Polynomial> for Function {
    fn from(polynomial: Polynomial) -> Self {
        Self::Polynomial(polynomial)
    }
}

//! A function in whichever form it came, and the ways between the forms.

use super::{Anf, Bits, Circuit, Formula, Polynomial, Sweep, TruthTable};
use crate::error::{Error, ErrorKind, Result};
use crate::runtime::Context;
use crate::runtime::price::Nanos;
use crate::runtime::units::pow2;
use std::sync::Arc;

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
    /// An output of a circuit.
    Formula(Formula),
}

/// Forming and sorting it.
const PER_TERM: Nanos = 20.0;
/// Allocating an entry of a table, transforming it and looking for terms in it.
const PER_ENTRY: Nanos = 0.2;
/// The size of a polynomial cannot be predicted, so multiplying out is tried for a share of the
/// price that it may save, where that comes to a time in this range.
const TRIED_FOR_TERMS: f64 = 0.25;
const TRIED_FOR_VECTOR: f64 = 0.05;
const SHORTEST_TRY: Nanos = 5e6;
const LONGEST_TRY: Nanos = 2e9;

/// Whether the caller can do without the result.
#[derive(Clone, Copy)]
enum Need {
    Required,
    Optional,
}

/// What a formula is to become in the end.
#[derive(Clone, Copy)]
pub(crate) enum Goal {
    Terms,
    Vector,
}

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
                formula.alone().evaluate(|variable| [u64::from(point[variable])])[0][0] & 1 == 1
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
            Self::Formula(_) => self.resolve(Goal::Vector, context)?.into_anf(context),
        }
    }

    /// The polynomial. That of a vector is in `x0`, `x1`, ….
    ///
    /// # Errors
    /// If it is past the memory budget or the time limit, or the work is cancelled.
    pub fn into_polynomial(self, context: &Context) -> Result<Polynomial> {
        match self {
            Self::Polynomial(polynomial) => Ok(polynomial),
            Self::Formula(ref formula) => {
                let variables = formula.variables.clone();
                self.resolve(Goal::Terms, context)?.into_polynomial(context)?.rename(variables)
            }
            vector => vector.into_anf(context)?.to_polynomial(context),
        }
    }

    pub(crate) fn as_formula(&self) -> Option<&Formula> {
        if let Self::Formula(formula) = self { Some(formula) } else { None }
    }

    /// Whether both are outputs of one circuit.
    pub(crate) fn shares_circuit(&self, other: &Self) -> bool {
        let both = self.as_formula().zip(other.as_formula());
        both.is_some_and(|(a, b)| Arc::ptr_eq(&a.circuit, &b.circuit))
    }

    /// The ANF vector or the polynomial, whichever is nearer.
    pub(crate) fn into_coefficients(self, context: &Context) -> Result<Self> {
        match self.resolve(Goal::Terms, context)? {
            table @ Self::Table(_) => table.into_anf(context).map(Self::Anf),
            other => Ok(other),
        }
    }

    /// Turns the formulas that are outputs of one circuit into tables or polynomials, whichever is
    /// cheaper, in one pass over their gates. It saves time before taking their polynomials one by
    /// one. Any other function, and formulas that do not fit the limits together or take seconds to
    /// multiply out, come back as they were.
    ///
    /// # Errors
    /// If the work is cancelled.
    pub fn convert_together(functions: Vec<Self>, context: &Context) -> Result<Vec<Self>> {
        Self::together(functions, Goal::Terms, context)
    }

    /// [`Self::convert_together`] before taking tables or ANF vectors, where multiplying out seldom
    /// pays.
    ///
    /// # Errors
    /// If the work is cancelled.
    pub fn evaluate_together(functions: Vec<Self>, context: &Context) -> Result<Vec<Self>> {
        Self::together(functions, Goal::Vector, context)
    }

    fn together(functions: Vec<Self>, goal: Goal, context: &Context) -> Result<Vec<Self>> {
        let sizes: Vec<usize> = functions.chunk_by(Self::shares_circuit).map(<[_]>::len).collect();
        let (mut given, mut converted) = (functions.into_iter(), Vec::new());
        for size in sizes {
            let group: Vec<Self> = given.by_ref().take(size).collect();
            match (size > 1).then(|| Self::resolve_group(&group, goal, Need::Optional, context)) {
                Some(Ok(results)) => converted.extend(results),
                Some(Err(error)) if error.kind() != ErrorKind::Limit => return Err(error),
                _ => converted.extend(group),
            }
        }
        Ok(converted)
    }

    /// Turns a formula into a polynomial or a table, whichever is cheaper.
    pub(crate) fn resolve(self, goal: Goal, context: &Context) -> Result<Self> {
        match self {
            Self::Formula(_) => {
                Ok(Self::resolve_group(&[self], goal, Need::Required, context)?.remove(0))
            }
            other => Ok(other),
        }
    }

    fn resolve_group(
        formulas: &[Self],
        goal: Goal,
        need: Need,
        context: &Context,
    ) -> Result<Vec<Self>> {
        let variables = formulas[0].as_formula().expect("these are formulas").variables();
        let circuit = Circuit::of(formulas, context)?;
        let expanded = |context: &Context| {
            let polynomial = |terms| Polynomial::new(variables.clone(), terms).into();
            Ok(circuit.expand(context)?.into_iter().map(polynomial).collect())
        };
        if Bits::reserve(circuit.inputs, formulas.len(), context).is_err() {
            return match need {
                Need::Required => expanded(context),
                Need::Optional => expanded(&context.frugal().within(LONGEST_TRY)),
            };
        }
        let sweep = Sweep::for_tables(&circuit, context);
        let entries = formulas.len() as f64 * pow2(circuit.inputs);
        let allowance = LONGEST_TRY.min(match goal {
            Goal::Terms => TRIED_FOR_TERMS * (sweep.cost + PER_ENTRY * entries),
            Goal::Vector => TRIED_FOR_VECTOR * sweep.cost,
        });
        let attempt = if PER_TERM * circuit.expansion_bound() < sweep.cost {
            Some(context.clone())
        } else {
            (allowance >= SHORTEST_TRY).then(|| context.within(allowance))
        };
        if let Some(attempt) = attempt {
            match expanded(&attempt) {
                Err(refusal) if Error::kind(&refusal) == ErrorKind::Limit => {}
                outcome => return outcome,
            }
        }
        context.allow(sweep.cost, "evaluating this circuit", "")?;
        Ok(sweep.tables(context.share())?.into_iter().map(|bits| TruthTable(bits).into()).collect())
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
            Self::Formula(formula) => (formula.output, formula.name) = (!formula.output, None),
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

impl From<Formula> for Function {
    fn from(formula: Formula) -> Self {
        Self::Formula(formula)
    }
}

impl From<Polynomial> for Function {
    fn from(polynomial: Polynomial) -> Self {
        Self::Polynomial(polynomial)
    }
}

//! Fixing many variables at once, in any form.

use super::{
    Anf, Bits, Builder, Formula, Function, Literal, Polynomial, TruthTable, Variables, Wire,
    subsets,
};
use crate::error::{Error, Result};
use crate::runtime::Context;

/// The variables that index the entries within a word.
const IN_WORD: usize = 6;

impl Variables {
    /// Those that have no value, where `values` has an entry for each variable.
    #[must_use]
    pub fn left_by(&self, values: &[Option<bool>]) -> Self {
        let free = self.names().iter().zip(values).filter(|(_, value)| value.is_none());
        Self::new(free.map(|(name, _)| name)).expect("a part of a valid list")
    }
}

impl Function {
    /// The functions of the other variables that are left when those with a value are fixed. Each
    /// keeps its form, and the outputs of a circuit keep their names and still share their gates.
    ///
    /// ```
    /// use moebit::{Context, Function, Polynomial};
    ///
    /// let (f, context) = ("a*b + a*c + d".parse::<Polynomial>()?, Context::new());
    /// let values = [Some(true), None, None, Some(false)];
    /// let left = Function::restrict_together(&[f.into()], &values, &context)?.remove(0);
    /// assert_eq!(left.into_polynomial(&context)?.to_string(), "b + c");
    /// # Ok::<(), moebit::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `values` does not have one entry for each variable, a result is past the memory budget,
    /// or the work is cancelled.
    pub fn restrict_together(
        functions: &[Self],
        values: &[Option<bool>],
        context: &Context,
    ) -> Result<Vec<Self>> {
        let mut counts = functions.iter().map(Self::variable_count);
        if let Some(count) = counts.find(|&count| count != values.len()) {
            let given = values.len();
            return Err(Error::input(format!("{given} values were given for {count} variables")));
        }
        // Functions nearly always share their variables, and checking names is slow.
        let mut last: Option<(Variables, Variables)> = None;
        let mut left_of = |all: &Variables| {
            last.take_if(|(known, _)| known != all);
            last.get_or_insert_with(|| (all.clone(), all.left_by(values))).1.clone()
        };
        let mut results = Vec::with_capacity(functions.len());
        for group in functions.chunk_by(Self::shares_circuit) {
            context.check()?;
            match &group[0] {
                Self::Table(table) => results.push(of_table(table, values, context)?.into()),
                Self::Anf(anf) => results.push(of_anf(anf, values, context)?.into()),
                Self::Polynomial(polynomial) => {
                    let literals: Vec<Literal> =
                        fixed(values).map(|(index, value)| Literal::new(index, value)).collect();
                    let (_, terms) = polynomial.terms.restricted(values.len(), &literals);
                    results.push(Polynomial::new(left_of(polynomial.variables()), terms).into());
                }
                Self::Formula(first) => {
                    results.extend(of_outputs(group, values, &left_of(&first.variables), context)?)
                }
            }
        }
        Ok(results)
    }
}

fn fixed(values: &[Option<bool>]) -> impl DoubleEndedIterator<Item = (usize, bool)> {
    values.iter().enumerate().filter_map(|(index, value)| Some((index, (*value)?)))
}

/// Gathers the words that the high variables leave, and halves that for each low one.
fn of_table(table: &TruthTable, values: &[Option<bool>], context: &Context) -> Result<TruthTable> {
    let (low, high) = values.split_at(values.len().min(IN_WORD));
    let mask = |wanted| high.iter().rev().fold(0, |mask, &v| mask << 1 | u64::from(v == wanted));
    let (free, ones) = (mask(None), mask(Some(true)));
    let mut gathered = Bits::zeroed(low.len() + free.count_ones() as usize, context)?;
    for (word, offset) in gathered.words_mut().iter_mut().zip(subsets(free)) {
        *word = table.words()[(offset | ones) as usize];
    }
    fixed(low)
        .rev()
        .try_fold(TruthTable(gathered), |rest, (index, value)| rest.restrict(index, value, context))
}

fn of_anf(anf: &Anf, values: &[Option<bool>], context: &Context) -> Result<Anf> {
    Bits::reserve(values.len(), 1, context)?;
    let table = TruthTable(anf.0.clone().transformed(context)?);
    of_table(&table, values, context)?.0.transformed(context).map(Anf)
}

fn of_outputs(
    group: &[Function],
    values: &[Option<bool>],
    left: &Variables,
    context: &Context,
) -> Result<Vec<Function>> {
    let mut inputs = (0..).map(Wire::input);
    let wires: Vec<Wire> =
        values.iter().filter_map(|value| value.map(Wire::from).or_else(|| inputs.next())).collect();
    let mut builder = Builder::new(left.len());
    let outputs = builder.functions(group, |variable| wires[variable], context)?;
    let names = group.iter().filter_map(Function::as_formula).map(|formula| formula.name.clone());
    let formulas = Formula::of_circuit(left, builder.finish(outputs)).into_iter().zip(names);
    Ok(formulas.map(|(formula, name)| Formula { name, ..formula }.into()).collect())
}

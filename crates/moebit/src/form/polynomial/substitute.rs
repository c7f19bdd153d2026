//! Putting polynomials in the place of variables.

use super::product::{Ring, product};
use super::{Polynomial, TermsBuilder};
use crate::error::{Error, Result};
use crate::form::check_index;
use crate::runtime::Context;
use std::collections::BTreeMap;

impl Polynomial {
    /// Replaces variables, given by index, with polynomials, all at once. The result has the
    /// variables of all, the replaced ones included.
    ///
    /// ```
    /// let [f, g]: [moebit::Polynomial; 2] = ["a*b + a".parse()?, "b + c".parse()?];
    /// assert_eq!(f.substitute(&[(0, g)], &moebit::Context::new())?.to_string(), "b*c + c");
    /// # Ok::<(), moebit::Error>(())
    /// ```
    ///
    /// # Errors
    /// If an index is past the variables or given twice, or the result is past the memory budget.
    pub fn substitute(&self, replacements: &[(usize, Self)], context: &Context) -> Result<Self> {
        let variables = replacements
            .iter()
            .fold(self.variables().clone(), |all, (_, new)| all.union(new.variables()));
        let (count, moved) = (variables.len(), variables.positions(self.variables())?);
        let mut replacement = vec![None; moved.len()];
        for (index, new) in replacements {
            check_index(*index, moved.len())?;
            if replacement[*index].replace(new.terms_in(&variables)?).is_some() {
                return Err(Error::input(format!(
                    "{} is replaced twice",
                    self.variables().names()[*index]
                )));
            }
        }
        // Terms with the same replaced variables share their multiplications.
        let mut groups: BTreeMap<Vec<usize>, TermsBuilder> = BTreeMap::new();
        for term in self.terms() {
            let (replaced, kept): (Vec<usize>, Vec<usize>) =
                term.variables().partition(|&index| replacement[index].is_some());
            groups
                .entry(replaced)
                .or_insert_with(|| TermsBuilder::new(count))
                .push(kept.iter().map(|&index| moved[index]));
        }
        let mut sum = TermsBuilder::new(count);
        for (replaced, cofactor) in groups {
            let mut factors = replaced.iter().filter_map(|&index| replacement[index].as_deref());
            sum.extend(&factors.try_fold(cofactor.finish(), |so_far, factor| {
                product(&so_far, factor, count, Ring::Boolean, context)
            })?);
            sum.cancel_if_grown();
            context.reserve(2.0 * sum.bytes() as f64, "the terms of this substitution")?;
        }
        Ok(Self::new(variables, sum.finish()))
    }
}

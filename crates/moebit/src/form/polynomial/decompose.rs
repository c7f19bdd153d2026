//! Splitting a polynomial on one variable, and putting it together again.

use super::{Polynomial, TermsBuilder};
use crate::error::Result;
use crate::form::{Decomposition, Variables, check_index};

impl Polynomial {
    /// The polynomial in the other variables that is left when `variable` has this value.
    ///
    /// # Errors
    /// If the index is past the variables.
    pub fn restrict(&self, variable: usize, value: bool) -> Result<Self> {
        self.dropping(variable, |has_variable| value || !has_variable)
    }

    /// f⁰ and f¹, as polynomials in the other variables.
    ///
    /// ```
    /// use moebit::{Decomposition, Polynomial};
    ///
    /// let f: Polynomial = "a*b + a + c".parse()?;
    /// let [without_a, with_a] = f.decompose(Decomposition::ReedMuller, 0)?;
    /// assert_eq!([without_a.to_string(), with_a.to_string()], ["c", "b + 1"]);
    /// # Ok::<(), moebit::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the index is past the variables.
    pub fn decompose(&self, kind: Decomposition, variable: usize) -> Result<[Self; 2]> {
        let high =
            self.dropping(variable, |has_variable| has_variable || kind == Decomposition::Shannon)?;
        Ok([self.restrict(variable, false)?, high])
    }

    /// The inverse of [`Self::decompose`]: the new variable is `name`, and gets the index
    /// `variable`.
    ///
    /// # Errors
    /// If the name is taken or is no name, or the index is past the parts' variables.
    pub fn expand(
        kind: Decomposition,
        [low, high]: [&Self; 2],
        variable: usize,
        name: &str,
    ) -> Result<Self> {
        let mut names = low.variables().union(high.variables()).names().to_vec();
        check_index(variable, names.len() + 1)?;
        names.insert(variable, name.into());
        let variables = Variables::new(names)?;
        let (low, high) = (low.terms_in(&variables)?, high.terms_in(&variables)?);
        let mut terms = TermsBuilder::new(variables.len());
        terms.extend(&low);
        let carried = low.iter().filter(|_| kind == Decomposition::Shannon);
        high.iter().chain(carried).for_each(|term| terms.push(term.variables().chain([variable])));
        Ok(Self::new(variables, terms.finish()))
    }

    /// The terms that `keep` picks by whether they have `variable`, with that variable taken out.
    fn dropping(&self, variable: usize, keep: impl Fn(bool) -> bool) -> Result<Self> {
        check_index(variable, self.variables().len())?;
        let mut names = self.variables().names().to_vec();
        names.remove(variable);
        let mut terms = TermsBuilder::new(names.len());
        for term in self.terms().filter(|term| keep(term.contains(variable))) {
            terms.push(
                term.variables()
                    .filter(|&index| index != variable)
                    .map(|index| index - usize::from(index > variable)),
            );
        }
        Ok(Self::new(Variables::new(names)?, terms.finish()))
    }
}

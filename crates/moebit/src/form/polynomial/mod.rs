//! The polynomial: named variables and a set of monomials.

mod affine;
mod builder;
mod decompose;
mod leaf;
mod mask;
mod monomial;
mod product;
mod projection;
mod rows;
mod sort;
mod split;
mod substitute;
mod terms;

use crate::error::{Error, Result};
use crate::form::{Anf, Bits, Variables, check_index};
use crate::runtime::Context;
pub(crate) use affine::{Solution, affordable_length, substitute_affine};
pub(crate) use builder::TermsBuilder;
pub(crate) use mask::{Mask, toggle, with_mask};
pub(crate) use monomial::Factors;
pub use monomial::Monomial;
pub(crate) use product::{PAIRS_OF_A_STAGE, Ring, product};
pub(crate) use projection::Projection;
use std::borrow::Cow;
pub(crate) use terms::Terms;

/// A sum of monomials over GF(2), in any number of named variables. Variables that do not occur
/// still count for the table and the weight.
///
/// Operations on two polynomials match variables by name, and give a result in the
/// [union](Variables::union) of both lists.
///
/// ```
/// let f: moebit::Polynomial = "(a + b)*(a + c)".parse()?;
/// assert_eq!(f.to_string(), "a*b + a*c + a + b*c");
/// assert_eq!((f.degree(), f.valuation()), (Some(2), Some(1)));
/// assert!(f.evaluate(&[true, false, false]));
/// # Ok::<(), moebit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Polynomial {
    variables: Variables,
    pub(crate) terms: Terms,
}

impl Polynomial {
    pub(crate) fn new(variables: Variables, terms: Terms) -> Self {
        Self { variables, terms }
    }

    /// The sum of monomials, each given by the indices of its variables. Equal ones cancel.
    ///
    /// # Errors
    /// If an index is past the variables.
    pub fn from_terms<T: IntoIterator<Item = usize>>(
        variables: Variables,
        terms: impl IntoIterator<Item = T>,
    ) -> Result<Self> {
        let mut sum = TermsBuilder::new(variables.len());
        let mut factors = Vec::new();
        for term in terms {
            factors.extend(term);
            factors.iter().try_for_each(|&index| check_index(index, variables.len()))?;
            sum.push(factors.drain(..));
        }
        Ok(Self::new(variables, sum.finish()))
    }

    /// The variables, those that do not occur included.
    pub fn variables(&self) -> &Variables {
        &self.variables
    }

    /// The monomials, in SageMath's order.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = Monomial<'_>> + Clone {
        self.terms.iter()
    }

    /// The highest degree of a term, or `None` for zero.
    pub fn degree(&self) -> Option<usize> {
        self.terms().map(Monomial::degree).max()
    }

    /// The lowest degree of a term, or `None` for zero.
    pub fn valuation(&self) -> Option<usize> {
        self.terms().map(Monomial::degree).min()
    }

    /// The value at a point.
    ///
    /// # Panics
    /// If `point` does not have one value for each variable.
    pub fn evaluate(&self, point: &[bool]) -> bool {
        assert_eq!(point.len(), self.variables.len(), "one value for each variable");
        self.terms().filter(|term| term.variables().all(|index| point[index])).count() % 2 == 1
    }

    /// The vector of coefficients.
    ///
    /// # Errors
    /// If it is past the limit on tables or the memory budget.
    pub fn to_anf(&self, context: &Context) -> Result<Anf> {
        let mut bits = Bits::zeroed(self.variables.len(), context)?;
        let words = bits.words_mut();
        for &mask in self.terms.masks().expect("a table's variables fit one word") {
            words[(mask >> 6) as usize] |= 1 << (mask & 63);
        }
        Ok(Anf(bits))
    }

    /// Gives each variable the name at its position in `variables`.
    ///
    /// # Errors
    /// If the two lists differ in length.
    pub fn rename(self, variables: Variables) -> Result<Self> {
        if variables.len() != self.variables.len() {
            let (given, needed) = (variables.len(), self.variables.len());
            return Err(Error::input(format!("{given} names were given for {needed} variables")));
        }
        Ok(Self { variables, ..self })
    }

    /// The same polynomial over another list of variables, matched by name.
    ///
    /// # Errors
    /// If a variable that occurs is not in the list.
    pub fn with_variables(&self, variables: &Variables) -> Result<Self> {
        Ok(Self::new(variables.clone(), self.terms_in(variables)?.into_owned()))
    }

    fn terms_in(&self, variables: &Variables) -> Result<Cow<'_, Terms>> {
        if *variables == self.variables {
            return Ok(Cow::Borrowed(&self.terms));
        }
        let occurs = self.terms.occurring(self.variables.len());
        let used = || (0..occurs.len()).filter(|&index| occurs[index]);
        let names = Variables::new(used().map(|index| &self.variables.names()[index]))?;
        let mut moved = vec![0; occurs.len()];
        used().zip(variables.positions(&names)?).for_each(|(old, new)| moved[old] = new);
        let mut terms = TermsBuilder::new(variables.len());
        self.terms().for_each(|term| terms.push(term.variables().map(|index| moved[index])));
        Ok(Cow::Owned(terms.finish()))
    }

    /// Both over the union of their variables.
    fn aligned<'a>(&'a self, other: &'a Self) -> [Cow<'a, Self>; 2] {
        let variables = self.variables.union(&other.variables);
        [self, other].map(|side| {
            if side.variables == variables {
                return Cow::Borrowed(side);
            }
            Cow::Owned(side.with_variables(&variables).expect("the union has every name"))
        })
    }

    /// The product of Boolean functions, where x·x = x. Large factors on few variables multiply
    /// as tables.
    ///
    /// # Errors
    /// If the product is past the memory budget.
    pub fn product(&self, other: &Self, context: &Context) -> Result<Self> {
        self.product_in(Ring::Boolean, other, context)
    }

    /// The exclusive product ⊗, where X·X = 0.
    ///
    /// # Errors
    /// If the product is past the memory budget.
    pub fn exclusive_product(&self, other: &Self, context: &Context) -> Result<Self> {
        self.product_in(Ring::Exclusive, other, context)
    }

    fn product_in(&self, ring: Ring, other: &Self, context: &Context) -> Result<Self> {
        if self.variables != other.variables {
            let [a, b] = self.aligned(other);
            return a.product_in(ring, &b, context);
        }
        let terms = product(&self.terms, &other.terms, self.variables.len(), ring, context)?;
        Ok(Self::new(self.variables.clone(), terms))
    }
}

impl std::ops::Add for &Polynomial {
    type Output = Polynomial;

    fn add(self, other: Self) -> Polynomial {
        if self.variables != other.variables {
            let [a, b] = self.aligned(other);
            return &*a + &*b;
        }
        Polynomial::new(self.variables.clone(), self.terms.plus(&other.terms, self.variables.len()))
    }
}

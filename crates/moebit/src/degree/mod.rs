//! The algebraic degree of a function in any form: exactly, or for a large circuit between proven
//! bounds.

mod circuit;
mod subspace;
mod table;
pub(crate) mod trails;

use crate::error::{Error, Result};
use crate::form::{Bits, Circuit, Function, RawFile, Terms, TruthTable, check_index};
use crate::runtime::{Context, Explanation};
use std::time::Duration;
use table::of_table;

/// What is proven of a degree. `None` is that of the zero function, below all others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bounds {
    /// The degree is at least this.
    pub lower: Option<usize>,
    /// The degree is at most this.
    pub upper: Option<usize>,
}

impl Bounds {
    /// Whether they meet.
    pub fn is_exact(self) -> bool {
        self.lower == self.upper
    }

    /// The degree.
    ///
    /// # Errors
    /// If the bounds do not meet. The message gives them.
    pub fn exact(self) -> Result<Option<usize>> {
        let [lower, upper] = [self.lower, self.upper].map(|bound| bound.map_or(-1, |d| d as i64));
        self.is_exact().then_some(self.lower).ok_or_else(|| {
            Error::limit(format!(
                "the exact degree is out of reach within the limits: it is between {lower} and {upper}"
            ))
        })
    }
}

/// The degree of each function, in all variables or in those at the positions `over`.
///
/// It is exact unless the function is a circuit whose table is past the limits. The bounds of such
/// a circuit are tightened until they meet, for at most `patience` and within the context's limits.
///
/// ```
/// let f: moebit::Polynomial = "k0*k1*v0 + v0*v1".parse()?;
/// let found = moebit::degree::bounds(&[f.into()], Some(&[2, 3]), None, &moebit::Context::new())?;
/// assert_eq!(found[0].0.exact()?, Some(2));
/// # Ok::<(), moebit::Error>(())
/// ```
///
/// # Errors
/// If a position is past the variables, a copy of a table is past the memory budget, or the work
/// is cancelled.
pub fn bounds(
    functions: &[Function],
    over: Option<&[usize]>,
    patience: Option<Duration>,
    context: &Context,
) -> Result<Vec<(Bounds, Explanation)>> {
    let mut positions = over.unwrap_or_default().to_vec();
    positions.sort_unstable();
    positions.dedup();
    let (over, mut found) = (over.map(|_| &positions[..]), Vec::new());
    for group in functions.chunk_by(Function::shares_circuit) {
        positions.iter().try_for_each(|&at| check_index(at, group[0].variable_count()))?;
        let terms = |count: usize, unit| Explanation::new("terms", count as u64, unit);
        let (degree, explanation) = match (&group[0], over) {
            (Function::Formula(_), _) => {
                let circuit = Circuit::of(group, context)?;
                found.extend(circuit::bounds(&circuit, over, patience, context)?);
                continue;
            }
            (other, None) => other.degree(context)?,
            (Function::Polynomial(polynomial), _) => {
                (of_terms(&polynomial.terms, over), terms(polynomial.terms.len(), "terms read"))
            }
            (vector, Some(over)) => {
                Bits::reserve(vector.variable_count(), 2, context)?;
                let anf = vector.clone().into_anf(context)?;
                (of_vector(&anf.0, over), terms(anf.words().len(), "words read"))
            }
        };
        found.push((Bounds { lower: degree, upper: degree }, explanation));
    }
    Ok(found)
}

fn of_terms(terms: &Terms, over: Option<&[usize]>) -> Option<usize> {
    let degrees = terms.iter().map(|term| match over {
        None => term.degree(),
        Some(over) => term.variables().filter(|at| over.binary_search(at).is_ok()).count(),
    });
    degrees.max()
}

fn of_vector(coefficients: &Bits, over: &[usize]) -> Option<usize> {
    let mask = over.iter().fold(0u64, |mask, at| mask | 1 << at);
    let mut of_degree = [0u64; 7];
    (0..64).for_each(|bit| of_degree[(bit & mask).count_ones() as usize] |= 1 << bit);
    let degree = |(word, index): (&u64, u64)| {
        let low = of_degree.iter().rposition(|terms| word & terms != 0)?;
        Some(low + (index & mask >> 6).count_ones() as usize)
    };
    coefficients.words().iter().zip(0..).filter_map(degree).max()
}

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
    /// If the [`bounds`] of a circuit do not meet within the limits, or the work is cancelled.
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
            Self::Formula(_) => {
                let mut found = bounds(std::slice::from_ref(self), None, None, context)?;
                let (bounds, explanation) = found.remove(0);
                Ok((bounds.exact()?, explanation))
            }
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

//! A sum of products of literals, shared by several outputs.

use crate::error::Result;
use crate::form::{Builder, Formula, Function, Variables, Wire};
use crate::runtime::Context;

/// An exclusive sum of products for each of several functions.
/// [`write_esop`](crate::format::write_esop) writes it term by term.
#[derive(Clone, Debug)]
pub struct Esop {
    pub(crate) variables: usize,
    /// What the input called each function.
    pub(crate) names: Vec<Option<std::sync::Arc<str>>>,
    /// As in a PLA: `0`, `1` or `-` for each variable, and `0` or `1` for each function.
    pub(super) rows: Vec<u8>,
    pub(super) polarity: Option<String>,
    pub(super) is_least: bool,
}

impl Esop {
    /// The number of distinct products.
    pub fn term_count(&self) -> usize {
        self.terms().len()
    }

    /// A digit for each variable, the first first: 0 if it is never negated, 1 if always, and 2 if
    /// it is in every term. A pseudo-Kronecker form has none.
    pub fn polarity(&self) -> Option<&str> {
        self.polarity.as_deref()
    }

    /// Whether it is proven that no form of its class has fewer terms.
    pub fn is_least(&self) -> bool {
        self.is_least
    }

    /// Each product as a row of a PLA: `0`, `1` or `-` for each variable, and `0` or `1` for each
    /// function.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&[u8], &[u8])> + DoubleEndedIterator {
        self.rows.chunks(self.variables + self.names.len()).map(|row| row.split_at(self.variables))
    }

    /// The functions as one circuit.
    pub(crate) fn functions(
        &self,
        variables: &Variables,
        context: &Context,
    ) -> Result<Vec<Function>> {
        /// A gate and its place in a hash table.
        const GATE_BYTES: f64 = 40.0;
        let (mut builder, mut sums) =
            (Builder::new(self.variables), vec![Wire::ZERO; self.names.len()]);
        for (literals, outputs) in self.terms() {
            context.reserve(GATE_BYTES * builder.gate_count() as f64, "this form as a circuit")?;
            let product = factors(literals).fold(Wire::ONE, |product, (variable, is_negated)| {
                builder.and(product, Wire::input(variable).negated_if(is_negated))
            });
            for (sum, _) in sums.iter_mut().zip(outputs).filter(|(_, flag)| **flag == b'1') {
                *sum = builder.xor(*sum, product);
            }
        }
        let formulas = Formula::of_circuit(variables, builder.finish(sums)).into_iter();
        let named = |(formula, name)| Formula { name, ..formula }.into();
        Ok(formulas.zip(self.names.clone()).map(named).collect())
    }
}

/// The variables of a product, and whether each is negated.
pub(crate) fn factors(literals: &[u8]) -> impl Iterator<Item = (usize, bool)> + Clone {
    let used = literals.iter().enumerate().filter(|(_, literal)| **literal != b'-');
    used.map(|(variable, &literal)| (variable, literal == b'0'))
}

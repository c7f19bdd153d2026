//! One output of a circuit, as a function.

use super::{Circuit, Wire};
use crate::form::Variables;
use std::borrow::Cow;
use std::sync::Arc;

/// One output of a circuit: a netlist, a traced cipher, a formula with parentheses, a CNF or a PLA's
/// cover. The readers and [`CircuitBuilder`](super::CircuitBuilder) make them, and a
/// [`Function`](crate::Function) evaluates one in whichever form is cheapest.
///
/// The outputs of a circuit share its gates, so a clone is cheap. Two formulas are equal if their
/// variables and gates are.
#[derive(Clone, Debug)]
pub struct Formula {
    pub(crate) variables: Variables,
    pub(crate) circuit: Arc<Circuit>,
    pub(crate) output: Wire,
    /// What its file calls it, which a netlist written from it keeps.
    pub(crate) name: Option<Arc<str>>,
}

impl Formula {
    /// One for each output.
    pub(crate) fn of_circuit(variables: &Variables, circuit: Circuit) -> Vec<Self> {
        let circuit = Arc::new(circuit);
        let formula = |&output| Self {
            variables: variables.clone(),
            circuit: circuit.clone(),
            output,
            name: None,
        };
        circuit.outputs.iter().map(formula).collect()
    }

    /// The variables, those that it is not wired to included.
    pub fn variables(&self) -> &Variables {
        &self.variables
    }

    /// The circuit with only this output.
    pub(crate) fn alone(&self) -> Cow<'_, Circuit> {
        if self.circuit.outputs == [self.output] {
            return Cow::Borrowed(&self.circuit);
        }
        Cow::Owned(self.circuit.of_wires(&[self.output]))
    }
}

impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        self.variables == other.variables && self.alone() == other.alone()
    }
}

impl Eq for Formula {}

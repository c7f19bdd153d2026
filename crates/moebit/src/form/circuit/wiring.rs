//! The builder that callers use: it names its inputs, and checks the wires that it is given.

use super::{Builder, Formula, Wire};
use crate::error::{Error, Result};
use crate::form::{Function, Variables};
use crate::runtime::Context;

/// Builds a circuit gate by gate. `!wire` negates, and `Wire::from` makes a constant.
///
/// ```
/// use moebit::{CircuitBuilder, Context, Function};
///
/// let mut adder = CircuitBuilder::new("a,b,c".parse()?);
/// let [a, b, c] = adder.inputs()[..] else { unreachable!() };
/// let half = adder.xor(a, b);
/// let (sum, both, carried) = (adder.xor(half, c), adder.and(a, b), adder.and(half, c));
/// let carry = adder.or(both, carried);
/// let carry = Function::from(adder.finish(&[sum, carry]).remove(1));
/// assert_eq!(carry.into_polynomial(&Context::new())?.to_string(), "a*b + a*c + b*c");
/// # Ok::<(), moebit::Error>(())
/// ```
///
/// A method panics if it is given a wire that this builder cannot have made.
pub struct CircuitBuilder {
    variables: Variables,
    builder: Builder,
}

impl CircuitBuilder {
    /// A circuit with an input for each variable, and no gates.
    pub fn new(variables: Variables) -> Self {
        Self { builder: Builder::new(variables.len()), variables }
    }

    /// The wire of each variable.
    pub fn inputs(&self) -> Vec<Wire> {
        (0..self.variables.len()).map(Wire::input).collect()
    }

    fn checked(&mut self, wires: &[Wire]) -> &mut Builder {
        let last = self.variables.len() + self.builder.gate_count();
        assert!(wires.iter().all(|wire| wire.node() <= last), "a wire of another circuit");
        &mut self.builder
    }

    /// The product.
    pub fn and(&mut self, a: Wire, b: Wire) -> Wire {
        self.checked(&[a, b]).and(a, b)
    }

    /// The wire that is 1 where either is.
    pub fn or(&mut self, a: Wire, b: Wire) -> Wire {
        self.checked(&[a, b]).or(a, b)
    }

    /// The sum.
    pub fn xor(&mut self, a: Wire, b: Wire) -> Wire {
        self.checked(&[a, b]).xor(a, b)
    }

    /// Functions in any form, such as an S-box's coordinates, with a wire for each variable.
    ///
    /// # Errors
    /// If there is not one wire for each variable, or the gates are past the memory budget.
    pub fn apply(
        &mut self,
        functions: &[Function],
        wires: &[Wire],
        context: &Context,
    ) -> Result<Vec<Wire>> {
        if let Some(other) =
            functions.iter().find(|function| function.variable_count() != wires.len())
        {
            return Err(Error::input(format!(
                "{} wires were given for {} variables",
                wires.len(),
                other.variable_count()
            )));
        }
        self.checked(wires).functions(functions, |variable| wires[variable], context)
    }

    /// A formula for each output. They share their gates.
    pub fn finish(mut self, outputs: &[Wire]) -> Vec<Formula> {
        self.checked(outputs);
        Formula::of_circuit(&self.variables, self.builder.finish(outputs.to_vec()))
    }
}

impl std::fmt::Debug for CircuitBuilder {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "CircuitBuilder({}, {} gates)", self.variables, self.builder.gate_count())
    }
}

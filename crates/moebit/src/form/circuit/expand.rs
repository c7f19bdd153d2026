//! Multiplying a circuit out.

use super::{Circuit, Node, Wire};
use crate::error::{Error, Result};
use crate::form::{Ring, Terms, TermsBuilder, dense_route, product};
use crate::runtime::Context;
use crate::runtime::units::pow2;

/// The bytes of terms that multiplying out may form on the way, beyond the circuit's own size.
const EXPANSION_BYTES: f64 = (1u64 << 28) as f64;

impl Circuit {
    /// An upper bound on the terms formed while multiplying out.
    pub(crate) fn expansion_bound(&self) -> f64 {
        let (mut sizes, mut formed, fan_outs) = (Vec::new(), 0.0, self.fan_outs());
        for (gate, fan_out) in self.gates.iter().zip(fan_outs) {
            let [a, b] = gate.0.map(|wire| {
                self.gate_of(wire).map_or(1.0, |gate| sizes[gate]) + f64::from(wire.is_negated())
            });
            let size = if gate.is_xor() { a + b } else { a * b };
            // A sum that is used once is never formed apart from the next.
            formed += if gate.is_xor() && fan_out == 1 { 1.0 } else { size };
            sizes.push(size.min(pow2(self.inputs)));
        }
        formed
    }

    /// Whether multiplying it out may give far more than its own size.
    pub(crate) fn is_large(&self) -> bool {
        self.expansion_bound() > 1000.0 + 50.0 * self.gates.len() as f64
    }

    /// The terms of each output.
    pub(crate) fn expand(&self, context: &Context) -> Result<Vec<Terms>> {
        let mut allowance = EXPANSION_BYTES + 256.0 * self.gates.len() as f64;
        let mut spend = |bytes: f64| {
            allowance -= bytes;
            if allowance >= 0.0 {
                return context.reserve(2.0 * bytes, "multiplying out this formula");
            }
            Err(Error::limit("multiplying out this formula forms more than 256 MiB of terms"))
        };
        let mut live = Live { circuit: self, uses: self.fan_outs(), sums: Vec::new() };
        for (index, gate) in self.gates.iter().enumerate() {
            context.check()?;
            let [mut sum, other] = gate.0.map(|wire| live.take(wire));
            if gate.is_xor() {
                sum.append(other);
            } else {
                let (a, b) = (sum.finish(), other.finish());
                spend(product_bytes(&a, &b, self.inputs, context))?;
                sum = TermsBuilder::of(
                    &product(&a, &b, self.inputs, Ring::Boolean, context)?,
                    self.inputs,
                );
            }
            if live.uses[index] > 1 {
                sum = TermsBuilder::of(&sum.finish(), self.inputs);
                spend(sum.bytes() as f64 * f64::from(live.uses[index]))?;
            }
            live.sums.push(Some(Box::new(sum)));
        }
        Ok(self.outputs.iter().map(|&output| live.take(output).finish()).collect())
    }
}

fn product_bytes(a: &Terms, b: &Terms, variables: usize, context: &Context) -> f64 {
    match dense_route(a, b, variables, Ring::Boolean, context) {
        Some(projection) => pow2(projection.len()) / 8.0 + (a.bytes() + b.bytes()) as f64,
        None => (a.bytes() as f64 * b.len() as f64 + b.bytes() as f64 * a.len() as f64) / 2.0,
    }
}

/// The sums of the gates so far, each kept until its last use.
struct Live<'a> {
    circuit: &'a Circuit,
    uses: Vec<u32>,
    sums: Vec<Option<Box<TermsBuilder>>>,
}

impl Live<'_> {
    fn take(&mut self, wire: Wire) -> TermsBuilder {
        let mut sum = TermsBuilder::new(self.circuit.inputs);
        match self.circuit.node(wire) {
            Node::Zero => {}
            Node::Input(input) => sum.push([input]),
            Node::Gate(gate) => {
                self.uses[gate] -= 1;
                let kept = if self.uses[gate] == 0 {
                    self.sums[gate].take()
                } else {
                    self.sums[gate].clone()
                };
                sum = *kept.expect("kept until its last use");
            }
        }
        if wire.is_negated() {
            sum.push([]);
        }
        sum
    }
}

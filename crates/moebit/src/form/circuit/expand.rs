//! Multiplying a circuit out.

use super::sum::{Sum, WHAT};
use super::{Circuit, Node, Wire};
use crate::error::Result;
use crate::form::{PAIRS_OF_A_STAGE, Ring, Terms, product};
use crate::runtime::Context;
use crate::runtime::units::pow2;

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

    /// The most terms of a product whose size is known beforehand, because its factors, and theirs,
    /// have no variable in common.
    fn largest_known_product(&self) -> f64 {
        #[derive(Clone, Copy, Default)]
        struct Known {
            /// The terms other than the constant.
            terms: f64,
            constant: bool,
            /// The inputs, modulo 256.
            support: [u128; 2],
        }
        let (mut known, mut largest) = (Vec::<Option<Known>>::new(), 0.0f64);
        for gate in &self.gates {
            let [a, b] = gate.0.map(|wire| {
                let plain = match self.node(wire) {
                    Node::Zero => Known::default(),
                    Node::Input(input) => {
                        let mut support = [0; 2];
                        support[input / 128 % 2] = 1 << (input % 128);
                        Known { terms: 1.0, constant: false, support }
                    }
                    Node::Gate(gate) => known[gate]?,
                };
                Some(Known { constant: plain.constant ^ wire.is_negated(), ..plain })
            });
            let apart =
                a.zip(b).filter(|(a, b)| (0..2).all(|at| a.support[at] & b.support[at] == 0));
            known.push(apart.map(|(a, b)| {
                let support = [0, 1].map(|at| a.support[at] | b.support[at]);
                if gate.is_xor() {
                    let constant = a.constant ^ b.constant;
                    return Known { terms: a.terms + b.terms, constant, support };
                }
                let terms =
                    a.terms * (b.terms + f64::from(b.constant)) + f64::from(a.constant) * b.terms;
                largest = largest.max(terms);
                Known { terms, constant: a.constant & b.constant, support }
            }));
        }
        largest
    }

    /// The terms of each output. It stops at the memory budget and at the time limit.
    pub(crate) fn expand(&self, context: &Context) -> Result<Vec<Terms>> {
        let context = &context.timed();
        let term_bytes = 8 * Terms::width_for(self.inputs).min(4);
        context.reserve(self.largest_known_product() * term_bytes as f64, WHAT)?;
        let mut live = Live { circuit: self, context, uses: self.fan_outs(), sums: Vec::new() };
        let steps = self.gates.len() as u64;
        let mut step = context.begin(steps);
        for (index, gate) in self.gates.iter().enumerate() {
            let (mut sum, other) = (live.take(gate.0[0])?, live.take(gate.0[1])?);
            if gate.is_xor() {
                sum.add(other, context)?;
            } else {
                let (a, b) = (sum.finish(context)?, other.finish(context)?);
                let terms = product(&a.terms, &b.terms, self.inputs, Ring::Boolean, context)?;
                if a.terms.len().saturating_mul(b.terms.len()) >= PAIRS_OF_A_STAGE {
                    step = context.begin(steps);
                    step.advance(index as u64)?;
                }
                sum = Sum::of(terms, self.inputs, context)?;
            }
            if live.uses[index] > 1 {
                sum = sum.settled(context)?;
            }
            live.sums.push(Some(Box::new(sum)));
            step.finish()?;
        }
        let outputs = self.outputs.iter().map(|&output| live.take(output)?.into_own(context));
        Ok(outputs.collect::<Result<Vec<_>>>()?.into_iter().map(|kept| kept.terms).collect())
    }
}

/// The sums of the gates so far, each kept until its last use.
struct Live<'a> {
    circuit: &'a Circuit,
    context: &'a Context,
    uses: Vec<u32>,
    sums: Vec<Option<Box<Sum>>>,
}

impl Live<'_> {
    fn take(&mut self, wire: Wire) -> Result<Sum> {
        const KEPT: &str = "kept until its last use";
        let zero = || Sum::zero(self.circuit.inputs, self.context);
        let mut sum = match self.circuit.node(wire) {
            Node::Zero => zero(),
            Node::Input(input) => zero().plus_term([input]),
            Node::Gate(gate) => {
                self.uses[gate] -= 1;
                match self.uses[gate] {
                    0 => *self.sums[gate].take().expect(KEPT),
                    _ => self.sums[gate].as_ref().expect(KEPT).copy(self.context)?,
                }
            }
        };
        if wire.is_negated() {
            sum = sum.plus_term([]);
        }
        Ok(sum)
    }
}

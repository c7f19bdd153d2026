//! Tseitin's encoding of a circuit, in which a tree of like gates is one gate.

use super::Cnf;
use crate::error::Result;
use crate::form::{Circuit, Literal, Node, Wire};
use crate::runtime::Context;

/// Requires that all outputs be 0.
pub(super) fn add(cnf: &mut Cnf, circuit: &Circuit, context: &Context) -> Result<()> {
    const GATE_BYTES: f64 = 200.0;
    let count = circuit.gates.len();
    context.reserve(GATE_BYTES * count as f64, "the clauses")?;
    let (fan_outs, variables) = (circuit.fan_outs(), vec![None; count]);
    let mut encoder = Encoder { cnf, circuit, fan_outs, variables, undefined: Vec::new() };

    // What is known to hold needs no variable, so a CNF keeps its own clauses.
    let mut holding: Vec<Wire> = circuit.outputs.iter().rev().map(|&output| !output).collect();
    let mut is_required = vec![[false; 2]; count];
    while let Some(wire) = holding.pop() {
        context.check()?;
        let Some(gate) = circuit.gate_of(wire) else {
            if wire != Wire::ONE {
                let clause = Vec::from_iter((wire != Wire::ZERO).then(|| encoder.literal(wire)));
                encoder.cnf.clauses.push(clause);
            }
            continue;
        };
        if std::mem::replace(&mut is_required[gate][usize::from(wire.is_negated())], true) {
            continue;
        }
        if circuit.gates[gate].is_xor() {
            let summands = encoder.summands(gate);
            encoder.cnf.add_sum(summands, !wire.is_negated());
        } else if wire.is_negated() {
            let clause = encoder.leaves(gate).into_iter().map(Literal::negated).collect();
            encoder.cnf.clauses.push(clause);
        } else {
            holding.extend(circuit.gates[gate].0);
        }
    }
    while let Some((gate, variable)) = encoder.undefined.pop() {
        context.check()?;
        if circuit.gates[gate].is_xor() {
            let mut summands = encoder.summands(gate);
            summands.push(variable);
            encoder.cnf.add_sum(summands, false);
        } else {
            let factors = encoder.leaves(gate);
            encoder.cnf.add_and(variable, &factors);
        }
    }
    Ok(())
}

struct Encoder<'a> {
    cnf: &'a mut Cnf,
    circuit: &'a Circuit,
    fan_outs: Vec<u32>,
    variables: Vec<Option<usize>>,
    /// Gates that have a variable, and no clauses yet.
    undefined: Vec<(usize, usize)>,
}

impl Encoder<'_> {
    fn literal(&mut self, wire: Wire) -> Literal {
        let variable = match self.circuit.node(wire) {
            Node::Zero => unreachable!("no gate reads a constant"),
            Node::Input(input) => input,
            Node::Gate(gate) => *self.variables[gate].get_or_insert_with(|| {
                let variable = self.cnf.fresh();
                self.undefined.push((gate, variable));
                variable
            }),
        };
        Literal::new(variable, !wire.is_negated())
    }

    /// The operands of `root`, looking through gates of its kind that feed nothing else.
    fn leaves(&mut self, root: usize) -> Vec<Literal> {
        let gates = &self.circuit.gates;
        let (mut open, mut leaves) = (gates[root].0.to_vec(), Vec::new());
        while let Some(wire) = open.pop() {
            let inner = self.circuit.gate_of(wire).filter(|&gate| {
                !wire.is_negated()
                    && self.fan_outs[gate] == 1
                    && gates[gate].is_xor() == gates[root].is_xor()
            });
            match inner {
                Some(gate) => open.extend(gates[gate].0),
                None => leaves.push(self.literal(wire)),
            }
        }
        leaves
    }

    /// The same for an XOR, whose wires are never negated.
    fn summands(&mut self, root: usize) -> Vec<usize> {
        self.leaves(root).into_iter().map(Literal::variable).collect()
    }
}

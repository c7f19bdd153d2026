//! Ordering a circuit's gates for a run through all points.
//!
//! Some inputs differ across the *lanes* of a row of vectors, and the others are the bits of a
//! counter. A gate's *level* is the lowest counter bit that it depends on, so a gate of level k
//! is computed once in 2^k steps.

use super::{Circuit, Node, Wire};
use crate::form::ones;
use crate::kernel::tape::{Operation, Operator, Tape};

/// Only this many of the fastest counter bits are told apart.
pub(super) const LEVELS: usize = 12;

pub(super) struct Schedule {
    pub(super) lanes: Vec<usize>,
    /// The inputs that count, fastest first.
    pub(super) counters: Vec<usize>,
    /// The level of each node, which is [`LEVELS`] if it is slower than all those.
    levels: Vec<u8>,
}

/// The inputs, of at most 64, ordered so that each adds the fewest gates to those that depend on
/// the ones before it.
pub(super) fn by_influence(circuit: &Circuit) -> Vec<usize> {
    let mut supports: Vec<u64> = Vec::with_capacity(circuit.gates.len());
    for gate in &circuit.gates {
        let [a, b] = gate.0.map(|wire| match circuit.node(wire) {
            Node::Zero => 0,
            Node::Input(input) => 1 << input,
            Node::Gate(gate) => supports[gate],
        });
        supports.push(a | b);
    }
    // Neighbouring gates mostly have the same support.
    let mut left: Vec<(u64, u64)> =
        supports.chunk_by(u64::eq).map(|run| (run[0], run.len() as u64)).collect();
    let mut counts = vec![0; circuit.inputs];
    left.iter()
        .for_each(|&(support, gates)| ones(support).for_each(|input| counts[input] += gates));
    let (totals, mut order): (_, Vec<usize>) = (counts.clone(), (0..circuit.inputs).collect());
    for next in 0..order.len() {
        let least = (next..order.len()).min_by_key(|&at| (counts[order[at]], totals[order[at]]));
        order.swap(next, least.expect("not empty"));
        left.retain(|&(support, gates)| {
            let is_taken = support >> order[next] & 1 == 1;
            if is_taken {
                ones(support).for_each(|input| counts[input] -= gates);
            }
            !is_taken
        });
    }
    order
}

impl Schedule {
    pub(super) fn new(circuit: &Circuit, lanes: Vec<usize>, counters: Vec<usize>) -> Self {
        let mut levels = vec![LEVELS as u8; 1 + circuit.inputs];
        for (level, &input) in counters.iter().enumerate().take(LEVELS) {
            levels[Wire::input(input).node()] = level as u8;
        }
        for gate in &circuit.gates {
            levels.push(levels[gate.0[0].node()].min(levels[gate.0[1].node()]));
        }
        Self { lanes, counters, levels }
    }

    pub(super) fn level(&self, wire: Wire) -> usize {
        self.levels[wire.node()].into()
    }

    /// The gates that one step computes, on average.
    pub(super) fn gates_per_step(&self, circuit: &Circuit) -> f64 {
        let slowest = self.counters.len().min(LEVELS);
        let share = |&level: &u8| 1.0 / f64::from(1 << slowest.min(level.into()));
        self.levels[1 + circuit.inputs..].iter().map(share).sum()
    }

    /// The gates as operations without negations, in stages from the slowest level to level 0. The
    /// tape's inputs are the constant 0, the circuit's inputs, and the constant 1.
    pub(super) fn tape(&self, circuit: &Circuit) -> Tape {
        let (first_gate, one) = (1 + circuit.inputs, 1 + circuit.inputs as u32);
        let mut tape = Tape::new(circuit.inputs + 2);
        // Each node's value on the tape, and whether that holds its negation.
        let mut values: Vec<(u32, bool)> =
            (0..self.levels.len() as u32).map(|node| (node, false)).collect();
        let mut by_level = vec![Vec::new(); LEVELS + 1];
        (first_gate..self.levels.len())
            .for_each(|node| by_level[usize::from(self.levels[node])].push(node));
        tape.outputs = vec![0; circuit.outputs.len()];
        for (level, nodes) in by_level.into_iter().enumerate().rev() {
            let held = |wire: Wire, values: &[(u32, bool)]| {
                let (value, negated) = values[wire.node()];
                (value, negated != wire.is_negated())
            };
            for node in nodes {
                let gate = circuit.gates[node - first_gate];
                let [(a, not_a), (b, not_b)] = gate.0.map(|wire| held(wire, &values));
                let (operator, operands, negated) = match (not_a, not_b) {
                    _ if gate.is_xor() => (Operator::Xor, [a, b], not_a != not_b),
                    (false, false) => (Operator::And, [a, b], false),
                    (true, false) => (Operator::AndNot, [a, b], false),
                    (false, true) => (Operator::AndNot, [b, a], false),
                    (true, true) => (Operator::Or, [a, b], true),
                };
                values[node] = (tape.push(Operation { operator, operands }), negated);
            }
            for (index, &wire) in
                circuit.outputs.iter().enumerate().filter(|(_, wire)| self.level(**wire) == level)
            {
                let (value, negated) = held(wire, &values);
                let negation = Operation { operator: Operator::Xor, operands: [value, one] };
                tape.outputs[index] = if negated { tape.push(negation) } else { value };
            }
            tape.end_stage();
        }
        tape
    }
}

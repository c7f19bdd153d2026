//! Orders of a circuit's inputs and gates, from depth-first walks. Inputs that meet in a gate come
//! out close together, so the words of an adder are interleaved however they were declared.

use crate::form::{Circuit, Wire};
use std::cmp::Reverse;

/// The level of each input, from the top of the diagram.
pub(super) type Levels = Vec<u32>;

#[derive(Clone, Copy, PartialEq)]
enum First {
    Deeper,
    Shallower,
}

pub(super) struct Walks<'a> {
    circuit: &'a Circuit,
    /// The longest path from each node to an input.
    depths: Vec<u32>,
    /// The shallowest first.
    outputs: Vec<Wire>,
}

impl<'a> Walks<'a> {
    /// The number of orders that [`Self::levels`] has.
    pub(super) const ORDERS: usize = 5;

    pub(super) fn new(circuit: &'a Circuit) -> Self {
        let mut depths = vec![0; 1 + circuit.inputs];
        for gate in &circuit.gates {
            depths.push(1 + depths[gate.0[0].node()].max(depths[gate.0[1].node()]));
        }
        let mut outputs = circuit.outputs.clone();
        outputs.sort_by_key(|output| depths[output.node()]);
        Self { circuit, depths, outputs }
    }

    /// Calls `visit` with each node once its operands are done, and again each time that it is met.
    /// It is told whether the node is new.
    fn walk(&self, roots: &[Wire], first: First, mut visit: impl FnMut(usize, bool)) {
        let mut is_done = vec![false; self.depths.len()];
        let mut open: Vec<(Wire, bool)> = roots.iter().rev().map(|&root| (root, false)).collect();
        while let Some((wire, has_operands)) = open.pop() {
            let node = wire.node();
            match self.circuit.gate_of(wire).filter(|_| !has_operands && !is_done[node]) {
                Some(gate) => {
                    let mut operands = self.circuit.gates[gate].0;
                    operands.sort_by_key(|wire| (Reverse(self.depths[wire.node()]), wire.node()));
                    if first == First::Shallower {
                        operands.reverse();
                    }
                    open.extend([(wire, true), (operands[1], false), (operands[0], false)]);
                }
                None if node == 0 => {}
                None => visit(node, !std::mem::replace(&mut is_done[node], true)),
            }
        }
    }

    /// The gates, so that the shallow outputs are finished first.
    pub(super) fn gates(&self) -> Vec<usize> {
        let mut gates = Vec::with_capacity(self.circuit.gates.len());
        self.walk(&self.outputs, First::Deeper, |node, is_new| {
            gates.extend(node.checked_sub(1 + self.circuit.inputs).filter(|_| is_new));
        });
        gates
    }

    fn as_met(&self, roots: &[Wire], first: First) -> Vec<usize> {
        let mut inputs = Vec::new();
        self.walk(roots, first, |node, is_new| {
            if is_new && node <= self.circuit.inputs {
                inputs.push(node - 1);
            }
        });
        inputs
    }

    /// A new input goes right after the one that the walk last came by, new or not. That merges a
    /// word into those that an earlier output has placed.
    fn interleaved(&self, roots: &[Wire]) -> Vec<usize> {
        // A ring through node 0, and for each node the input at which its walk ended.
        let (mut next, mut ends) = (vec![0; 1 + self.circuit.inputs], vec![0; self.depths.len()]);
        let mut last = 0;
        self.walk(roots, First::Deeper, |node, is_new| {
            if !is_new {
                last = ends[node];
            } else if node < next.len() {
                next[node] = std::mem::replace(&mut next[last], node);
                last = node;
            }
            ends[node] = last;
        });
        let ring = std::iter::successors(Some(next[0]), |&node| Some(next[node]));
        ring.take_while(|&node| node != 0).map(|node| node - 1).collect()
    }

    /// By the longest path to an output, which lines up the words of several carry chains.
    fn nearest_first(&self, roots: &[Wire]) -> Vec<usize> {
        let mut distances = vec![0u32; self.depths.len()];
        for (index, gate) in self.circuit.gates.iter().enumerate().rev() {
            let through = distances[1 + self.circuit.inputs + index] + 1;
            for node in gate.0.map(Wire::node) {
                distances[node] = distances[node].max(through);
            }
        }
        let mut inputs = self.as_met(roots, First::Deeper);
        inputs.reverse();
        inputs.sort_by_key(|&input| distances[Wire::input(input).node()]);
        inputs
    }

    /// One of the orders, the likeliest first.
    pub(super) fn levels(&self, order: usize) -> Levels {
        let deepest_first: Vec<Wire> = self.outputs.iter().rev().copied().collect();
        // A gate that puts a new input on top of a diagram takes one step, hence the reversals.
        let top_down = match order {
            0 => self.as_met(&self.outputs, First::Deeper).into_iter().rev().collect(),
            1 => self.nearest_first(&deepest_first),
            2 => self.interleaved(&deepest_first).into_iter().rev().collect(),
            // Inputs that select among others come before them.
            3 => self.as_met(&deepest_first, First::Shallower),
            _ => (0..self.circuit.inputs).collect(),
        };
        let mut levels = vec![0; self.circuit.inputs];
        top_down.into_iter().zip(0..).for_each(|(input, level)| levels[input] = level);
        levels
    }
}

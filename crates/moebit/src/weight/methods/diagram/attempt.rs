//! A circuit's diagram under one order of the inputs, built gate by gate. It can be paused.

use super::count;
use super::nodes::{Bounds, Edge, Nodes, ONE, Operator, Stop, ZERO};
use super::order::Levels;
use crate::error::Result;
use crate::form::{Circuit, Node, Wire};
use crate::runtime::Context;
use num_bigint::BigUint;

pub(super) struct Attempt<'a> {
    circuit: &'a Circuit,
    /// The gates, in the order in which they are built.
    gates: &'a [usize],
    pub(super) levels: Levels,
    pub(super) nodes: Nodes,
    /// Each gate's diagram until its last use, and the uses that are left.
    edges: Vec<Edge>,
    uses: Vec<u32>,
    /// The number of gates built.
    pub(super) done: usize,
    /// The nodes that the last collection left.
    survivors: usize,
}

impl<'a> Attempt<'a> {
    pub(super) fn new(circuit: &'a Circuit, gates: &'a [usize], levels: Levels) -> Self {
        let (edges, uses) = (vec![ZERO; circuit.gates.len()], circuit.fan_outs());
        Self { circuit, gates, levels, nodes: Nodes::new(), edges, uses, done: 0, survivors: 0 }
    }

    /// Builds gates until all are done or it meets a bound.
    pub(super) fn advance(&mut self, bounds: &Bounds) -> std::result::Result<(), Stop> {
        /// Fewer dead nodes than this are not worth losing the cache for.
        const LEAST_GARBAGE: usize = 1 << 15;
        while let Some(&gate) = self.gates.get(self.done) {
            if self.nodes.len() > 3 * self.survivors + self.edges.len() + LEAST_GARBAGE {
                self.collect();
            }
            self.edges[gate] = match self.build(gate, bounds) {
                Err(Stop::Full) => {
                    self.collect();
                    // With little room, nearly all the time would go into collecting.
                    if self.survivors > self.nodes.capacity() / 4 * 3 {
                        return Err(Stop::Full);
                    }
                    self.build(gate, bounds)?
                }
                outcome => outcome?,
            };
            let operands = self.circuit.gates[gate].0.into_iter();
            for operand in operands.filter_map(|wire| self.circuit.gate_of(wire)) {
                self.uses[operand] -= 1;
                if self.uses[operand] == 0 {
                    self.edges[operand] = ZERO;
                }
            }
            self.done += 1;
        }
        Ok(())
    }

    fn collect(&mut self) {
        self.nodes.collect(&mut self.edges);
        self.survivors = self.nodes.len();
    }

    fn build(&mut self, gate: usize, bounds: &Bounds) -> std::result::Result<Edge, Stop> {
        let gate = self.circuit.gates[gate];
        let operands = [self.edge(gate.0[0], bounds)?, self.edge(gate.0[1], bounds)?];
        let operator = if gate.is_xor() { Operator::Xor } else { Operator::And };
        self.nodes.apply(operator, operands, bounds)
    }

    fn edge(&mut self, wire: Wire, bounds: &Bounds) -> std::result::Result<Edge, Stop> {
        let plain = match self.circuit.node(wire) {
            Node::Zero => ZERO,
            Node::Input(input) => self.nodes.branch(self.levels[input], [ZERO, ONE], bounds)?,
            Node::Gate(gate) => self.edges[gate],
        };
        Ok(plain ^ Edge::from(wire.is_negated()))
    }

    /// The weight of each output that is built.
    pub(super) fn weights(self, context: &Context) -> Result<Vec<Option<BigUint>>> {
        let Self { circuit, gates, nodes, edges, done, .. } = self;
        let mut is_built = vec![false; edges.len()];
        gates[..done].iter().for_each(|&gate| is_built[gate] = true);
        let root = |&wire: &Wire| {
            let gate = circuit.gate_of(wire).filter(|&gate| is_built[gate])?;
            Some(edges[gate] ^ Edge::from(wire.is_negated()))
        };
        let roots: Vec<Edge> = circuit.outputs.iter().filter_map(root).collect();
        let counted = count::weights(&nodes.into_list(), &roots, circuit.inputs, context)?;
        let mut counted = counted.into_iter().flatten();
        let weight = |wire: &Wire| match circuit.node(*wire) {
            Node::Zero => Some(BigUint::from(wire.is_negated()) << circuit.inputs),
            Node::Input(_) => Some(BigUint::from(1u8) << (circuit.inputs - 1)),
            Node::Gate(_) => root(wire).and_then(|_| counted.next()),
        };
        Ok(circuit.outputs.iter().map(weight).collect())
    }
}

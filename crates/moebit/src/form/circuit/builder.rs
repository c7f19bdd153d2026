//! Making circuits. Constants fold, equal gates are one, and any gates that only combine two wires
//! become a single gate, which finds the XORs that netlists spell with three or four ANDs.

use super::{Circuit, Gate, Node, Wire};
use crate::error::Result;
use crate::form::{Function, Terms};
use crate::runtime::Context;
use foldhash::HashMap;

pub(crate) struct Builder {
    circuit: Circuit,
    /// Each gate's wire, unless equal gates are not looked for.
    known: Option<HashMap<Gate, Wire>>,
}

/// The tables of the first and the second of two wires.
const FIRST: u8 = 0b1010;
const SECOND: u8 = 0b1100;

impl Builder {
    pub(crate) fn new(inputs: usize) -> Self {
        Self { known: Some(HashMap::default()), ..Self::unhashed(inputs) }
    }

    /// One that only folds constants, which is several times faster.
    pub(crate) fn unhashed(inputs: usize) -> Self {
        Self { circuit: Circuit { inputs, ..Circuit::default() }, known: None }
    }

    pub(crate) fn gate_count(&self) -> usize {
        self.circuit.gates.len()
    }

    #[inline]
    pub(crate) fn and(&mut self, a: Wire, b: Wire) -> Wire {
        let (a, b) = (a.min(b), a.max(b));
        match a {
            Wire::ZERO => Wire::ZERO,
            Wire::ONE => b,
            _ if a.node() == b.node() => {
                if a == b {
                    a
                } else {
                    Wire::ZERO
                }
            }
            _ => self.merged(Gate([a, b])),
        }
    }

    #[inline]
    pub(crate) fn xor(&mut self, a: Wire, b: Wire) -> Wire {
        let [low, high] = [a.min(b), a.max(b)].map(|wire| Wire::of_node(wire.node()));
        let plain = match low {
            Wire::ZERO => high,
            _ if low == high => Wire::ZERO,
            _ => self.merged(Gate([high, low])),
        };
        plain.negated_if(a.is_negated() != b.is_negated())
    }

    pub(crate) fn or(&mut self, a: Wire, b: Wire) -> Wire {
        !self.and(!a, !b)
    }

    /// The gate, or one on the two nodes under its later wire if its other wire needs only those.
    #[inline]
    fn merged(&mut self, gate: Gate) -> Wire {
        if self.known.is_none() {
            return self.added(gate);
        }
        let (earlier, later) = (gate.0[0].min(gate.0[1]), gate.0[0].max(gate.0[1]));
        let Some(under) = self.circuit.gate_of(later).map(|index| self.circuit.gates[index]) else {
            return self.added(gate);
        };
        let nodes = under.0.map(Wire::node);
        let of_leaf = |wire: Wire| {
            let table = [FIRST, SECOND][nodes.iter().position(|&node| node == wire.node())?];
            Some(if wire.is_negated() { !table } else { table })
        };
        let combine = |gate: Gate, a: u8, b: u8| if gate.is_xor() { a ^ b } else { a & b };
        let of_gate = |wire: Wire| {
            let inner = self.circuit.gates[self.circuit.gate_of(wire)?];
            let table = combine(inner, of_leaf(inner.0[0])?, of_leaf(inner.0[1])?);
            Some(if wire.is_negated() { !table } else { table })
        };
        match of_leaf(earlier)
            .or_else(|| of_gate(earlier))
            .and_then(|table| Some((table, of_gate(later)?)))
        {
            Some((a, b)) => self.of_table(combine(gate, a, b) & 15, nodes.map(Wire::of_node)),
            None => self.added(gate),
        }
    }

    /// The function of two nodes that has this table.
    fn of_table(&mut self, table: u8, [first, second]: [Wire; 2]) -> Wire {
        let negated = table.count_ones() > 2 || (table.count_ones() == 2 && table & 1 == 1);
        let plain = match if negated { !table & 15 } else { table } {
            0 => Wire::ZERO,
            FIRST => first,
            SECOND => second,
            0b0110 => self.added(Gate([first.max(second), first.min(second)])),
            point => {
                let (a, b) =
                    (first.negated_if(point & FIRST == 0), second.negated_if(point & SECOND == 0));
                self.added(Gate([a.min(b), a.max(b)]))
            }
        };
        plain.negated_if(negated)
    }

    #[inline]
    fn added(&mut self, gate: Gate) -> Wire {
        let Circuit { inputs, gates, .. } = &mut self.circuit;
        let mut add = || {
            gates.push(gate);
            Wire::of_node(*inputs + gates.len())
        };
        match &mut self.known {
            Some(known) => *known.entry(gate).or_insert_with(add),
            None => add(),
        }
    }

    /// Copies what `wires` of `circuit` depend on, with `wire_of` in the place of each input.
    pub(crate) fn copy(
        &mut self,
        circuit: &Circuit,
        wires: &[Wire],
        wire_of: impl Fn(usize) -> Wire,
    ) -> Vec<Wire> {
        let needed = circuit.cone(wires);
        let mut copies = vec![Wire::ZERO; needed.len()];
        let copied = |wire: Wire, copies: &[Wire]| {
            let plain = match circuit.node(wire) {
                Node::Zero => Wire::ZERO,
                Node::Input(input) => wire_of(input),
                Node::Gate(gate) => copies[gate],
            };
            plain.negated_if(wire.is_negated())
        };
        for index in (0..needed.len()).filter(|&index| needed[index]) {
            let gate = circuit.gates[index];
            let [a, b] = gate.0.map(|wire| copied(wire, &copies));
            copies[index] = if gate.is_xor() { self.xor(a, b) } else { self.and(a, b) };
        }
        wires.iter().map(|&wire| copied(wire, &copies)).collect()
    }

    /// A polynomial in the wires `wire_of`, by Horner's rule. Equal cofactors are shared.
    pub(crate) fn polynomial(&mut self, terms: &Terms, wire_of: impl Fn(usize) -> Wire) -> Wire {
        // The variables of the term at hand, and for each prefix of them the sum that it multiplies.
        let (mut path, mut sums) = (Vec::new(), vec![Wire::ZERO]);
        let mut close = |path: &mut Vec<usize>, sums: &mut Vec<Wire>, kept: usize| {
            for variable in path.drain(kept..).rev() {
                let product = self.and(wire_of(variable), sums.pop().expect("one for each"));
                let outer = sums.last_mut().expect("one more than variables");
                *outer = self.xor(*outer, product);
            }
        };
        for term in (0..terms.len()).rev().map(|index| terms.get(index)) {
            let shared = path.iter().zip(term.variables()).take_while(|(a, b)| *a == b).count();
            close(&mut path, &mut sums, shared);
            path.extend(term.variables().skip(shared));
            sums.resize(path.len() + 1, Wire::ZERO);
            sums[path.len()] = !sums[path.len()];
        }
        close(&mut path, &mut sums, 0);
        sums[0]
    }

    /// Functions in any form, with `wire_of` in the place of each variable.
    pub(crate) fn functions(
        &mut self,
        functions: &[Function],
        wire_of: impl Fn(usize) -> Wire,
        context: &Context,
    ) -> Result<Vec<Wire>> {
        /// A gate and its place in the hash table.
        const GATE_BYTES: f64 = 40.0;
        let mut wires = Vec::with_capacity(functions.len());
        for group in functions.chunk_by(Function::shares_circuit) {
            context.check()?;
            if let Function::Formula(first) = &group[0] {
                let outputs: Vec<Wire> = group
                    .iter()
                    .filter_map(Function::as_formula)
                    .map(|formula| formula.output)
                    .collect();
                wires.extend(self.copy(&first.circuit, &outputs, &wire_of));
                continue;
            }
            let terms = group[0].clone().into_polynomial(context)?.terms;
            context.reserve(
                GATE_BYTES * (self.gate_count() + 2 * terms.len()) as f64,
                "this circuit",
            )?;
            wires.push(self.polynomial(&terms, &wire_of));
        }
        Ok(wires)
    }

    /// The circuit of these outputs, without the gates that they do not need.
    pub(crate) fn finish(self, outputs: Vec<Wire>) -> Circuit {
        let mut circuit = self.circuit;
        let needed = circuit.cone(&outputs);
        circuit.gates.truncate(needed.len());
        if needed.iter().all(|&needed| needed) {
            return Circuit { outputs, ..circuit };
        }
        // Renumbering keeps the order of wires, and so the kind of each gate.
        let (mut moved, mut kept, first) = (vec![Wire::ZERO; needed.len()], 0, 1 + circuit.inputs);
        let renumbered = |wire: Wire, moved: &[Wire]| {
            wire.node()
                .checked_sub(first)
                .map_or(wire, |gate| moved[gate].negated_if(wire.is_negated()))
        };
        for index in (0..needed.len()).filter(|&index| needed[index]) {
            circuit.gates[kept] = Gate(circuit.gates[index].0.map(|wire| renumbered(wire, &moved)));
            moved[index] = Wire::of_node(first + kept);
            kept += 1;
        }
        circuit.gates.truncate(kept);
        Circuit {
            outputs: outputs.iter().map(|&wire| renumbered(wire, &moved)).collect(),
            ..circuit
        }
    }
}

impl Circuit {
    /// One circuit for functions of the same variables, of which there is at least one.
    pub(crate) fn of(functions: &[Function], context: &Context) -> Result<Self> {
        let mut builder = Builder::new(functions[0].variable_count());
        let outputs = builder.functions(functions, Wire::input, context)?;
        Ok(builder.finish(outputs))
    }

    /// The circuit whose one output is 1 where all of this one's are 0.
    pub(crate) fn all_zero(&self) -> Self {
        let mut builder = Builder { circuit: self.clone(), known: None };
        let all = self.outputs.iter().fold(Wire::ONE, |all, &output| builder.and(all, !output));
        builder.finish(vec![all])
    }
}

//! The circuit: one graph of AND and XOR gates with negated wires, shared by all its outputs.

mod builder;
mod expand;
mod formula;
mod keyed;
mod literal;
mod schedule;
mod sum;
mod sweep;
mod wiring;

pub(crate) use builder::Builder;
pub use formula::Formula;
pub(crate) use keyed::{Keyed, Rows};
pub(crate) use literal::Literal;
use std::ops::Not;
pub(crate) use sweep::{MAX_SWEEP_VARIABLES, Sweep};
pub use wiring::CircuitBuilder;

/// A constant, an input or a gate's output, perhaps negated. It belongs to the
/// [`CircuitBuilder`] that made it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Wire(u32);

impl Wire {
    /// The constant 0.
    pub const ZERO: Self = Self(0);
    /// The constant 1.
    pub const ONE: Self = Self(1);

    /// Its value, if it is a constant.
    pub fn value(self) -> Option<bool> {
        (self.node() == 0).then_some(self == Self::ONE)
    }

    pub(crate) fn of_node(node: usize) -> Self {
        Self(u32::try_from(2 * node).expect("a circuit has fewer than 2^31 gates"))
    }

    pub(crate) fn input(index: usize) -> Self {
        Self::of_node(1 + index)
    }

    /// Node 0 is the constant, the inputs follow, and then the gates.
    #[inline]
    pub(crate) fn node(self) -> usize {
        self.0 as usize >> 1
    }

    #[inline]
    pub(crate) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub(crate) fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}

impl From<bool> for Wire {
    fn from(value: bool) -> Self {
        Self(value.into())
    }
}

impl Not for Wire {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

/// A gate on two different nodes, neither of them the constant. Its wires are in increasing order
/// for an AND, and in decreasing order and not negated for an XOR.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Gate(pub(crate) [Wire; 2]);

impl Gate {
    #[inline]
    pub(crate) fn is_xor(self) -> bool {
        self.0[0] > self.0[1]
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Node {
    Zero,
    Input(usize),
    Gate(usize),
}

/// A gate comes after those that feed it, so nothing recurses, and each feeds an output.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Circuit {
    pub(crate) inputs: usize,
    pub(crate) gates: Vec<Gate>,
    pub(crate) outputs: Vec<Wire>,
}

impl Circuit {
    #[inline]
    pub(crate) fn node(&self, wire: Wire) -> Node {
        match wire.node() {
            0 => Node::Zero,
            node if node <= self.inputs => Node::Input(node - 1),
            node => Node::Gate(node - 1 - self.inputs),
        }
    }

    /// The index of the gate that drives a wire, if a gate does.
    #[inline]
    pub(crate) fn gate_of(&self, wire: Wire) -> Option<usize> {
        wire.node().checked_sub(1 + self.inputs)
    }

    /// Which gates the wires depend on. The list ends at the last that they do.
    fn cone(&self, wires: &[Wire]) -> Vec<bool> {
        let roots = || wires.iter().filter_map(|&wire| self.gate_of(wire));
        let mut needed = vec![false; roots().max().map_or(0, |last| last + 1)];
        roots().for_each(|root| needed[root] = true);
        for index in (0..needed.len()).rev() {
            if needed[index] {
                let operands = self.gates[index].0.into_iter();
                operands.filter_map(|wire| self.gate_of(wire)).for_each(|gate| needed[gate] = true);
            }
        }
        needed
    }

    /// How many gates and outputs each gate feeds.
    pub(crate) fn fan_outs(&self) -> Vec<u32> {
        let mut counts = vec![0; self.gates.len()];
        let wires = self.gates.iter().flat_map(|gate| &gate.0).chain(&self.outputs);
        wires.filter_map(|&wire| self.gate_of(wire)).for_each(|gate| counts[gate] += 1);
        counts
    }

    /// The inputs that an output is wired to, in order.
    pub(crate) fn support(&self) -> Vec<usize> {
        let mut occurs = vec![false; self.inputs];
        for &wire in self.gates.iter().flat_map(|gate| &gate.0).chain(&self.outputs) {
            if let Node::Input(input) = self.node(wire) {
                occurs[input] = true;
            }
        }
        (0..self.inputs).filter(|&input| occurs[input]).collect()
    }

    /// The same outputs in a circuit of `inputs` inputs, with `wire_of` in the place of each input.
    pub(crate) fn rewired(&self, inputs: usize, wire_of: impl Fn(usize) -> Wire) -> Self {
        let mut builder = Builder::new(inputs);
        let outputs = builder.copy(self, &self.outputs, wire_of);
        builder.finish(outputs)
    }

    /// The circuit in the inputs `kept`, in that order, with `value` for each of the others.
    pub(crate) fn keeping(&self, kept: &[usize], value: impl Fn(usize) -> bool) -> Self {
        let mut wires: Vec<Wire> = (0..self.inputs).map(|input| value(input).into()).collect();
        kept.iter().enumerate().for_each(|(index, &input)| wires[input] = Wire::input(index));
        self.rewired(kept.len(), |input| wires[input])
    }

    /// The circuit where these literals hold. It keeps all its inputs.
    pub(crate) fn on_cube(&self, literals: &[Literal]) -> Self {
        let fixed = |input| literals.iter().find(|literal| literal.variable() == input);
        self.rewired(self.inputs, |input| {
            fixed(input).map_or(Wire::input(input), |literal| literal.is_positive().into())
        })
    }

    /// The circuit of only these wires.
    pub(crate) fn of_wires(&self, wires: &[Wire]) -> Self {
        let mut builder = Builder::unhashed(self.inputs);
        let outputs = builder.copy(self, wires, Wire::input);
        builder.finish(outputs)
    }

    /// The outputs at 64·`N` points, where `input` gives an input's values there.
    pub(crate) fn evaluate<const N: usize>(
        &self,
        input: impl Fn(usize) -> [u64; N],
    ) -> Vec<[u64; N]> {
        let mut values: Vec<[u64; N]> = Vec::with_capacity(self.gates.len());
        let value = |wire: Wire, values: &[[u64; N]]| {
            let plain = match self.node(wire) {
                Node::Zero => [0; N],
                Node::Input(index) => input(index),
                Node::Gate(index) => values[index],
            };
            plain.map(|word| word ^ u64::from(wire.is_negated()).wrapping_neg())
        };
        for gate in &self.gates {
            let [a, b] = gate.0.map(|wire| value(wire, &values));
            values.push(std::array::from_fn(|at| {
                if gate.is_xor() { a[at] ^ b[at] } else { a[at] & b[at] }
            }));
        }
        self.outputs.iter().map(|&wire| value(wire, &values)).collect()
    }
}

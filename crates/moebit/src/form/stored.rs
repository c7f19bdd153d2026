//! A formula gate for gate, for Python's pickles: read back, it is equal, which one that went
//! through a netlist need not be. Pickles last, so the layout may not change.
//!
//! A wire is twice its node, plus 1 if it is negated. A circuit is 32-bit little-endian numbers:
//! the number of outputs, their wires, and the two wires of each gate as [`Gate`] orders them.

use super::circuit::Gate;
use super::{Circuit, Formula, Variables, Wire};
use crate::error::{Error, Result};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

fn number(wire: Wire) -> u32 {
    2 * wire.node() as u32 + u32::from(wire.is_negated())
}

fn wire(number: u32) -> Wire {
    Wire::of_node(number as usize / 2).negated_if(number % 2 == 1)
}

fn damaged() -> Error {
    Error::input("this stored circuit is damaged")
}

fn is_valid(gate: Gate, own_node: usize) -> bool {
    let [a, b] = gate.0;
    a.node() != b.node()
        && gate.0.iter().all(|wire| (1..own_node).contains(&wire.node()))
        && !(gate.is_xor() && (a.is_negated() || b.is_negated()))
}

#[doc(hidden)]
impl Formula {
    /// The same for the outputs of one circuit, as long as one of them lives.
    pub fn circuit_address(&self) -> usize {
        Arc::as_ptr(&self.circuit).addr()
    }

    pub fn stored_circuit(&self) -> Vec<u8> {
        let Circuit { gates, outputs, .. } = &*self.circuit;
        let wires = outputs.iter().chain(gates.iter().flat_map(|gate| &gate.0));
        let numbers = [outputs.len() as u32].into_iter().chain(wires.copied().map(number));
        numbers.flat_map(u32::to_le_bytes).collect()
    }

    pub fn stored_output(&self) -> (u32, Option<&str>) {
        (number(self.output), self.name.as_deref())
    }

    /// The constant 0 of that circuit, from which [`Self::with_stored_output`] gives the rest.
    pub fn of_stored_circuit(variables: Variables, bytes: &[u8]) -> Result<Self> {
        let ([count, numbers @ ..], []) = bytes.as_chunks() else { return Err(damaged()) };
        let mut outputs: Vec<Wire> = numbers.iter().map(|&n| wire(u32::from_le_bytes(n))).collect();
        let count = u32::from_le_bytes(*count) as usize;
        let Some((pairs, [])) = outputs.get(count..).map(<[Wire]>::as_chunks) else {
            return Err(damaged());
        };
        let gates: Vec<Gate> = pairs.iter().copied().map(Gate).collect();
        outputs.truncate(count);
        outputs.shrink_to_fit();
        let inputs = variables.len();
        if !gates.iter().zip(1 + inputs..).all(|(&gate, node)| is_valid(gate, node))
            || outputs.iter().any(|output| output.node() > inputs + gates.len())
        {
            return Err(damaged());
        }
        let circuit = Arc::new(Circuit { inputs, gates, outputs });
        Ok(Self { variables, circuit, output: Wire::ZERO, name: None })
    }

    pub fn with_stored_output(&self, output: u32, name: Option<&str>) -> Result<Self> {
        let output = wire(output);
        if output.node() > self.circuit.inputs + self.circuit.gates.len() {
            return Err(damaged());
        }
        Ok(Self { output, name: name.map(Arc::from), ..self.clone() })
    }
}

impl Hash for Formula {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let alone = self.alone();
        (&self.variables, &alone.gates, &alone.outputs).hash(state);
    }
}

//! A circuit with a name for each wire, for the writers of text.

use super::ports::{circuit_of, name_of, output_names};
use crate::error::Result;
use crate::form::{Circuit, Node, Wire};
use crate::format::entry::Output;

pub(super) struct Listing {
    pub(super) circuit: Circuit,
    /// No two of these and of the outputs are the same.
    pub(super) inputs: Vec<String>,
    pub(super) outputs: Vec<String>,
    /// What the names of gates start with, and no port's does.
    prefix: String,
}

/// A name without what would end it, or start a comment, a macro or a keyword.
fn cleaned(name: &str) -> String {
    let is_unsafe = |c: char| c.is_whitespace() || c.is_control() || "#\\*`\";=".contains(c);
    let name = name.replace(is_unsafe, "_").replace("//", "__");
    if name.starts_with('.') { format!("_{name}") } else { name }
}

impl Listing {
    pub(super) fn of(output: &Output) -> Result<Self> {
        // Only indices can hold spaces, and they are the same name without them.
        let inputs: Vec<String> =
            output.variables.names().iter().map(|name| name.replace(' ', "")).collect();
        let outputs = output_names(&output.functions, &inputs, cleaned);
        let underscores = |name: &String| {
            let rest = name.strip_prefix('n')?;
            let number = rest.trim_start_matches('_');
            number.parse::<usize>().is_ok().then(|| 1 + rest.len() - number.len())
        };
        let more = inputs.iter().chain(&outputs).filter_map(underscores).max().unwrap_or(0);
        let prefix = format!("n{}", "_".repeat(more));
        Ok(Self { circuit: circuit_of(output)?, inputs, outputs, prefix })
    }

    /// Gives an input's name back to one output that is this input, and had its name.
    pub(super) fn share_names(&mut self, output: &Output) {
        let mut shared = vec![false; self.inputs.len()];
        for (index, &wire) in self.circuit.outputs.iter().enumerate() {
            if let Node::Input(input) = self.circuit.node(wire)
                && !wire.is_negated()
                && name_of(&output.functions[index]) == Some(&self.inputs[input])
                && !std::mem::replace(&mut shared[input], true)
            {
                self.outputs[index] = self.inputs[input].clone();
            }
        }
    }

    pub(super) fn gate_name(&self, gate: usize) -> String {
        format!("{}{gate}", self.prefix)
    }

    /// The name of a wire without its negation, unless it is a constant.
    pub(super) fn name(&self, wire: Wire) -> Option<String> {
        match self.circuit.node(wire) {
            Node::Zero => None,
            Node::Input(input) => Some(self.inputs[input].clone()),
            Node::Gate(gate) => Some(self.gate_name(gate)),
        }
    }
}

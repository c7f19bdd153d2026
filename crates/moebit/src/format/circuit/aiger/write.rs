//! Writing AIGER, where an XOR is three ANDs.

use crate::error::Result;
use crate::form::{Circuit, Function, Variables, Wire};
use crate::format::circuit::ports::{circuit_of, name_of, output_names};
use crate::format::entry::Output;
use std::io::{BufWriter, Write};

/// A circuit in AIGER's literals.
struct Graph {
    inputs: usize,
    /// What each AND reads, the larger literal first.
    gates: Vec<[usize; 2]>,
    outputs: Vec<usize>,
}

impl Graph {
    fn of(circuit: &Circuit) -> Self {
        let mut graph = Self { inputs: circuit.inputs, gates: Vec::new(), outputs: Vec::new() };
        let mut literals: Vec<usize> = (0..=circuit.inputs).map(|node| 2 * node).collect();
        let literal =
            |wire: Wire, literals: &[usize]| literals[wire.node()] ^ usize::from(wire.is_negated());
        for gate in &circuit.gates {
            let [a, b] = gate.0.map(|wire| literal(wire, &literals));
            literals.push(if gate.is_xor() {
                let (both, neither) = (graph.and(a, b), graph.and(a ^ 1, b ^ 1));
                graph.and(both ^ 1, neither ^ 1)
            } else {
                graph.and(a, b)
            });
        }
        graph.outputs = circuit.outputs.iter().map(|&wire| literal(wire, &literals)).collect();
        graph
    }

    fn and(&mut self, a: usize, b: usize) -> usize {
        self.gates.push([a.max(b), a.min(b)]);
        2 * (self.inputs + self.gates.len())
    }

    fn write_header(&self, out: &mut impl Write, mark: &str) -> Result<()> {
        let (inputs, outputs, gates) = (self.inputs, self.outputs.len(), self.gates.len());
        Ok(writeln!(out, "{mark} {} {inputs} 0 {outputs} {gates}", inputs + gates)?)
    }

    /// Each gate's own literal, and those that it reads.
    fn numbered_gates(&self) -> impl Iterator<Item = (usize, [usize; 2])> {
        (self.inputs + 1..).map(|node| 2 * node).zip(self.gates.iter().copied())
    }
}

fn write_symbols(
    out: &mut impl Write,
    variables: &Variables,
    functions: &[Function],
) -> Result<()> {
    // A circuit that came without symbols gets none, so that other tools match it with its source.
    let is_bare =
        |function| Function::as_formula(function).is_some() && name_of(function).is_none();
    if functions.iter().all(is_bare) && *variables == Variables::indexed(variables.len()) {
        return Ok(());
    }
    for (index, name) in variables.names().iter().enumerate() {
        writeln!(out, "i{index} {name}")?;
    }
    // Only an output that a file named may share an input's name.
    let has_names = functions.iter().all(|function| name_of(function).is_some());
    let taken = if has_names { &[] } else { variables.names() };
    let names = output_names(functions, taken, |name| name.replace(char::is_control, "_"));
    for (index, name) in names.iter().enumerate() {
        writeln!(out, "o{index} {name}")?;
    }
    Ok(())
}

pub(super) fn ascii(output: Output) -> Result<()> {
    let graph = Graph::of(&circuit_of(&output)?);
    let mut out = BufWriter::new(output.out);
    graph.write_header(&mut out, "aag")?;
    for literal in (1..=graph.inputs).map(|node| 2 * node).chain(graph.outputs.iter().copied()) {
        writeln!(out, "{literal}")?;
    }
    for (own, [a, b]) in graph.numbered_gates() {
        writeln!(out, "{own} {a} {b}")?;
    }
    write_symbols(&mut out, output.variables, &output.functions)?;
    Ok(out.flush()?)
}

pub(super) fn binary(output: Output) -> Result<()> {
    let graph = Graph::of(&circuit_of(&output)?);
    let mut out = BufWriter::new(output.out);
    graph.write_header(&mut out, "aig")?;
    for literal in &graph.outputs {
        writeln!(out, "{literal}")?;
    }
    for mut difference in graph.numbered_gates().flat_map(|(own, [a, b])| [own - a, a - b]) {
        while difference >= 0x80 {
            out.write_all(&[difference as u8 | 0x80])?;
            difference >>= 7;
        }
        out.write_all(&[difference as u8])?;
    }
    write_symbols(&mut out, output.variables, &output.functions)?;
    Ok(out.flush()?)
}

//! Writing Verilog, with an assignment for each gate.

use crate::error::Result;
use crate::form::Wire;
use crate::format::circuit::listing::Listing;
use crate::format::entry::Output;
use std::io::{BufWriter, Write};

const NAMES_A_LINE: usize = 12;

/// Every keyword of Verilog and SystemVerilog starts with two small letters.
fn escaped(name: &str) -> String {
    let is_plain = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        && !matches!(name.as_bytes(), [b'a'..=b'z', b'a'..=b'z', ..]);
    if is_plain { name.into() } else { format!("\\{name} ") }
}

pub(super) fn write(output: Output) -> Result<()> {
    let listing = Listing::of(&output)?;
    let mut out = BufWriter::new(output.out);
    let ports: Vec<String> =
        listing.inputs.iter().chain(&listing.outputs).map(|name| escaped(name)).collect();
    let lines: Vec<String> = ports.chunks(NAMES_A_LINE).map(|line| line.join(", ")).collect();
    writeln!(out, "module top({});", lines.join(",\n    "))?;
    let (inputs, outputs) = ports.split_at(listing.inputs.len());
    let wires: Vec<String> =
        (0..listing.circuit.gates.len()).map(|gate| listing.gate_name(gate)).collect();
    for (keyword, names) in [("input", inputs), ("output", outputs), ("wire", &wires)] {
        for line in names.chunks(NAMES_A_LINE) {
            writeln!(out, "  {keyword} {};", line.join(", "))?;
        }
    }
    let operand = |wire: Wire| match listing.name(wire) {
        Some(name) => format!("{}{}", if wire.is_negated() { "~" } else { "" }, escaped(&name)),
        None => format!("1'b{}", u8::from(wire == Wire::ONE)),
    };
    for (name, gate) in wires.iter().zip(&listing.circuit.gates) {
        let [a, b] = gate.0.map(operand);
        writeln!(out, "  assign {name} = {a} {} {b};", if gate.is_xor() { '^' } else { '&' })?;
    }
    for (name, &wire) in outputs.iter().zip(&listing.circuit.outputs) {
        writeln!(out, "  assign {name} = {};", operand(wire))?;
    }
    writeln!(out, "endmodule")?;
    Ok(out.flush()?)
}

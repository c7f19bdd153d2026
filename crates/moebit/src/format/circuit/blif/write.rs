//! Writing BLIF, with a cover for each gate.

use crate::error::Result;
use crate::form::Wire;
use crate::format::circuit::listing::Listing;
use crate::format::entry::Output;
use std::io::{BufWriter, Write};

const NAMES_A_LINE: usize = 12;

pub(super) fn write(output: Output) -> Result<()> {
    let mut listing = Listing::of(&output)?;
    listing.share_names(&output);
    let mut out = BufWriter::new(output.out);
    writeln!(out, ".model top")?;
    for (keyword, names) in [(".inputs", &listing.inputs), (".outputs", &listing.outputs)] {
        for line in names.chunks(NAMES_A_LINE) {
            writeln!(out, "{keyword} {}", line.join(" "))?;
        }
    }
    let true_at = |wire: Wire| u8::from(!wire.is_negated());
    for (index, gate) in listing.circuit.gates.iter().enumerate() {
        let [a, b] = gate.0.map(|wire| listing.name(wire).expect("a gate reads no constant"));
        writeln!(out, ".names {a} {b} {}", listing.gate_name(index))?;
        if gate.is_xor() {
            writeln!(out, "01 1\n10 1")?;
        } else {
            writeln!(out, "{}{} 1", true_at(gate.0[0]), true_at(gate.0[1]))?;
        }
    }
    for (name, &wire) in listing.outputs.iter().zip(&listing.circuit.outputs) {
        match listing.name(wire) {
            Some(source) if source == *name => {}
            Some(source) => writeln!(out, ".names {source} {name}\n{} 1", true_at(wire))?,
            None if wire == Wire::ONE => writeln!(out, ".names {name}\n1")?,
            None => writeln!(out, ".names {name}")?,
        }
    }
    writeln!(out, ".end")?;
    Ok(out.flush()?)
}

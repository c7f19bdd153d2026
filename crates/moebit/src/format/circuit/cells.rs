//! The gates that netlists name, in terms of AND and XOR.

use super::netlist::{Net, Netlist};
use super::ports::LATCH;
use crate::error::{Error, Result};

/// Of parentheses.
pub(super) const MAX_DEPTH: usize = 1000;

pub(super) fn too_deep() -> Error {
    Error::limit(format!("parentheses are at most {MAX_DEPTH} deep: give a part its own wire"))
}

/// What turns any design into gates that are read.
pub(super) const SYNTHESIZE: &str =
    "Yosys's `synth -flatten; write_blif`, or ABC's `strash; write_aiger`, gives plain gates";

impl<'a> Netlist<'a> {
    pub(super) fn or(&mut self, a: Net, b: Net) -> Net {
        !self.and(!a, !b)
    }

    pub(super) fn all(&mut self, nets: &[Net]) -> Net {
        nets.iter().fold(Net::ONE, |all, &net| self.and(all, net))
    }

    pub(super) fn any(&mut self, nets: &[Net]) -> Net {
        nets.iter().fold(Net::ZERO, |any, &net| self.or(any, net))
    }

    pub(super) fn parity(&mut self, nets: &[Net]) -> Net {
        nets.iter().fold(Net::ZERO, |sum, &net| self.xor(sum, net))
    }

    /// `then` where `select` is 1, and else `otherwise`.
    pub(super) fn choice(&mut self, select: Net, then: Net, otherwise: Net) -> Net {
        if then == otherwise {
            return then;
        }
        let (high, low) = (self.and(select, then), self.and(!select, otherwise));
        self.or(high, low)
    }

    /// Entry `index` of a table, which is 0 past its end. The index has its lowest bit first.
    pub(super) fn look_up(&mut self, mut table: Vec<Net>, index: &[Net]) -> Net {
        for &bit in index {
            let pick = |pair: &[Net]| self.choice(bit, *pair.get(1).unwrap_or(&Net::ZERO), pair[0]);
            table = table.chunks(2).map(pick).collect();
        }
        table.first().copied().unwrap_or(Net::ZERO)
    }

    /// The gate that `kind`, a slice of the text, names in either case.
    pub(super) fn plain_gate(&mut self, kind: &str, reads: &[Net]) -> Result<Net> {
        Ok(match (kind.to_ascii_uppercase().as_str(), reads) {
            ("AND", [_, ..]) => self.all(reads),
            ("NAND", [_, ..]) => !self.all(reads),
            ("OR", [_, ..]) => self.any(reads),
            ("NOR", [_, ..]) => !self.any(reads),
            ("XOR", [_, ..]) => self.parity(reads),
            ("XNOR" | "NXOR", [_, ..]) => !self.parity(reads),
            ("NOT" | "INV", &[only]) => !only,
            ("BUF" | "BUFF", &[only]) => only,
            ("DFF" | "DFFRSE" | "LATCH", _) => return Err(self.fault(kind, LATCH)),
            _ => {
                let message = format!(
                    "{kind} of {} inputs is not a known gate: \
                     write it with AND, OR, XOR, their negations and NOT",
                    reads.len()
                );
                return Err(self.fault(kind, message));
            }
        })
    }

    /// Refuses a cell that is none of Yosys's simple ones, and else gives its input pins.
    pub(super) fn pins_of(&self, cell: &str) -> Result<&'static [&'static str]> {
        Ok(match cell {
            "$_BUF_" | "$_NOT_" => &["A"],
            "$_AND_" | "$_NAND_" | "$_OR_" | "$_NOR_" | "$_XOR_" | "$_XNOR_" => &["A", "B"],
            "$_ANDNOT_" | "$_ORNOT_" => &["A", "B"],
            "$_MUX_" | "$_NMUX_" => &["A", "B", "S"],
            "$_AOI3_" | "$_OAI3_" => &["A", "B", "C"],
            "$_AOI4_" | "$_OAI4_" => &["A", "B", "C", "D"],
            _ if ["DFF", "LATCH"].iter().any(|word| cell.to_ascii_uppercase().contains(word)) => {
                return Err(self.fault(cell, LATCH));
            }
            _ => return Err(self.fault(cell, format!("{cell} is an unknown cell: {SYNTHESIZE}"))),
        })
    }

    /// Joins the pins of one of Yosys's simple cells, and gives the value of its pin Y.
    pub(super) fn cell(&mut self, cell: &str, pins: &[(&str, Net)]) -> Result<Net> {
        let names = self.pins_of(cell)?;
        let joined = |name: &&str| pins.iter().find(|(pin, _)| pin == name).map(|&(_, net)| net);
        let reads: Option<Vec<Net>> = names.iter().map(joined).collect();
        let Some(reads) = reads.filter(|reads| reads.len() == pins.len()) else {
            return Err(self.fault(cell, format!("{cell} has the pins {} and Y", names.join(", "))));
        };
        Ok(match (cell.trim_matches(['$', '_']), &reads[..]) {
            ("ANDNOT", &[a, b]) => self.and(a, !b),
            ("ORNOT", &[a, b]) => self.or(a, !b),
            ("MUX", &[a, b, select]) => self.choice(select, b, a),
            ("NMUX", &[a, b, select]) => !self.choice(select, b, a),
            ("AOI3" | "AOI4", _) => {
                let (first, second) = (self.all(&reads[..2]), self.all(&reads[2..]));
                !self.or(first, second)
            }
            ("OAI3" | "OAI4", _) => {
                let (first, second) = (self.any(&reads[..2]), self.any(&reads[2..]));
                !self.and(first, second)
            }
            (kind, _) => self.plain_gate(kind, &reads)?,
        })
    }
}

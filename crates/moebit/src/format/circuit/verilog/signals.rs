//! Declared wires and buses, and the parts of them that a text selects.

use super::Module;
use crate::error::Result;
use crate::format::circuit::netlist::Net;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Input,
    Output,
}

/// `[left:right]`, where the right index is that of the least significant bit.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Range {
    left: u32,
    right: u32,
}

impl Range {
    fn width(self) -> usize {
        self.left.abs_diff(self.right) as usize + 1
    }

    fn index_of(self, bit: usize) -> u32 {
        if self.left < self.right { self.right - bit as u32 } else { self.right + bit as u32 }
    }

    fn bit_of(self, index: u32) -> Option<usize> {
        let indices = self.left.min(self.right)..=self.left.max(self.right);
        indices.contains(&index).then(|| index.abs_diff(self.right) as usize)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Signal {
    /// The least significant bit. The others follow it.
    first: Net,
    range: Option<Range>,
    pub(super) direction: Option<Direction>,
}

impl Signal {
    pub(super) fn bits(self) -> Vec<Net> {
        (0..self.range.map_or(1, Range::width)).map(|bit| self.first.after(bit)).collect()
    }
}

impl<'a> Module<'a> {
    /// Takes `[left:right]` or `[index]`, if one follows.
    pub(super) fn range(&mut self) -> Result<Option<Range>> {
        if !self.lexer.take_if("[")? {
            return Ok(None);
        }
        let left = self.lexer.index()?;
        let right = if self.lexer.take_if(":")? { self.lexer.index()? } else { left };
        self.lexer.expect("]")?;
        Ok(Some(Range { left, right }))
    }

    /// A port may be declared again as a wire, and a single wire after its first use.
    pub(super) fn declare(
        &mut self,
        name: &'a str,
        range: Option<Range>,
        direction: Option<Direction>,
    ) -> Result<Signal> {
        if let Some(known) = self.signals.get_mut(name) {
            if known.range != range || known.direction.and(direction).is_some() {
                let message =
                    format!("{name} was declared or used otherwise: declare it once, first");
                return Err(self.netlist.fault(name, message));
            }
            known.direction = known.direction.or(direction);
            return Ok(*known);
        }
        let width = range.map_or(1, Range::width);
        self.check_width(width, name)?;
        let mut fresh = |bit| self.netlist.fresh(name, range.map(|range| range.index_of(bit)));
        let signal = Signal { first: fresh(0), range, direction };
        (1..width).for_each(|bit| _ = fresh(bit));
        self.signals.insert(name, signal);
        Ok(signal)
    }

    /// Takes a name, perhaps with indices, and gives it with its bits. A new name is a single wire.
    pub(super) fn selection(&mut self) -> Result<(&'a str, Vec<Net>)> {
        let name = self.lexer.name()?;
        let signal = match self.signals.get(name) {
            Some(&signal) => signal,
            None => self.declare(name, None, None)?,
        };
        let Some(part) = self.range()? else { return Ok((name, signal.bits())) };
        match signal.range.and_then(|range| range.bit_of(part.right).zip(range.bit_of(part.left))) {
            Some((low, high)) if low <= high => {
                Ok((name, (low..=high).map(|bit| signal.first.after(bit)).collect()))
            }
            _ => {
                let message = format!("{name} is not declared above with these bits in this order");
                Err(self.netlist.fault(name, message))
            }
        }
    }

    /// Takes what may be driven, and gives its bits, lowest first, each with its place.
    pub(super) fn target(&mut self) -> Result<Vec<(Net, &'a str)>> {
        let (mut bits, mut depth) = (Vec::new(), 0);
        loop {
            while self.lexer.take_if("{")? {
                depth += 1;
            }
            let (name, part) = self.selection()?;
            bits.extend(part.into_iter().rev().map(|net| (net, name)));
            self.check_width(bits.len(), name)?;
            while depth > 0 && self.lexer.take_if("}")? {
                depth -= 1;
            }
            if depth == 0 {
                bits.reverse();
                return Ok(bits);
            }
            self.lexer.expect(",")?;
        }
    }

    /// Makes the ports the inputs and the outputs, in the order of the module's list.
    pub(super) fn connect(&mut self, ports: &[&'a str]) -> Result<()> {
        for &port in ports {
            let signal = self.signals.remove(port).filter(|signal| signal.direction.is_some());
            let Some(signal) = signal else {
                let message =
                    format!("list the port {port} once, and declare it as input or output");
                return Err(self.netlist.fault(port, message));
            };
            for (bit, net) in signal.bits().into_iter().enumerate() {
                let indexed = |range: Range| format!("{port}[{}]", range.index_of(bit)).into();
                let name = Some(signal.range.map_or(port.into(), indexed));
                match signal.direction {
                    Some(Direction::Input) => self.netlist.add_input(net, name, port)?,
                    _ => self.netlist.add_output(net, name),
                }
            }
        }
        let unlisted = self.signals.iter().filter(|(_, signal)| signal.direction.is_some());
        match unlisted.map(|(&name, _)| name).min_by_key(|name| name.as_ptr()) {
            Some(name) => {
                Err(self.netlist.fault(name, format!("add {name} to the module's ports")))
            }
            None => Ok(()),
        }
    }
}

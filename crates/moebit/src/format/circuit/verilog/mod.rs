//! Structural Verilog: one module of wires, assignments and gates.

mod expression;
mod lexer;
mod signals;
mod value;
mod write;

use super::cells::SYNTHESIZE;
use super::netlist::{Net, Netlist};
use crate::error::Result;
use crate::format::entry::{Claim, Entry};
use crate::format::{Format, Input, ReadOptions};
use crate::runtime::Context;
use foldhash::HashMap;
use lexer::Lexer;
use signals::{Direction, Range, Signal};

pub(in crate::format) const VERILOG: Entry =
    Entry::text(|text, _| Claim::marked_if(is_verilog(text).unwrap_or(false)), read)
        .with_extensions(&["v"])
        .written_by(write::write);

/// The keywords that start what is not structural.
const BEHAVIOURAL: &str = "always always_comb always_ff always_latch initial reg integer genvar \
    generate for if case function task parameter localparam defparam signed inout tri wand wor";

fn is_verilog(text: &str) -> Result<bool> {
    let mut lexer = Lexer::new(text)?;
    if lexer.token.starts_with('`') {
        return Ok(text.contains("endmodule"));
    }
    Ok(lexer.take_if("module")? && lexer.name().is_ok() && matches!(lexer.token, "(" | ";" | "#"))
}

struct Module<'a> {
    lexer: Lexer<'a>,
    netlist: Netlist<'a>,
    signals: HashMap<&'a str, Signal>,
}

impl<'a> Module<'a> {
    fn refuse_behaviour(&self) -> Result<()> {
        let word = self.lexer.token;
        if !BEHAVIOURAL.split(' ').any(|keyword| keyword == word) {
            return Ok(());
        }
        let message = format!(
            "`{word}` is behavioural Verilog, or otherwise more than wires and gates: {SYNTHESIZE}"
        );
        Err(self.netlist.fault(word, message))
    }

    /// Takes the start of a declaration, such as `input wire [3:0]`.
    fn declaration_head(&mut self) -> Result<(Option<Direction>, Option<Range>)> {
        let direction = match self.lexer.take()? {
            "input" => Some(Direction::Input),
            "output" => Some(Direction::Output),
            _ => None,
        };
        if direction.is_some() && matches!(self.lexer.token, "wire" | "logic") {
            self.lexer.take()?;
        }
        self.refuse_behaviour()?;
        Ok((direction, self.range()?))
    }

    /// Takes the list of ports, which may declare them too.
    fn ports(&mut self) -> Result<Vec<&'a str>> {
        let (mut ports, mut head) = (Vec::new(), None);
        if !self.lexer.take_if("(")? || self.lexer.take_if(")")? {
            return Ok(ports);
        }
        loop {
            if matches!(self.lexer.token, "input" | "output") {
                head = Some(self.declaration_head()?);
            }
            self.refuse_behaviour()?;
            let name = self.lexer.name()?;
            if let Some((direction, range)) = head {
                self.declare(name, range, direction)?;
            }
            ports.push(name);
            if !self.lexer.take_if(",")? {
                return self.lexer.expect(")").map(|()| ports);
            }
        }
    }

    /// Takes items with commas between, and the semicolon.
    fn each(&mut self, mut item: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        item(self)?;
        while self.lexer.take_if(",")? {
            item(self)?;
        }
        self.lexer.expect(";")
    }

    /// Takes the expression that drives these bits.
    fn assign(&mut self, target: Vec<(Net, &'a str)>) -> Result<()> {
        let bits = self.expression()?.evaluate(target.len(), &mut self.netlist)?;
        let mut pairs = target.into_iter().zip(bits);
        pairs.try_for_each(|((net, place), value)| self.netlist.drive(net, value, place))
    }

    fn declaration(&mut self) -> Result<()> {
        let keyword = self.lexer.token;
        let (direction, range) = self.declaration_head()?;
        self.each(|module| {
            let name = module.lexer.name()?;
            let bits = module.declare(name, range, direction)?.bits();
            if keyword.starts_with("supply") {
                let value = Net::ZERO.negated_if(keyword == "supply1");
                bits.into_iter().try_for_each(|net| module.netlist.drive(net, value, name))?;
            } else if keyword == "wire" && module.lexer.take_if("=")? {
                module.assign(bits.into_iter().map(|net| (net, name)).collect())?;
            }
            Ok(())
        })
    }

    /// Takes a keyword, and a delay such as `#1`, which leaves the values as they are.
    fn keyword(&mut self) -> Result<&'a str> {
        let keyword = self.lexer.take()?;
        if self.lexer.take_if("#")? {
            self.lexer.index()?;
        }
        Ok(keyword)
    }

    fn only<T: Copy>(&self, bits: &[T], place: &str) -> Result<T> {
        match *bits {
            [bit] => Ok(bit),
            _ => Err(self.netlist.fault(place, "a gate's pin takes one bit: use assign for buses")),
        }
    }

    fn input_pin(&mut self) -> Result<Net> {
        let place = self.lexer.token;
        let bits = self.expression()?.evaluate(1, &mut self.netlist)?;
        self.only(&bits, place)
    }

    fn output_pin(&mut self) -> Result<(Net, &'a str)> {
        let bits = self.target()?;
        self.only(&bits, bits[0].1)
    }

    /// One gate such as `g1 (y, a, b)`.
    fn primitive(&mut self, kind: &'a str) -> Result<()> {
        if self.lexer.is_at_name() {
            self.lexer.take()?;
        }
        self.lexer.expect("(")?;
        let (net, place) = self.output_pin()?;
        let mut reads = Vec::new();
        while self.lexer.take_if(",")? {
            reads.push(self.input_pin()?);
        }
        self.lexer.expect(")")?;
        if matches!(kind, "buf" | "not") && reads.len() > 1 {
            return Err(self.netlist.fault(place, format!("write one {kind} for each output")));
        }
        let value = self.netlist.plain_gate(kind, &reads)?;
        self.netlist.drive(net, value, place)
    }

    /// One of Yosys's simple cells, such as `g1 (.A(a), .Y(y))`.
    fn instance(&mut self, cell: &'a str) -> Result<()> {
        self.lexer.name()?;
        self.lexer.expect("(")?;
        let (mut pins, mut target) = (Vec::new(), None);
        loop {
            self.lexer.expect(".")?;
            let pin = self.lexer.name()?;
            self.lexer.expect("(")?;
            match pin {
                "Y" if target.is_none() => target = Some(self.output_pin()?),
                _ => pins.push((pin, self.input_pin()?)),
            }
            self.lexer.expect(")")?;
            if !self.lexer.take_if(",")? {
                break;
            }
        }
        self.lexer.expect(")")?;
        let value = self.netlist.cell(cell, &pins)?;
        target.map_or(Ok(()), |(net, place)| self.netlist.drive(net, value, place))
    }

    fn statement(&mut self) -> Result<()> {
        match self.lexer.token {
            "input" | "output" | "wire" | "logic" | "supply0" | "supply1" => self.declaration(),
            "assign" => {
                self.keyword()?;
                self.each(|module| {
                    let target = module.target()?;
                    module.lexer.expect("=")?;
                    module.assign(target)
                })
            }
            "and" | "nand" | "or" | "nor" | "xor" | "xnor" | "buf" | "not" => {
                let kind = self.keyword()?;
                self.each(|module| module.primitive(kind))
            }
            _ if self.lexer.is_at_name() => {
                self.refuse_behaviour()?;
                let cell = self.lexer.name()?;
                self.netlist.pins_of(cell)?;
                self.each(|module| module.instance(cell))
            }
            _ => Err(self.lexer.unexpected("a declaration, an assignment, a gate or endmodule")),
        }
    }
}

fn read(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let (lexer, netlist) = (Lexer::new(text)?, Netlist::new(text, context));
    let mut module = Module { lexer, netlist, signals: HashMap::default() };
    module.lexer.expect("module")?;
    module.lexer.name()?;
    let ports = module.ports()?;
    module.lexer.expect(";")?;
    while !module.lexer.take_if("endmodule")? {
        module.statement()?;
    }
    if !module.lexer.token.is_empty() {
        let message = format!("only one module is read: {SYNTHESIZE}");
        return Err(module.netlist.fault(module.lexer.token, message));
    }
    module.connect(&ports)?;
    module.netlist.finish(Format::Verilog, options)
}

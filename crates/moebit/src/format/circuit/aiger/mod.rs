//! AIGER, the format of and-inverter graphs, in binary and in ASCII.

mod write;

use super::netlist::{Net, Netlist};
use super::ports::{LATCH, Ports};
use crate::error::{Error, Result};
use crate::form::{Builder, Variables, Wire};
use crate::format::entry::{Claim, Entry};
use crate::format::text::{decode, lines, tidy};
use crate::format::{Format, Input, ReadOptions};
use crate::runtime::Context;

pub(in crate::format) const AIGER: Entry =
    Entry::binary(|bytes, _| Claim::marked_if(is_binary_aiger(bytes)), read)
        .with_extensions(&["aig"])
        .written_by(write::binary);

pub(in crate::format) const ASCII: Entry = Entry::text(
    |text, _| Claim::marked_if(has_header(text.trim_start().as_bytes(), b"aag ")),
    read_ascii,
)
.with_extensions(&["aag"])
.written_by(write::ascii);

/// A gate, an input or an output, with its name and its place in the hash table.
const NODE_BYTES: f64 = 64.0;

fn is_binary_aiger(bytes: &[u8]) -> bool {
    has_header(bytes, b"aig ")
}

fn has_header(bytes: &[u8], mark: &[u8]) -> bool {
    let Some(rest) = bytes.strip_prefix(mark) else { return false };
    let line = rest.split(|&byte| byte == b'\n').next().unwrap_or(rest).trim_ascii();
    line.contains(&b' ') && line.iter().all(|&byte| byte == b' ' || byte.is_ascii_digit())
}

struct Header {
    last_variable: usize,
    inputs: usize,
    outputs: usize,
    gates: usize,
}

impl Header {
    /// Reads the first line of `text`, which `rest` bytes follow.
    fn read(text: &str, rest: usize) -> Result<Self> {
        let mut lines = lines(text).skip_while(|line| line.trim().is_empty());
        let line = lines.next().unwrap_or(text);
        let fault = |message: &str| Error::input(message).at_part(text, line);
        let mut words = line.split_whitespace();
        let mark = words.next().unwrap_or("");
        let counts: Option<Vec<usize>> = words.map(|word| word.parse().ok()).collect();
        let ("aag" | "aig", Some(&[last_variable, inputs, latches, outputs, gates, ref more @ ..])) =
            (mark, counts.as_deref())
        else {
            return Err(fault("expected an AIGER header: aig or aag, and the numbers M I L O A"));
        };
        if latches > 0 {
            return Err(Error::input(LATCH).at_part(text, lines.nth(inputs).unwrap_or(line)));
        }
        if more.iter().any(|&count| count > 0) {
            return Err(fault(
                "bad states, constraints, justice and fairness are for model checkers: \
                 list what you need of them as outputs",
            ));
        }
        // Each takes two bytes or more, but for the inputs of a binary file.
        let listed = outputs.saturating_add(gates);
        if listed.saturating_add(if mark == "aag" { inputs } else { 0 }) > rest.div_ceil(2) {
            return Err(fault("the header claims more than the file holds: is it cut short?"));
        }
        Variables::check_count(inputs)?;
        if last_variable < inputs + gates || (mark == "aig" && last_variable != inputs + gates) {
            return Err(fault("the header's M is not the number of its inputs and gates"));
        }
        Ok(Self { last_variable, inputs, outputs, gates })
    }

    fn literal(&self, word: &str) -> Result<usize> {
        let literal = word.parse().ok().filter(|literal| literal / 2 <= self.last_variable);
        literal.ok_or_else(|| {
            Error::input(format!("expected a literal of a variable up to {}", self.last_variable))
        })
    }
}

/// Reads a line of the symbol table, and says whether the table goes on.
fn read_symbol<'a>(line: &'a str, ports: &mut Ports<'a>) -> Result<bool> {
    let line = line.trim_end_matches('\r');
    let names = match line.chars().next() {
        None => return Ok(true),
        Some('c') => return Ok(false),
        Some('i') => &mut ports.inputs,
        Some('o') => &mut ports.outputs,
        _ => return Err(Error::input("expected a symbol: the file has more than its header says")),
    };
    let (position, name) = line[1..].split_once(' ').unwrap_or_default();
    match position.parse().ok().and_then(|position: usize| names.get_mut(position)) {
        Some(slot @ None) if !name.is_empty() => *slot = Some(name.into()),
        _ => return Err(Error::input("a symbol names one input or output, once, as in `i0 name`")),
    }
    Ok(true)
}

fn read_ascii(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let header = Header::read(text, text.len())?;
    let mut netlist = Netlist::new(text, context);
    netlist.reserve(header.inputs + header.outputs + 2 * header.gates)?;
    let mut lines = lines(text).skip_while(|line| line.trim().is_empty()).skip(1);
    let mut nets = Vec::new();
    for index in 0..header.inputs + header.outputs + header.gates {
        let line = lines.next().unwrap_or(&text[text.len()..]);
        let is_gate = index >= header.inputs + header.outputs;
        let is_output = index >= header.inputs && !is_gate;
        nets.clear();
        for word in line.split_whitespace() {
            let literal = header.literal(word).map_err(|error| error.at_part(text, word))?;
            if nets.is_empty() && !is_output && (literal < 2 || literal % 2 == 1) {
                return Err(netlist.fault(word, "an input or a gate is an even literal above 0"));
            }
            let net = if literal < 2 { Net::ZERO } else { netlist.numbered(literal & !1, word) };
            nets.push((net.negated_if(literal % 2 == 1), word));
        }
        match nets[..] {
            [(net, _)] if is_output => netlist.add_output(net, None),
            [(net, word)] if !is_gate => netlist.add_input(net, None, word)?,
            [(net, word), (a, _), (b, _)] if is_gate => {
                let product = netlist.and(a, b);
                netlist.drive(net, product, word)?;
            }
            _ => {
                let expected = if is_gate { "a gate's three literals" } else { "one literal" };
                return Err(netlist.fault(line, format!("expected {expected}, by the header")));
            }
        }
    }
    for line in lines {
        if !read_symbol(line, &mut netlist.ports).map_err(|error| error.at_part(text, line))? {
            break;
        }
    }
    netlist.finish(Format::Aiger, options)
}

fn take_line<'a>(bytes: &mut &'a [u8]) -> &'a [u8] {
    let end = memchr::memchr(b'\n', bytes).map_or(bytes.len(), |at| at + 1);
    bytes.split_off(..end).unwrap_or_default().trim_ascii_end()
}

/// Takes a number of seven bits a byte, lowest first.
fn take_number(bytes: &mut &[u8]) -> Option<usize> {
    let mut number = 0u64;
    for shift in (0..35).step_by(7) {
        let byte = *bytes.split_off_first()?;
        number |= u64::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return number.try_into().ok();
        }
    }
    None
}

fn read(mut bytes: &[u8], options: &ReadOptions, context: &Context) -> Result<Input> {
    if !bytes.starts_with(b"aig ") {
        return read_ascii(&tidy(&decode(bytes)?), options, context);
    }
    let header = Header::read(&String::from_utf8_lossy(take_line(&mut bytes)), bytes.len())?;
    context.reserve(NODE_BYTES * (header.last_variable + header.outputs) as f64, "this circuit")?;
    let output = |index| {
        let literal = header.literal(&String::from_utf8_lossy(take_line(&mut bytes)));
        literal.map_err(|error| Error::input(format!("line {}: {error}", index + 2)))
    };
    let outputs: Vec<usize> = (0..header.outputs).map(output).collect::<Result<_>>()?;

    let mut builder = Builder::new(header.inputs);
    let mut wires: Vec<Wire> = (0..=header.inputs).map(Wire::of_node).collect();
    let wire = |literal: usize, wires: &[Wire]| wires[literal / 2].negated_if(literal % 2 == 1);
    for gate in 1..=header.gates {
        context.check()?;
        let own = 2 * wires.len();
        let mut below = |literal: usize| literal.checked_sub(take_number(&mut bytes)?);
        let first = below(own).filter(|&first| first < own);
        let Some((a, b)) = first.zip(first.and_then(below)) else {
            return Err(Error::input(format!(
                "gate {gate} of {} is cut short or damaged: was the file copied as text?",
                header.gates
            )));
        };
        wires.push(builder.and(wire(a, &wires), wire(b, &wires)));
    }
    let circuit = builder.finish(outputs.iter().map(|&literal| wire(literal, &wires)).collect());

    let symbols = String::from_utf8_lossy(bytes);
    let mut ports =
        Ports { inputs: vec![None; header.inputs], outputs: vec![None; header.outputs] };
    for line in lines(&symbols) {
        if !read_symbol(line, &mut ports)? {
            break;
        }
    }
    ports.into_input(circuit, Format::Aiger, options)
}

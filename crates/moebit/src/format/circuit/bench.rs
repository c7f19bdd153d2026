//! The ISCAS bench format, with ABC's look-up tables and constants.

use super::netlist::{Net, Netlist};
use crate::error::Result;
use crate::format::entry::{Claim, Entry};
use crate::format::text::data_lines;
use crate::format::{Format, Input, ReadOptions};
use crate::runtime::Context;

pub(in crate::format) const BENCH: Entry =
    Entry::text(|text, _| Claim::marked_if(is_bench(text)), read);

fn is_bench(text: &str) -> bool {
    let first = data_lines(text).next().unwrap_or("");
    let is_port = |line| port(line, "INPUT").or(port(line, "OUTPUT")).is_some();
    if is_port(first) {
        return data_lines(text).any(|line| line.contains('=') || port(line, "OUTPUT").is_some());
    }
    first.contains('=') && data_lines(text).any(|line| port(line, "OUTPUT").is_some())
}

fn is_name(word: &str) -> bool {
    !word.is_empty() && !word.contains(|c: char| c.is_whitespace() || "(),=".contains(c))
}

/// The name in a line such as `INPUT(name)`.
fn port<'a>(line: &'a str, keyword: &str) -> Option<&'a str> {
    let (_, rest) = line
        .split_at_checked(keyword.len())
        .filter(|(word, _)| word.eq_ignore_ascii_case(keyword))?;
    Some(rest.trim().strip_prefix('(')?.strip_suffix(')')?.trim()).filter(|name| is_name(name))
}

/// The first input is the lowest bit of the index, and bit k of the number is entry k.
fn look_up_table(netlist: &mut Netlist, number: &str, reads: &[Net]) -> Result<Net> {
    netlist.reserve(12 * number.len())?;
    let digits: Option<Vec<u32>> = (number.strip_prefix("0x").or(number.strip_prefix("0X")))
        .filter(|digits| !digits.is_empty())
        .and_then(|digits| digits.chars().rev().map(|digit| digit.to_digit(16)).collect());
    let digits = digits.ok_or_else(|| netlist.fault(number, "expected a table such as 0x8"))?;
    let bits = |digit: &u32| [0, 1, 2, 3].map(|bit| Net::ZERO.negated_if(digit >> bit & 1 == 1));
    let table: Vec<Net> = digits.iter().flat_map(bits).collect();
    if table.iter().skip(1 << reads.len().min(31)).any(|&entry| entry == Net::ONE) {
        return Err(netlist.fault(number, format!("too long a table for {} inputs", reads.len())));
    }
    Ok(netlist.look_up(table, reads))
}

/// What stands after the `=`.
fn gate<'a>(netlist: &mut Netlist<'a>, call: &'a str) -> Result<Net> {
    if let Some(value) = ["gnd", "vdd"].iter().position(|word| call.eq_ignore_ascii_case(word)) {
        return Ok(Net::ZERO.negated_if(value == 1));
    }
    let Some((kind, list)) = call.strip_suffix(')').and_then(|call| call.split_once('(')) else {
        return Err(netlist.fault(call, "expected a gate such as AND(a, b), or vdd or gnd"));
    };
    let mut reads = Vec::new();
    for name in list.split(',').map(str::trim).filter(|_| !list.trim().is_empty()) {
        if !is_name(name) {
            return Err(netlist.fault(name, "expected names with commas between"));
        }
        reads.push(netlist.net(name));
    }
    match kind.strip_prefix("LUT") {
        Some(number) => look_up_table(netlist, number.trim(), &reads),
        None => netlist.plain_gate(kind.trim(), &reads),
    }
}

fn read(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let mut netlist = Netlist::new(text, context);
    for line in data_lines(text) {
        netlist.reserve(0)?;
        if let Some(name) = port(line, "INPUT") {
            netlist.input(name)?;
        } else if let Some(name) = port(line, "OUTPUT") {
            netlist.output(name);
        } else if let Some((name, call)) = line.split_once('=').filter(|(a, _)| is_name(a.trim())) {
            let value = gate(&mut netlist, call.trim())?;
            netlist.define(name.trim(), value)?;
        } else {
            return Err(netlist.fault(line, "expected INPUT(a), OUTPUT(y) or y = AND(a, b)"));
        }
    }
    netlist.finish(Format::Bench, options)
}

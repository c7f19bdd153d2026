//! BLIF: one flat model of covers.

mod write;

use super::cells::SYNTHESIZE;
use super::netlist::{Net, Netlist};
use super::ports::LATCH;
use crate::error::Result;
use crate::format::entry::{Claim, Entry};
use crate::format::text::data_lines;
use crate::format::{Format, Input, ReadOptions};
use crate::runtime::Context;

pub(in crate::format) const BLIF: Entry =
    Entry::text(|text, _| Claim::marked_if(is_blif(text)), read)
        .with_extensions(&["blif"])
        .written_by(write::write);

/// Timing and annotations, which leave the functions as they are. Some also follow `.default_`.
const IGNORED: &str = "area delay wire wire_load_slope input_arrival output_required input_drive \
    max_input_load output_load and_gate_delay cname attr param";

/// A PLA may have a `.model` too.
fn is_blif(text: &str) -> bool {
    let mut lines = data_lines(text);
    let is = |line: &str, words: &[&str]| {
        line.starts_with('.') && words.contains(&line.split_whitespace().next().unwrap_or(""))
    };
    lines.next().is_some_and(|line| is(line, &[".model", ".inputs", ".outputs", ".names"]))
        && !lines.any(|line| is(line, &[".i", ".mv"]))
}

/// The words of each line, with those of the lines that a backslash joins to it.
fn statements(text: &str) -> impl Iterator<Item = Vec<&str>> {
    let mut lines = data_lines(text);
    let statements = std::iter::from_fn(move || {
        let (mut words, mut line) = (Vec::new(), lines.next()?);
        while let Some(start) = line.strip_suffix('\\') {
            words.extend(start.split_whitespace());
            line = lines.next().unwrap_or("");
        }
        words.extend(line.split_whitespace());
        Some(words)
    });
    statements.filter(|words| !words.is_empty())
}

/// The value of a cover, whose rows list either its ones or its zeros.
fn cover<'a>(
    netlist: &mut Netlist<'a>,
    reads: &[&'a str],
    rows: impl Iterator<Item = Vec<&'a str>>,
) -> Result<Net> {
    let reads: Vec<Net> = reads.iter().map(|name| netlist.net(name)).collect();
    let (mut sum, mut listed) = (Net::ZERO, None);
    for row in rows {
        netlist.reserve(reads.len())?;
        let (&value, pattern) = row.split_last().expect("no statement is empty");
        let symbols = || pattern.iter().flat_map(|word| word.bytes());
        if !matches!(value, "0" | "1")
            || symbols().count() != reads.len()
            || symbols().any(|symbol| !b"01-".contains(&symbol))
        {
            let message = format!("expected {} of 0, 1 and -, and then 0 or 1", reads.len());
            return Err(netlist.fault(row[0], message));
        }
        if *listed.get_or_insert(value) != value {
            return Err(netlist.fault(value, "a cover lists its ones or its zeros, and not both"));
        }
        let mut product = Net::ONE;
        for (symbol, read) in symbols().zip(&reads).filter(|&(symbol, _)| symbol != b'-') {
            product = netlist.and(product, read.negated_if(symbol == b'0'));
        }
        sum = netlist.or(sum, product);
    }
    Ok(sum.negated_if(listed == Some("0")))
}

fn instance<'a>(netlist: &mut Netlist<'a>, cell: &'a str, joints: &[&'a str]) -> Result<()> {
    netlist.pins_of(cell)?;
    let (mut pins, mut target) = (Vec::new(), None);
    for &joint in joints {
        match joint.split_once('=') {
            Some(("Y", name)) if target.is_none() => target = Some(name),
            Some((pin, name)) => pins.push((pin, netlist.net(name))),
            None => return Err(netlist.fault(joint, "expected a pin and its wire, as in A=a")),
        }
    }
    let value = netlist.cell(cell, &pins)?;
    target.map_or(Ok(()), |name| netlist.define(name, value))
}

fn read(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let mut netlist = Netlist::new(text, context);
    let mut statements = statements(text).peekable();
    let (mut notes, mut has_ended) = (Vec::new(), false);
    statements.next_if(|words| words[0] == ".model");
    while let Some(words) = statements.next() {
        netlist.reserve(words.len())?;
        let keyword = words[0];
        match (keyword, &words[1..]) {
            _ if has_ended || keyword == ".model" => {
                return Err(netlist.fault(keyword, format!("only one model is read: {SYNTHESIZE}")));
            }
            (".inputs", names) => names.iter().try_for_each(|name| netlist.input(name))?,
            (".outputs", names) => names.iter().for_each(|name| netlist.output(name)),
            (".names", [reads @ .., target]) => {
                let rows =
                    std::iter::from_fn(|| statements.next_if(|row| !row[0].starts_with('.')));
                let value = cover(&mut netlist, reads, rows)?;
                netlist.define(target, value)?;
            }
            (".conn" | ".barbuf", [source, target]) => {
                let value = netlist.net(source);
                netlist.define(target, value)?;
            }
            (".subckt" | ".gate", [cell, joints @ ..]) => instance(&mut netlist, cell, joints)?,
            (".latch" | ".mlatch" | ".flop", _) => return Err(netlist.fault(keyword, LATCH)),
            (".exdc", _) if options.dont_care.is_some() => {
                return Err(
                    netlist.fault(keyword, "--dont-care does not apply to .exdc: leave it out")
                );
            }
            (".exdc", _) => {
                notes.push(
                    "left out the don't-cares of .exdc: the outputs are the gates' own".into(),
                );
                while statements.next_if(|words| !matches!(words[0], ".end" | ".model")).is_some() {
                }
            }
            (".end", _) => has_ended = true,
            _ if is_ignored(keyword) => {}
            _ => {
                let message = format!("expected .inputs, .outputs, .names or .end: {SYNTHESIZE}");
                return Err(netlist.fault(keyword, message));
            }
        }
    }
    if !has_ended {
        notes.push("the model has no .end, so it may be cut off".into());
    }
    let mut input = netlist.finish(Format::Blif, options)?;
    input.notes.append(&mut notes);
    Ok(input)
}

fn is_ignored(keyword: &str) -> bool {
    let word = keyword.strip_prefix(".default_").or(keyword.strip_prefix('.'));
    IGNORED.split(' ').any(|ignored| word == Some(ignored))
}

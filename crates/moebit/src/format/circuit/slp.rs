//! The straight-line programs of NIST's list of circuits.

use super::netlist::{Net, Netlist};
use crate::error::Result;
use crate::form::Variables;
use crate::format::entry::{Claim, Entry};
use crate::format::text::data_lines;
use crate::format::{Format, Input, ReadOptions};
use crate::runtime::Context;
use std::borrow::Cow;

pub(in crate::format) const SLP: Entry =
    Entry::text(|text, _| Claim::marked_if(is_slp(text)), read);

fn is_slp(text: &str) -> bool {
    let is_head = |line: &str| line.starts_with("begin circuit") || line.starts_with("Inputs:");
    data_lines(text).next().is_some_and(is_head) && data_lines(text).any(|line| line == "begin SLP")
}

/// The names that a word such as `U0:U7` stands for.
fn expanded<'a>(netlist: &Netlist, word: &'a str) -> Result<Vec<Cow<'a, str>>> {
    let Some((first, last)) = word.split_once(':') else { return Ok(vec![word.into()]) };
    let range: Result<Variables> = format!("{first}..{last}").parse();
    let range = range.map_err(|_| netlist.fault(word, "expected a range such as U0:U7"))?;
    netlist.reserve(range.len())?;
    Ok(range.names().iter().map(|name| name.clone().into()).collect())
}

fn heading<'a>(netlist: &mut Netlist<'a>, line: &'a str) -> Result<()> {
    let (key, value) = line.split_once(':').unwrap_or((line, ""));
    let words =
        value.split(|c: char| c == ',' || c.is_whitespace()).filter(|word| !word.is_empty());
    match key {
        "Inputs" | "Outputs" => {
            for word in words {
                for name in expanded(netlist, word)? {
                    let net = netlist.net_at(name.clone(), word);
                    if key == "Inputs" {
                        netlist.add_input(net, Some(name), word)?;
                    } else {
                        netlist.add_output(net, Some(name));
                    }
                }
            }
        }
        "GateSyntax" if !words.eq(["GateName", "Output", "Inputs"]) => {
            return Err(netlist.fault(line, "only the syntax `GateName Output Inputs` is read"));
        }
        "GateSyntax" | "Internal" => {}
        _ if line.starts_with("begin circuit") => {}
        _ => return Err(netlist.fault(line, "expected Inputs:, Outputs:, Internal: or begin SLP")),
    }
    Ok(())
}

fn read(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let mut netlist = Netlist::new(text, context);
    let mut lines = data_lines(text);
    for line in lines.by_ref().take_while(|&line| line != "begin SLP") {
        heading(&mut netlist, line)?;
    }
    while let Some(line) = lines.next() {
        netlist.reserve(0)?;
        if line == "end SLP" {
            return match lines.find(|&line| line != "end circuit") {
                Some(more) => {
                    Err(netlist.fault(more, "one circuit is read: put this in another file"))
                }
                None => netlist.finish(Format::Slp, options),
            };
        }
        let mut words = line.split_whitespace();
        let Some((kind, target)) = words.next().zip(words.next()) else {
            return Err(netlist.fault(line, "expected a gate such as `XOR y a b`"));
        };
        let reads: Vec<Net> = words.map(|name| netlist.net(name)).collect();
        let value = netlist.plain_gate(kind, &reads)?;
        netlist.define(target, value)?;
    }
    Err(netlist.fault(&text[text.trim_end().len()..], "expected `end SLP`: is the file cut short?"))
}

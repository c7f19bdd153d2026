//! The equations of ABC and SIS: `!` is not, `*` is and, and `+` is or.

use super::cells::{MAX_DEPTH, too_deep};
use super::netlist::{Net, Netlist};
use crate::error::Result;
use crate::format::entry::{Claim, Entry};
use crate::format::text::data_lines;
use crate::format::{Format, Input, ReadOptions};
use crate::runtime::Context;

pub(in crate::format) const EQN: Entry =
    Entry::text(|text, _| Claim::marked_if(is_eqn(text)), read);

/// The last five are other dialects' operators, which must not pass as parts of names.
const MARKS: &str = "=;()!*+^&|~'";

fn is_eqn(text: &str) -> bool {
    let lists_ports = |statement: &str| {
        let rest = ["INORDER", "OUTORDER"].iter().find_map(|word| statement.strip_prefix(word));
        rest.is_some_and(|rest| rest.trim_start().starts_with('='))
    };
    data_lines(text).next().is_some_and(|first| first.contains('='))
        && data_lines(text).flat_map(|line| line.split(';')).map(str::trim).any(lists_ports)
}

fn tokens(text: &str) -> impl Iterator<Item = &str> {
    data_lines(text).flat_map(str::split_whitespace).flat_map(|mut word| {
        std::iter::from_fn(move || {
            let length = word.find(|c| MARKS.contains(c)).map_or(word.len(), |at| at.max(1));
            let token;
            (token, word) = word.split_at(length);
            (!token.is_empty()).then_some(token)
        })
    })
}

/// The end of the text is an empty token, which is no name.
fn is_name(token: &str) -> bool {
    token.starts_with(|c| !MARKS.contains(c))
}

/// A sum of products as far as it is read.
#[derive(Clone, Copy)]
struct Sum {
    closed: Net,
    product: Net,
    negates_next: bool,
}

const EMPTY: Sum = Sum { closed: Net::ZERO, product: Net::ONE, negates_next: false };

/// Reads up to and with the `;`.
fn expression<'a>(
    text: &str,
    netlist: &mut Netlist<'a>,
    next: &mut impl FnMut() -> &'a str,
) -> Result<Net> {
    let (mut sum, mut outer) = (EMPTY, Vec::new());
    loop {
        let token = next();
        let mut factor = match token {
            "!" => {
                sum.negates_next ^= true;
                continue;
            }
            "(" if outer.len() == MAX_DEPTH => return Err(too_deep().at_part(text, token)),
            "(" => {
                outer.push(std::mem::replace(&mut sum, EMPTY));
                continue;
            }
            "0" => Net::ZERO,
            "1" => Net::ONE,
            name if is_name(name) => netlist.net(name),
            _ => return Err(netlist.fault(token, "expected a name, 0, 1, ! or (")),
        };
        loop {
            let negated = std::mem::take(&mut sum.negates_next);
            sum.product = netlist.and(sum.product, factor.negated_if(negated));
            let token = next();
            if token == "*" {
                break;
            }
            factor = netlist.or(sum.closed, sum.product);
            match (token, outer.last()) {
                ("+", _) => {
                    sum = Sum { closed: factor, ..EMPTY };
                    break;
                }
                (")", Some(&around)) => {
                    sum = around;
                    outer.pop();
                }
                (";", None) => return Ok(factor),
                (_, Some(_)) => return Err(netlist.fault(token, "expected *, + or )")),
                (_, None) => return Err(netlist.fault(token, "expected *, + or ;")),
            }
        }
    }
}

fn read(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let mut netlist = Netlist::new(text, context);
    let (mut tokens, end) = (tokens(text), &text[text.trim_end().len()..][..0]);
    let mut next = || tokens.next().unwrap_or(end);
    loop {
        netlist.reserve(0)?;
        let name = next();
        if name.is_empty() {
            return netlist.finish(Format::Eqn, options);
        }
        if !is_name(name) || matches!(name, "0" | "1") || next() != "=" {
            return Err(netlist.fault(name, "expected a name and ="));
        }
        if !matches!(name, "INORDER" | "OUTORDER") {
            let value = expression(text, &mut netlist, &mut next)?;
            netlist.define(name, value)?;
            continue;
        }
        for port in std::iter::repeat_with(&mut next).take_while(|&token| token != ";") {
            if !is_name(port) || matches!(port, "0" | "1") {
                return Err(netlist.fault(port, "expected a name that is no constant, or ;"));
            }
            if name == "INORDER" { netlist.input(port)? } else { netlist.output(port) }
        }
    }
}

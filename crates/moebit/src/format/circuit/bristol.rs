//! Bristol Fashion, and the older Bristol format. The first wires are the inputs, and the last are
//! the outputs.

use super::netlist::{Net, Netlist};
use crate::error::Result;
use crate::form::Variables;
use crate::format::entry::{Claim, Entry};
use crate::format::input::check_function_count;
use crate::format::text::data_lines;
use crate::format::{Format, Input, ReadOptions};
use crate::runtime::Context;

pub(in crate::format) const BRISTOL: Entry =
    Entry::text(|text, _| Claim::marked_if(is_bristol(text)), read);

fn numbers(line: &str) -> Option<Vec<usize>> {
    line.split_whitespace().map(|word| word.parse().ok()).collect()
}

fn is_gate(line: &str) -> bool {
    line.rsplit_once(char::is_whitespace).is_some_and(|(wires, kind)| {
        kind.starts_with(|c: char| c.is_ascii_uppercase())
            && kind.contains(|c: char| matches!(c, 'G'..='Z'))
            && numbers(wires).is_some_and(|wires| wires.len() >= 4)
    })
}

fn is_bristol(text: &str) -> bool {
    let mut lines = data_lines(text);
    let is_size = |line: &str| line.len() < 64 && numbers(line).is_some_and(|size| size.len() == 2);
    lines.next().is_some_and(is_size)
        && lines.next().and_then(numbers).is_some()
        && lines.take(2).any(is_gate)
}

fn total(widths: &[usize]) -> usize {
    widths.iter().fold(0, |sum, &width| sum.saturating_add(width))
}

/// The bits in a line that has a number of words, and each one's width.
fn bits_of_words(netlist: &Netlist, line: &str) -> Result<usize> {
    match numbers(line).as_deref() {
        Some([count, widths @ ..]) if *count == widths.len() => Ok(total(widths)),
        _ => Err(netlist.fault(line, "expected a number of words, and the width of each")),
    }
}

fn gate<'a>(netlist: &mut Netlist<'a>, line: &'a str, wires: usize) -> Result<()> {
    let words: Vec<&str> = line.split_whitespace().collect();
    let parts = match words[..] {
        [reads, drives, ref listed @ .., kind] => (reads.parse().ok())
            .and_then(|reads| listed.split_at_checked(reads))
            .filter(|(_, driven)| drives.parse() == Ok(driven.len()))
            .map(|(reads, driven)| (kind, reads, driven)),
        _ => None,
    };
    let Some((kind, reads, driven)) = parts else {
        return Err(netlist.fault(line, "expected a gate such as `2 1 a b y XOR`"));
    };
    let net = |netlist: &mut Netlist<'a>, word: &'a str| match word.parse() {
        Ok(number) if number < wires => Ok(netlist.numbered(number, word)),
        _ => Err(netlist.fault(word, format!("expected a wire below the header's {wires}"))),
    };
    for (index, &target) in driven.iter().enumerate() {
        let value = match (kind, reads, driven.len()) {
            ("EQ", ["0"], 1) => Net::ZERO,
            ("EQ", ["1"], 1) => Net::ONE,
            ("EQ", ..) => return Err(netlist.fault(line, "EQ gives one wire the constant 0 or 1")),
            ("EQW", [only], 1) => net(netlist, only)?,
            ("MAND", _, count) if reads.len() == 2 * count => {
                let (a, b) = (net(netlist, reads[index])?, net(netlist, reads[count + index])?);
                netlist.and(a, b)
            }
            (.., 1) => {
                let reads: Result<Vec<Net>> = reads.iter().map(|word| net(netlist, word)).collect();
                netlist.plain_gate(kind, &reads?)?
            }
            _ => return Err(netlist.fault(kind, "only MAND has n outputs, from 2n inputs")),
        };
        let wire = net(netlist, target)?;
        netlist.drive(wire, value, target)?;
    }
    Ok(())
}

fn read(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let mut netlist = Netlist::new(text, context);
    let mut lines = data_lines(text).peekable();
    let [size, second] = [(); 2].map(|()| lines.next().unwrap_or(text));
    let Some(&[gates, wires]) = numbers(size).as_deref() else {
        return Err(netlist.fault(size, "expected the numbers of gates and of wires"));
    };
    let third = lines.next_if(|line| numbers(line).is_some());
    let (inputs, outputs) = match (third, numbers(second).as_deref()) {
        (Some(third), _) => (bits_of_words(&netlist, second)?, bits_of_words(&netlist, third)?),
        (None, Some(&[first, other, outputs])) => (total(&[first, other]), outputs),
        _ => return Err(netlist.fault(second, "expected the widths of the inputs and the outputs")),
    };
    let found = lines.clone().count();
    if found != gates {
        return Err(
            netlist.fault(size, format!("the header claims {gates} gates, and {found} follow"))
        );
    }
    Variables::check_count(inputs)?;
    if inputs.max(outputs) > wires || outputs > inputs + text.len() {
        return Err(
            netlist.fault(size, "the header claims more inputs or outputs than there are wires")
        );
    }
    check_function_count(outputs)?;
    netlist.reserve(inputs + outputs + 2 * gates)?;
    for number in 0..inputs {
        let net = netlist.numbered(number, second);
        netlist.add_input(net, None, second)?;
    }
    for line in lines {
        netlist.reserve(0)?;
        gate(&mut netlist, line, wires)?;
    }
    for number in wires - outputs..wires {
        let net = netlist.numbered(number, third.unwrap_or(second));
        netlist.add_output(net, None);
    }
    netlist.finish(Format::Bristol, options)
}

//! WDSat's ANF, which stands under a `p cnf` line.

use super::dimacs::{Header, has_header, lines};
use crate::error::{Error, Result};
use crate::form::{Gate, Literal, Program};
use crate::format::entry::{Claim, Entry};
use crate::format::input::{check_function_count, function_of};
use crate::format::{Format, Input, ReadOptions};
use crate::runtime::Context;

pub(in crate::format) const WDSAT: Entry = Entry::text(claim, read);

fn claim(text: &str, _: &ReadOptions) -> Claim {
    let has_terms = |line: &str| line.starts_with('x') && line.contains(['.', 'T']);
    Claim::marked_if(has_header(text) && lines(text).any(has_terms))
}

/// Each line asserts that a sum is 1, so its polynomial is that sum plus 1.
fn read(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let (header, mut functions) = (Header::read(text, options)?, Vec::new());
    for line in lines(text).skip(1) {
        check_function_count(functions.len() + 1)?;
        let fault = |message: &str, part| Error::input(message).at_part(text, part);
        let mut tokens = line
            .strip_prefix('x')
            .ok_or_else(|| fault("a WDSat line starts with x", line))?
            .split_whitespace()
            .peekable();
        let mut program = Program::of_constant(true);
        while let Some(first) = tokens.peek().copied().filter(|&token| token != "0") {
            let degree = match tokens.next_if(|token| *token == "T" || token.starts_with('.')) {
                Some("T") => 0,
                Some(mark) => {
                    mark[1..].parse().map_err(|_| fault("expected a degree such as .2", mark))?
                }
                None => 1,
            };
            let factors: Vec<Literal> = tokens
                .by_ref()
                .take(degree)
                .filter_map(|token| header.literal(token).transpose())
                .collect::<Result<_>>()?;
            if factors.len() < degree {
                return Err(fault("this product has too few variables", first));
            }
            program.cube(&factors);
            program.join(Gate::Xor);
        }
        if let Some(extra) = tokens.nth(1) {
            return Err(fault("the line goes on after its 0", extra));
        }
        functions.push(function_of(program, &header.variables, context)?);
    }
    match functions.len() {
        0 => Err(Error::input("the file has no equation")),
        found => Ok(header.finish(Format::Wdsat, functions, found)),
    }
}

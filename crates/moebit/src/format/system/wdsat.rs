//! WDSat's ANF, which stands under a `p cnf` line.

use super::annotations::Annotations;
use super::dimacs::{Header, UNENDED_NOTE, clause_lines, has_header, has_terms};
use crate::error::{Error, Result};
use crate::form::Literal;
use crate::format::entry::{Claim, Entry};
use crate::format::input::check_function_count;
use crate::format::program::{Gate, Program};
use crate::format::{Format, Input, ReadOptions};
use crate::runtime::Context;

pub(in crate::format) const WDSAT: Entry = Entry::text(claim, read);

fn claim(text: &str, _: &ReadOptions) -> Claim {
    Claim::marked_if(has_header(text) && has_terms(text))
}

/// Each line gives a polynomial that is 0 where the line holds.
fn read(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let (header, mut functions) = (Header::read(text, options)?, Vec::new());
    let mut is_unended = false;
    for line in clause_lines(text) {
        check_function_count(functions.len() + 1)?;
        let mut tokens = line.strip_prefix('x').unwrap_or(line).split_whitespace();
        let body = tokens.by_ref().take_while(|&token| token != "0");
        let program =
            if line.starts_with('x') { sum(text, body, &header)? } else { clause(body, &header)? };
        if let Some(extra) = tokens.next() {
            return Err(Error::input("the line goes on after its 0").at_part(text, extra));
        }
        is_unended |= line.split_whitespace().next_back() != Some("0");
        functions.push(program.into_function(&header.variables, context)?);
    }
    if functions.is_empty() {
        return Err(Error::input("the file has no equation"));
    }
    let (annotations, found) = (Annotations::read(text, &header)?, functions.len());
    let mut input = header.finish(Format::Wdsat, functions, found);
    input.notes.extend(is_unended.then(|| UNENDED_NOTE.into()));
    annotations.apply(input, options, context)
}

fn literals<'a>(tokens: impl Iterator<Item = &'a str>, header: &Header) -> Result<Vec<Literal>> {
    tokens.filter_map(|token| header.literal(token).transpose()).collect()
}

/// A clause fails where all its literals do.
fn clause<'a>(tokens: impl Iterator<Item = &'a str>, header: &Header) -> Result<Program> {
    let negated: Vec<_> = literals(tokens, header)?.into_iter().map(Literal::negated).collect();
    let mut program = Program::default();
    program.cube(&negated);
    Ok(program)
}

/// The line asserts that a sum is 1, so its polynomial is that sum plus 1.
fn sum<'a>(text: &str, tokens: impl Iterator<Item = &'a str>, header: &Header) -> Result<Program> {
    let fault = |message: &str, part| Error::input(message).at_part(text, part);
    let (mut tokens, mut program) = (tokens.peekable(), Program::of_constant(true));
    while let Some(first) = tokens.peek().copied() {
        let degree = match tokens.next_if(|token| *token == "T" || token.starts_with('.')) {
            Some("T") => 0,
            Some(mark) => {
                mark[1..].parse().map_err(|_| fault("expected a degree such as .2", mark))?
            }
            None => 1,
        };
        let factors = literals(tokens.by_ref().take(degree), header)?;
        if factors.len() < degree {
            return Err(fault("this product has too few variables", first));
        }
        program.cube(&factors);
        program.join(Gate::Xor);
    }
    Ok(program)
}

//! DIMACS CNF, with XOR lines.

use super::dimacs::{Header, has_header, lines};
use super::projection;
use crate::error::Result;
use crate::form::{Formula, Function, Gate, Literal, Program, Variables};
use crate::format::entry::{Claim, Entry};
use crate::format::{Format, Input, ReadOptions};
use crate::runtime::Context;

pub(in crate::format) const CNF: Entry =
    Entry::text(|text, _| Claim::marked_if(has_header(text)), read);

/// One function, true on the models. It stays a formula: its polynomial may be huge.
fn read(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let header = Header::read(text, options)?;
    let (mut program, mut literals, mut is_xor, mut found) =
        (Program::default(), Vec::<Literal>::new(), false, 0);
    program.constant(true);
    let mut close = |literals: &mut Vec<Literal>, is_xor: &mut bool| {
        if std::mem::take(is_xor) {
            program.constant(false);
            for literal in literals.iter() {
                program.cube(&[*literal]);
                program.join(Gate::Xor);
            }
        } else {
            literals.iter_mut().for_each(|literal| *literal = literal.negated());
            program.cube(literals);
            program.not();
        }
        program.join(Gate::And);
        literals.clear();
        found += 1;
    };
    for line in lines(text).skip(1) {
        let rest = line.strip_prefix('x').filter(|_| literals.is_empty());
        is_xor |= rest.is_some();
        for token in rest.unwrap_or(line).split_whitespace() {
            match header.literal(token)? {
                Some(literal) => literals.push(literal),
                None => close(&mut literals, &mut is_xor),
            }
        }
    }
    if !literals.is_empty() {
        close(&mut literals, &mut is_xor);
    }

    let sets = crate::format::text::lines(text).filter_map(|line| {
        ["c p show ", "c ind "].iter().find_map(|mark| line.trim_start().strip_prefix(mark))
    });
    let sets = sets.filter(|set| set.trim_start().starts_with(|c: char| c.is_ascii_digit()));
    let mut shown = sets
        .clone()
        .flat_map(str::split_whitespace)
        .filter_map(|token| header.literal(token).transpose())
        .collect::<Result<Vec<_>>>()?;
    shown.sort_unstable();
    shown.dedup();
    let function = Function::Formula(Formula { variables: header.variables.clone(), program });
    let input = header.finish(Format::Cnf, vec![function], found);
    if sets.count() == 0 {
        return Ok(input);
    }
    let shown =
        Variables::new(shown.iter().map(|literal| &input.variables.names()[literal.variable()]))?;
    projection::apply(input, &shown, options, context)
}

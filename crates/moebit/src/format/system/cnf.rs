//! DIMACS CNF, with XOR lines.

use super::annotations::Annotations;
use super::dimacs::{Header, UNENDED_NOTE, clause_lines, has_header, has_terms, is_integer, lines};
use crate::error::Result;
use crate::form::{Formula, Function, Gate, Literal, Program};
use crate::format::entry::{Claim, Entry};
use crate::format::{Format, Input, ReadOptions};
use crate::runtime::Context;

pub(in crate::format) const CNF: Entry = Entry::text(claim, read).with_extensions(&["cnf"]);

fn claim(text: &str, options: &ReadOptions) -> Claim {
    if options.extension != Some(Format::Cnf) {
        return Claim::marked_if(has_header(text));
    }
    // Only the extension tells clauses with no header from a list of values.
    let is_clause = |line: &str| {
        let mut tokens = line.trim_start_matches(['x', 'h', 'a', 'e']).split_whitespace();
        line.contains([' ', '\t']) && tokens.all(is_integer)
    };
    let has_clauses = has_header(text) || lines(text).next().is_some_and(is_clause);
    Claim::marked_if(has_clauses && !has_terms(text))
}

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
    for line in clause_lines(text) {
        let rest = line.strip_prefix('x').filter(|_| literals.is_empty());
        is_xor |= rest.is_some();
        for token in rest.unwrap_or(line).split_whitespace() {
            match header.literal(token)? {
                Some(literal) => literals.push(literal),
                None => close(&mut literals, &mut is_xor),
            }
        }
    }
    let is_unended = !literals.is_empty() || is_xor;
    if !literals.is_empty() {
        close(&mut literals, &mut is_xor);
    }

    let annotations = Annotations::read(text, &header)?;
    let function = Function::Formula(Formula { variables: header.variables.clone(), program });
    let mut input = header.finish(Format::Cnf, vec![function], found);
    input.notes.extend(is_unended.then(|| UNENDED_NOTE.into()));
    annotations.apply(input, options, context)
}

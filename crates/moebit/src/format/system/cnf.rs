//! DIMACS CNF, with XOR lines.

use super::annotations::Annotations;
use super::dimacs::{Header, UNENDED_NOTE, clause_lines, has_header, has_terms, is_integer, lines};
use crate::error::Result;
use crate::form::{Builder, Formula, Literal, Wire};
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
    let (mut builder, mut literals, mut is_xor, mut found) =
        (Builder::unhashed(header.variables.len()), Vec::<Literal>::new(), false, 0);
    let mut all = Wire::ONE;
    let mut close = |literals: &mut Vec<Literal>, is_xor: &mut bool| {
        let join = if std::mem::take(is_xor) { Builder::xor } else { Builder::or };
        let clause = literals
            .drain(..)
            .fold(Wire::ZERO, |clause, literal| join(&mut builder, clause, literal.into()));
        all = builder.and(all, clause);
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
    let function =
        Formula::of_circuit(&header.variables, builder.finish(vec![all])).remove(0).into();
    let mut input = header.finish(Format::Cnf, vec![function], found);
    input.notes.extend(is_unended.then(|| UNENDED_NOTE.into()));
    annotations.apply(input, options, context)
}

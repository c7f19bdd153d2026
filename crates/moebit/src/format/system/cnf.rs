//! DIMACS CNF, with XOR lines.

use super::annotations::Annotations;
use super::dimacs::{Header, UNENDED_NOTE, clause_lines, has_header, has_terms, is_integer, lines};
use crate::cnf::{Cnf, projection_line};
use crate::error::{Error, Result};
use crate::form::{Builder, Formula, Function, Literal, Variables, Wire};
use crate::format::entry::{Claim, Entry, Output};
use crate::format::{Format, Input, ReadOptions};
use crate::runtime::Context;
use std::io::Write;

pub(in crate::format) const CNF: Entry =
    Entry::text(claim, read).written_by(write).with_extensions(&["cnf"]);
pub(in crate::format) const CNF_XOR: Entry = Entry::text(Claim::never, read).written_by(write);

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

fn write(Output { out, format, variables, mut functions, context, .. }: Output) -> Result<()> {
    if functions.len() != 1 {
        return Err(Error::input(format!(
            "a CNF holds one function, and there are {}: --select chooses one, and the command \
             `moebit solve` writes the CNF of their common zeros",
            functions.len()
        )));
    }
    write_zeros(out, format, variables, vec![!functions.remove(0)], context)
}

/// Writes the CNF whose models are the common zeros.
pub(in crate::format) fn write_zeros(
    out: &mut dyn Write,
    format: Format,
    variables: &Variables,
    functions: Vec<Function>,
    context: &Context,
) -> Result<()> {
    let mut cnf = Cnf::of_functions(functions, variables.len(), context)?;
    if format == Format::Cnf {
        cnf.cut_sums(context)?;
    }
    let name =
        |(number, name): (usize, &String)| format!("c var {number} {}\n", name.escape_debug());
    let names = (1..).zip(variables.names()).map(name);
    // Model counters read the first of these lines, and CryptoMiniSat the second.
    let shown = ["p show", "ind"].map(|keyword| projection_line(keyword, variables.len()));
    Ok(cnf.write(out, &names.chain(shown).collect::<String>())?)
}

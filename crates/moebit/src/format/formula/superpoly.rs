//! The two layouts in which cube attacks publish a superpoly. A file is one polynomial in the key
//! bits that occur: the sum of its lines.

use crate::error::{Error, Result};
use crate::form::name::Indexed;
use crate::form::{Literal, Variables};
use crate::format::entry::{Claim, Entry};
use crate::format::program::{Gate, Program};
use crate::format::syntax::{Lexer, Parser, Symbols, Unused, skip_to_statement};
use crate::format::{Format, Input, ReadOptions};
use crate::runtime::Context;

pub(in crate::format) const INDICES: Entry =
    Entry::text(|text, _| Claim::possible_if(is_index_list(text)), read_index_list);

pub(in crate::format) const FACTORED: Entry =
    Entry::text(|text, _| Claim::possible_if(is_factored(text)), read_factored);

fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    crate::format::text::lines(text).filter(|line| !line.trim_start().starts_with('#'))
}

/// Lines of increasing indices, which no table of numbers looks like: of uneven length, or short
/// of a power of two and written with the leading space of this layout.
fn is_index_list(text: &str) -> bool {
    let (mut count, mut lengths, mut beyond_bits, mut indented) = (0usize, Vec::new(), false, true);
    for line in lines(text).filter(|line| !line.trim().is_empty()) {
        let (mut length, mut last) = (0, None);
        for token in line.split_whitespace() {
            let index = token
                .parse::<u32>()
                .ok()
                .filter(|_| token == "0" || !token.starts_with(['0', '+']));
            if index <= last {
                return false;
            }
            (length, last, beyond_bits) = (length + 1, index, beyond_bits || index > Some(1));
        }
        (count, indented) = (count + length, indented && line.starts_with(' '));
        if lengths.last() != Some(&length) && lengths.len() < 3 {
            lengths.push(length);
        }
    }
    let only_bits = text.bytes().all(|byte| !(b'2'..=b'9').contains(&byte));
    // A wrapped table may end in one shorter line.
    let uneven = lengths.len() > 2 || (lengths.len() == 2 && lengths[1] > lengths[0]);
    beyond_bits && (uneven || (indented && !only_bits && !count.is_power_of_two()))
}

/// Lines such as `(k65)*(k61+k59k60)`.
fn is_factored(text: &str) -> bool {
    let is_product = |line: &str| {
        line.starts_with('(')
            && line.ends_with(')')
            && line.bytes().all(|byte| byte.is_ascii_digit() || b"k()*+".contains(&byte))
    };
    crate::format::text::data_lines(text).all(is_product)
        && crate::format::text::data_lines(text).nth(1).is_some()
        && text.contains('k')
}

/// Each line is a monomial, as indices. An empty first line is the constant 1.
fn read_index_list(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let first_name =
        options.variables.as_ref().and_then(|variables| Indexed::of(variables.names().first()?));
    let letter = first_name.map_or(b'k', |name| name.letter);
    let (mut symbols, mut program, mut literals) =
        (Symbols::new(options.variables.clone()), Program::default(), Vec::new());
    program.constant(
        !text.is_empty() && lines(text).next().is_some_and(|line| line.trim().is_empty()),
    );
    for line in lines(text).filter(|line| !line.trim().is_empty()) {
        literals.clear();
        for token in line.split_whitespace() {
            let index = token.parse().map_err(|_| Error::input("expected the index of a key bit"));
            let number = index
                .and_then(|index| symbols.indexed(Indexed { letter, index }))
                .map_err(|error| error.at_part(text, token))?;
            literals.push(Literal::new(number as usize, true));
        }
        program.cube(&literals);
        program.join(Gate::Xor);
    }
    finish(Format::Superpoly, program, symbols, options, context)
}

/// Each line is a product of sums.
fn read_factored(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let mut parser = Parser::new(Lexer::new(text, 0, options), options.caret);
    let mut program = Program::of_constant(false);
    while skip_to_statement(&mut parser.lexer) {
        program.append(&parser.equation()?);
        program.join(Gate::Xor);
    }
    finish(Format::SuperpolyFactored, program, parser.lexer.symbols, options, context)
}

fn finish(
    format: Format,
    mut program: Program,
    symbols: Symbols,
    options: &ReadOptions,
    context: &Context,
) -> Result<Input> {
    let mut notes = Vec::new();
    // With a count, the key bits are k0 and up, whichever occur.
    let whole_key = options.variable_count.filter(|_| options.variables.is_none());
    let mut symbols = symbols;
    whole_key.inspect(|&count| symbols.declare(Variables::range(b'k', 0, count)));
    let undeclared = symbols.is_undeclared();
    let resolved = symbols.resolve(options, Unused::Dropped, &mut notes)?;
    if undeclared {
        notes.push(format!(
            "read one superpoly in the {} key bits that occur; --vars k0..k79 declares a whole key",
            resolved.variables.len()
        ));
    }
    program.renumber(&resolved.positions);
    let function = program.into_function(&resolved.variables, context)?;
    Ok(Input { notes, ..Input::new(format, resolved.variables, vec![function]) })
}

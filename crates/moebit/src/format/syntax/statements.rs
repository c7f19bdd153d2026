//! Polynomial text: one function a line, each perhaps with a label such as `f(x1,x2) =`.

use super::expression::{Parser, skip_blank};
use super::lexer::{Habits, Lexer, Token};
use super::symbols::Symbols;
use crate::error::{Error, Result};
use crate::form::name::{self, Indexed};
use crate::form::{Gate, Program, Variables};
use crate::format::input::{check_function_count, function_of};
use crate::format::{Format, Input, ReadOptions};
use crate::runtime::Context;
use foldhash::HashSet;
use std::str::FromStr;

/// How a tool's polynomial text differs from the plain one.
#[derive(Clone, Copy)]
pub(in crate::format) struct Dialect {
    pub(in crate::format) format: Format,
    /// Where the polynomials start, after any header.
    pub(in crate::format) start: usize,
}

pub(in crate::format) const PLAIN: Dialect = Dialect { format: Format::Poly, start: 0 };

pub(in crate::format) fn read(
    text: &str,
    dialect: Dialect,
    options: &ReadOptions,
    context: &Context,
) -> Result<Input> {
    // A Python or SageMath list of polynomials.
    let body = skip_blank(&text[dialect.start..]);
    let listed = body.strip_prefix('[').and_then(|inner| inner.trim_end().strip_suffix(']'));
    let start = text.len() - body.len() + usize::from(listed.is_some());
    let text = &text[..listed.map_or(text.len(), |inner| start + inner.len())];

    let lexer = Lexer::new(text, start, Symbols::new(options.variables.clone()));
    let mut parser = Parser::new(lexer, options.caret);
    let mut statements: Vec<(Option<String>, Program)> = Vec::new();
    while skip_to_statement(&mut parser.lexer) {
        check_function_count(statements.len() + 1)?;
        let label = label(&mut parser.lexer, statements.is_empty(), options)?;
        statements.push((label, parser.equation()?));
        let ends_line = || {
            parser
                .lexer
                .rest()
                .trim_start_matches([' ', '\r'])
                .bytes()
                .next()
                .is_none_or(|byte| byte == b'\n')
        };
        if parser.token == Token::Comma && listed.is_none() && !ends_line() {
            return Err(parser.lexer.fault("expected an operator or the end of the line"));
        }
    }
    if statements.is_empty() {
        return Err(Error::input("the input is empty"));
    }

    let Lexer { mut symbols, habits, .. } = parser.lexer;
    let mut notes = doubts(&symbols, &habits)?;
    let programs = settle_labels(statements, &mut symbols, &mut notes)?;
    let resolved = symbols.resolve(options, false, &mut notes)?;
    let function = |mut program: Program| {
        program.renumber(&resolved.positions);
        function_of(program, &resolved.variables, context)
    };
    let functions = programs.into_iter().map(function).collect::<Result<_>>()?;
    let input = Input::new(dialect.format, resolved.variables, functions);
    Ok(Input { notes, guessed_start: resolved.guessed_start, ..input })
}

/// Moves to the start of the next function, if there is one.
pub(in crate::format) fn skip_to_statement(lexer: &mut Lexer) -> bool {
    loop {
        let rest = skip_blank(lexer.rest());
        lexer.position = lexer.text.len() - rest.len();
        match [";", "\\[", "\\]"].iter().find(|mark| rest.starts_with(**mark)) {
            Some(mark) => lexer.position += mark.len(),
            None => return !rest.is_empty(),
        }
    }
}

/// Reads a leading `name =`, and returns the name; or `f(x1,x2) =`, which declares the variables.
fn label(lexer: &mut Lexer, is_first: bool, options: &ReadOptions) -> Result<Option<String>> {
    let rest = lexer.rest();
    let after_equals = |text: &str| {
        let body = text.trim_start_matches([' ', '\t', '\u{a0}', '&', ':']).strip_prefix('=')?;
        (!body.starts_with('=')).then(|| lexer.text.len() - body.len())
    };
    let Some((name, length)) = name::scan(rest) else {
        return Ok(None);
    };
    if let Some(body) = after_equals(&rest[length..]) {
        // `x1x2 = 0` and, with a and b declared, `ab = 0` are equations.
        let is_product = Indexed::scan(rest.as_bytes(), 0)
            .is_some_and(|(_, end)| Indexed::scan(rest.as_bytes(), end).is_some());
        let is_declared = |c: char| lexer.symbols.declares(&c.to_string());
        if is_product || lexer.symbols.declares(&name) || name.chars().all(is_declared) {
            return Ok(None);
        }
        lexer.position = body;
        return Ok(Some(name));
    }
    let head = rest[length..].strip_prefix('(').and_then(|inner| inner.split_once(')'));
    let Some((arguments, body)) =
        head.and_then(|(arguments, after)| Some((arguments, after_equals(after)?)))
    else {
        return Ok(None);
    };
    let is_factor = lexer.symbols.declares(&name)
        || (Indexed::of(&name).is_some() && name.get(..1) == arguments.get(..1));
    let Some(variables) = Variables::from_str(arguments).ok().filter(|_| !is_factor) else {
        return Ok(None);
    };
    // In `f(x) = x1 + x2`, x stands for all the variables.
    let is_vector = matches!(variables.names(), [only] if Indexed::of(only).is_none());
    if is_first && !is_vector && lexer.symbols.is_undeclared() && options.variable_count.is_none() {
        lexer.symbols.declare(Variables::new(variables.plain_names())?);
    }
    lexer.position = body;
    Ok(None)
}

/// `y = …` names its function, unless y is a variable elsewhere: then it is an equation.
fn settle_labels(
    statements: Vec<(Option<String>, Program)>,
    symbols: &mut Symbols,
    notes: &mut Vec<String>,
) -> Result<Vec<Program>> {
    let used: HashSet<String> = symbols.names().iter().cloned().collect();
    let letters: HashSet<u8> =
        used.iter().filter_map(|name| Some(Indexed::of(name)?.letter)).collect();
    let is_variable = |name: &String| {
        used.contains(name)
            || Indexed::of(name).is_some_and(|name| {
                letters.contains(&name.letter) || (used.is_empty() && name.letter == b'x')
            })
    };
    let labels = || statements.iter().filter_map(|(label, _)| label.as_ref());
    // A system that names only some of its lines is a system of equations.
    let are_equations = labels().any(is_variable) || labels().count() < statements.len();
    if let Some(label) = labels()
        .next()
        .filter(|_| !are_equations && statements.len() > 1 && symbols.is_undeclared())
    {
        notes.push(format!("read `{label} =` as naming a function; if it is an equation, declare {label} with --vars"));
    }
    let settle = |(label, mut program): (Option<String>, Program)| {
        if let Some(name) = label.filter(|_| are_equations) {
            program.cube(&[crate::form::Literal::new(symbols.named(&name)? as usize, true)]);
            program.join(Gate::Xor);
        }
        Ok(program)
    };
    statements.into_iter().map(settle).collect()
}

/// Undeclared, `ab` is one name and `r1k3` a product. Says so where the text suggests otherwise.
fn doubts(symbols: &Symbols, habits: &Habits) -> Result<Vec<String>> {
    let mut notes = Vec::new();
    if !symbols.is_undeclared() {
        return Ok(notes);
    }
    if let Some(word) = habits.mixed_run.as_ref().filter(|_| habits.has_product_sign) {
        notes.push(format!(
            "read {word} as a product; if it is one variable, declare it with --vars"
        ));
    }
    let words = || {
        symbols.names().iter().filter(|name| name.bytes().all(|byte| byte.is_ascii_alphabetic()))
    };
    let mut uses = [0; 128];
    words().flat_map(|word| word.bytes()).for_each(|letter| uses[letter as usize] += 1);
    let could_be_product =
        |word: &&String| word.len() > 1 && word.bytes().collect::<HashSet<_>>().len() == word.len();
    let stands_alone = |letter: char| symbols.names().iter().any(|name| name.chars().eq([letter]));
    let shares_letters = |word: &&String| word.bytes().all(|letter| uses[letter as usize] > 1);
    let advice = "write * between factors, or declare the variables with --vars";
    if !habits.has_product_sign
        && let Some(word) = words().filter(could_be_product).find(shares_letters)
    {
        return Err(Error::input(format!("{word} could be one variable or a product: {advice}")));
    }
    let is_doubtful = |word: &&String| !habits.has_product_sign || word.chars().all(stands_alone);
    if let Some(word) = words().filter(could_be_product).take(64).find(is_doubtful) {
        notes.push(format!("read {word} as one variable; for a product, {advice}"));
    }
    Ok(notes)
}

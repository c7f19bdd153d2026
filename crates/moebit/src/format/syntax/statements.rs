//! Polynomial text: one function a line, each perhaps with a label such as `f(x1,x2) =`.

use super::doubts;
use super::equations::{self, Statement};
use super::expression::Parser;
use super::layout::skip_blank;
use super::lexer::Lexer;
use super::spelling::Token;
use super::symbols::Unused;
use super::unicode::plain_letters;
use crate::error::{Error, Result};
use crate::form::Variables;
use crate::format::input::check_function_count;
use crate::format::program::Program;
use crate::format::{Format, Input, ReadOptions};
use crate::runtime::Context;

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
    let declared = || options.variables.iter().flat_map(Variables::names);
    let is_declared = |letter| dialect.start > 0 || declared().any(|name| name.contains(letter));
    let text = &*plain_letters(text, is_declared)?;
    // A Python or SageMath list of polynomials.
    let body = skip_blank(&text[dialect.start..]);
    let listed = body.strip_prefix('[').and_then(|inner| inner.trim_end().strip_suffix(']'));
    let listed =
        listed.filter(|inner| inner.find(['[', ']']).is_none_or(|at| inner[at..].starts_with('[')));
    let start = text.len() - body.len() + usize::from(listed.is_some());
    let code = &text[..listed.map_or(text.len(), |inner| start + inner.len())];

    let mut parser = Parser::new(Lexer::new(code, start, options), options.caret);
    let mut statements = Vec::new();
    while skip_to_statement(&mut parser.lexer) {
        check_function_count(statements.len() + 1)?;
        let statement = Statement::read(&mut parser, statements.is_empty(), options)?;
        if parser.token == Token::Comma
            && listed.is_none()
            && !statement.has_equals()
            && !ends_line(&parser.lexer)
        {
            return Err(parser.lexer.fault("expected an operator or the end of the line"));
        }
        statements.push(statement);
    }
    if statements.is_empty() {
        return Err(Error::input("the input is empty"));
    }

    let Lexer { mut symbols, habits, .. } = parser.lexer;
    if let Some(mut letters) = doubts::single_letters(&symbols, &habits)? {
        letters.sort_unstable_by(|a, b| crate::form::name::natural_order(a, b));
        letters.dedup();
        let variables = Variables::new(letters)?;
        let note = format!("took the variables to be {variables}; --vars can say otherwise");
        let declared =
            ReadOptions { variables: Some(options.name_columns(variables)?), ..options.clone() };
        return Ok(read(text, dialect, &declared, context)?.noting(note));
    }
    let mut notes = doubts::of_signs(code, &habits, options)?;
    notes.extend(doubts::of_names(&symbols, &habits)?);
    let mut labels: Vec<_> = statements.iter().map(Statement::label).collect();
    let programs = equations::settle(statements, &mut symbols, options, &mut notes, context)?;
    check_function_count(programs.len())?;
    // A chain of equations is several functions, and shifts those after it.
    if programs.len() != labels.len() {
        labels.clear();
    }
    let resolved = symbols.resolve(options, Unused::Count, &mut notes)?;
    let function = |mut program: Program| {
        program.renumber(&resolved.positions);
        program.into_function(&resolved.variables, context)
    };
    let functions = programs.into_iter().map(function).collect::<Result<_>>()?;
    let input = Input::new(dialect.format, resolved.variables, functions);
    Ok(Input { notes, labels, guessed_start: resolved.guessed_start, ..input })
}

fn ends_line(lexer: &Lexer) -> bool {
    let rest = lexer.rest().trim_start_matches([' ', '\r']);
    rest.is_empty() || ["\n", "\\\\", "\\end"].iter().any(|end| rest.starts_with(end))
}

/// Moves to the start of the next function, if there is one.
pub(in crate::format) fn skip_to_statement(lexer: &mut Lexer) -> bool {
    loop {
        let rest = lexer.ahead();
        let after_mark =
            rest.strip_prefix(';').or(rest.strip_prefix('.').filter(|end| end.trim().is_empty()));
        lexer.position = lexer.text.len() - after_mark.unwrap_or(rest).len();
        if after_mark.is_none() {
            return !rest.is_empty();
        }
    }
}

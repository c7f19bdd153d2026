//! What `=` means in a statement: a function's name, an equation, or a chain of them.

use super::expression::{Parser, Side};
use super::lexer::Lexer;
use super::scripts;
use super::symbols::Symbols;
use crate::error::{Error, Result};
use crate::form::name::{self, Indexed};
use crate::form::{Literal, Variables};
use crate::format::ReadOptions;
use crate::format::program::{Gate, Program};
use crate::runtime::Context;
use foldhash::HashSet;
use std::str::FromStr;

enum Label {
    None,
    /// `y =`, which may also be a side of an equation.
    Name(String),
    /// `f(a,b) =`.
    Function(String),
}

pub(super) struct Statement<'a> {
    label: Label,
    sides: Vec<Side<'a>>,
}

fn is_constant(side: &Side) -> bool {
    matches!(
        side.text.trim_matches(['&', ' ', '$']),
        "0" | "1" | "True" | "False" | "true" | "false"
    )
}

impl<'a> Statement<'a> {
    pub(super) fn read(
        parser: &mut Parser<'a>,
        is_first: bool,
        options: &ReadOptions,
    ) -> Result<Self> {
        let label = label(&mut parser.lexer, is_first, options)?;
        let sides = parser.sides()?;
        let first_inner = usize::from(matches!(label, Label::None));
        let inner = sides[..sides.len() - 1].iter().skip(first_inner);
        if let Some(side) = inner.into_iter().find(|side| joins_equations(side.text, &label)) {
            let message = "this could end one equation and start another: put `;` between equations, or parentheses around this side";
            return Err(Error::input(message).at_part(parser.lexer.text, side.text));
        }
        Ok(Self { label, sides })
    }

    pub(super) fn has_equals(&self) -> bool {
        self.sides.len() > 1 || !matches!(self.label, Label::None)
    }

    pub(super) fn label(&self) -> Option<String> {
        match &self.label {
            Label::Name(name) | Label::Function(name) => Some(name.clone()),
            Label::None => None,
        }
    }

    fn name(&self) -> Option<&String> {
        match &self.label {
            Label::Name(name) => Some(name),
            _ => None,
        }
    }

    /// Whether it is `a = 1` or `a = b = 1`.
    fn gives_a_constant(&self) -> bool {
        let (last, others) = self.sides.split_last().expect("a statement has a side");
        self.name().is_some()
            && is_constant(last)
            && others.iter().all(|side| name::plain(side.text).is_some())
    }
}

/// Whether the text between two `=` may be the `1 and b` of `a = 1 and b = 0`.
fn joins_equations(side: &str, label: &Label) -> bool {
    let outside = side.split(['(', ')']).step_by(2).collect::<String>().to_lowercase();
    let has = |signs: &[&str]| signs.iter().any(|sign| outside.contains(sign));
    let after_constant = side.strip_prefix(['0', '1']).map(str::trim_start);
    after_constant.is_some_and(|rest| {
        !rest.is_empty() && !rest.starts_with(['+', '⊕', '^']) && !rest.starts_with("\\oplus")
    }) || has(&[
        " and ",
        " or ",
        "{ and }",
        "&&",
        "||",
        "->",
        "=>",
        "→",
        "⇒",
        "\\implies",
        "\\rightarrow",
    ]) || !matches!(label, Label::Function(_))
        && has(&["∧", "∨", "\\land", "\\wedge", "\\lor", "\\vee"])
}

/// Reads a leading `name =`, or `f(x1,x2) =`, which declares the variables.
fn label(lexer: &mut Lexer, is_first: bool, options: &ReadOptions) -> Result<Label> {
    let rest = lexer.rest();
    let after_equals = |text: &str| {
        let body = text.trim_start_matches([' ', '\t', '\u{a0}', '&', ':']).strip_prefix('=')?;
        (!body.starts_with(['=', '>'])).then(|| lexer.text.len() - body.len())
    };
    let scripted = scripts::scan(rest).filter(|found| !found.negated && !found.to_the_zeroth);
    let scripted = scripted.map(|found| (found.name, rest.len() - found.rest.len()));
    let Some((name, length)) = scripted.or_else(|| name::scan(rest)) else {
        return Ok(Label::None);
    };
    if let Some(body) = after_equals(&rest[length..]) {
        if rest[..length].ends_with(')') && name.contains(',') && name.starts_with(['f', 'F']) {
            let message = "values point by point cannot be read: write the table's rows, as 0,1,1";
            return Err(Error::input(message).at(lexer.text, lexer.position));
        }
        // `x1x2 = 0` and, with a and b declared, `ab = 0` are equations.
        let factor = |at: usize| {
            let indexed = Indexed::scan(rest.as_bytes(), at).map(|(_, end)| end);
            indexed.or_else(|| Some(at + scripts::lettered(&rest[at..])?))
        };
        let is_product = factor(0).and_then(factor).is_some()
            && (Indexed::scan(rest.as_bytes(), 0).is_some()
                || lexer.is_tex()
                || rest.get(3..4) == rest.get(..1));
        let is_declared = |c: char| lexer.symbols.declares(&c.to_string());
        if is_product || lexer.symbols.declares(&name) || name.chars().all(is_declared) {
            return Ok(Label::None);
        }
        lexer.position = body;
        return Ok(Label::Name(name));
    }
    let head = rest[length..].strip_prefix('(').and_then(|inner| inner.split_once(')'));
    let Some((arguments, body)) =
        head.and_then(|(arguments, after)| Some((arguments, after_equals(after)?)))
    else {
        return Ok(Label::None);
    };
    let is_factor = lexer.symbols.declares(&name)
        || (Indexed::of(&name).is_some() && name.get(..1) == arguments.get(..1));
    let Some(variables) = Variables::from_str(arguments).ok().filter(|_| !is_factor) else {
        return Ok(Label::None);
    };
    // In `f(x) = x1 + x2`, x stands for all the variables.
    let is_vector = matches!(variables.names(), [only] if Indexed::of(only).is_none());
    if is_first && !is_vector && lexer.symbols.is_undeclared() && options.variable_count.is_none() {
        lexer.symbols.declare(Variables::new(variables.plain_names())?);
    }
    lexer.position = body;
    Ok(Label::Function(name))
}

/// Whether each `y = …` is an equation in y, rather than the name of a function.
fn are_equations(statements: &[Statement], symbols: &Symbols, options: &ReadOptions) -> bool {
    let names = || statements.iter().filter_map(Statement::name);
    if names().next().is_none() {
        return false;
    }
    let used: HashSet<&String> = symbols.names().iter().collect();
    let is_variable = |name: &String| {
        used.contains(name)
            || Indexed::of(name).is_some_and(|name| {
                symbols.has_family(name.letter) || (used.is_empty() && name.letter == b'x')
            })
    };
    let has_unknown = || {
        statements.iter().any(Statement::gives_a_constant)
            || names().collect::<HashSet<_>>().len() < names().count()
    };
    // A system that names only some of its lines is a system of equations.
    names().any(is_variable)
        || names().count() < statements.len()
        || (options.expects_system && symbols.is_undeclared() && has_unknown())
}

fn sum(mut left: Program, right: &Program) -> Program {
    left.append(right);
    left.join(Gate::Xor);
    left
}

/// The functions that the statements stand for. An equation is the sum of its sides, and a chain
/// has one for each side and the last.
pub(super) fn settle(
    statements: Vec<Statement>,
    symbols: &mut Symbols,
    options: &ReadOptions,
    notes: &mut Vec<String>,
    context: &Context,
) -> Result<Vec<Program>> {
    let are_equations = are_equations(&statements, symbols, options);
    let is_doubtful =
        statements.len() > 1 || statements[0].sides.len() > 1 && options.expects_system;
    if let Some(label) = statements.iter().find_map(Statement::name)
        && !are_equations
        && is_doubtful
        && symbols.is_undeclared()
    {
        notes.push(format!(
            "read `{label} =` as naming a function; if it is an equation, declare {label} with --vars"
        ));
    }
    let (mut programs, mut defined) = (Vec::with_capacity(statements.len()), HashSet::default());
    for Statement { label, mut sides } in statements {
        let is_derivation =
            !matches!(label, Label::None) && sides.len() > 1 && !sides.iter().any(is_constant);
        let last = sides.pop().expect("a statement has a side").program;
        let mut others: Vec<Program> = sides.into_iter().map(|side| side.program).collect();
        match label {
            Label::Name(name) if are_equations => {
                let mut variable = Program::default();
                variable.cube(&[Literal::new(symbols.named(&name)? as usize, true)]);
                others.insert(0, variable);
            }
            Label::Function(name) if options.expects_system && !defined.insert(name.clone()) => {
                return Err(Error::input(format!(
                    "{name} is defined twice: write the equation as formula = value"
                )));
            }
            Label::Name(name) | Label::Function(name) if is_derivation => {
                if others.iter().all(|other| is_zero(&sum(other.clone(), &last), symbols, context))
                {
                    others.clear();
                } else if notes.len() < 8 {
                    notes.push(format!("{name} is given formulas that differ, so they were read as an equation; if {name} is a variable, declare it with --vars"));
                }
            }
            _ => {}
        }
        if others.is_empty() {
            programs.push(last);
        } else {
            programs.extend(others.into_iter().map(|other| sum(other, &last)));
        }
    }
    Ok(programs)
}

/// Whether a small formula multiplies out to zero.
fn is_zero(program: &Program, symbols: &Symbols, context: &Context) -> bool {
    const FEW_TERMS: f64 = 1e6;
    program.expansion_bound() < FEW_TERMS
        && program.expand(symbols.names().len(), context).is_ok_and(|terms| terms.len() == 0)
}

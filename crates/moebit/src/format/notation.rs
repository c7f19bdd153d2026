//! Polynomials as text, in each notation, with the header that reading them back needs.

use super::print::{Notation, print, term_count};
use super::{Format, ReadOptions};
use crate::error::{Error, Result};
use crate::form::name::Indexed;
use crate::form::{Function, Variables, ones};
use crate::runtime::Context;
use std::io::Write;

fn latex_name(name: &str) -> String {
    match Indexed::of(name) {
        Some(Indexed { letter, index }) => format!("{}_{{{index}}}", letter as char),
        None if name.chars().count() == 1 && name != "_" => name.into(),
        None => format!("\\mathit{{{}}}", name.replace('_', "\\_")),
    }
}

/// The variables under names that the format allows.
fn renamed(format: Format, variables: &Variables) -> Result<Variables> {
    let is_x = |name: &String| Indexed::of(name).is_some_and(|indexed| indexed.letter == b'x');
    match format {
        Format::Bosphorus if variables.names().iter().all(is_x) => {
            Variables::new(variables.plain_names())
        }
        Format::Bosphorus => Ok(Variables::indexed(variables.len())),
        Format::C | Format::Python => {
            Variables::new(variables.plain_names().zip(variables.names()).map(|(plain, name)| {
                if name.is_ascii() && !name.contains(['{', '(']) {
                    name.replace(',', "][")
                } else {
                    plain
                }
            }))
        }
        Format::Latex => Variables::new(variables.plain_names()),
        _ => Ok(variables.clone()),
    }
}

/// Writes polynomials or ANF vectors, one a line.
pub(super) fn write(
    out: &mut dyn Write,
    format: Format,
    given: &Variables,
    functions: &[Function],
    context: &Context,
) -> Result<()> {
    let variables = &renamed(format, given)?;
    let plain = Notation::plain(variables.names());
    let (comment, notation) = match format {
        Format::Latex => (
            "%",
            Notation {
                plus: " \\oplus ",
                times: " ",
                names: variables.names().iter().map(|name| latex_name(name)).collect(),
            },
        ),
        Format::C => ("//", Notation { plus: " ^ ", times: "&", ..plain }),
        Format::Python => ("#", Notation { plus: " ^ ", times: "&", ..plain }),
        Format::Bosphorus => ("c", plain),
        _ => ("#", plain),
    };
    let lines = |out: &mut dyn Write| {
        functions.iter().try_for_each(|function| {
            print(out, function, &notation, context)?;
            Ok::<_, Error>(out.write_all(b"\n")?)
        })
    };
    let mut header = String::new();
    if format == Format::Bosphorus || needs_vars(variables, functions) {
        header = format!("{comment} vars {variables}\n");
    }
    if format == Format::Bosphorus && variables != given {
        header += &format!("c in that order, they stand for {given}\n");
    }
    // Short polynomials can look like something else: `a` is a hex digit, and `x ^ 1` a power.
    if format != Format::Bosphorus && functions.iter().all(|function| term_count(function) <= 2) {
        let mut text = header.clone().into_bytes();
        lines(&mut text)?;
        let same = |input: super::Input| {
            input.format == Format::Poly && input.functions.len() == functions.len()
        };
        if !super::read_text(
            &String::from_utf8_lossy(&text),
            &ReadOptions::default(),
            &context.quiet(),
        )
        .is_ok_and(same)
        {
            header += &format!("{comment} format {format}\n");
        }
    }
    out.write_all(header.as_bytes())?;
    lines(out)
}

/// Whether the reader would infer other variables from the names that occur.
fn needs_vars(variables: &Variables, functions: &[Function]) -> bool {
    let mut occurs = vec![false; variables.len()];
    for function in functions {
        match function {
            Function::Anf(anf) => ones(anf.occurring()).for_each(|index| occurs[index] = true),
            Function::Polynomial(polynomial) => {
                let own = polynomial.terms.occurring(variables.len());
                occurs.iter_mut().zip(own).for_each(|(occurs, own)| *occurs |= own);
            }
            _ => unreachable!("the caller took the coefficients"),
        }
    }
    // The reader itself is the judge, on the sum of those names.
    let names = variables.names().iter().zip(occurs).filter(|(_, occurs)| *occurs);
    let sum: Vec<&str> = names.map(|(name, _)| name.as_str()).chain(["1"]).collect();
    let read_back = super::poly::read(
        &sum.join(" + "),
        super::poly::PLAIN,
        &ReadOptions::default(),
        &Context::new(),
    );
    !read_back.is_ok_and(|input| input.variables == *variables)
}

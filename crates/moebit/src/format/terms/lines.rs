//! Polynomials as text, in each notation, with the header that reading them back needs.

use super::print::{Notation, print, term_count};
use crate::error::{Error, Result};
use crate::form::{Function, Variables, ones};
use crate::format::entry::Output;
use crate::format::{Format, Input, ReadOptions, syntax};
use crate::runtime::Context;
use std::io::Write;

/// How a format spells polynomials.
pub(in crate::format) struct Spelling {
    /// What starts a comment.
    pub(in crate::format) comment: &'static str,
    /// The variables, under names that the format allows.
    pub(in crate::format) variables: Variables,
    pub(in crate::format) notation: Notation,
    /// The format's own header, if it has one that declares the variables and marks the format.
    pub(in crate::format) header: Option<String>,
}

impl Spelling {
    pub(in crate::format) fn plain(variables: Variables) -> Self {
        Self { comment: "#", notation: Notation::plain(variables.names()), variables, header: None }
    }
}

/// Writes the functions as polynomials, one a line.
pub(in crate::format) fn write_lines(mut output: Output, spelling: Spelling) -> Result<()> {
    let functions = &output.take_coefficients()?;
    let Output { out, format, context, read_back, .. } = output;
    let Spelling { comment, variables, notation, header } = spelling;
    let lines = |out: &mut dyn Write| {
        functions.iter().try_for_each(|function| {
            print(out, function, &notation, context)?;
            Ok::<_, Error>(out.write_all(b"\n")?)
        })
    };
    if let Some(header) = header {
        out.write_all(header.as_bytes())?;
        return lines(out);
    }
    let mut header = String::new();
    if needs_vars(&variables, functions) {
        header = format!("{comment} vars {variables}\n");
    }
    // Short polynomials can look like something else: `a` is a hex digit, and `x ^ 1` a power.
    if functions.iter().all(|function| term_count(function) <= 2) {
        let mut text = header.clone().into_bytes();
        lines(&mut text)?;
        let is_same =
            |input: Input| input.format == Format::Poly && input.functions.len() == functions.len();
        if !read_back(&String::from_utf8_lossy(&text), context).is_ok_and(is_same) {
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
    !reads_back_as(variables, &occurs)
}

/// Whether the reader, given the sum of the names that occur, infers all these variables.
pub(in crate::format) fn reads_back_as(variables: &Variables, occurs: &[bool]) -> bool {
    let names = variables.names().iter().zip(occurs).filter(|(_, occurs)| **occurs);
    let sum: Vec<&str> = names.map(|(name, _)| name.as_str()).chain(["1"]).collect();
    let read_back =
        syntax::read(&sum.join(" + "), syntax::PLAIN, &ReadOptions::default(), &Context::new());
    read_back.is_ok_and(|input| input.variables == *variables)
}

//! Writing functions in a chosen format.

use super::print::{Notation, print, term_count};
use super::{Format, ReadOptions, bits, hex, raw};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::form::{Anf, Bits, Variables, ones};
use crate::function::Function;
use std::io::Write;

/// Writes functions of the same `variables`, converting each to the form that `format` needs.
///
/// Bits, hex and raw write a [`Function::Anf`] as its ANF vector, and anything else as its truth
/// table. Polynomials are streamed. They get a `# vars` line only where reading them back would
/// otherwise give other variables.
///
/// # Errors
/// If the format cannot hold the functions, a conversion is past a limit, or `out` fails.
pub fn write(
    out: &mut dyn Write,
    format: Format,
    variables: &Variables,
    functions: Vec<Function>,
    context: &Context,
) -> Result<()> {
    if let Some(other) =
        functions.iter().map(Function::variable_count).find(|&count| count != variables.len())
    {
        return Err(Error::input(format!(
            "{} names were given for {other} variables",
            variables.len()
        )));
    }
    if format == Format::Raw && functions.len() != 1 {
        return Err(Error::input(format!(
            "a raw file holds one function, and there are {}; use --to bits or hex",
            functions.len()
        )));
    }
    let vector = |function: Function| match function {
        Function::Anf(Anf(bits)) => Ok(bits),
        other => other.into_table(context).map(|table| table.0),
    };
    let mut each_vector =
        |functions: Vec<Function>, write: fn(&mut dyn Write, &Bits, &Context) -> Result<()>| {
            functions.into_iter().try_for_each(|function| write(out, &vector(function)?, context))
        };
    match format {
        Format::Bits | Format::BitRows => {
            each_vector(functions, |out, vector, context| bits::write(out, vector, false, context))
        }
        Format::Hex | Format::HexRows => each_vector(functions, hex::write),
        Format::Raw => each_vector(functions, raw::write),
        Format::List | Format::Superpoly | Format::SuperpolyFactored => {
            Err(Error::input(format!("{format} can be read, but not written")))
        }
        Format::Poly => write_poly(out, variables, &coefficients(functions, context)?, context),
    }
}

fn coefficients(functions: Vec<Function>, context: &Context) -> Result<Vec<Function>> {
    functions.into_iter().map(|function| function.into_coefficients(context)).collect()
}

fn write_poly(
    out: &mut dyn Write,
    variables: &Variables,
    functions: &[Function],
    context: &Context,
) -> Result<()> {
    let notation = Notation::plain(variables.names());
    let lines = |out: &mut dyn Write| {
        functions.iter().try_for_each(|function| {
            print(out, function, &notation, context)?;
            Ok::<_, Error>(out.write_all(b"\n")?)
        })
    };
    let mut header = if needs_vars(variables, functions) {
        format!("# vars {variables}\n")
    } else {
        String::new()
    };
    // Very short polynomials can look like something else: `a` is also a hex digit.
    if functions.iter().all(|function| term_count(function) <= 1) {
        let mut text = header.clone().into_bytes();
        lines(&mut text)?;
        let same = |input: super::Input| {
            !input.format.is_vector() && input.functions.len() == functions.len()
        };
        if !super::read_text(&String::from_utf8_lossy(&text), &ReadOptions::default(), context)
            .is_ok_and(same)
        {
            header += "# format poly\n";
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

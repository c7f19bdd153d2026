//! Writing functions in a chosen format.

use super::{Format, bits, csv, hex, notation, pla, raw};
use crate::error::{Error, Result};
use crate::form::{Anf, Bits, Function, Variables};
use crate::runtime::Context;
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
        Function::Anf(Anf(bits)) if format.holds_coefficients() => Ok(bits),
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
        Format::Truth => {
            each_vector(functions, |out, vector, context| bits::write(out, vector, true, context))
        }
        Format::Csv => {
            Bits::reserve(variables.len(), functions.len(), context)?;
            csv::write(
                out,
                variables,
                &functions.into_iter().map(vector).collect::<Result<Vec<_>>>()?,
                context,
            )
        }
        Format::Pla => pla::write(out, variables, &coefficients(functions, context)?, context),
        Format::Poly
        | Format::Sage
        | Format::Bosphorus
        | Format::Latex
        | Format::C
        | Format::Python => {
            let format = if format == Format::Sage { Format::Poly } else { format };
            notation::write(out, format, variables, &coefficients(functions, context)?, context)
        }
        _ => Err(Error::input(format!("{format} can be read, but not written"))),
    }
}

fn coefficients(functions: Vec<Function>, context: &Context) -> Result<Vec<Function>> {
    functions.into_iter().map(|function| function.into_coefficients(context)).collect()
}

//! Writing functions in a chosen format.

use super::entry::Output;
use super::system::cnf;
use super::{Format, ReadOptions, read_text};
use crate::error::{Error, Result};
use crate::form::{Function, Variables};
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
    check_names(variables, &functions)?;
    let Some(writer) = format.entry().writer else {
        return Err(Error::input(format!("{format} can be read, but not written")));
    };
    let read_back =
        |text: &str, context: &Context| read_text(text, &ReadOptions::default(), &context.quiet());
    writer(Output { out, format, variables, functions, context, read_back })
}

/// Writes the system in which all `functions` are 0: as the CNF whose models are their common
/// zeros, and in any other format as [`write()`] does.
///
/// # Errors
/// As for [`write()`].
pub fn write_system(
    out: &mut dyn Write,
    format: Format,
    variables: &Variables,
    functions: Vec<Function>,
    context: &Context,
) -> Result<()> {
    if !matches!(format, Format::Cnf | Format::CnfXor) {
        return write(out, format, variables, functions, context);
    }
    check_names(variables, &functions)?;
    cnf::write_zeros(out, format, variables, functions, context)
}

fn check_names(variables: &Variables, functions: &[Function]) -> Result<()> {
    let names = variables.len();
    match functions.iter().map(Function::variable_count).find(|&count| count != names) {
        Some(other) => Err(Error::input(format!("{names} names were given for {other} variables"))),
        None => Ok(()),
    }
}

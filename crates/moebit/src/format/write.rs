//! Writing functions in a chosen format.

use super::entry::Output;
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
    if let Some(other) =
        functions.iter().map(Function::variable_count).find(|&count| count != variables.len())
    {
        return Err(Error::input(format!(
            "{} names were given for {other} variables",
            variables.len()
        )));
    }
    let Some(writer) = format.entry().writer else {
        return Err(Error::input(format!("{format} can be read, but not written")));
    };
    let read_back =
        |text: &str, context: &Context| read_text(text, &ReadOptions::default(), &context.quiet());
    writer(Output { out, format, variables, functions, context, read_back })
}

//! Polynomials under a line of names, as libfes-lite and anf_to_2xnf have them.

use crate::error::{Error, Result};
use crate::form::Variables;
use crate::format::entry::{Claim, Entry};
use crate::format::syntax::Dialect;
use crate::format::text::{data_lines, end_of};
use crate::format::{Format, Input, ReadOptions, syntax};
use crate::runtime::Context;

pub(in crate::format) const LIBFES: Entry = Entry::text(
    |text, _| Claim::possible_if(has_header(text)),
    |text, options, context| read(text, Format::Libfes, options, context),
);

pub(in crate::format) const BRACKETED: Entry =
    Entry::text(claim_bracketed, |text, options, context| {
        read(text, Format::Bracketed, options, context)
    });

fn claim_bracketed(text: &str, _: &ReadOptions) -> Claim {
    let has_brackets = || data_lines(text).next().is_some_and(|line| line.contains('['));
    Claim::possible_if(has_header(text) && has_brackets())
}

/// A first line of names with commas between, and more lines after it.
fn has_header(text: &str) -> bool {
    let mut lines = data_lines(text);
    let is_header = |line: &str| {
        !line.contains(['+', '*'])
            && !line.ends_with(',')
            && line.contains(',')
            && line.parse::<Variables>().is_ok_and(|names| names.len() > 1)
    };
    lines.next().is_some_and(is_header) && lines.next().is_some()
}

fn read(text: &str, format: Format, options: &ReadOptions, context: &Context) -> Result<Input> {
    let header = data_lines(text).next().unwrap_or(text);
    let own = header.parse().map_err(|error: Error| error.at_part(text, header))?;
    let declared = ReadOptions {
        variables: Some(options.variables.clone().map_or_else(|| options.name_columns(own), Ok)?),
        ..options.clone()
    };
    syntax::read(text, Dialect { format, start: end_of(text, header) }, &declared, context)
}

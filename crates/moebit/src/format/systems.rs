//! Other tools' polynomial text: plain polynomials, under a header or among comments of their own.

use super::decode::data_lines;
use super::poly::{self, Dialect};
use super::{Format, Input, ReadOptions, projection};
use crate::error::{Error, Result};
use crate::form::name::Indexed;
use crate::form::{Function, Variables, ones};
use crate::runtime::Context;

/// The offset in `text` of the end of `line`, which is a slice of it.
fn end_of(text: &str, line: &str) -> usize {
    line.as_ptr() as usize - text.as_ptr() as usize + line.len()
}

/// A first line of names with commas between, and more lines after it.
pub(super) fn has_header(text: &str) -> bool {
    let mut lines = data_lines(text);
    let is_header = |line: &str| {
        !line.contains(['+', '*'])
            && !line.ends_with(',')
            && line.contains(',')
            && line.parse::<Variables>().is_ok_and(|names| names.len() > 1)
    };
    lines.next().is_some_and(is_header) && lines.next().is_some()
}

/// libfes-lite and anf_to_2xnf: the variables are the first line.
pub(super) fn read_with_header(
    text: &str,
    format: Format,
    options: &ReadOptions,
    context: &Context,
) -> Result<Input> {
    let header = data_lines(text).next().unwrap_or(text);
    let own = header.parse().map_err(|error: Error| error.at_part(text, header))?;
    let declared = ReadOptions {
        variables: Some(options.variables.clone().map_or_else(|| options.name_columns(own), Ok)?),
        ..options.clone()
    };
    poly::read(text, Dialect { format, start: end_of(text, header) }, &declared, context)
}

fn is_sage_prose(line: &str) -> bool {
    [
        "Base field:",
        "Modulus:",
        "sage:",
        "Defining ",
        "Boolean PolynomialRing",
        "Polynomial Sequence",
    ]
    .iter()
    .any(|start| line.starts_with(start))
}

pub(super) fn is_sage(text: &str) -> bool {
    data_lines(text).next().is_some_and(is_sage_prose)
}

/// SageMath's printing, below any lines that describe the ring.
pub(super) fn read_sage(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let prose = data_lines(text).take_while(|line| is_sage_prose(line));
    if let Some(field) = prose.clone().find(|line| {
        line.starts_with("Base field:") && !line.ends_with(" size 2") && !line.ends_with("GF(2)")
    }) {
        return Err(Error::input("only polynomials over GF(2) can be read").at_part(text, field));
    }
    let start = prose.last().map_or(0, |line| end_of(text, line));
    poly::read(text, Dialect { format: Format::Sage, start }, options, context)
}

/// Lines that start with `c`, among lines that have only Bosphorus's variables.
pub(super) fn is_bosphorus(text: &str, options: &ReadOptions) -> bool {
    let is_comment = |line: &str| line == "c" || line.starts_with("c ") || line.starts_with("c\t");
    let others = data_lines(text).filter(|line| !line.starts_with('c'));
    let declares_c = options
        .variables
        .as_ref()
        .is_some_and(|variables| variables.names().iter().any(|name| name == "c"));
    let is_equation = |line: &str| {
        line.bytes().all(|byte| byte.is_ascii_digit() || b"xX()+*, \t".contains(&byte))
    };
    !declares_c
        && data_lines(text).any(is_comment)
        && others.clone().all(|line| is_equation(line) && !line.starts_with("0x"))
        && (others.clone().any(|line| line.contains(['x', 'X'])) || text.starts_with("c vars"))
}

pub(super) fn read_bosphorus(
    text: &str,
    options: &ReadOptions,
    context: &Context,
) -> Result<Input> {
    let (mut code, mut options, mut notes, mut shown) =
        (String::with_capacity(text.len()), options.clone(), Vec::new(), None);
    for line in text.split_inclusive('\n') {
        let comment = line.trim().strip_prefix('c').map(str::trim_start);
        let names = |list: &str| {
            list.trim_end_matches("END")
                .to_lowercase()
                .parse::<Variables>()
                .map_err(|error| error.at_part(text, line))
        };
        match comment
            .map(|comment| (comment, comment.strip_prefix("vars"), comment.strip_prefix("p show")))
        {
            Some((_, Some(list), _)) if options.declared_count().is_none() => {
                options.variables = names(list).ok()
            }
            Some((_, _, Some(list))) => shown = Some(names(list)?),
            Some((comment, ..)) if comment.starts_with(['+', '*']) && notes.is_empty() => {
                notes.push("read lines that start with c as Bosphorus comments; --from poly reads them as polynomials".into());
            }
            _ => {}
        }
        // What follows a comma names a monomial for Bosphorus's own use, and is not in the equation.
        code +=
            if comment.is_some() { "" } else { line.trim_end().split(',').next().unwrap_or("") };
        code.push('\n');
    }
    let mut input = poly::read(
        &code.replace('X', "x"),
        Dialect { format: Format::Bosphorus, start: 0 },
        &options,
        context,
    )?;
    input.notes.extend(notes);
    let Some(shown) = shown else { return Ok(input) };
    projection::apply(input, &shown, false, &options, context)
}

/// VBF prints terms by increasing index, with x1 as the most significant bit, and no signs between
/// factors. Several lines in that order are unlikely to come from anywhere else.
pub(super) fn is_vbf(text: &str) -> bool {
    let rank = |term: &str| -> Option<u64> {
        let indices = term.strip_prefix('x').map(|factors| {
            factors
                .split('x')
                .map(|index| index.parse::<u32>().ok().filter(|index| (1..64).contains(index)))
        });
        indices.map_or((term == "1").then_some(0), |mut indices| {
            indices.try_fold(0, |rank, index| Some(rank | 1 << (63 - index?)))
        })
    };
    let (mut lines, mut products) = (0, 0);
    for line in data_lines(text) {
        let mut last = None;
        for term in line.split('+').map(rank) {
            if term <= last {
                return false;
            }
            (last, products) =
                (term, products + usize::from(ones(term.unwrap_or(0)).nth(1).is_some()));
        }
        lines += 1;
    }
    lines > 1 && products >= 4
}

/// One output bit a line, most significant first; x1 is the most significant input bit.
pub(super) fn read_vbf(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let mut input = poly::read(text, Dialect { format: Format::Vbf, start: 0 }, options, context)?;
    if options.variables.is_none()
        && input.variables.names().first().is_some_and(|name| Indexed::of(name).is_some())
    {
        input.variables = Variables::new(input.variables.names().iter().rev())?;
        let reorder = |function: Function| {
            Ok(function.into_polynomial(context)?.with_variables(&input.variables)?.into())
        };
        input.functions = input.functions.into_iter().map(reorder).collect::<Result<_>>()?;
    }
    input.functions.reverse();
    input.guessed_start = false;
    Ok(input.noting("read as VBF: x1 and the first line are the most significant bits, and so come last; --from poly keeps their order"))
}

//! Reading a text, a stream or a file in any format.

use super::entry::{Claim, Reader};
use super::table::raw;
use super::text::{decode, directive, tidy};
use super::{Format, Input, ReadOptions, detect};
use crate::error::{Error, Result};
use crate::form::{Function, Polynomial, Variables};
use crate::kernel::Buffer;
use crate::runtime::{Context, positioned};
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::str::FromStr;

/// Reads a text, detecting its format unless `options` give one.
///
/// # Errors
/// If the text is malformed or ambiguous, disagrees with `options`, or is past a limit.
pub fn read_text(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let text = &*tidy(text);
    let options = &with_directives(text, options)?;
    let format = options.format.unwrap_or_else(|| detect::text(text, options));
    let mut input = read_as(format, text, options, context)?;
    if options.format.is_none() && input.notes.is_empty() {
        input.notes.extend(other_reading(&input, format, text, options, context));
    }
    let are_vectors = input.functions.iter().all(|function| matches!(function, Function::Anf(_)));
    if options.coefficients && !are_vectors && !input.variables.is_empty() {
        return Err(Error::input(format!(
            "--coefficients is for a plain vector, and this input is {}",
            input.format
        )));
    }
    Ok(input)
}

fn read_as(format: Format, text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    match format.entry().reader {
        Reader::Text { read, .. } => read(text, options, context),
        Reader::Binary { .. } => Err(Error::input(format!(
            "a {format} table comes from a file or from stdin, not from text"
        ))),
    }
}

/// A note, if another format reads the text as other functions.
fn other_reading(
    input: &Input,
    taken: Format,
    text: &str,
    options: &ReadOptions,
    context: &Context,
) -> Option<String> {
    let coefficients = |input: &Input| -> Option<Vec<_>> {
        let terms = |function: &Function| {
            Some(function.clone().into_polynomial(&context.frugal()).ok()?.terms)
        };
        input.functions.iter().map(terms).collect()
    };
    let differs = |&rival: &Format| {
        read_as(rival, text, options, &context.quiet()).is_ok_and(|other| {
            other.variables.len() != input.variables.len()
                || coefficients(&other) != coefficients(input)
        })
    };
    let rival = detect::rivals(text, taken, options).into_iter().find(differs)?;
    Some(format!(
        "read as {taken}; --from {rival} gives another function, and --from {taken} this one"
    ))
}

/// Reads a file. Its format comes from `options`, else from the extensions that content cannot
/// replace (`.bin`, `.hex`, …), else from its content.
///
/// # Errors
/// As for [`read_text`], or if the file cannot be read.
pub fn read_file(path: &Path, options: &ReadOptions, context: &Context) -> Result<Input> {
    let options = &ReadOptions { extension: Format::of_path(path), ..options.clone() };
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    if !metadata.is_file() || metadata.len() == 0 {
        return read_stream(file, options, context);
    }
    if raw::is_packed(&file, metadata.len(), options)? {
        return raw::read_file(&file, metadata.len(), options, context);
    }
    context.reserve(metadata.len() as f64, "the input")?;
    let mut bytes = Buffer::zeroed(metadata.len() as usize)?;
    positioned::fill(&file, 0, &mut bytes, context)?;
    read_bytes(&bytes, options, context)
}

/// Reads a stream to its end.
///
/// # Errors
/// As for [`read_text`], or if the stream cannot be read.
pub fn read_stream(stream: impl Read, options: &ReadOptions, context: &Context) -> Result<Input> {
    read_bytes(&drain(stream, context)?, options, context)
}

fn drain(mut stream: impl Read, context: &Context) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    while stream.by_ref().take(1 << 20).read_to_end(&mut bytes)? > 0 {
        context.reserve(bytes.len() as f64, "the input so far")?;
        context.check()?;
    }
    Ok(bytes)
}

fn read_bytes(bytes: &[u8], options: &ReadOptions, context: &Context) -> Result<Input> {
    let reader = |format: Option<Format>| format.map(|format| format.entry().reader);
    let known = options.format.or_else(|| detect::binary(bytes, Claim::Marked, options));
    if let Some(Reader::Binary { read, .. }) = reader(known) {
        return read(bytes, options, context);
    }
    let fault = match decode(bytes) {
        Ok(text) => return read_text(&text, options, context),
        Err(fault) => fault,
    };
    match reader(known.or_else(|| detect::binary(bytes, Claim::Possible, options))) {
        Some(Reader::Binary { read, .. }) => read(bytes, options, context),
        _ => Err(fault),
    }
}

/// `options`, with what the `# vars` and `# format` lines of a text add. The options win.
fn with_directives(text: &str, options: &ReadOptions) -> Result<ReadOptions> {
    let mut options = options.clone();
    if let (Some(variables), Some(count)) = (&options.variables, options.variable_count)
        && variables.len() != count
    {
        return Err(Error::input(format!(
            "--vars names {} variables, and -n says {count}",
            variables.len()
        )));
    }
    Variables::check_count(options.variable_count.unwrap_or(0))?;
    if let Some(list) = directive(text, "vars").filter(|_| options.variables.is_none()) {
        let declared = list.parse::<Variables>().map_err(|error| error.at_part(text, list))?;
        options.variables = Some(declared)
            .filter(|declared| options.variable_count.is_none_or(|count| count == declared.len()));
    }
    options.format = options.format.or_else(|| directive(text, "format")?.parse().ok());
    Ok(options)
}

impl FromStr for Polynomial {
    type Err = Error;

    /// Reads one polynomial or formula, with the rules of [`read_text`].
    fn from_str(text: &str) -> Result<Self> {
        let context = Context::new();
        let options = ReadOptions { format: Some(Format::Poly), ..ReadOptions::default() };
        match <[Function; 1]>::try_from(read_text(text, &options, &context)?.functions) {
            Ok([function]) => function.into_polynomial(&context),
            Err(several) => Err(Error::input(format!(
                "expected one polynomial, and the text has {}",
                several.len()
            ))),
        }
    }
}

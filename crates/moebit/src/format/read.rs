//! Reading a text, a stream or a file in any format.

use super::decode::{decode, directive, is_binary, tidy};
use super::{
    Caret, Format, Input, ReadOptions, bits, csv, detect, dimacs, hex, list, mq, pla, poly, raw,
    superpoly, systems,
};
use crate::error::{Error, Result};
use crate::form::{Bits, Function, Variables};
use crate::kernel::Buffer;
use crate::runtime::Context;
use std::fs::File;
use std::io::Read;
use std::path::Path;

const MAX_FUNCTIONS: usize = 1 << 21;

pub(super) fn check_function_count(count: usize) -> Result<()> {
    if count > MAX_FUNCTIONS {
        Err(Error::limit(format!("an input holds at most {MAX_FUNCTIONS} functions")))
    } else {
        Ok(())
    }
}

/// Reads a text, detecting its format unless `options` give one.
///
/// # Errors
/// If the text is malformed or ambiguous, disagrees with `options`, or is past a limit.
pub fn read_text(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    read_hinted(text, None, options, context)
}

/// Reads a file. Its format comes from `options`, else from the extensions that content cannot
/// replace (`.bin`, `.hex`, …), else from its content.
///
/// # Errors
/// As for [`read_text`], or if the file cannot be read.
pub fn read_file(path: &Path, options: &ReadOptions, context: &Context) -> Result<Input> {
    let hint = Format::of_path(path);
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    if !metadata.is_file() || metadata.len() == 0 {
        return read_bytes(&drain(file, context)?, hint, options, context);
    }
    if options.format.or(hint) == Some(Format::Raw) {
        return Input::of_vectors(
            Format::Raw,
            vec![raw::from_file(&file, metadata.len(), context)?],
            options,
        );
    }
    context.reserve(metadata.len() as f64, "the input")?;
    let mut bytes = Buffer::zeroed(metadata.len() as usize)?;
    crate::runtime::positioned::fill(&file, 0, &mut bytes, context)?;
    read_bytes(&bytes, hint, options, context)
}

/// Reads a stream to its end.
///
/// # Errors
/// As for [`read_text`], or if the stream cannot be read.
pub fn read_stream(stream: impl Read, options: &ReadOptions, context: &Context) -> Result<Input> {
    read_bytes(&drain(stream, context)?, None, options, context)
}

fn drain(mut stream: impl Read, context: &Context) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    while stream.by_ref().take(1 << 20).read_to_end(&mut bytes)? > 0 {
        context.reserve(bytes.len() as f64, "the input so far")?;
        context.check()?;
    }
    Ok(bytes)
}

fn read_bytes(
    bytes: &[u8],
    hint: Option<Format>,
    options: &ReadOptions,
    context: &Context,
) -> Result<Input> {
    let as_raw = || Input::of_vectors(Format::Raw, vec![raw::from_bytes(bytes, context)?], options);
    if options.format.or(hint) == Some(Format::Raw) {
        return as_raw();
    }
    match decode(bytes) {
        Err(_) if options.format.is_none() && bytes.len().is_power_of_two() && is_binary(bytes) => {
            Ok(as_raw()?
                .noting("the input is not text, so it was read as packed bits (--from raw)"))
        }
        text => read_hinted(&text?, hint, options, context),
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

fn read_hinted(
    text: &str,
    hint: Option<Format>,
    options: &ReadOptions,
    context: &Context,
) -> Result<Input> {
    let text = &*tidy(text);
    let options = &with_directives(text, options)?;
    let input = match options.format {
        Some(format) => read_as(format, text, options, context),
        None => match (hint, detect::detect(text, options)) {
            (Some(Format::Hex), _) | (_, Format::Hex) => hex::read_detected(text, options, context),
            (Some(format @ Format::Truth), Format::Bits)
            | (Some(format @ Format::Vbf), Format::Poly) => read_as(format, text, options, context),
            (Some(format @ Format::Truth), Format::Poly) if text.trim().len() == 1 => {
                read_as(format, text, options, context)
            }
            (_, Format::Bits) => bits::read_detected(text, options, context),
            (_, format) => read_as(format, text, options, context),
        },
    }?;
    if options.coefficients
        && !input.functions.iter().all(|function| matches!(function, Function::Anf(_)))
        && !input.variables.is_empty()
    {
        return Err(Error::input(format!(
            "--coefficients is for a plain vector, and this input is {}",
            input.format
        )));
    }
    Ok(input)
}

fn read_as(format: Format, text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    match format {
        Format::Poly | Format::Latex => poly::read(text, poly::PLAIN, options, context),
        Format::C | Format::Python => poly::read(
            text,
            poly::PLAIN,
            &ReadOptions { caret: Some(Caret::Xor), ..options.clone() },
            context,
        ),
        Format::Bosphorus => systems::read_bosphorus(text, options, context),
        Format::Libfes | Format::Bracketed => {
            systems::read_with_header(text, format, options, context)
        }
        Format::Sage => systems::read_sage(text, options, context),
        Format::Vbf => systems::read_vbf(text, options, context),
        Format::Cnf => dimacs::read_cnf(text, options, context),
        Format::Wdsat => dimacs::read_wdsat(text, options, context),
        Format::Mq => mq::read(text, options),
        Format::Pla => pla::read(text, options, context),
        Format::Csv => csv::read(text, options, context),
        Format::List => list::read(text, options, context),
        Format::Superpoly => superpoly::read_index_list(text, options, context),
        Format::SuperpolyFactored => superpoly::read_factored(text, options, context),
        Format::Truth => Input::of_vectors(
            format,
            bits::rows(text, context)?.iter().map(Bits::reversed).collect(),
            options,
        ),
        Format::Bits => bits::read_wrapped(text, options, context),
        Format::BitRows => bits::read_rows(text, options, context),
        Format::Hex | Format::HexRows => hex::read(text, format == Format::Hex, options, context),
        Format::Raw => {
            Err(Error::input("a raw table comes from a file or from stdin, not from text"))
        }
    }
}

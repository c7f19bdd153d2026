//! The readers and writers.

use crate::form::Form;
use crate::runtime::{Call, in_python_words, parse, run};
use moebit::format::{self, Format, Input, ReadOptions};
use moebit::{Context, Function};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyBytes;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

#[derive(FromPyObject)]
pub enum Source {
    Bytes(PyBackedBytes),
    Path(PathBuf),
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Options {
    format: Option<String>,
    names: Option<String>,
    count: Option<usize>,
    coefficients: bool,
    caret: Option<String>,
    plus: Option<String>,
    system: bool,
    dont_care: Option<String>,
    project: bool,
    sbox: bool,
    radix: Option<String>,
    des_rows: bool,
    modulus: Option<u32>,
}

/// The functions, the format's name, the notes, and the bytes of a file that holds a formula.
type Found = (Vec<Form>, &'static str, Vec<String>, Option<Vec<u8>>);

/// Keeps what is read through it.
struct Recorder {
    file: File,
    bytes: Vec<u8>,
}

impl Read for Recorder {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(buffer)?;
        self.bytes.extend_from_slice(&buffer[..count]);
        Ok(count)
    }
}

/// A file's functions, and its bytes if one is a formula, which pickles and compares by them.
fn read_path(
    path: &Path,
    options: &ReadOptions,
    context: &Context,
) -> moebit::Result<(Input, Option<Vec<u8>>)> {
    let has_formula = |input: &Input| {
        input.functions.iter().any(|function| matches!(function, Function::Formula(_)))
    };
    // These hold no formulas, and only their extensions tell what the content cannot.
    let expected = options.format.or_else(|| Format::of_path(path));
    if expected.is_some_and(|format| format.is_vector() || format == Format::Vbf) {
        let input = format::read_file(path, options, context)?;
        if !has_formula(&input) {
            return Ok((input, None));
        } else if !path.is_file() {
            let advice = format!("this stream is not what its name says: --from {}", input.format);
            return Err(io::Error::new(io::ErrorKind::InvalidData, advice).into());
        }
    }
    let mut recorder = Recorder { file: File::open(path)?, bytes: Vec::new() };
    let input = format::read_stream(&mut recorder, options, context)?;
    let bytes = has_formula(&input).then_some(recorder.bytes);
    Ok((input, bytes))
}

#[pyfunction]
pub fn read(py: Python, source: Source, given: Options) -> PyResult<Found> {
    let mut options = ReadOptions::default();
    options.format = given.format.as_deref().map(parse).transpose()?;
    options.variables = given.names.as_deref().map(parse).transpose()?;
    options.caret = given.caret.as_deref().map(parse).transpose()?;
    options.plus = given.plus.as_deref().map(parse).transpose()?;
    options.expects_system = given.system;
    options.dont_care = given.dont_care.as_deref().map(parse).transpose()?;
    (options.variable_count, options.coefficients) = (given.count, given.coefficients);
    (options.project, options.expects_sbox) = (given.project, given.sbox);
    options.radix = given.radix.as_deref().map(parse).transpose()?;
    (options.des_rows, options.modulus) = (given.des_rows, given.modulus);
    // A short polynomial or number is read in less time than a thread takes to wake.
    let is_short = matches!(&source, Source::Bytes(bytes) if bytes.len() < 2000);
    let (input, bytes) =
        Call::quick_if(is_short && matches!(options.format, Some(Format::Poly | Format::Hex)))
            .run(py, |context| match &source {
                Source::Bytes(bytes) => {
                    Ok((format::read_stream(&bytes[..], &options, context)?, None))
                }
                Source::Path(path) => read_path(path, &options, context),
            })?;
    let forms =
        input.functions.into_iter().map(|function| Form::new(function, input.variables.clone()));
    Ok((
        forms.collect(),
        input.format.name(),
        input.notes.iter().map(|note| in_python_words(note)).collect(),
        bytes,
    ))
}

#[pyfunction]
pub fn write<'py>(
    py: Python<'py>,
    forms: Vec<Py<Form>>,
    format: &str,
) -> PyResult<Bound<'py, PyBytes>> {
    let (format, mut bytes) = (parse(format)?, Vec::new());
    let variables = &forms
        .first()
        .ok_or_else(|| PyValueError::new_err("there is no function to write"))?
        .get()
        .variables;
    run(py, |context| {
        format::write(
            &mut bytes,
            format,
            variables,
            forms.iter().map(|form| form.get().to_function()).collect(),
            context,
        )
    })?;
    Ok(PyBytes::new(py, &bytes))
}

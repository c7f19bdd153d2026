//! The readers and writers.

use crate::form::Form;
use crate::runtime::{Call, in_python_words, parse, run};
use moebit::format::{self, Format, ReadOptions};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyBytes;
use std::path::PathBuf;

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
    dont_care: Option<String>,
    project: bool,
    sbox: bool,
}

/// The functions, the format's name, and the notes.
#[pyfunction]
pub fn read(
    py: Python,
    source: Source,
    given: Options,
) -> PyResult<(Vec<Form>, &'static str, Vec<String>)> {
    let mut options = ReadOptions::default();
    options.format = given.format.as_deref().map(parse).transpose()?;
    options.variables = given.names.as_deref().map(parse).transpose()?;
    options.caret = given.caret.as_deref().map(parse).transpose()?;
    options.dont_care = given.dont_care.as_deref().map(parse).transpose()?;
    (options.variable_count, options.coefficients) = (given.count, given.coefficients);
    (options.project, options.expects_sbox) = (given.project, given.sbox);
    // A short polynomial or number is read in less time than a thread takes to wake.
    let is_short = matches!(&source, Source::Bytes(bytes) if bytes.len() < 2000);
    let input =
        Call::quick_if(is_short && matches!(options.format, Some(Format::Poly | Format::Hex)))
            .run(py, |context| match &source {
                Source::Bytes(bytes) => format::read_stream(&bytes[..], &options, context),
                Source::Path(path) => format::read_file(path, &options, context),
            })?;
    let forms =
        input.functions.into_iter().map(|function| Form::new(function, input.variables.clone()));
    Ok((
        forms.collect(),
        input.format.name(),
        input.notes.iter().map(|note| in_python_words(note)).collect(),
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

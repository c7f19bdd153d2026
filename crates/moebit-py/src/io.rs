//! The readers and writers.

use crate::form::Form;
use crate::runtime::{Call, in_python_words, parse, run};
use moebit::Function;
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
    plus: Option<String>,
    system: bool,
    dont_care: Option<String>,
    project: bool,
    sbox: bool,
    radix: Option<String>,
    des_rows: bool,
    modulus: Option<u32>,
    select: Option<String>,
    set: Option<String>,
}

/// The functions, the format's name and the notes.
type Found = (Vec<Form>, &'static str, Vec<String>);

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
    let is_quick = is_short && matches!(options.format, Some(Format::Poly | Format::Hex));
    let input = Call::quick_if(is_quick).run(py, |context| {
        let mut input = match &source {
            Source::Bytes(bytes) => format::read_stream(&bytes[..], &options, context)?,
            Source::Path(path) => format::read_file(path, &options, context)?,
        };
        if let Some(list) = &given.select {
            input.select(list)?;
        }
        if let Some(text) = &given.set {
            input.restrict(&format::parse_settings(text, &input.variables)?, context)?;
        }
        Ok(input)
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
pub fn format_of_path(path: PathBuf) -> Option<&'static str> {
    Format::of_path(&path).map(Format::name)
}

#[pyfunction]
pub fn write<'py>(
    py: Python<'py>,
    forms: Vec<Py<Form>>,
    format: &str,
) -> PyResult<Bound<'py, PyBytes>> {
    let (format, mut bytes) = (parse::<Format>(format)?, Vec::new());
    let variables = &forms
        .first()
        .ok_or_else(|| PyValueError::new_err("there is no function to write"))?
        .get()
        .variables;
    run(py, |context| {
        let mut functions = forms.iter().map(|form| form.get().to_function()).collect();
        if format.is_vector() {
            functions = Function::evaluate_together(functions, context)?;
        }
        format::write(&mut bytes, format, variables, functions, context)
    })?;
    Ok(PyBytes::new(py, &bytes))
}

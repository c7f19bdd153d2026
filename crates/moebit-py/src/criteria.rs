//! The library's criteria by their keys, and the two spectra.

use crate::form::Form;
use crate::runtime::{Call, Length, detached, exception};
use crate::threads::here;
use crate::view::View;
use moebit::Context;
use moebit::criteria::{self, Analysis, Criterion, Value};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyKeyError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use std::sync::LazyLock;

/// For what is only read off, which no setting bears on. It is made with the interpreter lock held.
static IDLE: LazyLock<Context> = LazyLock::new(Context::new);

pub fn named<S>(all: &'static [Criterion<S>], key: &str) -> PyResult<&'static Criterion<S>> {
    let found = all.iter().find(|criterion| criterion.key() == key);
    found.ok_or_else(|| PyKeyError::new_err(format!("there is no criterion `{key}`")))
}

/// Finds a criterion by `call`, or on this thread if it is ready.
pub fn find<S: Sync>(
    py: Python,
    criterion: &Criterion<S>,
    subject: &S,
    call: Call,
) -> PyResult<Py<PyAny>> {
    let value = if call.length != Length::Instant && criterion.is_ready(subject) {
        let idle = &*IDLE;
        detached(py, || criterion.find(subject, idle)).map_err(exception)?
    } else {
        call.run(py, |context| criterion.find(subject, context))?
    };
    to_python(py, value)
}

fn to_python(py: Python, value: Value) -> PyResult<Py<PyAny>> {
    let tuple = |point: Vec<bool>| PyTuple::new(py, point.into_iter().map(u32::from));
    match value {
        Value::None => Ok(py.None()),
        Value::Flag(flag) => flag.into_py_any(py),
        Value::Integer(number) => number.into_py_any(py),
        Value::Large(number) => number.into_py_any(py),
        Value::Inputs(inputs) => inputs.into_py_any(py),
        Value::Points(points) => {
            points.into_iter().map(tuple).collect::<PyResult<Vec<_>>>()?.into_py_any(py)
        }
        Value::Polynomial(polynomial) => Form::from(polynomial).into_py_any(py),
        Value::Text(text) => text.into_py_any(py),
        other => unreachable!("{other:?} has no Python form"),
    }
}

/// Runs `work` on the form's analysis. The next call may have other limits, so no refusal is kept.
fn analysed<'a, T>(form: &'a Form, work: impl FnOnce(&'a Analysis) -> PyResult<T>) -> PyResult<T> {
    work(form.analysis()).inspect_err(|_| form.analysis().forget_refusals())
}

#[pyfunction]
pub fn criterion(py: Python, form: &Form, key: &str) -> PyResult<Py<PyAny>> {
    let criterion = named(Analysis::CRITERIA, key)?;
    analysed(form, |analysis| find(py, criterion, analysis, form.call()))
}

/// The same for one that uses threads, and may take long, even on a small table.
#[pyfunction]
pub fn slow_criterion(
    py: Python,
    form: &Form,
    key: &str,
    time_limit: Option<f64>,
) -> PyResult<Py<PyAny>> {
    let (criterion, call) =
        (named(Analysis::CRITERIA, key)?, Call { time_limit, ..Call::default() });
    analysed(form, |analysis| find(py, criterion, analysis, call))
}

/// A spectrum, which is there already if `probe`, a criterion that is read off it, is ready.
fn spectrum<'a, T: Sync>(
    py: Python,
    form: &'a Form,
    probe: &str,
    get: fn(&'a Analysis, &Context) -> moebit::Result<&'a T>,
) -> PyResult<&'a T> {
    analysed(form, |analysis| {
        if named(Analysis::CRITERIA, probe)?.is_ready(analysis) {
            return here(|| get(analysis, &IDLE)).map_err(exception);
        }
        form.call().run(py, |context| get(analysis, context))
    })
}

fn walsh<'a>(py: Python, form: &'a Form) -> PyResult<&'a criteria::Walsh> {
    spectrum(py, form, "nonlinearity", Analysis::walsh)
}

fn autocorrelation<'a>(py: Python, form: &'a Form) -> PyResult<&'a criteria::Autocorrelation> {
    spectrum(py, form, "absolute_indicator", Analysis::autocorrelation)
}

#[pyfunction]
pub fn walsh_values(py: Python, form: Py<Form>) -> PyResult<View> {
    Ok(View::new(std::ptr::from_ref(walsh(py, form.get())?.values()), "<i4", form))
}

#[pyfunction]
pub fn walsh_distribution(py: Python, form: &Form) -> PyResult<Vec<(u64, u64)>> {
    let spectrum = walsh(py, form)?;
    Ok(detached(py, || spectrum.distribution()))
}

#[pyfunction]
pub fn autocorrelation_values(py: Python, form: Py<Form>) -> PyResult<View> {
    Ok(View::new(std::ptr::from_ref(autocorrelation(py, form.get())?.values()), "<i4", form))
}

#[pyfunction]
pub fn autocorrelation_distribution(py: Python, form: &Form) -> PyResult<Vec<(u64, u64)>> {
    let spectrum = autocorrelation(py, form)?;
    Ok(detached(py, || spectrum.distribution()))
}

#[pyfunction]
pub fn annihilator(
    py: Python,
    form: &Form,
    degree: usize,
    time_limit: Option<f64>,
) -> PyResult<Option<Form>> {
    let table = form.table()?;
    Call { time_limit, ..Call::default() }.run(py, |context| {
        let Some(anf) = criteria::annihilator(table, degree, context)? else { return Ok(None) };
        Ok(Some(anf.to_polynomial(context)?.rename(form.variables.clone())?.into()))
    })
}

#[pyfunction]
pub fn annihilator_dimension(
    py: Python,
    form: &Form,
    degree: usize,
    time_limit: Option<f64>,
) -> PyResult<usize> {
    let table = form.table()?;
    Call { time_limit, ..Call::default() }
        .run(py, |context| criteria::annihilator_dimension(table, degree, context))
}

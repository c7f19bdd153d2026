//! The base of `BooleanFunction`: the calls that must cost less than a Python frame.

use crate::form::Form;
use crate::runtime::exception;
use moebit::TruthTable;
use pyo3::exceptions::PyAttributeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyInt, PyList, PyTuple};

/// The form that a Python class has given to its base.
pub fn given(form: &Option<Py<Form>>) -> PyResult<&Py<Form>> {
    form.as_ref().ok_or_else(|| PyAttributeError::new_err("__init__ has not been called"))
}

/// It answers for an index in range, and leaves all else to `_called` and `_at` of its subclass.
#[pyclass(subclass, module = "moebit._native")]
pub struct Table(Option<Py<Form>>);

impl Table {
    fn entry<'py>(this: &Bound<'py, Self>, index: &Bound<PyAny>) -> Option<Bound<'py, PyAny>> {
        let index = u64::try_from(index.cast_exact::<PyInt>().ok()?.extract::<i64>().ok()?).ok()?;
        let base = this.try_borrow().ok()?;
        let table = base.0.as_ref()?.get().table().ok()?;
        (index >> table.variable_count() == 0)
            .then(|| PyBool::new(this.py(), table.evaluate(index)).to_owned().into_any())
    }
}

#[pymethods]
impl Table {
    #[new]
    #[pyo3(signature = (*_args, **_kwargs))]
    fn new(_args: &Bound<PyTuple>, _kwargs: Option<&Bound<PyDict>>) -> Self {
        Self(None)
    }

    #[getter(_form)]
    fn form(&self, py: Python) -> PyResult<Py<Form>> {
        Ok(given(&self.0)?.clone_ref(py))
    }

    #[setter(_form)]
    fn set_form(&mut self, form: Py<Form>) {
        self.0 = Some(form);
    }

    #[pyo3(signature = (*args, **kwargs))]
    fn __call__<'py>(
        this: &Bound<'py, Self>,
        args: &Bound<'py, PyTuple>,
        kwargs: Option<&Bound<'py, PyDict>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        if kwargs.is_none()
            && args.len() == 1
            && let Some(value) = Self::entry(this, &*args.get_borrowed_item(0)?)
        {
            return Ok(value);
        }
        this.call_method(intern!(this.py(), "_called"), args, kwargs)
    }

    fn __getitem__<'py>(
        this: &Bound<'py, Self>,
        index: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyAny>> {
        Self::entry(this, index)
            .map_or_else(|| this.call_method1(intern!(this.py(), "_at"), (index,)), Ok)
    }
}

/// The table, if the list holds 2^n of Python's own 0, 1, `False` and `True`.
#[pyfunction]
pub fn table_of_list(py: Python, entries: &Bound<PyList>) -> PyResult<Option<Form>> {
    let length = entries.len();
    if !length.is_power_of_two() {
        return Ok(None);
    }
    let (zero, one) = (PyInt::new(py, 0), PyInt::new(py, 1));
    let (no, yes) = (PyBool::new(py, false), PyBool::new(py, true));
    let mut words = vec![0; length.div_ceil(64)];
    for (index, entry) in entries.iter().enumerate() {
        let is_one = entry.is(&one) | entry.is(yes);
        if !(is_one | entry.is(&zero) | entry.is(no)) {
            return Ok(None);
        }
        words[index / 64] |= u64::from(is_one) << (index % 64);
    }
    let table = TruthTable::from_words(&words, length.ilog2() as usize).map_err(exception)?;
    Ok(Some(table.into()))
}

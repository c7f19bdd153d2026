//! The base of `BooleanFunction`: the calls that must cost less than a Python frame.

use crate::criteria::criterion;
use crate::form::Form;
use crate::runtime::{at_once, exception};
use moebit::TruthTable;
use moebit::criteria::Walsh;
use pyo3::exceptions::PyAttributeError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyInt, PyList, PyTuple};
use pyo3::{IntoPyObjectExt, intern};

/// Up to this many variables, a spectrum is computed again sooner than it is kept.
const FORGOTTEN_SPECTRUM: usize = 6;

/// The form that a Python class has given to its base.
pub fn given(form: &Option<Py<Form>>) -> PyResult<&Py<Form>> {
    form.as_ref().ok_or_else(|| PyAttributeError::new_err("__init__ has not been called"))
}

/// It answers for an index in range, and leaves all else to `_called` and `_at` of its subclass.
#[pyclass(subclass, module = "moebit._native")]
pub struct Table {
    form: Option<Py<Form>>,
    nonlinearity: Option<Py<PyAny>>,
}

impl Table {
    fn entry<'py>(this: &Bound<'py, Self>, index: &Bound<PyAny>) -> Option<Bound<'py, PyAny>> {
        let index = u64::try_from(index.cast_exact::<PyInt>().ok()?.extract::<i64>().ok()?).ok()?;
        let base = this.try_borrow().ok()?;
        let table = base.form.as_ref()?.get().table().ok()?;
        (index >> table.variable_count() == 0)
            .then(|| PyBool::new(this.py(), table.evaluate(index)).to_owned().into_any())
    }
}

#[pymethods]
impl Table {
    #[new]
    #[pyo3(signature = (*_args, **_kwargs))]
    fn new(_args: &Bound<PyTuple>, _kwargs: Option<&Bound<PyDict>>) -> Self {
        Self { form: None, nonlinearity: None }
    }

    #[getter(_form)]
    fn form(&self, py: Python) -> PyResult<Py<Form>> {
        Ok(given(&self.form)?.clone_ref(py))
    }

    #[setter(_form)]
    fn set_form(&mut self, form: Py<Form>) {
        *self = Self { form: Some(form), nonlinearity: None };
    }

    /// The distance to the nearest affine function.
    fn nonlinearity(this: &Bound<Self>) -> PyResult<Py<PyAny>> {
        let py = this.py();
        if let Some(known) = &this.try_borrow()?.nonlinearity {
            return Ok(known.clone_ref(py));
        }
        let form = this.try_borrow()?.form(py)?.into_bound(py);
        let table = form.get().table()?;
        let found = if table.variable_count() <= FORGOTTEN_SPECTRUM {
            at_once(py, |context| Ok(Walsh::new(table, context)?.nonlinearity()))?
                .into_py_any(py)?
        } else {
            criterion(py, form.get(), "nonlinearity")?
        };
        this.try_borrow_mut()?.nonlinearity = Some(found.clone_ref(py));
        Ok(found)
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
    // A table of one word needs no allocation.
    let words: &mut [u64] = if length <= 64 { &mut [0] } else { &mut vec![0; length / 64] };
    for (index, entry) in entries.iter().enumerate() {
        let is_one = entry.is(&one) | entry.is(yes);
        if !(is_one | entry.is(&zero) | entry.is(no)) {
            return Ok(None);
        }
        words[index / 64] |= u64::from(is_one) << (index % 64);
    }
    let table = TruthTable::from_words(words, length.ilog2() as usize).map_err(exception)?;
    Ok(Some(table.into()))
}

/// The table, if the text is a word's worth of bare digits. The reader takes longer to set up.
#[pyfunction]
pub fn table_of_digits(digits: &str) -> Option<Form> {
    let is_bare = digits.bytes().all(|digit| digit.is_ascii_hexdigit());
    if !is_bare || !digits.len().is_power_of_two() || digits.len() > 16 {
        return None;
    }
    let word = u64::from_str_radix(digits, 16).ok()?;
    TruthTable::from_words(&[word], digits.len().ilog2() as usize + 2).ok().map(Form::from)
}

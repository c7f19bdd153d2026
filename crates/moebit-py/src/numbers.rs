//! The transform over numbers.

use crate::form::Form;
use crate::runtime::{Call, run};
use crate::view::View;
use moebit::ErrorKind;
use moebit::numbers::{self, Number, Over};
use numpy::{Element, PyArray1, PyArrayMethods};
use pyo3::exceptions::{PyOverflowError, PyTypeError, PyValueError};
use pyo3::prelude::*;

/// Up to this many bytes, the transform stays on one thread.
const QUICK_BYTES: usize = 1 << 18;

/// Sums over subsets or supersets in place, or undoes that, in each run of 2^`variables` values.
#[pyfunction]
#[pyo3(signature = (values, variables, *, supersets, inverse))]
pub fn subset_sums(
    values: &Bound<PyAny>,
    variables: usize,
    supersets: bool,
    inverse: bool,
) -> PyResult<()> {
    let sums =
        Sums { variables, over: if supersets { Over::Supersets } else { Over::Subsets }, inverse };
    (sums.of::<f64>(values).or_else(|| sums.of::<f32>(values)))
        .or_else(|| sums.of::<i64>(values))
        .or_else(|| sums.of::<i32>(values))
        .unwrap_or_else(|| Err(PyTypeError::new_err("expected a flat array of numbers")))
}

struct Sums {
    variables: usize,
    over: Over,
    inverse: bool,
}

impl Sums {
    /// `None` for an array of another type.
    fn of<T: Number + Element>(&self, values: &Bound<PyAny>) -> Option<PyResult<()>> {
        values.cast::<PyArray1<T>>().ok().map(|array| {
            let mut borrowed =
                array.try_readwrite().map_err(|error| PyValueError::new_err(error.to_string()))?;
            let items = borrowed.as_slice_mut()?;
            let transform = if self.inverse { numbers::mobius::<T> } else { numbers::zeta::<T> };
            let overflow =
                Call::quick_if(size_of_val(items) <= QUICK_BYTES).run(values.py(), |context| {
                    match transform(items, self.variables, self.over, context) {
                        Err(error) if error.kind() == ErrorKind::Input => {
                            Ok(Err(error.to_string()))
                        }
                        other => other.map(Ok),
                    }
                })?;
            overflow.map_err(PyOverflowError::new_err)
        })
    }
}

#[pyfunction]
pub fn numerical_normal_form(py: Python, form: &Form) -> PyResult<View> {
    let values = run(py, |context| numbers::normal_form(form.to_function(), context))?;
    Ok(View::new(&raw const *values, "<i4", values))
}

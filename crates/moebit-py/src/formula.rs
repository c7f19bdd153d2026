//! Comparing and pickling the outputs of circuits.

use crate::form::Form;
use crate::runtime::{detached, exception, parse};
use moebit::Formula;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use std::hash::{DefaultHasher, Hash, Hasher};

#[pyfunction]
pub fn formulas_equal(py: Python, form: &Form, other: &Form) -> PyResult<bool> {
    let (a, b) = (form.formula()?, other.formula()?);
    Ok(detached(py, || a == b))
}

#[pyfunction]
pub fn formula_hash(py: Python, form: &Form) -> PyResult<u64> {
    let (formula, mut hasher) = (form.formula()?, DefaultHasher::new());
    detached(py, || formula.hash(&mut hasher));
    Ok(hasher.finish())
}

/// The address of the circuit, and the output's wire and name.
#[pyfunction]
pub fn store_output(form: &Form) -> PyResult<(usize, u32, Option<&str>)> {
    let formula = form.formula()?;
    let (wire, name) = formula.stored_output();
    Ok((formula.circuit_address(), wire, name))
}

#[pyfunction]
pub fn store_circuit<'py>(py: Python<'py>, form: &Form) -> PyResult<Bound<'py, PyBytes>> {
    Ok(PyBytes::new(py, &form.formula()?.stored_circuit()))
}

#[pyfunction]
pub fn restore_circuit(names: &str, gates: &[u8]) -> PyResult<Form> {
    Formula::of_stored_circuit(parse(names)?, gates).map(Form::from).map_err(exception)
}

#[pyfunction]
pub fn restore_output(circuit: &Form, wire: u32, name: Option<&str>) -> PyResult<Form> {
    circuit.formula()?.with_stored_output(wire, name).map(Form::from).map_err(exception)
}

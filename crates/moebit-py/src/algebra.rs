//! Polynomials made from polynomials.

use crate::form::{Form, QUICK_TERMS};
use crate::ring::QUICK_PAIRS;
use crate::runtime::{Call, Length, run};
use moebit::{Decomposition, Polynomial};
use pyo3::prelude::*;

fn decomposition(reed_muller: bool) -> Decomposition {
    if reed_muller { Decomposition::ReedMuller } else { Decomposition::Shannon }
}

#[pyfunction]
pub fn decompose(py: Python, form: &Form, name: &str, reed_muller: bool) -> PyResult<[Form; 2]> {
    let (polynomial, index) = (form.polynomial()?, form.position(name)?);
    run(py, |_| Ok(polynomial.decompose(decomposition(reed_muller), index)?.map(Form::from)))
}

#[pyfunction]
pub fn expand(
    py: Python,
    form: &Form,
    high: &Form,
    name: &str,
    index: Option<usize>,
    reed_muller: bool,
) -> PyResult<Form> {
    let parts = [form.polynomial()?, high.polynomial()?];
    let index = index.unwrap_or_else(|| form.variables.union(&high.variables).len());
    run(py, |_| Polynomial::expand(decomposition(reed_muller), parts, index, name).map(Form::from))
}

#[pyfunction]
pub fn exclusive_product(py: Python, form: &Form, other: &Form) -> PyResult<Form> {
    let (a, b) = (form.polynomial()?, other.polynomial()?);
    Call::quick_if(a.terms().len().saturating_mul(b.terms().len()) < QUICK_PAIRS)
        .run(py, |context| a.exclusive_product(b, context).map(Form::from))
}

/// Each variable as a polynomial. They share one list of names.
#[pyfunction]
pub fn generators(py: Python, form: &Form) -> PyResult<Vec<Form>> {
    let generator = |index| Polynomial::from_terms(form.variables.clone(), [[index]]);
    Call::quick_if(form.variables.len() < QUICK_TERMS)
        .run(py, |_| (0..form.variables.len()).map(|i| generator(i).map(Form::from)).collect())
}

#[pyfunction]
pub fn complement(py: Python, form: &Form) -> PyResult<Form> {
    let polynomial = form.polynomial()?;
    run(py, |context| polynomial.complement(context).map(Form::from))
}

#[pyfunction]
pub fn substitute(
    py: Python,
    form: &Form,
    replacements: Vec<(String, Py<Form>)>,
) -> PyResult<Form> {
    let replacement = |(name, value): &(String, Py<Form>)| {
        Ok((form.position(name)?, value.get().polynomial()?.clone()))
    };
    let (polynomial, replacements) =
        (form.polynomial()?, replacements.iter().map(replacement).collect::<PyResult<Vec<_>>>()?);
    // With no new variables, their number bounds the work.
    let is_closed = replacements
        .iter()
        .all(|(_, new)| new.variables().is_empty() || new.variables() == polynomial.variables());
    Call::quick_if(is_closed && form.call().length == Length::Instant)
        .run(py, |context| polynomial.substitute(&replacements, context).map(Form::from))
}

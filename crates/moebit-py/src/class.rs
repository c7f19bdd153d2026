//! Counting and drawing functions by degree and weight.

use crate::form::Form;
use crate::runtime::run;
use moebit::BigUint;
use moebit::class::{self, Class, Sampler};
use pyo3::prelude::*;

#[pyfunction]
pub fn census(py: Python, variables: usize) -> PyResult<Vec<(Option<usize>, u64, BigUint)>> {
    let rows = run(py, |_| class::census(variables))?;
    Ok(rows.into_iter().map(|row| (row.degree, row.weight, row.count)).collect())
}

/// The tables, and whether they are uniform.
#[pyfunction]
#[pyo3(signature = (variables, *, degree, weight, coincident, count, seed))]
pub fn draw(
    py: Python,
    variables: usize,
    degree: Option<usize>,
    weight: Option<u64>,
    coincident: bool,
    count: usize,
    seed: u64,
) -> PyResult<(Vec<Form>, bool)> {
    let mut class = Class::new(variables);
    (class.degree, class.weight, class.coincident) = (degree, weight, coincident);
    run(py, |context| {
        let mut sampler = Sampler::new(&class, seed, context)?;
        let tables = (0..count).map(|_| sampler.draw(context).map(Form::from));
        Ok((tables.collect::<Result<_, _>>()?, sampler.is_uniform()))
    })
}

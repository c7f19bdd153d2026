//! Sums over cubes.

use crate::form::Form;
use crate::job::Job;
use crate::runtime::{in_python_words, parse, raised};
use moebit::cube::{self, EstimateOptions, Options};
use moebit::{Context, Function, Variables, format};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// What is summed, and over what.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Cubes {
    /// Of the same variables.
    forms: Vec<Py<Form>>,
    over: String,
    set: Option<String>,
    sub_cubes: Option<usize>,
}

/// A function's position, the cube's names, and what was found.
type Row<T> = (usize, Vec<String>, T);
/// The polynomial if one fits, the number of tests, and the error bound.
type Guess = (Option<Form>, usize, f64);

impl Cubes {
    /// Runs `work` on the functions, their variables and the cube's, once all else in `set` is fixed.
    fn run<T: Send>(
        &self,
        py: Python,
        job: &Job,
        work: impl FnOnce(&[Function], &Variables, &Variables, &Context) -> moebit::Result<T> + Send,
    ) -> PyResult<T> {
        let first = self.forms.first().ok_or_else(|| PyValueError::new_err("no function is given"));
        let (variables, over) = (&first?.get().variables, parse(&self.over)?);
        let restricted = |context: &Context| {
            let functions: Vec<_> = self.forms.iter().map(|f| f.get().to_function()).collect();
            let Some(set) = &self.set else { return work(&functions, variables, &over, context) };
            let mut values = format::parse_settings(set, variables)?;
            variables.positions(&over)?.into_iter().for_each(|position| values[position] = None);
            let functions = Function::restrict_together(&functions, &values, context)?;
            work(&functions, &variables.left_by(&values), &over, context)
        };
        job.call().run(py, |context| Ok(restricted(context)))?.map_err(|error| {
            let message = error.to_string().replace("--estimate", "moebit.estimate_superpolys");
            raised(error.kind(), in_python_words(&message))
        })
    }
}

#[pyfunction]
pub fn superpolys(py: Python, cubes: Cubes, job: Job) -> PyResult<(Vec<Row<Form>>, String)> {
    let mut options = Options::default();
    (options.method, options.shard) = (parse(&job.method)?, job.shard()?);
    options.sub_cubes = cubes.sub_cubes;
    let (sums, how) = cubes.run(py, &job, |functions, variables, over, context| {
        cube::superpolys(functions, variables, over, &options, context)
    })?;
    let row = |sum: cube::Sum| (sum.function, sum.cube.names().to_vec(), sum.superpoly.into());
    Ok((sums.into_iter().map(row).collect(), how.to_string()))
}

#[pyfunction]
pub fn estimate_superpolys(
    py: Python,
    cubes: Cubes,
    job: Job,
    degree: usize,
    tests: Option<usize>,
    seed: u64,
) -> PyResult<(Vec<Row<Guess>>, String)> {
    let mut options = EstimateOptions::default();
    (options.sub_cubes, options.degree, options.seed) = (cubes.sub_cubes, degree, seed);
    options.tests = tests.unwrap_or(options.tests);
    let (estimates, how) = cubes.run(py, &job, |functions, variables, over, context| {
        cube::estimate(functions, variables, over, &options, context)
    })?;
    let row = |found: cube::Estimate| {
        let bound = found.error_bound();
        let guess = (found.superpoly.map(Form::from), found.tests, bound);
        (found.function, found.cube.names().to_vec(), guess)
    };
    Ok((estimates.into_iter().map(row).collect(), how.to_string()))
}

//! Solving systems.

use crate::form::Form;
use crate::job::Job;
use moebit::{BigUint, Function, solve};
use numpy::PyArray1;
use pyo3::prelude::*;

fn functions(system: &[Py<Form>]) -> Vec<Function> {
    system.iter().map(|form| form.get().to_function()).collect()
}

#[pyfunction]
pub fn count_zeros(
    py: Python,
    system: Vec<Py<Form>>,
    job: Job,
    limit: Option<u64>,
) -> PyResult<BigUint> {
    let options = job.solving(limit)?;
    Ok(job.call().run(py, |context| solve::count(&functions(&system), &options, context))?.0)
}

/// Up to `limit` zeros, as rows of packed words, and whether they were too many to keep.
#[pyfunction]
pub fn zeros(
    py: Python<'_>,
    system: Vec<Py<Form>>,
    job: Job,
    limit: Option<u64>,
) -> PyResult<(Bound<'_, PyArray1<u64>>, bool)> {
    /// They become a byte for each variable in Python.
    const MOST_WORDS: usize = 1 << 25;
    let (options, mut words, mut is_full) = (job.solving(limit)?, Vec::new(), false);
    let outcome = job.call().run(py, |context| {
        solve::each(&functions(&system), &options, context, &mut |zero| {
            is_full = words.len() >= MOST_WORDS;
            if is_full {
                return Err(std::io::ErrorKind::StorageFull.into());
            }
            words.extend_from_slice(zero);
            Ok(())
        })
    });
    match outcome {
        Err(error) if !is_full => Err(error),
        _ => Ok((PyArray1::from_vec(py, words), is_full)),
    }
}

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
pub fn count_zeros(py: Python, system: Vec<Py<Form>>, job: Job) -> PyResult<BigUint> {
    let options = job.solving()?;
    Ok(job.call().run(py, |context| solve::count(&functions(&system), &options, context))?.0)
}

/// Up to `limit` zeros, as rows of packed words, and whether they were too many to keep.
#[pyfunction]
pub fn zeros(
    py: Python<'_>,
    system: Vec<Py<Form>>,
    job: Job,
    limit: Option<usize>,
) -> PyResult<(Bound<'_, PyArray1<u64>>, bool)> {
    /// They become a byte for each variable in Python.
    const MOST_WORDS: usize = 1 << 25;
    let (options, mut words, mut found) = (job.solving()?, Vec::new(), 0);
    let mut is_full = false;
    let outcome = job.call().run(py, |context| {
        solve::each(&functions(&system), &options, context, &mut |zero| {
            if limit != Some(found) && words.len() < MOST_WORDS {
                words.extend_from_slice(zero);
                found += 1;
            }
            is_full = limit == Some(found) || words.len() >= MOST_WORDS;
            if is_full { Err(std::io::ErrorKind::StorageFull.into()) } else { Ok(()) }
        })
    });
    match outcome {
        Err(error) if !is_full => Err(error),
        _ => Ok((PyArray1::from_vec(py, words), is_full && limit != Some(found))),
    }
}

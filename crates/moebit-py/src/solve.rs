//! Solving systems.

use crate::form::Form;
use crate::runtime::{Call, LimitError, exception, parse};
use moebit::{BigUint, Function, Shard, solve};
use numpy::PyArray1;
use pyo3::prelude::*;

/// How a weight or a solution is to be found.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Job {
    pub method: String,
    shard: (u32, u32),
    threads: Option<usize>,
    time_limit: Option<f64>,
}

impl Job {
    pub fn call(&self) -> Call {
        Call { quick: false, threads: self.threads, time_limit: self.time_limit }
    }

    pub fn shard(&self) -> PyResult<Shard> {
        Shard::new(self.shard.0, self.shard.1).map_err(exception)
    }

    fn solving(&self) -> PyResult<solve::Options> {
        let mut options = solve::Options::default();
        (options.method, options.shard) = (parse(&self.method)?, self.shard()?);
        Ok(options)
    }
}

fn functions(system: &[Py<Form>]) -> Vec<Function> {
    system.iter().map(|form| form.get().function.clone()).collect()
}

#[pyfunction]
pub fn count_zeros(py: Python, system: Vec<Py<Form>>, job: Job) -> PyResult<BigUint> {
    let options = job.solving()?;
    Ok(job.call().run(py, |context| solve::count(&functions(&system), &options, context))?.0)
}

/// Up to `limit` zeros, as rows of packed words.
#[pyfunction]
pub fn zeros(
    py: Python<'_>,
    system: Vec<Py<Form>>,
    job: Job,
    limit: Option<usize>,
) -> PyResult<Bound<'_, PyArray1<u64>>> {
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
        Err(_) if is_full && limit != Some(found) => Err(LimitError::new_err(format!(
            "there are more than {found} zeros: pass limit=, or count them"
        ))),
        Err(error) if !is_full => Err(error),
        _ => Ok(PyArray1::from_vec(py, words)),
    }
}

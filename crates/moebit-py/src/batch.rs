//! Many functions in one call, as packed words.

use crate::criteria::named;
use crate::runtime::{Call, run};
use moebit::criteria::{Analysis, Value, Walsh};
use moebit::{Context, Function, TruthTable, Variables};
use numpy::{PyArray1, PyReadonlyArray1, PyReadwriteArrayDyn, PyUntypedArrayMethods};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use rayon::prelude::*;

/// Up to this many words, the transform stays on one thread and takes under a millisecond.
const QUICK_WORDS: usize = (1 << 18) - 1;

/// Transforms packed tables in place, with no copy.
///
/// `words` is a C-contiguous array of `uint64`; entry k is bit k % 64 of word k // 64. Each row
/// along its last axis is one table or, with `variables`, the tables lie end to end.
///
/// >>> import numpy as np
/// >>> from moebit import transform_packed
/// >>> words = np.array([0xE8E8], dtype=np.uint64)
/// >>> transform_packed(words, 3)
/// >>> hex(words[0])
/// '0x6868'
#[pyfunction]
#[pyo3(signature = (words, variables=None))]
pub fn transform_packed(
    py: Python,
    words: &Bound<PyAny>,
    variables: Option<usize>,
) -> PyResult<()> {
    use numpy::PyArrayMethods;
    let array = words
        .cast::<numpy::PyArrayDyn<u64>>()
        .map_err(|_| PyTypeError::new_err("words must be a NumPy array of uint64"))?;
    let mut array: PyReadwriteArrayDyn<u64> =
        array.try_readwrite().map_err(|error| PyValueError::new_err(error.to_string()))?;
    let row = array
        .shape()
        .last()
        .filter(|length| length.is_power_of_two())
        .map(|length| length.ilog2() as usize + 6);
    let variables = variables
        .or(row)
        .ok_or_else(|| PyValueError::new_err("the last axis must be a power of two long"))?;
    let is_in_order = array.is_c_contiguous();
    let words = array
        .as_slice_mut()
        .ok()
        .filter(|_| is_in_order)
        .ok_or_else(|| PyValueError::new_err("words must be aligned and C-contiguous"))?;
    Call::quick_if(words.len() <= QUICK_WORDS)
        .run(py, |context| moebit::transform_batch(words, variables, context))
}

/// Calls `fill` with each table of `words`, its `size` items of the result, and what the thread
/// kept from its last table.
fn each_table<T: Copy + Default + Send, Kept>(
    words: &[u64],
    variables: usize,
    count: usize,
    size: usize,
    fill: impl Fn(TruthTable, &mut [T], &mut Option<Kept>) -> moebit::Result<()> + Sync,
) -> moebit::Result<Vec<T>> {
    let mut result = Vec::new();
    result
        .try_reserve_exact(count * size)
        .map_err(|_| std::io::Error::from(std::io::ErrorKind::OutOfMemory))?;
    result.resize(count * size, T::default());
    let of_table = |kept: &mut Option<Kept>, (index, items): (usize, &mut [T])| {
        let start = index << variables;
        let table = match variables.checked_sub(6) {
            Some(levels) => TruthTable::from_words(&words[start / 64..][..1 << levels], variables)?,
            None => TruthTable::from_words(&[words[start / 64] >> (start % 64)], variables)?,
        };
        fill(table, items, kept)
    };
    result.par_chunks_mut(size).enumerate().try_for_each_init(|| None, of_table)?;
    Ok(result)
}

fn checked<'a>(
    words: &'a PyReadonlyArray1<u64>,
    variables: usize,
    count: usize,
) -> PyResult<&'a [u64]> {
    Walsh::check(variables, &Context::new()).map_err(crate::runtime::exception)?;
    let words = words.as_slice()?;
    if count > (64 * words.len()) >> variables {
        Err(PyValueError::new_err("too few words"))
    } else {
        Ok(words)
    }
}

/// For each table, the criteria with these keys, which are small integers.
#[pyfunction]
pub fn batch_criteria<'py>(
    py: Python<'py>,
    words: PyReadonlyArray1<u64>,
    variables: usize,
    count: usize,
    keys: Vec<String>,
) -> PyResult<Bound<'py, PyArray1<i64>>> {
    let words = checked(&words, variables, count)?;
    let criteria = keys.iter().map(|key| named(Analysis::CRITERIA, key));
    let criteria = criteria.collect::<PyResult<Vec<_>>>()?;
    let names = Variables::indexed(variables);
    let found = run(py, |context| {
        each_table(
            words,
            variables,
            count,
            keys.len(),
            |table, row, kept: &mut Option<Analysis>| {
                let analysis = match kept {
                    Some(analysis) => {
                        analysis.turn_to(table, context)?;
                        analysis
                    }
                    None => kept.insert(Analysis::new(Function::from(table), names.clone())?),
                };
                for (item, criterion) in row.iter_mut().zip(&criteria) {
                    let Value::Integer(number) = criterion.find(analysis, context)? else {
                        unreachable!("{} is no small integer", criterion.key());
                    };
                    *item = number;
                }
                Ok(())
            },
        )
    })?;
    Ok(PyArray1::from_vec(py, found))
}

#[pyfunction]
pub fn batch_walsh<'py>(
    py: Python<'py>,
    words: PyReadonlyArray1<u64>,
    variables: usize,
    count: usize,
) -> PyResult<Bound<'py, PyArray1<i32>>> {
    let words = checked(&words, variables, count)?;
    let found = run(py, |context| {
        each_table(
            words,
            variables,
            count,
            1 << variables,
            |table, row, kept: &mut Option<Walsh>| {
                let walsh = match kept.take() {
                    Some(old) => old.recompute(&table, context)?,
                    None => Walsh::new(&table, context)?,
                };
                row.copy_from_slice(kept.insert(walsh).values());
                Ok(())
            },
        )
    })?;
    Ok(PyArray1::from_vec(py, found))
}

//! Many functions in one call, as packed words.

use crate::runtime::{Call, run};
use moebit::criteria::Walsh;
use moebit::{Context, TruthTable};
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

/// Calls `fill` with each table of `words`, its spectrum, and its `size` items of the result.
fn each_spectrum<T: Copy + Default + Send>(
    words: &[u64],
    variables: usize,
    count: usize,
    size: usize,
    context: &Context,
    fill: impl Fn(&TruthTable, &Walsh, &mut [T]) + Sync,
) -> moebit::Result<Vec<T>> {
    let mut result = Vec::new();
    result
        .try_reserve_exact(count * size)
        .map_err(|_| std::io::Error::from(std::io::ErrorKind::OutOfMemory))?;
    result.resize(count * size, T::default());
    let of_table = |kept: &mut Option<Walsh>, (index, items): (usize, &mut [T])| {
        let start = index << variables;
        let table = match variables.checked_sub(6) {
            Some(levels) => TruthTable::from_words(&words[start / 64..][..1 << levels], variables)?,
            None => TruthTable::from_words(&[words[start / 64] >> (start % 64)], variables)?,
        };
        let walsh = kept
            .take()
            .map_or_else(|| Walsh::new(&table, context), |old| old.recompute(&table, context))?;
        fill(&table, kept.insert(walsh), items);
        Ok::<_, moebit::Error>(())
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

/// For each table: weight, degree, nonlinearity and correlation immunity.
#[pyfunction]
pub fn batch_criteria<'py>(
    py: Python<'py>,
    words: PyReadonlyArray1<u64>,
    variables: usize,
    count: usize,
) -> PyResult<Bound<'py, PyArray1<i64>>> {
    let words = checked(&words, variables, count)?;
    // An `Analysis` of each would cost more than a small table's criteria do.
    let fill = |table: &TruthTable, walsh: &Walsh, row: &mut [i64]| {
        let degree = table.degree().map_or(-1, |degree| degree as i64);
        row.copy_from_slice(&[
            table.weight() as i64,
            degree,
            walsh.nonlinearity() as i64,
            walsh.correlation_immunity() as i64,
        ]);
    };
    Ok(PyArray1::from_vec(
        py,
        run(py, |context| each_spectrum(words, variables, count, 4, context, fill))?,
    ))
}

#[pyfunction]
pub fn batch_walsh<'py>(
    py: Python<'py>,
    words: PyReadonlyArray1<u64>,
    variables: usize,
    count: usize,
) -> PyResult<Bound<'py, PyArray1<i32>>> {
    let words = checked(&words, variables, count)?;
    let fill = |_: &TruthTable, walsh: &Walsh, row: &mut [i32]| row.copy_from_slice(walsh.values());
    Ok(PyArray1::from_vec(
        py,
        run(py, |context| each_spectrum(words, variables, count, 1 << variables, context, fill))?,
    ))
}

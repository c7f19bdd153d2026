//! From the entries of an S-box to one function for each output bit.

use crate::error::{Error, Result};
use crate::form::{Bits, variables_of_length};
use crate::format::{Format, Input, ReadOptions};
use crate::runtime::Context;

const DES_NOTE: &str = "read the 64 values as S(0) to S(63); the four rows of the DES standard \
    are in another order, which --des-rows reads";

/// Whether each of 0, 1, … up to the length occurs.
pub(in crate::format) fn is_permutation(values: &[u32]) -> bool {
    let mut seen = vec![false; values.len()];
    values.iter().all(|&value| {
        seen.get_mut(value as usize).is_some_and(|seen| !std::mem::replace(seen, true))
    })
}

/// Applies `des_rows`, or says where it may be wanted. `row_length` is that of the printed table.
pub(in crate::format) fn in_plain_order(
    values: Vec<u32>,
    row_length: usize,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Vec<u32>> {
    match (options.des_rows, values.len()) {
        // The outer bits of x choose the row, and the inner four the column.
        (true, 64) => Ok((0..64).map(|x| values[x & 32 | (x & 1) << 4 | x >> 1 & 15]).collect()),
        (true, count) => Err(Error::input(format!(
            "--des-rows is for 4 rows of 16 entries, and there are {count} entries"
        ))),
        (false, 64) => {
            let has_four_bits = matches!(values.iter().max(), Some(8..16));
            if (row_length == 16 && has_four_bits) || values.chunks(16).all(is_permutation) {
                notes.push(DES_NOTE.into());
            }
            Ok(values)
        }
        (false, _) => Ok(values),
    }
}

/// The output is as wide as the largest value.
pub(in crate::format) fn coordinates(
    format: Format,
    values: &[u32],
    options: &ReadOptions,
    context: &Context,
) -> Result<Input> {
    let width = values.iter().max().map_or(0, |&most| most.max(1).ilog2() as usize + 1);
    coordinates_of_width(format, values, width, options, context)
}

pub(super) fn coordinates_of_width(
    format: Format,
    values: &[u32],
    width: usize,
    options: &ReadOptions,
    context: &Context,
) -> Result<Input> {
    let variables = variables_of_length(values.len() as u64, "values", 0)?;
    Bits::reserve(variables, width, context)?;
    let coordinate =
        |bit| Bits::from_fn(variables, context, |input| values[input as usize] >> bit & 1 == 1);
    Input::of_vectors(format, (0..width).map(coordinate).collect::<Result<_>>()?, options)
}

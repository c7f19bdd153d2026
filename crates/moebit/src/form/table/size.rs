//! The sizes that a vector may have.

use crate::error::{Error, Result};
use crate::runtime::units;

/// The most variables that a truth table or an ANF vector may have.
pub const MAX_TABLE_VARIABLES: usize = 48;

pub(crate) fn words_for(variables: usize) -> usize {
    1 << variables.saturating_sub(6)
}

/// The bits of a word that belong to a table.
pub(crate) fn used_bits(variables: usize) -> u64 {
    if variables < 6 { (1 << (1 << variables)) - 1 } else { !0 }
}

#[cold]
pub(crate) fn wrong_length(words: usize, variables: usize) -> Error {
    if variables > MAX_TABLE_VARIABLES {
        return too_many_variables(variables);
    }
    let needed = words_for(variables);
    Error::input(format!(
        "a table of {variables} variables takes {needed} words, and {words} were given"
    ))
}

pub(crate) fn too_many_variables(variables: usize) -> Error {
    let size = match variables {
        ..70 => units::bytes(units::pow2(variables - 3)),
        _ => format!("2^{} bytes", variables - 3),
    };
    Error::limit(format!(
        "a table of {variables} variables would take {size}; tables have at most \
         {MAX_TABLE_VARIABLES} variables"
    ))
}

/// The variables of a vector written as `length` `units`, each of 2^`unit_variables` entries.
pub(crate) fn variables_of_length(
    length: u64,
    units: &str,
    unit_variables: usize,
) -> Result<usize> {
    if length.is_power_of_two() {
        return Ok(length.ilog2() as usize + unit_variables);
    }
    let Some(below) = length.checked_ilog2() else {
        return Err(Error::input("the input is empty"));
    };
    let variables = below as usize + unit_variables;
    Err(Error::input(format!(
        "a table of {length} {units} is no power of two long: the nearest lengths are {} \
         ({variables} variables) and {} ({} variables)",
        1u64 << below,
        2u128 << below,
        variables + 1,
    )))
}

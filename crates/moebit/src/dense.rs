//! The dense transform on a caller's own words.

use crate::context::Context;
use crate::error::{Error, Result};
use crate::kernel::Kernel;
use crate::kernel::butterfly::{self, all_levels};

/// The most variables that a truth table or an ANF vector may have.
pub const MAX_TABLE_VARIABLES: usize = 48;

/// Turns a truth table into its ANF vector, or the reverse, in place.
///
/// Entry k is bit k mod 64 of word k div 64, so `words` has 2^(`variables` − 6) words. Below 6
/// variables it has one, whose bits past the table are left as they are. The work runs on the
/// current rayon pool, and stays on the calling thread when the table is small.
///
/// ```
/// let mut majority = [0xe8];
/// moebit::transform_in_place(&mut majority, 3)?;
/// assert_eq!(majority, [0x68]); // x0*x1 + x0*x2 + x1*x2
/// # Ok::<(), moebit::Error>(())
/// ```
///
/// # Errors
/// If the number of words does not fit `variables`, or that is past [`MAX_TABLE_VARIABLES`].
#[inline]
pub fn transform_in_place(words: &mut [u64], variables: usize) -> Result<()> {
    if variables > MAX_TABLE_VARIABLES || words.len() != words_for(variables) {
        return Err(wrong_length(words.len(), variables));
    }
    let beyond = words[0] & !used_bits(variables);
    butterfly::transform(Kernel::default(), words, all_levels(variables));
    if variables < 6 {
        words[0] = words[0] & used_bits(variables) | beyond;
    }
    Ok(())
}

/// Transforms many tables of `variables` variables that lie end to end, with no padding.
///
/// ```
/// let mut two_majorities = [0xe8e8];
/// moebit::transform_batch(&mut two_majorities, 3, &moebit::Context::new())?;
/// assert_eq!(two_majorities, [0x6868]);
/// # Ok::<(), moebit::Error>(())
/// ```
///
/// # Errors
/// If `words` ends inside a table. Cancelled work leaves the words partly transformed.
pub fn transform_batch(words: &mut [u64], variables: usize, context: &Context) -> Result<()> {
    if variables > MAX_TABLE_VARIABLES || !words.len().is_multiple_of(words_for(variables)) {
        return Err(wrong_length(words.len(), variables));
    }
    transform_levels(words, all_levels(variables), context)
}

/// The kernel's transform, with progress and cancellation.
pub(crate) fn transform_levels(words: &mut [u64], levels: u64, context: &Context) -> Result<()> {
    // Reporting would cost a small table as much as its transform.
    if words.len() <= 1 << 12 {
        butterfly::transform(context.kernel(), words, levels);
        return Ok(());
    }
    context.begin(words.len() as u64 * u64::from(levels.count_ones()));
    butterfly::transform_reporting(context.kernel(), words, levels, &|done| context.advance(done))
}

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
        ..70 => crate::units::bytes(crate::units::pow2(variables - 3)),
        _ => format!("2^{} bytes", variables - 3),
    };
    Error::limit(format!(
        "a table of {variables} variables would take {size}; tables have at most \
         {MAX_TABLE_VARIABLES} variables"
    ))
}

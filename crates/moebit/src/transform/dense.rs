//! The dense transform on a caller's own words.

use crate::error::Result;
use crate::form::{MAX_TABLE_VARIABLES, transform_levels, used_bits, words_for, wrong_length};
use crate::kernel::Kernel;
use crate::kernel::butterfly::{self, all_levels};
use crate::runtime::Context;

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
    // Levels past the table's own write only past it.
    let beyond = words[0] & !used_bits(variables);
    butterfly::transform_table(Kernel::default(), words);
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

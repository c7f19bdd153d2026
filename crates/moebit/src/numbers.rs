//! The transform over numbers: sums over subsets or supersets, their inverse, and a Boolean
//! function's numerical normal form.
//!
//! Entry k belongs to the set of the bits of k.
//!
//! ```
//! use moebit::numbers::{Over, mobius, zeta};
//!
//! let (mut values, context) = ([1, 2, 3, 4], moebit::Context::new());
//! zeta(&mut values, 2, Over::Subsets, &context)?;
//! assert_eq!(values, [1, 3, 4, 10]);
//! mobius(&mut values, 2, Over::Subsets, &context)?;
//! assert_eq!(values, [1, 2, 3, 4]);
//! # Ok::<(), moebit::Error>(())
//! ```

use crate::Integers;
use crate::criteria::MAX_SPECTRUM_VARIABLES;
use crate::error::{Error, Result};
use crate::form::Function;
use crate::kernel::sums::{self, Addend, Pass};
use crate::kernel::{Buffer, dispatch};
use crate::runtime::Context;

/// The sets that an entry's sum runs over, its own included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Over {
    /// Those that it contains.
    Subsets,
    /// Those that contain it.
    Supersets,
}

/// `i32`, `i64`, `f32` or `f64`.
pub trait Number: sealed::Sealed {}

mod sealed {
    pub trait Sealed: Sized {
        fn run(
            values: &mut [Self],
            variables: usize,
            pass: super::Pass,
            context: &crate::Context,
        ) -> crate::Result<()>;
    }
}

macro_rules! numbers {
    ($($type:ty => $run:ident),*) => {$(
        impl Number for $type {}

        impl sealed::Sealed for $type {
            fn run(values: &mut [Self], variables: usize, pass: Pass, context: &Context) -> Result<()> {
                if variables >= 64 || !values.len().is_multiple_of(1 << variables) {
                    let count = values.len();
                    return Err(Error::input(format!("{count} values are no whole number of arrays of 2^{variables}")));
                }
                $run(values, variables, pass, context)
            }
        }
    )*};
}

numbers!(i32 => checked, i64 => checked, f32 => unchecked, f64 => unchecked);

/// Replaces each entry by the sum over its subsets or supersets, in each run of 2^`variables`.
///
/// # Errors
/// If the length does not fit, or a result does not fit an integer type: the values are then as
/// they were. Past the memory budget, or if the work is cancelled.
pub fn zeta<T: Number>(
    values: &mut [T],
    variables: usize,
    over: Over,
    context: &Context,
) -> Result<()> {
    T::run(
        values,
        variables,
        Pass { supersets: over == Over::Supersets, subtracts: false },
        context,
    )
}

/// The inverse of [`zeta`].
///
/// # Errors
/// As for [`zeta`].
pub fn mobius<T: Number>(
    values: &mut [T],
    variables: usize,
    over: Over,
    context: &Context,
) -> Result<()> {
    T::run(values, variables, Pass { supersets: over == Over::Supersets, subtracts: true }, context)
}

/// The coefficients of the one multilinear polynomial over the integers that has the function's
/// values. They take 4 bytes each.
///
/// # Errors
/// Past [`MAX_SPECTRUM_VARIABLES`] or the memory budget, or if the work is cancelled.
pub fn normal_form(function: Function, context: &Context) -> Result<Integers> {
    let variables = function.variable_count();
    if variables > MAX_SPECTRUM_VARIABLES {
        return Err(Error::limit(format!(
            "a numerical normal form has at most {MAX_SPECTRUM_VARIABLES} variables, and this function has {variables}"
        )));
    }
    let mut values = Integers::zeroed(1 << variables, "the numerical normal form", context)?;
    let table = function.into_table(context)?;
    dispatch!(
        context.kernel(),
        |_| for (values, word) in values.0.chunks_mut(64).zip(table.words()) {
            values
                .iter_mut()
                .enumerate()
                .for_each(|(bit, value)| *value = (word >> bit & 1) as i32);
        }
    );
    unchecked(&mut values.0, variables, Pass { supersets: false, subtracts: true }, context)?;
    Ok(values)
}

fn unchecked<T: Addend>(
    values: &mut [T],
    variables: usize,
    pass: Pass,
    context: &Context,
) -> Result<()> {
    if values.as_ptr().cast::<u64>().is_aligned() {
        return sums::transform(values, variables, pass, context);
    }
    context.reserve(size_of_val(values) as f64, "an aligned copy of the values")?;
    let mut copy = Buffer::copy_of(values)?;
    sums::transform(&mut copy, variables, pass, context)?;
    values.copy_from_slice(&copy);
    Ok(())
}

/// Wrapping arithmetic gives every result that fits. Where the magnitudes allow one that does not,
/// the transform in floating point tells: it is off by far less than a wrap.
fn checked<T: Addend + Into<i64>>(
    values: &mut [T],
    variables: usize,
    pass: Pass,
    context: &Context,
) -> Result<()> {
    let (bits, length) = (8 * size_of::<T>(), 1 << variables);
    let magnitude = |&value: &T| value.into().unsigned_abs();
    let union = dispatch!(context.kernel(), |_| values.iter().map(magnitude).fold(0, |a, b| a | b));
    let is_small =
        |run: &[T]| run.iter().map(magnitude).map(u128::from).sum::<u128>() >> (bits - 1) == 0;
    if u128::from(union) << variables >> (bits - 1) == 0 || values.chunks(length).all(is_small) {
        return unchecked(values, variables, pass, context);
    }
    context.reserve(8.0 * values.len() as f64, "the check for overflow")?;
    let mut rough = Buffer::<f64>::zeroed(values.len())?;
    rough.iter_mut().zip(&*values).for_each(|(rough, &value)| *rough = value.into() as f64);
    unchecked(&mut rough, variables, pass, context)?;
    unchecked(values, variables, pass, context)?;
    let half_a_wrap = (1u64 << (bits - 1)) as f64;
    let has_wrapped =
        |(&value, rough): (&T, &f64)| (value.into() as f64 - rough).abs() > half_a_wrap;
    let Some(entry) = values.iter().zip(rough.iter()).position(has_wrapped) else { return Ok(()) };
    unchecked(values, variables, Pass { subtracts: !pass.subtracts, ..pass }, context)?;
    Err(Error::input(format!(
        "overflow: entry {entry} of the result is about {:.3e}, which does not fit {bits} bits",
        rough[entry]
    )))
}

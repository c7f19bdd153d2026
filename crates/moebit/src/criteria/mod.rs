//! The cryptographic criteria of a Boolean function.
//!
//! Most are read off one of two spectra, [`Walsh`] and [`Autocorrelation`]; the algebraic immunity
//! comes from [`algebraic_immunity`], and the rest are methods of [`TruthTable`](crate::TruthTable).
//! An [`Analysis`] finds any of them by name, and computes what they share once.
//!
//! ```
//! use moebit::{Context, TruthTable, criteria::Walsh};
//!
//! let majority = TruthTable::from_words(&[0xe8], 3)?;
//! let walsh = Walsh::new(&majority, &Context::new())?;
//! assert_eq!(walsh.values(), [0, 4, 4, 0, 4, 0, 0, -4]);
//! assert_eq!((walsh.nonlinearity(), walsh.is_plateaued()), (2, true));
//! # Ok::<(), moebit::Error>(())
//! ```

mod analysis;
mod autocorrelation;
mod criterion;
mod immunity;
pub(crate) mod integers;
mod list;
mod shared;
mod symmetry;
mod walsh;

use crate::kernel::{Kernel, dispatch};
pub use analysis::Analysis;
pub use autocorrelation::Autocorrelation;
pub use criterion::{Criterion, Value};
pub use immunity::{Immunity, algebraic_immunity, annihilator, annihilator_dimension};
pub(crate) use shared::Shared;
use std::collections::BTreeMap;
pub use walsh::{MAX_SPECTRUM_VARIABLES, Walsh};

pub(crate) fn largest_magnitude(values: &[i32], kernel: Kernel) -> u64 {
    dispatch!(kernel, |_| values.iter().fold(0, |most, value| value.unsigned_abs().max(most)))
        .into()
}

/// The least number of ones in a nonzero index whose value is not zero, or one more than there are
/// variables.
fn lightest_nonzero(values: &[i32]) -> usize {
    let mut least = values.len().ilog2() + 1;
    for (block, values) in values.chunks(64).enumerate() {
        if block.count_ones() < least {
            let nonzero =
                (64 * block..).zip(values).filter(|&(index, &value)| index > 0 && value != 0);
            least = nonzero.fold(least, |least, (index, _)| least.min(index.count_ones()));
        }
    }
    least as usize
}

/// Each absolute value, in increasing order, with how often it occurs.
fn magnitudes(values: &[i32]) -> Vec<(u64, u64)> {
    // Nearly all values are small, by Parseval's identity.
    let (mut small, mut large) = (vec![0; values.len().min(1 << 18) + 1], BTreeMap::new());
    for magnitude in values.iter().map(|value| value.unsigned_abs()) {
        *small
            .get_mut(magnitude as usize)
            .unwrap_or_else(|| large.entry(u64::from(magnitude)).or_insert(0)) += 1;
    }
    (0..).zip(small).filter(|&(_, count)| count > 0).chain(large).collect()
}

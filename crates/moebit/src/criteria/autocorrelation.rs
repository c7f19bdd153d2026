//! The autocorrelation, and the criteria read off it.

use super::{Walsh, largest_magnitude, lightest_nonzero, magnitudes};
use crate::Integers;
use crate::error::Result;
use crate::kernel::{Buffer, Kernel, hadamard};
use crate::runtime::Context;

/// Δ(a) = Σ (−1)^(f(x) + f(x + a)) for every direction a.
#[derive(Clone, Debug)]
pub struct Autocorrelation(Integers);

impl Autocorrelation {
    /// Transforms the squares of the spectrum, which takes 12 more bytes an entry on the way.
    ///
    /// # Errors
    /// Past the memory budget, or if the work is cancelled.
    pub fn new(walsh: &Walsh, context: &Context) -> Result<Self> {
        let (len, variables) = (walsh.0.len(), walsh.variables());
        context.reserve(16.0 * len as f64, "the autocorrelation")?;
        // The squares add up to 2^2n, so no partial sum overflows.
        let mut squares = Buffer::<i64>::zeroed(len)?;
        squares
            .iter_mut()
            .zip(walsh.values())
            .for_each(|(square, &value)| *square = i64::from(value).pow(2));
        hadamard::transform(&mut squares, 0..variables, context)?;
        let mut values = Integers::zeroed(len, "the autocorrelation", context)?;
        values
            .0
            .iter_mut()
            .zip(squares.iter())
            .for_each(|(value, sum)| *value = (sum >> variables) as i32);
        Ok(Self(values))
    }

    /// The values, by direction.
    pub fn values(&self) -> &[i32] {
        &self.0
    }

    /// Each absolute value, in increasing order, with how often it occurs.
    pub fn distribution(&self) -> Vec<(u64, u64)> {
        magnitudes(&self.0)
    }

    /// The largest absolute value in a direction other than 0.
    pub fn absolute_indicator(&self) -> u64 {
        largest_magnitude(&self.0[1..], Kernel::default())
    }

    /// The sum of the squares of all values.
    pub fn sum_of_squares(&self) -> u128 {
        self.0.iter().map(|&value| u128::from(u64::from(value.unsigned_abs()).pow(2))).sum()
    }

    /// The largest l such that flipping any 1 to l variables flips f at half the points. 1 is the
    /// strict avalanche criterion.
    pub fn propagation_criterion(&self) -> usize {
        lightest_nonzero(&self.0) - 1
    }

    /// A basis of the directions in which the derivative is constant.
    pub fn linear_structures(&self) -> Vec<u64> {
        // They form a subspace: one with each possible highest bit is a basis.
        let is_structure = |&direction: &u64| self.0[direction as usize].abs() == self.0[0];
        (0..self.0.len().ilog2())
            .filter_map(|highest| (1 << highest..2 << highest).find(is_structure))
            .collect()
    }
}

//! The Walsh spectrum, and the criteria read off it.

use super::{largest_magnitude, lightest_nonzero, magnitudes};
use crate::Integers;
use crate::error::{Error, Result};
use crate::form::TruthTable;
use crate::kernel::{Kernel, hadamard};
use crate::runtime::Context;
use crate::runtime::units::pow2;

/// The most variables of a function whose spectra are computed: their values then fit `i32`.
pub const MAX_SPECTRUM_VARIABLES: usize = 30;

/// W(a) = Σ (−1)^(f(x) + a·x) for every mask a.
#[derive(Clone, Debug)]
pub struct Walsh(pub(super) Integers);

impl Walsh {
    /// Computes the spectrum, which takes 4 bytes an entry.
    ///
    /// # Errors
    /// Past [`MAX_SPECTRUM_VARIABLES`] or the memory budget, or if the work is cancelled.
    pub fn new(table: &TruthTable, context: &Context) -> Result<Self> {
        let variables = table.variable_count();
        Self::check(variables, context)?;
        let mut values = Integers::zeroed(1 << variables, "the Walsh spectrum", context)?;
        hadamard::of_bits(table.words(), &mut values.0, context)?;
        Ok(Self(values))
    }

    /// Gives the refusal of [`Self::new`] before a table of this many variables is built.
    ///
    /// # Errors
    /// Past [`MAX_SPECTRUM_VARIABLES`] or the memory budget.
    pub fn check(variables: usize, context: &Context) -> Result<()> {
        if variables > MAX_SPECTRUM_VARIABLES {
            return Err(Error::limit(format!(
                "a spectrum has at most {MAX_SPECTRUM_VARIABLES} variables, and this function has {variables}"
            )));
        }
        context.reserve(4.0 * pow2(variables), "the Walsh spectrum")
    }

    /// The spectrum of another function, in this one's memory if the size is the same. A search
    /// through large functions saves the page faults this way.
    ///
    /// # Errors
    /// As for [`Self::new`].
    pub fn recompute(mut self, table: &TruthTable, context: &Context) -> Result<Self> {
        if self.variables() != table.variable_count() {
            return Self::new(table, context);
        }
        hadamard::of_bits(table.words(), &mut self.0.0, context)?;
        Ok(self)
    }

    pub(super) fn variables(&self) -> usize {
        self.0.len().ilog2() as usize
    }

    /// The values, by mask.
    pub fn values(&self) -> &[i32] {
        &self.0
    }

    /// Each absolute value, in increasing order, with how often it occurs.
    pub fn distribution(&self) -> Vec<(u64, u64)> {
        magnitudes(&self.0)
    }

    /// The largest absolute value.
    pub fn linearity(&self) -> u64 {
        largest_magnitude(&self.0, Kernel::default())
    }

    /// The distance to the nearest affine function.
    pub fn nonlinearity(&self) -> u64 {
        (self.0.len() as u64 - self.linearity()) / 2
    }

    /// The largest t such that W is 0 at every mask of 1 to t variables. Balance is not needed.
    pub fn correlation_immunity(&self) -> usize {
        lightest_nonzero(&self.0) - 1
    }

    /// The correlation immunity if the function is balanced, and else `None`.
    pub fn resiliency(&self) -> Option<usize> {
        (self.0[0] == 0).then(|| self.correlation_immunity())
    }

    /// Whether every value is ±2^(n/2).
    pub fn is_bent(&self) -> bool {
        self.linearity().pow(2) == self.0.len() as u64
    }

    /// Whether all values that are not 0 have one absolute value.
    pub fn is_plateaued(&self) -> bool {
        let linearity = self.linearity() as u32;
        self.0.iter().all(|&value| value == 0 || value.unsigned_abs() == linearity)
    }
}

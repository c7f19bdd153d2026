//! The truth table.

use super::anf::Anf;
use super::bits::{Bits, vector_methods};
use crate::kernel::Kernel;

/// The 2^n values of a function. Entry k is f(u), where the first variable is the least
/// significant bit of k.
///
/// ```
/// let majority = moebit::TruthTable::from_fn(3, |point| point.count_ones() >= 2)?;
/// assert_eq!(majority.words(), [0xe8]);
/// assert_eq!((majority.weight(), majority.degree()), (4, Some(2)));
/// let polynomial = majority.into_anf().to_polynomial(&moebit::Context::new())?;
/// assert_eq!(polynomial.to_string(), "x0*x1 + x0*x2 + x1*x2");
/// # Ok::<(), moebit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TruthTable(pub(crate) Bits);

impl TruthTable {
    vector_methods!();

    /// The value at a point, whose bit i is variable i.
    ///
    /// # Panics
    /// If `point` is 2^n or more.
    pub fn evaluate(&self, point: u64) -> bool {
        self.0.get(point)
    }

    /// The number of points where the function is 1.
    pub fn weight(&self) -> u64 {
        self.0.count_ones(Kernel::default())
    }

    /// The same function's ANF vector, in the same memory.
    pub fn into_anf(mut self) -> Anf {
        self.0.transform(Kernel::default());
        Anf(self.0)
    }

    /// The same bits read as coefficients, which is the ANF vector of μ(f).
    pub fn reinterpret(self) -> Anf {
        Anf(self.0)
    }
}

//! Solving the linear system of a guess, and trying its solutions on the equations themselves.

use super::macaulay::{Columns, MAX_KEPT};
use crate::error::Result;
use crate::form::ones;

/// Sums of the equations that a point is tried on.
pub(super) const TESTED: usize = 64;

/// The values of the kept variables that solve a linear system: an affine space.
pub(super) struct Solutions {
    origin: u64,
    basis: [u64; MAX_KEPT],
    pub(super) dimension: usize,
}

impl Solutions {
    /// The system must have a solution.
    pub(super) fn new(columns: &Columns, kept: usize) -> Self {
        // Below each column, the kept variables whose columns it is the sum of.
        let mut tagged: [u64; MAX_KEPT + 1] =
            std::array::from_fn(|at| u64::from(columns[at]) << 32 | 1 << at >> 1);
        let (mut basis, mut dimension) = ([0; MAX_KEPT], 0);
        for at in (1..=kept).rev() {
            let pivot = tagged[at];
            if pivot >> 32 == 0 {
                basis[dimension] = pivot;
                dimension += 1;
            } else {
                tagged[..at].iter_mut().for_each(|other| *other = (*other ^ pivot).min(*other));
            }
        }
        Self { origin: tagged[0], basis, dimension }
    }
}

/// Evaluates [`TESTED`] quadratics at once, with a table for each pair of nibbles of a point.
pub(super) struct Tester {
    nibbles: usize,
    tables: Vec<[u64; 256]>,
}

impl Tester {
    /// `terms` has each monomial with its coefficients.
    pub(super) fn new(variables: usize, terms: &[(u64, u64)]) -> Self {
        let nibbles = variables.div_ceil(4).max(1);
        let mut tables = vec![[0; 256]; nibbles * (nibbles + 1) / 2];
        for &(mask, coefficients) in terms {
            let [low, high] = [ones(mask).next(), ones(mask).last()].map(|at| at.unwrap_or(0) / 4);
            let table = &mut tables[high * (high + 1) / 2 + low];
            let needed = nibble(mask, high) << 4 | nibble(mask, low);
            let mut index = needed;
            while index < 256 {
                table[index] ^= coefficients;
                index = (index + 1) | needed;
            }
        }
        Self { nibbles, tables }
    }

    fn value(&self, point: u64) -> u64 {
        let mut sum = 0;
        for high in 0..self.nibbles {
            let tables = &self.tables[high * (high + 1) / 2..][..=high];
            for (low, table) in tables.iter().enumerate() {
                sum ^= table[nibble(point, high) << 4 | nibble(point, low)];
            }
        }
        sum
    }

    /// Calls `visit` with those of the `solutions`, beside `guess`, that pass. It takes them in
    /// Gray-code order, and evaluates only where a difference is needed for the first time.
    pub(super) fn each_zero(
        &self,
        guess: u64,
        solutions: &Solutions,
        mut visit: impl FnMut(u64) -> Result<()>,
    ) -> Result<()> {
        let mut point = guess | solutions.origin;
        let mut value = self.value(point);
        if value == 0 {
            visit(point)?;
        }
        if solutions.dimension == 0 {
            return Ok(());
        }
        let (mut slopes, mut bends) = ([0; MAX_KEPT], [0; MAX_KEPT * (MAX_KEPT - 1) / 2]);
        for step in 1..1u32 << solutions.dimension {
            let (first, rest) = (step.trailing_zeros() as usize, step & (step - 1));
            point ^= solutions.basis[first];
            if rest == 0 {
                slopes[first] = value ^ self.value(point);
            } else {
                let second = rest.trailing_zeros() as usize;
                let bend = &mut bends[second * (second - 1) / 2 + first];
                if rest.is_power_of_two() {
                    *bend = slopes[first] ^ value ^ self.value(point);
                }
                slopes[first] ^= *bend;
            }
            value ^= slopes[first];
            if value == 0 {
                visit(point)?;
            }
        }
        Ok(())
    }
}

fn nibble(word: u64, index: usize) -> usize {
    (word >> (4 * index) & 15) as usize
}

//! Derivatives, and the criteria that compare a table with a rearrangement of itself.

use crate::error::{Error, Result};
use crate::form::{OF_DEGREE, TruthTable, ones, used_bits, words_for};
use crate::kernel::LOW_HALVES;

impl TruthTable {
    /// f(x) + f(x + `direction`).
    ///
    /// # Errors
    /// If `direction` is 2^n or more.
    pub fn derivative(&self, direction: u64) -> Result<Self> {
        if direction >= self.0.len() {
            return Err(Error::input(format!(
                "{direction} is no direction in {} variables",
                self.variable_count()
            )));
        }
        let swap = |word: u64, level: usize| {
            (word & LOW_HALVES[level]) << (1 << level) | word >> (1 << level) & LOW_HALVES[level]
        };
        let mut derivative = self.clone();
        for (index, word) in derivative.0.words_mut().iter_mut().enumerate() {
            *word ^=
                ones(direction & 63).fold(self.words()[index ^ (direction >> 6) as usize], swap);
        }
        Ok(derivative)
    }

    /// Whether the value depends only on how many variables are 1.
    pub fn is_symmetric(&self) -> bool {
        let variables = self.variable_count();
        let expected = |outer: usize| {
            (0..=variables.min(6))
                .filter(|inner| self.evaluate((1 << (outer + inner)) - 1))
                .fold(0, |word, inner| word | OF_DEGREE[inner])
        };
        let expected: Vec<u64> = (0..=variables.saturating_sub(6))
            .map(|outer| expected(outer) & used_bits(variables))
            .collect();
        self.words()
            .iter()
            .enumerate()
            .all(|(index, &word)| word == expected[index.count_ones() as usize])
    }

    /// Whether the function equals its own Möbius transform.
    pub fn is_coincident(&self) -> bool {
        // The transform of a prefix is a prefix of the transform, so most functions fail early.
        let agrees = |variables: usize| {
            let prefix = Self::from_words(&self.words()[..words_for(variables)], variables)
                .expect("out of memory");
            prefix.into_anf().words() == &self.words()[..words_for(variables)]
        };
        agrees(self.variable_count().min(12)) && agrees(self.variable_count())
    }
}

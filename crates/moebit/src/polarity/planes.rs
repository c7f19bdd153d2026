//! The coefficient vectors of several functions, with their words interleaved, so that half of the
//! words are half of every vector.

use crate::error::Result;
use crate::form::{Bits, Function, words_for};
use crate::kernel::{Kernel, LOW_HALVES, dispatch};
use crate::runtime::Context;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Planes {
    pub(super) variables: usize,
    pub(super) outputs: usize,
    pub(super) words: Vec<u64>,
}

/// The coefficients without a variable, or those with it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Half {
    Low,
    High,
}

impl Planes {
    pub(super) fn new(functions: Vec<Function>, context: &Context) -> Result<Self> {
        let (variables, outputs) = (functions[0].variable_count(), functions.len());
        Bits::reserve(variables, 2 * outputs + 1, context)?;
        let mut words = vec![0; outputs * words_for(variables)];
        for (output, function) in functions.into_iter().enumerate() {
            let places = words.iter_mut().skip(output).step_by(outputs);
            places
                .zip(function.into_anf(context)?.words())
                .for_each(|(place, word)| *place = *word);
        }
        Ok(Self { variables, outputs, words })
    }

    /// Adds the other half into `target`.
    pub(super) fn add_into(&mut self, target: Half, variable: usize, kernel: Kernel) {
        dispatch!(kernel, |_| match variable.checked_sub(6) {
            None => {
                let (low, shift) = (LOW_HALVES[variable], 1 << variable);
                let (down, up) = if target == Half::Low { (low, 0) } else { (0, low) };
                for word in &mut self.words {
                    *word ^= *word >> shift & down | (*word & up) << shift;
                }
            }
            Some(level) => {
                for block in self.words.chunks_exact_mut(self.outputs << (level + 1)) {
                    let (low, high) = block.split_at_mut(block.len() / 2);
                    let (sums, others) =
                        if target == Half::Low { (low, high) } else { (high, low) };
                    sums.iter_mut().zip(others).for_each(|(sum, other)| *sum ^= *other);
                }
            }
        })
    }

    /// The number of places where any function has a term.
    pub(super) fn size(&self, kernel: Kernel) -> u64 {
        if self.outputs == 1 {
            return crate::kernel::count::count_ones(kernel, &self.words);
        }
        dispatch!(kernel, |_| self.unions().map(|word| u64::from(word.count_ones())).sum())
    }

    #[inline(always)]
    pub(super) fn unions(&self) -> impl Iterator<Item = u64> {
        self.words.chunks_exact(self.outputs).map(|words| words.iter().fold(0, |a, b| a | b))
    }

    #[inline]
    pub(super) fn get(&self, place: usize, output: usize) -> bool {
        self.words[place / 64 * self.outputs + output] >> (place % 64) & 1 == 1
    }

    /// For g + x·h in the last variable: g, g + h and h.
    pub(super) fn parts(&self) -> [Self; 3] {
        let variables = self.variables - 1;
        let (g, h): (Vec<u64>, Vec<u64>) = if variables >= 6 {
            let (low, high) = self.words.split_at(self.words.len() / 2);
            (low.to_vec(), high.to_vec())
        } else {
            let length = 1 << variables;
            self.words.iter().map(|word| (word & ((1 << length) - 1), word >> length)).unzip()
        };
        let sum = g.iter().zip(&h).map(|(g, h)| g ^ h).collect();
        [g, sum, h].map(|words| Self { variables, outputs: self.outputs, words })
    }

    pub(super) fn is_zero(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }
}

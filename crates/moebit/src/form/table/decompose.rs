//! Splitting a table on one variable, and putting it together again.

use super::TruthTable;
use super::bits::Bits;
use crate::error::{Error, Result};
use crate::form::check_index;
use crate::kernel::LOW_HALVES;
use crate::runtime::Context;

/// The two ways to write f through a variable x and two functions f⁰ and f¹ of the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Decomposition {
    /// f = (1 + x)·f⁰ + x·f¹: the restrictions to x = 0 and x = 1. Their weights add up.
    Shannon,
    /// f = f⁰ + x·f¹: the terms without x, and those with it.
    ReedMuller,
}

/// Packs the 32 entries of a word that lack bit `variable` into its low half.
fn squeeze(word: u64, variable: usize) -> u64 {
    (variable..5).fold(word & LOW_HALVES[variable], |word, level| {
        (word | word >> (1 << level)) & LOW_HALVES[level + 1]
    })
}

/// The inverse of [`squeeze`].
fn spread(half: u64, variable: usize) -> u64 {
    (variable..5)
        .rev()
        .fold(half & LOW_HALVES[5], |word, level| (word | word << (1 << level)) & LOW_HALVES[level])
}

impl TruthTable {
    /// The function of the other variables that is left when `variable` has this value.
    ///
    /// # Errors
    /// If the index is past the variables, or the result is past the memory budget.
    pub fn restrict(&self, variable: usize, value: bool, context: &Context) -> Result<Self> {
        check_index(variable, self.variable_count())?;
        let mut half = Bits::zeroed(self.variable_count() - 1, context)?;
        if let Some(level) = variable.checked_sub(6) {
            let runs = self.words().chunks(1 << level).skip(value.into()).step_by(2);
            half.words_mut()
                .chunks_mut(1 << level)
                .zip(runs)
                .for_each(|(to, from)| to.copy_from_slice(from));
        } else {
            let part = |word: &u64| squeeze(word >> (u32::from(value) << variable), variable);
            for (to, pair) in half.words_mut().iter_mut().zip(self.words().chunks(2)) {
                *to = part(&pair[0]) | pair.get(1).map_or(0, part) << 32;
            }
        }
        Ok(Self(half))
    }

    /// f⁰ and f¹, as functions of the other variables.
    ///
    /// # Errors
    /// As for [`Self::restrict`].
    pub fn decompose(
        &self,
        kind: Decomposition,
        variable: usize,
        context: &Context,
    ) -> Result<[Self; 2]> {
        let (low, mut high) =
            (self.restrict(variable, false, context)?, self.restrict(variable, true, context)?);
        if kind == Decomposition::ReedMuller {
            high.0.combine(&low.0, |a, b| a ^ b);
        }
        Ok([low, high])
    }

    /// The inverse of [`Self::decompose`]: the new variable gets the index `variable`.
    ///
    /// # Errors
    /// If the parts differ in size, the index is past their variables, or the result is past a
    /// limit.
    pub fn expand(
        kind: Decomposition,
        [low, high]: [&Self; 2],
        variable: usize,
        context: &Context,
    ) -> Result<Self> {
        if low.variable_count() != high.variable_count() {
            return Err(Error::input("the two tables have different numbers of variables"));
        }
        check_index(variable, low.variable_count() + 1)?;
        let mut whole = Bits::zeroed(low.variable_count() + 1, context)?;
        let carried = if kind == Decomposition::ReedMuller { !0 } else { 0 };
        let words = whole.words_mut();
        for (index, (&low, &high)) in low.words().iter().zip(high.words()).enumerate() {
            let high = high ^ low & carried;
            if let Some(level) = variable.checked_sub(6) {
                let at = index + (index >> level << level);
                (words[at], words[at + (1 << level)]) = (low, high);
            } else {
                for (word, shift) in words[2 * index..].iter_mut().zip([0, 32]) {
                    *word = spread(low >> shift, variable)
                        | spread(high >> shift, variable) << (1 << variable);
                }
            }
        }
        Ok(Self(whole))
    }
}

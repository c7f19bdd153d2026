//! Numbering a few chosen variables from 0, so that monomials on them index a dense vector.

use super::monomial::{Factors, Monomial};
use crate::form::ones;

pub(crate) struct Projection {
    chosen: Vec<usize>,
    /// The bit of each variable, or 0 if it is not chosen.
    bit_of: Vec<u64>,
    is_prefix: bool,
}

impl Projection {
    /// `chosen` has at most 64 of `variables` variables; the first becomes bit 0.
    pub(crate) fn new(chosen: Vec<usize>, variables: usize) -> Self {
        let mut bit_of = vec![0; variables];
        chosen
            .iter()
            .enumerate()
            .for_each(|(position, &variable)| bit_of[variable] = 1 << position);
        let is_prefix = chosen.iter().copied().eq(0..chosen.len());
        Self { chosen, bit_of, is_prefix }
    }

    pub(crate) fn len(&self) -> usize {
        self.chosen.len()
    }

    /// The chosen variables of a term, as a bit set.
    #[inline]
    pub(crate) fn gather(&self, term: Monomial) -> u64 {
        match term.0 {
            Factors::Packed(words) if self.is_prefix => {
                words[0] & !u64::MAX.unbounded_shl(self.len() as u32)
            }
            _ => term.variables().fold(0, |mask, variable| mask | self.bit_of[variable]),
        }
    }

    /// The variables that a bit set stands for.
    #[inline]
    pub(crate) fn scatter(&self, mask: u64) -> impl Iterator<Item = usize> {
        ones(mask).map(|position| self.chosen[position])
    }
}

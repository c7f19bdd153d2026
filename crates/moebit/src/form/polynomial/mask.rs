//! Monomials as owned bit sets, for algorithms that are compiled once for each width.

use super::builder::pack;
use super::monomial::{Factors, Monomial};
use super::terms::Terms;
use crate::error::Result;
use crate::runtime::Context;
use std::hash::Hash;

/// A set of variables: an array up to 256 variables, and a boxed slice beyond.
pub(crate) trait Mask:
    Clone + Ord + Hash + Send + Sync + AsRef<[u64]> + AsMut<[u64]>
{
    fn from_words(words: &[u64]) -> Self;

    fn of(variables: impl IntoIterator<Item = usize>, width: usize) -> Self {
        let mut mask = Self::from_words(&vec![0; width]);
        variables
            .into_iter()
            .for_each(|variable| mask.as_mut()[variable / 64] |= 1 << (variable % 64));
        mask
    }

    #[inline(always)]
    fn has(&self, variable: usize) -> bool {
        self.as_ref()[variable / 64] >> (variable % 64) & 1 == 1
    }

    #[inline(always)]
    fn toggled(&self, variable: usize) -> Self {
        let mut mask = self.clone();
        mask.as_mut()[variable / 64] ^= 1 << (variable % 64);
        mask
    }

    #[inline(always)]
    fn zip(&self, other: &Self, gate: impl Fn(u64, u64) -> u64) -> Self {
        let mut mask = self.clone();
        mask.as_mut().iter_mut().zip(other.as_ref()).for_each(|(a, &b)| *a = gate(*a, b));
        mask
    }

    #[inline(always)]
    fn and(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a & b)
    }

    #[inline(always)]
    fn or(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a | b)
    }

    #[inline(always)]
    fn without(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a & !b)
    }

    #[inline(always)]
    fn is_zero(&self) -> bool {
        self.as_ref().iter().all(|&word| word == 0)
    }

    #[inline(always)]
    fn monomial(&self) -> Monomial<'_> {
        Monomial(Factors::Packed(self.as_ref()))
    }

    #[inline(always)]
    fn count(&self) -> usize {
        self.monomial().degree()
    }

    #[inline(always)]
    fn members(&self) -> impl Iterator<Item = usize> {
        self.monomial().variables()
    }
}

impl<const WIDTH: usize> Mask for [u64; WIDTH] {
    #[inline(always)]
    fn from_words(words: &[u64]) -> Self {
        words.try_into().expect("a row of this width")
    }
}

impl Mask for Box<[u64]> {
    fn from_words(words: &[u64]) -> Self {
        words.into()
    }
}

/// Adds a term to a sum, and returns the change in its size.
#[inline]
pub(crate) fn toggle<M: Mask>(sum: &mut foldhash::HashSet<M>, term: M) -> i64 {
    if sum.remove(&term) {
        return -1;
    }
    sum.insert(term);
    1
}

/// Evaluates `$body` with `$mask` as the [`Mask`] type for this many variables.
macro_rules! with_mask {
    ($variables:expr, |$mask:ident| $body:expr) => {
        match $crate::form::Terms::width_for($variables) {
            1 => {
                type $mask = [u64; 1];
                $body
            }
            2 => {
                type $mask = [u64; 2];
                $body
            }
            4 => {
                type $mask = [u64; 4];
                $body
            }
            _ => {
                type $mask = Box<[u64]>;
                $body
            }
        }
    };
}
pub(crate) use with_mask;

impl Terms {
    pub(crate) fn to_masks<M: Mask>(&self, variables: usize, context: &Context) -> Result<Vec<M>> {
        let width = Self::width_for(variables);
        context.reserve(16.0 * (width * self.len()) as f64, "the terms as bit sets")?;
        let rows = |words: &[u64]| words.chunks_exact(width).map(M::from_words).collect();
        Ok(match self {
            Self::Packed { words, .. } => rows(words),
            Self::Listed { .. } => rows(&pack(self, width)),
        })
    }

    pub(crate) fn from_masks<'a, M: Mask + 'a>(
        masks: impl ExactSizeIterator<Item = &'a M>,
        variables: usize,
    ) -> Self {
        let width = Self::width_for(variables);
        let mut words = Vec::with_capacity(width * masks.len());
        masks.for_each(|mask| words.extend_from_slice(mask.as_ref()));
        Self::from_rows(width, words)
    }
}

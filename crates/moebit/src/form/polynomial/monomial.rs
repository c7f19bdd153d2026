//! One term of a polynomial.

use std::cmp::Ordering;
use std::fmt;

/// A product of variables, borrowed from a [`Polynomial`](crate::Polynomial).
#[derive(Clone, Copy)]
pub struct Monomial<'a>(pub(crate) Factors<'a>);

#[derive(Clone, Copy)]
pub(crate) enum Factors<'a> {
    /// A bit set.
    Packed(&'a [u64]),
    /// Increasing indices.
    Listed(&'a [u32]),
}

impl<'a> Monomial<'a> {
    /// The number of its variables; 0 for the constant 1.
    #[inline(always)]
    pub fn degree(self) -> usize {
        match self.0 {
            Factors::Packed(words) => words.iter().map(|word| word.count_ones() as usize).sum(),
            Factors::Listed(indices) => indices.len(),
        }
    }

    /// Whether the variable with this index is a factor.
    #[inline]
    pub fn contains(self, variable: usize) -> bool {
        match self.0 {
            Factors::Packed(words) => {
                words.get(variable / 64).is_some_and(|word| word >> (variable % 64) & 1 == 1)
            }
            Factors::Listed(indices) => {
                u32::try_from(variable).is_ok_and(|index| indices.binary_search(&index).is_ok())
            }
        }
    }

    /// The indices of its variables, in increasing order.
    #[inline]
    pub fn variables(self) -> impl Iterator<Item = usize> + Clone + 'a {
        let (mut position, mut word) = (0, 0u64);
        std::iter::from_fn(move || match self.0 {
            Factors::Listed(indices) => {
                position += 1;
                indices.get(position - 1).map(|&index| index as usize)
            }
            Factors::Packed(words) => {
                while word == 0 {
                    word = *words.get(position)?;
                    position += 1;
                }
                let bit = word.trailing_zeros() as usize;
                word &= word - 1;
                Some((position - 1) * 64 + bit)
            }
        })
    }

    /// The printing order: of two terms, the one with the first variable where they differ leads.
    pub(crate) fn order(self, other: Self) -> Ordering {
        let padded = |monomial: Self| monomial.variables().chain([usize::MAX]);
        padded(self).cmp(padded(other))
    }
}

impl fmt::Debug for Monomial<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.variables()).finish()
    }
}

//! The ANF vector.

use super::bits::{Bits, vector_methods};
use super::{TruthTable, term_order};
use crate::error::Result;
use crate::form::{Polynomial, Terms, Variables, ones};
use crate::kernel::{Kernel, dispatch};
use crate::runtime::Context;

/// The 2^n coefficients of a function's algebraic normal form. Entry k belongs to the product of
/// the variables whose bits are set in k.
///
/// ```
/// let anf = moebit::Anf::from_words(&[0b1010], 2)?; // x0 + x0*x1
/// assert_eq!((anf.term_count(), anf.degree()), (2, Some(2)));
/// assert_eq!(anf.into_table().words(), [0b0010]);
/// # Ok::<(), moebit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Anf(pub(crate) Bits);

/// For each degree, the entries of a word that have it.
pub(crate) const OF_DEGREE: [u64; 7] = {
    let mut masks = [0; 7];
    let mut bit = 0u64;
    while bit < 64 {
        masks[bit.count_ones() as usize] |= 1 << bit;
        bit += 1;
    }
    masks
};

/// The highest degree among the coefficients of the first six variables.
#[inline(always)]
pub(crate) fn degree_in_word(word: u64) -> Option<usize> {
    OF_DEGREE.iter().rposition(|mask| mask & word != 0)
}

/// The highest degree among the coefficients in `words`.
#[inline(always)]
pub(crate) fn highest_degree(words: &[u64]) -> Option<usize> {
    // Blocks whose indices have equally many ones are merged first, which needs no branch.
    let (blocks, rest) = words.as_chunks::<8>();
    let mut by_ones = [[0; 8]; 44];
    by_ones[0][..rest.len()].copy_from_slice(rest);
    for (index, block) in blocks.iter().enumerate() {
        by_ones[index.count_ones() as usize]
            .iter_mut()
            .zip(block)
            .for_each(|(merged, word)| *merged |= word);
    }
    let mut merged = [0; 48];
    for (ones, block) in by_ones.iter().enumerate().take(blocks.len().max(1).ilog2() as usize + 1) {
        block
            .iter()
            .enumerate()
            .for_each(|(index, word)| merged[ones + index.count_ones() as usize] |= word);
    }
    merged.iter().enumerate().filter_map(|(outer, &word)| Some(outer + degree_in_word(word)?)).max()
}

impl Anf {
    vector_methods!();

    /// Whether the product of the variables in the bit set `monomial` is a term.
    ///
    /// # Panics
    /// If `monomial` is 2^n or more.
    pub fn coefficient(&self, monomial: u64) -> bool {
        self.0.get(monomial)
    }

    /// The value at a point, whose bit i is variable i.
    ///
    /// # Panics
    /// If `point` is 2^n or more.
    pub fn evaluate(&self, point: u64) -> bool {
        assert!(point < self.0.len(), "point {point} of {} variables", self.variable_count());
        let in_word = super::subcube::pattern(0, !point & 63);
        let words = super::subcube::subsets(point >> 6).map(|index| self.words()[index as usize]);
        (words.fold(0, |sum, word| sum ^ word) & in_word).count_ones() % 2 == 1
    }

    /// The number of points where the function is 1. This transforms a copy.
    pub fn weight(&self) -> u64 {
        self.clone().into_table().weight()
    }

    /// The algebraic degree, or `None` for the zero function.
    pub fn degree(&self) -> Option<usize> {
        highest_degree(self.words())
    }

    /// The number of monomials.
    pub fn term_count(&self) -> u64 {
        self.0.count_ones(Kernel::default())
    }

    /// The number of monomials of each degree from 0 to n.
    pub fn term_counts(&self) -> Vec<u64> {
        let mut counts = vec![0; self.variable_count().max(6) + 1];
        dispatch!(Kernel::default(), |_| for (index, word) in self.words().iter().enumerate() {
            let counts = counts[index.count_ones() as usize..].iter_mut();
            counts
                .zip(OF_DEGREE)
                .for_each(|(count, mask)| *count += u64::from((word & mask).count_ones()));
        });
        counts.truncate(self.variable_count() + 1);
        counts
    }

    /// Drops the terms of other degrees.
    pub(crate) fn keep_degrees(&mut self, degrees: std::ops::RangeInclusive<usize>) {
        let kept = |outer: usize| {
            (0..7)
                .filter(|inner| degrees.contains(&(outer + inner)))
                .fold(0, |mask, inner| mask | OF_DEGREE[inner])
        };
        let kept: Vec<u64> = (0..=self.variable_count()).map(kept).collect();
        self.0
            .words_mut()
            .iter_mut()
            .enumerate()
            .for_each(|(index, word)| *word &= kept[index.count_ones() as usize]);
    }

    /// The same function's truth table, in the same memory.
    pub fn into_table(mut self) -> TruthTable {
        self.0.transform(Kernel::default());
        TruthTable(self.0)
    }

    /// The same bits read as values, which is the truth table of μ(f).
    pub fn reinterpret(self) -> TruthTable {
        TruthTable(self.0)
    }

    /// The list of terms, in the variables `x0`, `x1`, …; [`Polynomial::rename`] names them.
    ///
    /// # Errors
    /// If the list, at 8 bytes a term, is past the memory budget.
    pub fn to_polynomial(&self, context: &Context) -> Result<Polynomial> {
        let count = self.term_count();
        context.reserve(8.0 * count as f64, format_args!("a list of {count} terms"))?;
        let mut masks = Vec::with_capacity(count as usize);
        self.each_term(&mut |run| {
            masks.extend_from_slice(run);
            context.check()
        })?;
        Ok(Polynomial::new(
            Variables::indexed(self.variable_count()),
            Terms::from_sorted_masks(masks),
        ))
    }

    /// The set of the variables that occur.
    pub(crate) fn occurring(&self) -> u64 {
        let nonzero = (0..).zip(self.words()).filter(|(_, word)| **word != 0);
        let (outer, merged) = nonzero
            .fold((0u64, 0), |(outer, merged), (index, word)| (outer | index, merged | word));
        ones(merged).fold(outer << 6, |set, inner| set | inner as u64)
    }

    /// Hands the terms to `visit` as bit sets, in printing order, a run at a time.
    pub(crate) fn each_term(&self, visit: &mut dyn FnMut(&[u64]) -> Result<()>) -> Result<()> {
        term_order::each_term(self.words(), visit)
    }
}

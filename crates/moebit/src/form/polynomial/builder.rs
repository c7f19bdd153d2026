//! Collecting monomials in any order into a set of terms.

use super::monomial::{Factors, Monomial};
use super::sort::sort;
use super::terms::Terms;
use crate::form::Literal;

/// Up to this many words a term, bit sets are always used, and sort as arrays.
const SHORT_WIDTH: usize = 4;

/// A sum of monomials under construction, in any order and with repeats.
#[derive(Clone)]
pub(crate) struct TermsBuilder {
    variables: usize,
    unsorted: Terms,
    /// The length after the last cancellation.
    cancelled: usize,
}

impl TermsBuilder {
    pub(crate) fn new(variables: usize) -> Self {
        let unsorted = match Terms::width_for(variables) {
            width @ ..=SHORT_WIDTH => Terms::Packed { width, words: Vec::new() },
            _ => Terms::Listed { bounds: vec![0], indices: Vec::new() },
        };
        Self { variables, unsorted, cancelled: 0 }
    }

    pub(crate) fn of(terms: &Terms, variables: usize) -> Self {
        let mut sum = Self::new(variables);
        sum.extend(terms);
        sum
    }

    pub(crate) fn len(&self) -> usize {
        self.unsorted.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        self.unsorted.bytes()
    }

    /// The most memory that a sum of these `bytes` takes while it grows and is sorted.
    pub(crate) fn peak_bytes(bytes: usize, variables: usize) -> usize {
        bytes * if Terms::width_for(variables) <= SHORT_WIDTH { 2 } else { 4 }
    }

    /// Adds the product of `factors`, which may repeat and come in any order.
    #[inline]
    pub(crate) fn push(&mut self, factors: impl IntoIterator<Item = usize>) {
        match &mut self.unsorted {
            Terms::Packed { width: 1, words } => {
                words.push(factors.into_iter().fold(0, |mask, index| mask | 1 << index));
            }
            Terms::Packed { width, words } => {
                let mut row = [0; SHORT_WIDTH];
                factors.into_iter().for_each(|index| row[index / 64] |= 1 << (index % 64));
                words.extend_from_slice(&row[..*width]);
            }
            Terms::Listed { bounds, indices } => {
                let start = indices.len();
                factors.into_iter().for_each(|index| indices.push(index as u32));
                let term = &mut indices[start..];
                term.sort_unstable();
                if !term.is_sorted_by(|a, b| a < b) {
                    let mut term = indices.split_off(start);
                    term.dedup();
                    indices.extend(term);
                }
                bounds.push(indices.len());
            }
        }
    }

    /// Adds a term over the same variables.
    #[inline]
    pub(crate) fn push_term(&mut self, term: Monomial) {
        match (&mut self.unsorted, term.0) {
            (Terms::Listed { bounds, indices }, Factors::Listed(sorted)) => {
                indices.extend_from_slice(sorted);
                bounds.push(indices.len());
            }
            _ => self.push(term.variables()),
        }
    }

    /// Adds the Boolean product of two terms over the same variables.
    #[inline]
    pub(crate) fn push_product(&mut self, a: Monomial, b: Monomial) {
        match (&mut self.unsorted, a.0, b.0) {
            (Terms::Packed { words, .. }, Factors::Packed(a), Factors::Packed(b)) => {
                words.extend(a.iter().zip(b).map(|(a, b)| a | b));
            }
            _ => self.push(a.variables().chain(b.variables())),
        }
    }

    /// Adds terms over the same variables.
    pub(crate) fn extend(&mut self, terms: &Terms) {
        match (&mut self.unsorted, terms) {
            (Terms::Packed { words, .. }, Terms::Packed { words: more, .. }) => words.extend(more),
            _ => terms.iter().for_each(|term| self.push_term(term)),
        }
    }

    pub(crate) fn append(&mut self, mut other: Self) {
        if other.len() > self.len() {
            std::mem::swap(self, &mut other);
        }
        self.extend(&other.unsorted);
    }

    /// Cancels equal terms each time the sum has doubled, which keeps memory in proportion to the
    /// result.
    pub(crate) fn cancel_if_grown(&mut self) {
        if self.len() > (2 * self.cancelled).max(1 << 20) {
            let terms = std::mem::replace(self, Self::new(self.variables)).finish();
            self.extend(&terms);
            self.cancelled = terms.len();
        }
    }

    pub(crate) fn finish(self) -> Terms {
        let width = Terms::width_for(self.variables);
        match self.unsorted {
            Terms::Packed { width, words } => Terms::from_rows(width, words),
            listed if 8 * width * listed.len() <= listed.bytes() => {
                Terms::from_rows(width, pack(&listed, width))
            }
            listed => sort_listed(&listed, self.variables),
        }
    }
}

impl Terms {
    pub(crate) fn plus_one(&self, variables: usize) -> Self {
        let mut one = TermsBuilder::new(variables);
        one.push([]);
        self.plus(&one.finish(), variables)
    }

    /// The number of other variables, and the terms in them, where these literals of distinct
    /// variables hold.
    pub(crate) fn restricted(&self, variables: usize, literals: &[Literal]) -> (usize, Self) {
        if literals.is_empty() {
            return (variables, self.clone());
        }
        let mut values = vec![None; variables];
        literals
            .iter()
            .for_each(|literal| values[literal.variable()] = Some(literal.is_positive()));
        let new_index: Vec<usize> = values
            .iter()
            .scan(0, |next, value| {
                Some(std::mem::replace(next, *next + usize::from(value.is_none())))
            })
            .collect();
        let mut rest = TermsBuilder::new(variables - literals.len());
        for term in self
            .iter()
            .filter(|term| term.variables().all(|variable| values[variable] != Some(false)))
        {
            rest.push(
                term.variables()
                    .filter(|&variable| values[variable].is_none())
                    .map(|variable| new_index[variable]),
            );
        }
        (variables - literals.len(), rest.finish())
    }
}

pub(super) fn pack(terms: &Terms, width: usize) -> Vec<u64> {
    let mut words = vec![0; terms.len() * width];
    for (row, term) in words.chunks_exact_mut(width).zip(terms.iter()) {
        term.variables().for_each(|index| row[index / 64] |= 1 << (index % 64));
    }
    words
}

/// Sorts on a key made of each term's first few indices, and compares whole terms only on ties.
fn sort_listed(unsorted: &Terms, variables: usize) -> Terms {
    let bits = variables.ilog2() + 1;
    let key = |term: Monomial| {
        let padded = term.variables().chain(std::iter::repeat((1 << bits) - 1));
        padded.take((64 / bits) as usize).fold(0, |key, index| key << bits | index as u64)
    };
    let mut keyed: Vec<(u64, usize)> = unsorted.iter().map(key).zip(0..).collect();
    sort(&mut keyed);
    let order = |a: &(u64, usize), b: &(u64, usize)| unsorted.get(a.1).order(unsorted.get(b.1));
    let mut sorted = TermsBuilder::new(variables);
    let (slots, end) = (64 / bits, (1 << bits) - 1);
    for ties in keyed.chunk_by_mut(|a, b| a.0 == b.0) {
        // A short term is all in its key, which saves looking it up out of order.
        let key = ties[0].0;
        if key & end == end {
            let indices = (0..slots)
                .rev()
                .map(|slot| key >> (slot * bits) & end)
                .take_while(|&index| index != end);
            (ties.len() % 2 == 1).then(|| sorted.push(indices.map(|index| index as usize)));
            continue;
        }
        ties.sort_unstable_by(order);
        for equal in ties.chunk_by(|a, b| order(a, b).is_eq()).filter(|equal| equal.len() % 2 == 1)
        {
            sorted.push_term(unsorted.get(equal[0].1));
        }
    }
    sorted.unsorted
}

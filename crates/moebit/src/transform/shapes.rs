//! Finding the paper's factored shapes in an expanded polynomial.
//!
//! Every shape of its last section is a sum of products X^I·(ΣX_j), each of which has the weight of
//! *one* of its monomials however long the sum is. So the fewer products cover the terms, the
//! better: a set cover, solved greedily.

use crate::error::Result;
use crate::form::Mask;
use crate::runtime::Context;
use crate::runtime::price::Nanos;
use foldhash::HashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// X^`monomial` times a sum of variables.
#[derive(Clone)]
pub(crate) struct Product<M> {
    pub(crate) monomial: M,
    /// The variables of the sum, which are not in `monomial`, and whether they must have an odd
    /// number of ones: false if the sum has a constant 1 too. A lone monomial has none.
    pub(crate) parity: Option<(M, bool)>,
}

/// The price of [`factor`], where `factors` is the sum of the degrees.
pub(crate) fn factoring_cost(factors: f64, width: usize) -> Nanos {
    const PER_CALL: Nanos = 500.0;
    const PER_FACTOR: Nanos = 50.0;
    const PER_FACTOR_WORD: Nanos = 15.0;
    PER_CALL + factors * (PER_FACTOR + PER_FACTOR_WORD * width as f64)
}

/// Writes the sum of `terms` as a sum of products whose sums have variables of `over` only.
pub(crate) fn factor<M: Mask>(terms: &[M], over: &M, context: &Context) -> Result<Vec<Product<M>>> {
    let width = over.as_ref().len();
    let factors: usize = terms.iter().map(|term| term.and(over).count()).sum();
    context.reserve(factors as f64 * (100 + 16 * width) as f64, "factoring this polynomial")?;
    // Each term, with the variable that it has beyond each of its divisors.
    let mut entries: Vec<(M, usize, usize)> = Vec::with_capacity(factors);
    for (index, term) in terms.iter().enumerate() {
        entries.extend(
            term.and(over).members().map(|variable| (term.toggled(variable), index, variable)),
        );
        context.check()?;
    }
    entries.sort_unstable();
    let groups: Vec<_> =
        entries.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1).collect();

    let mut covered = vec![false; terms.len()];
    let mut products = Vec::new();
    let mut largest: BinaryHeap<_> =
        groups.iter().enumerate().map(|(index, group)| (group.len(), Reverse(index))).collect();
    while let Some((size, Reverse(index))) = largest.pop() {
        let left: Vec<_> = groups[index].iter().filter(|entry| !covered[entry.1]).collect();
        if left.len() == size {
            left.iter().for_each(|entry| covered[entry.1] = true);
            let sum = M::of(left.iter().map(|entry| entry.2), width);
            products.push(Product { monomial: left[0].0.clone(), parity: Some((sum, true)) });
        } else if left.len() > 1 {
            largest.push((left.len(), Reverse(index)));
        }
    }

    // A leftover X^I joins X^I·(ΣX_j) for nothing, as the constant of the sum.
    let by_monomial: HashMap<M, usize> =
        products.iter().map(|product| product.monomial.clone()).zip(0..).collect();
    for (term, _) in terms.iter().zip(covered).filter(|(_, covered)| !covered) {
        match by_monomial.get(term).and_then(|&index| products[index].parity.as_mut()) {
            Some((_, odd)) => *odd = false,
            None => products.push(Product { monomial: term.clone(), parity: None }),
        }
    }
    Ok(products)
}

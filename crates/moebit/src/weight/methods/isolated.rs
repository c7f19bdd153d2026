//! Inclusion and exclusion over the monomials, with isolated variables summed out on the way.
//!
//! (−1)^m = 1 − 2m for a monomial m, so S = Σ (−2)^|T|·2^(n − |∪T|) over the sets T of terms. Çalık
//! and Doğanaksoy ("Computing the weight of a Boolean function from its algebraic normal form",
//! 2012) cut this sum short at monomials that share no variable with the rest. Here the terms are
//! taken in order, a variable is forgotten after its last term, and sets T that agree on the
//! variables still to come are merged. An isolated monomial then costs one step, at any degree.

use crate::error::Result;
use crate::form::{Mask, Terms, with_mask};
use crate::runtime::Share;
use crate::runtime::price::Nanos;
use crate::runtime::units::pow2;
use crate::weight::part::{Part, power_of_two};
use foldhash::HashMap;
use num_bigint::BigInt;
use num_traits::Zero;

/// Up to this many terms, each next term is searched for; past it they go as they come.
pub(crate) const ORDERED_TERMS: usize = 300;

/// An order of the terms, with the price of [`sum`] in that order and roughly its bytes.
pub(crate) fn find(part: &Part) -> (Vec<usize>, Nanos, f64) {
    const PER_STATE_BYTE: Nanos = 2.5;
    let (total, mut left) = (part.occurrences(), part.occurrences());
    let mut waiting: Vec<usize> = (0..part.terms.len()).rev().collect();
    let (mut order, mut open, mut steps, mut widest) = (Vec::new(), 0, 0.0, 1.0f64);
    while !waiting.is_empty() {
        // Variables that the term opens, less those that it closes.
        let growth = |term: usize| -> isize {
            part.terms
                .get(term)
                .variables()
                .map(|variable| {
                    isize::from(left[variable] == total[variable])
                        - isize::from(left[variable] == 1)
                })
                .sum()
        };
        let first_candidate = if part.terms.len() <= ORDERED_TERMS { 0 } else { waiting.len() - 1 };
        let term = waiting.swap_remove(
            (first_candidate..waiting.len())
                .min_by_key(|&at| growth(waiting[at]))
                .expect("not empty"),
        );
        open += growth(term);
        part.terms.get(term).variables().for_each(|variable| left[variable] -= 1);
        order.push(term);
        let states = pow2(order.len().min(open as usize));
        (steps, widest) = (steps + states, widest.max(states));
    }
    let state_bytes = 100.0 + part.variables as f64 / 3.0;
    (order, steps * PER_STATE_BYTE * state_bytes, 3.0 * widest * state_bytes)
}

/// S, and the number of partial sums.
pub(crate) fn sum(part: &Part, order: &[usize], share: Share) -> Result<(BigInt, u64)> {
    with_mask!(part.variables, |M| sum_with::<M>(part, order, share))
}

fn sum_with<M: Mask>(part: &Part, order: &[usize], share: Share) -> Result<(BigInt, u64)> {
    let (width, mut left) = (Terms::width_for(part.variables), part.occurrences());
    let unused = left.iter().filter(|&&count| count == 0).count();
    // For each set of open variables that are forced to 1, the sum over the closed variables.
    let mut sums: HashMap<M, BigInt> =
        [(M::of([], width), power_of_two(unused))].into_iter().collect();
    let mut steps = 0;
    for &index in order {
        let term = M::of(part.terms.get(index).variables(), width);
        term.members().for_each(|variable| left[variable] -= 1);
        let closing = M::of(term.members().filter(|&variable| left[variable] == 0), width);
        let mut next: HashMap<M, BigInt> = HashMap::default();
        for (ones, sum) in sums {
            share.context.check()?;
            *next.entry(ones.or(&term).without(&closing)).or_default() -= &sum << 1;
            *next.entry(ones.without(&closing)).or_default() +=
                sum << closing.without(&ones).count();
            steps += 1;
        }
        next.retain(|_, sum| !sum.is_zero());
        sums = next;
        share.context.reserve(
            sums.len() as f64 * (300 + part.variables) as f64,
            "the partial sums of this method",
        )?;
        share.step(order.len() as u64)?;
    }
    Ok((sums.into_values().sum(), steps))
}

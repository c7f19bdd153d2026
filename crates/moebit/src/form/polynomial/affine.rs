//! Putting solved linear equations into polynomials.

use super::product::{Ring, product};
use super::{Monomial, Terms, TermsBuilder};
use crate::error::Result;
use crate::runtime::Context;
use crate::runtime::units::pow2;

/// A variable, and the terms (a variable, or none for 1) whose sum it equals.
pub(crate) type Solution = (usize, Vec<Option<usize>>);

/// The longest sums that can be substituted without the terms multiplying out of hand. `free`
/// variables are left if all are.
pub(crate) fn affordable_length(
    polynomials: &[Terms],
    solutions: &[Solution],
    variables: usize,
    free: usize,
) -> usize {
    let terms = || polynomials.iter().flat_map(Terms::iter);
    let is_affordable = |&longest: &usize| {
        let mut length = vec![1.0; variables];
        solutions
            .iter()
            .filter(|(_, value)| value.len() <= longest)
            .for_each(|(pivot, value)| length[*pivot] = value.len() as f64);
        let most =
            |degree| if longest == usize::MAX { pow2(free) * degree as f64 } else { f64::INFINITY };
        let grown = |term: Monomial| {
            term.variables()
                .map(|variable| length[variable])
                .product::<f64>()
                .min(most(term.degree()))
        };
        // Affordable: a million terms, and 200 more for each that there is now.
        terms().map(grown).sum::<f64>() <= 1e6 + 200.0 * terms().count() as f64
    };
    [usize::MAX, 8, 4, 2].into_iter().find(is_affordable).unwrap_or(1)
}

/// Replaces each solved variable. No solution has a solved variable.
pub(crate) fn substitute_affine(
    polynomials: &[Terms],
    solutions: &[Solution],
    variables: usize,
    context: &Context,
) -> Result<Vec<Terms>> {
    let mut values = vec![None; variables];
    for (pivot, value) in solutions {
        let mut sum = TermsBuilder::new(variables);
        value.iter().for_each(|&factor| sum.push(factor));
        values[*pivot] = Some(sum.finish());
    }
    let quiet = context.quiet();
    let substituted = |terms: &Terms| {
        let mut result = TermsBuilder::new(variables);
        for term in terms.iter() {
            let kept = term.variables().filter(|&variable| values[variable].is_none());
            let mut factors: Vec<&Terms> =
                term.variables().filter_map(|variable| values[variable].as_ref()).collect();
            // A zero factor goes first: the bound on the work counted on it.
            factors.sort_by_key(|factor| factor.len());
            if factors.iter().all(|factor| factor.len() == 1) {
                result
                    .push(kept.chain(factors.iter().flat_map(|factor| factor.get(0).variables())));
            } else if factors[0].len() > 0 {
                let mut start = TermsBuilder::new(variables);
                start.push(kept);
                result.extend(
                    &factors.into_iter().try_fold(start.finish(), |so_far, factor| {
                        product(&so_far, factor, variables, Ring::Boolean, &quiet)
                    })?,
                );
                result.cancel_if_grown();
            }
        }
        Ok(result.finish())
    };
    polynomials.iter().map(substituted).collect()
}

//! The paper's list algorithm: for each variable X, and each term M without it, add X·M to the set
//! or remove it. (The paper prints the test as X ∈ Mu; it is X·M ∈ Mu.)
//!
//! Terms that have X cost nothing, so the greedy order takes the commonest variable next. The
//! occurrence table is kept as its complement, the terms that *lack* each variable: a term that is
//! worth listing lacks few, so updates are cheap at any width.

use crate::error::Result;
use crate::form::{Mask, Terms, subsets, toggle};
use crate::runtime::units::pow2;
use crate::transform::job::{Image, Job};
use foldhash::HashSet;

/// A hash set that may be half empty, and the list of changes beside it.
const COPIES: f64 = 5.0;

/// Also returns the number of terms added or removed.
pub(crate) fn run<M: Mask>(
    job: &Job<M>,
    order: &[usize],
    steps: &mut Vec<String>,
) -> Result<(Image, u64)> {
    job.hold(job.terms.len() as f64, COPIES)?;
    let mut set: HashSet<M> = job.terms.iter().cloned().collect();
    let on_complement = 2.0 * set.len() as f64 > pow2(job.variables);
    if on_complement {
        toggle_all(&mut set, (1 << job.variables) - 1);
        steps.push(format!("worked on the complement, which has {} terms", set.len()));
    }
    let mut pending = job.over.clone();
    let mut lacking = vec![0i64; job.variables];
    set.iter().for_each(|term| {
        pending.without(term).members().for_each(|variable| lacking[variable] += 1)
    });

    let (mut given, mut modifications) = (order.iter().copied(), 0);
    let progress = job.context.begin(pending.count() as u64);
    while let Some(variable) =
        given.next().or_else(|| pending.members().min_by_key(|&variable| lacking[variable]))
    {
        pending = pending.toggled(variable);
        if lacking[variable] > 0 {
            job.hold((set.len() as i64 + lacking[variable]) as f64, COPIES)?;
            let products: Vec<M> = set
                .iter()
                .filter(|term| !term.has(variable))
                .map(|term| term.toggled(variable))
                .collect();
            for product in products {
                let lacks = pending.without(&product);
                let change = toggle(&mut set, product);
                lacks.members().for_each(|other| lacking[other] += change);
                modifications += 1;
            }
        }
        progress.advance(1)?;
    }
    if on_complement {
        // μ of the sum of all monomials is the sum of those in the untouched variables: 1 if none.
        toggle_all(&mut set, ((1 << job.variables) - 1) & !job.over.as_ref()[0]);
    }
    Ok((Image::Sparse(Terms::from_masks(set.iter(), job.variables)), modifications))
}

/// Adds every monomial in `variables`. Only a polynomial of one word can have half of all terms.
fn toggle_all<M: Mask>(set: &mut HashSet<M>, variables: u64) {
    for term in subsets(variables) {
        toggle(set, M::from_words(&[term]));
    }
    set.shrink_to_fit();
}

//! The paper's closed forms: a shape's transform is written down, at one flip for each of its
//! terms.
//!
//! One shape, (X^I₁ + … + X^Iₖ)·(ΣX_j), covers its propositions on a monomial, on ΣX_j, on
//! X^I·(ΣX_j), on (X^I₁ + X^I₂)·(ΣX_j) and on X^I·(X^J + X^K), and their extension to k sets. Its
//! terms have an odd number of the X_j, and contain an odd number of the sets Iₖ. The proposition
//! on X_n + P is a step of its own. Their weight formulas are in `weight/methods/closed_form.rs`.

use crate::error::Result;
use crate::form::{Mask, each_run};
use crate::transform::job::{Image, Job, Layout};
use crate::transform::shapes::{self, Product};
use crate::transform::sink::{Cube, Sink};
use std::collections::BTreeMap;

/// More sets in one shape cancel more terms, but cut it into ever smaller cubes.
const MOST_SETS: usize = 3;

/// Also returns the number of flips. `products` is the factoring, if the planner has made it.
pub(crate) fn run<M: Mask>(
    job: &Job<M>,
    products: Option<Vec<Product<M>>>,
    layout: Layout,
    steps: &mut Vec<String>,
) -> Result<(Image, u64)> {
    let Some(lone) = lone_variable(job).filter(|_| layout == Layout::Dense) else {
        return of_products(job, products, layout, steps);
    };
    // μ(X_n + P) = μ(P) + X_n·μ(P + 1), and μ(P + 1) is the complement of μ(P).
    steps.push("one variable occurs only as a term of its own: half the result is the complement of the other".into());
    let terms = job.terms.iter().filter(|term| !term.has(lone)).cloned().collect();
    let rest = Job { terms, over: job.over.toggled(lone), ..*job };
    let (Image::Dense(mut bits), flips) = of_products(&rest, None, Layout::Dense, steps)? else {
        unreachable!("a dense sink gives a vector");
    };
    let written = bits.len() / 2 - bits.count_ones(job.context.kernel());
    bits.transform_over(1 << lone, job.context)?;
    each_run(bits.words_mut(), 1 << lone, 0, |run, entries| {
        run.iter_mut().for_each(|word| *word ^= entries)
    });
    bits.trim();
    Ok((Image::Dense(bits), flips + written))
}

/// A variable that occurs as a term and nowhere else, if that pays: beside a sum of variables
/// alone, there is nothing to halve.
fn lone_variable<M: Mask>(job: &Job<M>) -> Option<usize> {
    let longer =
        job.terms.iter().filter(|term| term.count() > 1).cloned().reduce(|a, b| a.or(&b))?;
    let lone = job.terms.iter().filter(|term| term.count() == 1).flat_map(|term| term.members());
    lone.filter(|&variable| !longer.has(variable) && job.over.count() == job.variables).max()
}

fn of_products<M: Mask>(
    job: &Job<M>,
    products: Option<Vec<Product<M>>>,
    layout: Layout,
    steps: &mut Vec<String>,
) -> Result<(Image, u64)> {
    let products =
        products.map_or_else(|| shapes::factor(&job.terms, &job.over, job.context), Ok)?;
    let lone = products.iter().filter(|product| product.parity.is_none()).count();
    steps.push(format!(
        "{} terms are {} products X^I·(ΣX_j) and {lone} lone monomials",
        job.terms.len(),
        products.len() - lone
    ));
    let progress = job.context.begin(products.len() as u64);

    let mut by_sum: BTreeMap<_, Vec<M>> = BTreeMap::new();
    for Product { monomial, parity } in products {
        by_sum.entry((parity, monomial.without(&job.over))).or_default().push(monomial);
    }
    let mut sink = Sink::new(job, layout)?;
    for ((parity, _), monomials) in &by_sum {
        for sets in monomials.chunks(MOST_SETS) {
            let common = sets.iter().fold(sets[0].clone(), |common, set| common.and(set));
            let (mut open, mut cubes) = (vec![(job.free(&common), common)], Vec::new());
            while let Some((free, set)) = open.pop() {
                match undecided(sets, &set, &free) {
                    Err(variable) => open.extend([
                        (free.toggled(variable), set.toggled(variable)),
                        (free.toggled(variable), set),
                    ]),
                    Ok(true) => cubes.push(Cube { set, free, parity: parity.clone() }),
                    Ok(false) => {}
                }
                if cubes.len() >= 256 || open.is_empty() {
                    sink.flip(cubes.drain(..))?;
                }
            }
            progress.advance(sets.len() as u64)?;
        }
    }
    let flips = sink.flips;
    Ok((sink.finish(), flips))
}

/// The value of ΣX^I on a cube if it is constant there, or else a variable to split the cube on:
/// a high one, which keeps the cubes in whole words.
fn undecided<M: Mask>(sets: &[M], set: &M, free: &M) -> std::result::Result<bool, usize> {
    let missing = || {
        sets.iter()
            .map(|wanted| wanted.without(set))
            .filter(|missing| missing.without(free).is_zero())
    };
    match missing().filter_map(|missing| missing.members().last()).max() {
        Some(variable) => Err(variable),
        None => Ok(missing().count() % 2 == 1),
    }
}

//! The paper's weight formulas, as one.
//!
//! The polynomial is [factored](crate::transform::shapes) into k products X^I·(ΣX_j). By inclusion
//! and exclusion, S = Σ (−2)^|T|·N(T) over the sets T of products, where N(T) counts the points at
//! which all of T are 1: an affine space. One product gives the paper's 2^(n−|I|−1), two with the
//! same sum or with none give its other formulas, and k give their extension.

use crate::error::Result;
use crate::form::{Mask, Terms};
use crate::runtime::price::Nanos;
use crate::runtime::units::pow2;
use crate::runtime::{Context, Share};
use crate::transform::shapes::{Product, factor};
use crate::weight::part::{Part, power_of_two};
use num_bigint::BigInt;

type Set = Box<[u64]>;

/// Past this, neither the sets of products nor their signed counts fit.
const MOST_PRODUCTS: usize = 60;

/// The products, and the price of [`sum`] on them.
pub(crate) fn find(part: &Part, context: &Context) -> Result<Option<(Vec<Product<Set>>, Nanos)>> {
    const PER_STEP: Nanos = 100.0;
    const PER_STEP_WORD: Nanos = 10.0;
    if part.terms.len() > MOST_PRODUCTS * (part.variables + 1) {
        return Ok(None);
    }
    let all = Set::of(0..part.variables, Terms::width_for(part.variables));
    let products = factor(&part.terms.to_masks::<Set>(part.variables, context)?, &all, context)?;
    let sums = products.iter().filter(|product| product.parity.is_some()).count();
    // Each set of products takes an elimination, on about half of the sums.
    let steps = pow2(products.len()) * (1 + sums * sums / 8) as f64;
    let cost = steps * (PER_STEP + PER_STEP_WORD * all.len() as f64);
    Ok((products.len() <= MOST_PRODUCTS).then_some((products, cost)))
}

/// S, and the number of sets of products that meet.
pub(crate) fn sum(part: &Part, products: &[Product<Set>], share: Share) -> Result<(BigInt, u64)> {
    // The signed number of sets for each power of two.
    let mut counts = vec![0i64; part.variables + products.len() + 1];
    let mut open = vec![(0, 0, Set::of([], Terms::width_for(part.variables)), Vec::new())];
    let mut visited = 0;
    while let Some((next, size, ones, sums)) = open.pop() {
        let Some(rank) = rank(&ones, &sums) else { continue };
        counts[part.variables - ones.count() - rank + size] += if size % 2 == 0 { 1 } else { -1 };
        visited += 1;
        share.context.check()?;
        for (index, product) in products.iter().enumerate().skip(next) {
            open.push((
                index + 1,
                size + 1,
                ones.or(&product.monomial),
                sums.iter().copied().chain(&product.parity).collect(),
            ));
        }
    }
    share.finish()?;
    Ok((
        counts
            .into_iter()
            .enumerate()
            .filter(|&(_, count)| count != 0)
            .map(|(exponent, count)| count * power_of_two(exponent))
            .sum(),
        visited,
    ))
}

/// The rank of the equations `sums` once the variables `ones` are 1, or `None` if they contradict.
fn rank(ones: &Set, sums: &[&(Set, bool)]) -> Option<usize> {
    let mut basis: Vec<(usize, Set, bool)> = Vec::new();
    for (variables, odd) in sums {
        let (mut variables, mut odd) =
            (variables.without(ones), odd ^ (variables.and(ones).count() % 2 == 1));
        for (pivot, row, row_odd) in &basis {
            if variables.has(*pivot) {
                (variables, odd) = (variables.zip(row, |a, b| a ^ b), odd ^ row_odd);
            }
        }
        let pivot = variables.members().next();
        match pivot {
            Some(pivot) => basis.push((pivot, variables, odd)),
            None if odd => return None,
            None => {}
        }
    }
    Some(basis.len())
}

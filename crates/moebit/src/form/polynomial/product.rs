//! The two products of polynomials.

use super::split::multiply;
use super::{Terms, TermsBuilder};
use crate::error::Result;
use crate::runtime::Context;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ring {
    /// x·x = x.
    Boolean,
    /// X·X = 0: the paper's exclusive product ⊗.
    Exclusive,
}

/// Up to this many pairs of terms, any preparation costs more than it saves.
const FEW_PAIRS: usize = 64;
/// A product of this many pairs is a stage of the progress of its own.
pub(crate) const PAIRS_OF_A_STAGE: usize = 1 << 24;
/// The widest bit sets that are split.
const MOST_VARIABLES: usize = 256;

pub(crate) fn product(
    a: &Terms,
    b: &Terms,
    variables: usize,
    ring: Ring,
    context: &Context,
) -> Result<Terms> {
    let pairs = a.len().saturating_mul(b.len());
    if pairs <= FEW_PAIRS {
        if let (Some(a), Some(b), Ring::Boolean) = (a.masks(), b.masks(), ring) {
            context.check()?;
            let mut words = Vec::with_capacity(pairs);
            a.iter().for_each(|left| words.extend(b.iter().map(|right| left | right)));
            return Ok(Terms::from_rows(1, words));
        }
        return by_pairs(a, b, variables, ring, context);
    }
    let (Terms::Packed { width: width @ ..=4, words: left }, Terms::Packed { words: right, .. }) =
        (a, b)
    else {
        return of_wide(a, b, variables, ring, context);
    };
    let quiet = context.quiet();
    let share = if pairs < PAIRS_OF_A_STAGE { &quiet } else { context }.share();
    match width {
        1 => multiply::<1>([left, right], ring, share).map(Terms::from_sorted_rows),
        2 => multiply::<2>([left, right], ring, share).map(Terms::from_sorted_rows),
        _ => multiply::<4>([left, right], ring, share).map(Terms::from_sorted_rows),
    }
}

/// In only the variables that occur, if that makes the terms short bit sets.
fn of_wide(a: &Terms, b: &Terms, variables: usize, ring: Ring, context: &Context) -> Result<Terms> {
    if a.len().saturating_mul(b.len()) < 4 * (a.len() + b.len()) + variables {
        return by_pairs(a, b, variables, ring, context);
    }
    let (in_a, in_b) = (a.occurring(variables), b.occurring(variables));
    let used: Vec<usize> = (0..variables).filter(|&index| in_a[index] || in_b[index]).collect();
    if used.len() > MOST_VARIABLES {
        return by_pairs(a, b, variables, ring, context);
    }
    let mut held = context.hold("the terms of this product");
    held.grow((a.len() + b.len()) * MOST_VARIABLES / 4)?;
    let [a, b] = [a, b]
        .map(|terms| renumbered(terms, used.len(), |old| used.partition_point(|&at| at < old)));
    let narrow = product(&a, &b, used.len(), ring, context)?;
    let listed: usize = narrow.iter().map(|term| 8 + 4 * term.degree()).sum();
    held.grow(narrow.bytes() + TermsBuilder::peak_bytes(listed, variables))?;
    Ok(renumbered(&narrow, variables, |new| used[new]))
}

fn renumbered(terms: &Terms, variables: usize, index: impl Fn(usize) -> usize) -> Terms {
    let mut result = TermsBuilder::new(variables);
    terms.iter().for_each(|term| result.push(term.variables().map(&index)));
    result.finish()
}

fn by_pairs(
    a: &Terms,
    b: &Terms,
    variables: usize,
    ring: Ring,
    context: &Context,
) -> Result<Terms> {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let mut sum = TermsBuilder::new(variables);
    for left in short.iter() {
        let row =
            long.bytes() + 4 * left.degree() * long.len() * usize::from(variables > MOST_VARIABLES);
        let peak = TermsBuilder::peak_bytes(sum.bytes() + row, variables);
        context.reserve(peak as f64, "the terms of this product")?;
        context.check()?;
        for right in long.iter() {
            if ring == Ring::Boolean || !left.variables().any(|variable| right.contains(variable)) {
                sum.push_product(left, right);
            }
        }
        sum.cancel_if_grown();
    }
    Ok(sum.finish())
}

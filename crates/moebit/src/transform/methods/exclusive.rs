//! μ(P) = P ⊗ (1 + X₁) ⊗ … ⊗ (1 + Xₙ), one factor at a time.
//!
//! P ⊗ (1 + X) = P + X·P⁰, where P⁰ has the terms without X. Setting one bit keeps a sorted list
//! sorted, so each factor is one merge, and the whole costs the sum of the lists' lengths.

use crate::error::Result;
use crate::form::{Mask, Terms};
use crate::transform::job::{Image, Job};

/// Also returns the number of terms added or removed.
pub(crate) fn run<M: Mask>(job: &Job<M>) -> Result<(Image, u64)> {
    let mut terms = job.terms.clone();
    terms.sort_unstable();
    let mut modifications = 0;
    let progress = job.context.begin(job.over.count() as u64);
    for variable in job.over.members() {
        let lacking = || terms.iter().filter(|term| !term.has(variable));
        let added = lacking().count();
        if added > 0 {
            job.hold((terms.len() + added) as f64, 3.0)?;
            terms = sum(&terms, lacking().map(|term| term.toggled(variable)), added);
            modifications += added as u64;
        }
        progress.advance(1)?;
    }
    Ok((Image::Sparse(Terms::from_masks(terms.iter(), job.variables)), modifications))
}

/// Merges two sorted lists, and drops what is in both.
fn sum<M: Mask>(left: &[M], right: impl Iterator<Item = M>, right_len: usize) -> Vec<M> {
    let mut merged = Vec::with_capacity(left.len() + right_len);
    let mut left = left.iter().peekable();
    for term in right {
        while let Some(smaller) = left.next_if(|&next| *next < term) {
            merged.push(smaller.clone());
        }
        if left.next_if_eq(&&term).is_none() {
            merged.push(term);
        }
    }
    merged.extend(left.cloned());
    merged
}

//! Monomial by monomial: μ(X^I) = X^I·Π(1 + X_j) over the j not in I, at Σ 2^(n−|I|) flips in all.

use crate::error::Result;
use crate::form::Mask;
use crate::transform::job::{Image, Job, Layout};
use crate::transform::sink::{Cube, Sink};

/// Also returns the number of flips.
pub(crate) fn run<M: Mask>(job: &Job<M>, layout: Layout) -> Result<(Image, u64)> {
    let mut sink = Sink::new(job, layout)?;
    let progress = job.context.begin(job.terms.len() as u64);
    for terms in job.terms.chunks(64) {
        sink.flip(terms.iter().map(|term| Cube {
            set: term.clone(),
            free: job.free(term),
            parity: None,
        }))?;
        progress.advance(terms.len() as u64)?;
    }
    let flips = sink.flips;
    Ok((sink.finish(), flips))
}

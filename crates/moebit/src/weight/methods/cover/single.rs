//! The quadratics one at a time, with a row in each few words: for covers too small to fill a
//! vector, and matrices too large to have a vector for each entry.

use super::{positions, tally_jobs};
use crate::error::Result;
use crate::form::Projection;
use crate::gf2::flip;
use crate::kernel::butterfly::all_levels;
use crate::kernel::dispatch;
use crate::runtime::Share;
use crate::runtime::price::Nanos;
use crate::runtime::units::pow2;
use crate::walk::Folding;
use crate::weight::part::Part;
use crate::weight::quadratic::Form;

/// Cover variables inside one job, at most.
const JOB_VARIABLES: usize = 10;

/// The price of [`tally`], and its bytes on each thread.
pub(super) fn cost(part: &Part, cover: usize) -> (Nanos, f64) {
    const PER_FORM: Nanos = 60.0;
    const PER_ADDITION: Nanos = 1.5;
    const COLUMNS_PER_NANO: f64 = 1500.0;
    const PER_TERM_IN_JOB: Nanos = 1.0;
    const PER_FOLDED_WORD: Nanos = 0.25;
    let size = part.variables - cover;
    let (rows, words) = (size as f64, Form::words_for(size) as f64);
    let solving = PER_FORM + rows * rows * (PER_ADDITION + rows / COLUMNS_PER_NANO);
    let folding = part.degree().min(8) as f64 * words * PER_FOLDED_WORD;
    let filling = PER_TERM_IN_JOB * part.terms.len() as f64 / pow2(JOB_VARIABLES);
    (pow2(cover) * (solving + folding + filling), 8.0 * words * pow2(cover.min(JOB_VARIABLES) + 1))
}

/// The signed number of assignments that leave each number of pairs.
pub(super) fn tally(part: &Part, cover: &[usize], share: Share) -> Result<Vec<i128>> {
    let (size, index) = (part.variables - cover.len(), positions(part, cover));
    let mut all = vec![0; size.div_ceil(64)];
    (0..size).for_each(|position| flip(&mut all, position));
    let projection = Projection::new(cover.to_vec(), part.variables);
    let in_job = cover.len().min(JOB_VARIABLES);
    let folding = Folding::new(
        part.terms.iter().map(|term| projection.gather(term) & all_levels(in_job)),
        in_job,
        0,
    );
    let stride = Form::words_for(size);
    let mut bits = Vec::new();
    for term in part.terms.iter() {
        let (monomial, places) = (
            projection.gather(term),
            Form::places(size, term.variables().filter_map(|variable| index[variable])),
        );
        let start = 64 * stride * folding.position(monomial & all_levels(in_job));
        bits.extend(places.map(|place| (monomial >> in_job, start + place)));
    }

    tally_jobs(1 << (cover.len() - in_job), size, share, |job, counts| {
        let (mut arena, mut scratch) = (vec![0u64; stride * folding.arena_len()], vec![0; stride]);
        bits.iter()
            .filter(|(outer, _)| outer & !job == 0)
            .for_each(|&(_, place)| flip(&mut arena, place));
        dispatch!(share.context.kernel(), |_| folding.walk(
            &mut arena,
            stride,
            |a, b| a ^ b,
            #[inline(always)]
            |_, form| {
                scratch.copy_from_slice(form);
                if let Some((negative, pairs)) = Form::new(size, &mut scratch).sum(&all) {
                    counts[pairs] += if negative { -1 } else { 1 };
                }
            }
        ));
    })
}

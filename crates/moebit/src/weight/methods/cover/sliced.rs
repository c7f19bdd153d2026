//! The quadratics by the vectorful: some variables of the cover vary across the bits of a vector,
//! and the others in Gray-code order.

use super::batch::{self, Batch};
use super::{positions, tally_jobs};
use crate::error::Result;
use crate::form::Projection;
use crate::kernel::{Kernel, Simd, dispatch};
use crate::runtime::Share;
use crate::runtime::price::Nanos;
use crate::runtime::units::pow2;
use crate::weight::part::Part;

/// Past this many variables outside the cover, the matrices are far too large for the caches.
pub(super) const MOST_VARIABLES: usize = 512;
/// Cover variables that one job walks through, at most.
const JOB_VARIABLES: usize = 6;
/// From this many variables outside the cover, one vectorful is long enough for a job.
const LONG_JOB_SIZE: usize = 200;

fn lane_variables(kernel: Kernel) -> usize {
    6 + kernel.words().ilog2() as usize
}

/// The price of [`tally`], and its bytes on each thread.
pub(super) fn cost(part: &Part, cover: usize, kernel: Kernel) -> (Nanos, f64) {
    const PER_CALL: Nanos = 3000.0;
    const PER_BATCH: Nanos = 200.0;
    const PER_ROW: Nanos = 20.0;
    const PER_SQUARED_ROW: Nanos = 4.5;
    const PER_CUBED_ROW: Nanos = 0.065;
    const PER_FLIPPED_TERM: Nanos = 2.0;
    let size = part.variables - cover;
    let (rows, batches) = (size as f64, pow2(cover.saturating_sub(lane_variables(kernel))));
    let solving = PER_BATCH + rows * (PER_ROW + rows * (PER_SQUARED_ROW + rows * PER_CUBED_ROW));
    let flipping = PER_FLIPPED_TERM * part.size() as f64 / part.variables.max(1) as f64;
    let bytes = 16 * kernel.words() * batch::coefficients(size);
    (PER_CALL + batches * (solving + flipping), bytes as f64)
}

/// A term, as its factors of each kind.
#[derive(Clone, Copy)]
struct Term {
    walked: u64,
    in_lanes: u32,
    /// The coefficient of its factors outside the cover.
    place: u32,
}

struct Walk {
    size: usize,
    in_lanes: usize,
    terms: Vec<Term>,
    /// For each variable inside a job, the terms that have it, without it.
    derivatives: Vec<Vec<Term>>,
}

/// The signed number of assignments that leave each number of pairs.
pub(super) fn tally(part: &Part, cover: &[usize], share: Share) -> Result<Vec<i128>> {
    let (kernel, size) = (share.context.kernel(), part.variables - cover.len());
    let in_lanes = lane_variables(kernel).min(cover.len());
    // Variables in the lanes are free, so the commonest go there. The rarest flip most often.
    let (mut order, occurrences) = (cover.to_vec(), part.occurrences());
    order.sort_by_key(|&variable| occurrences[variable]);
    order.rotate_right(in_lanes);
    let (projection, index) = (Projection::new(order, part.variables), positions(part, cover));
    let mut terms: Vec<Term> = Vec::with_capacity(part.terms.len());
    for term in part.terms.iter() {
        let covered = projection.gather(term);
        terms.push(Term {
            walked: covered >> in_lanes,
            in_lanes: (covered % (1 << in_lanes)) as u32,
            place: batch::place(size, term.variables().filter_map(|variable| index[variable]))
                as u32,
        });
    }
    let walked = cover.len() - in_lanes;
    let in_job = if size < LONG_JOB_SIZE { walked.saturating_sub(2).min(JOB_VARIABLES) } else { 0 };
    let derivative = |variable: usize| {
        let with_it = terms.iter().filter(|term| term.walked >> variable & 1 == 1);
        with_it.map(|&term| Term { walked: term.walked ^ 1 << variable, ..term }).collect()
    };
    let walk = Walk { size, in_lanes, derivatives: (0..in_job).map(derivative).collect(), terms };
    tally_jobs(1 << (walked - in_job), size, share, |job, counts| {
        dispatch!(kernel, |simd| walk.run(simd, job << in_job, counts))
    })
}

impl Walk {
    #[inline(always)]
    fn run<S: Simd>(&self, simd: S, mut point: u64, counts: &mut [i128]) {
        let tables = self.lane_tables(simd);
        let mut forms = vec![simd.splat(0); batch::coefficients(self.size)];
        let (mut batch, mut changed) = (Batch::new(simd, self.size), &self.terms);
        for step in 0u64.. {
            for term in changed.iter().filter(|term| term.walked & !point == 0) {
                let coefficient = &mut forms[term.place as usize];
                *coefficient = simd.xor(*coefficient, tables[term.in_lanes as usize]);
            }
            batch.tally(&forms, tables[0], counts);
            let variable = step.trailing_ones() as usize;
            let Some(derivative) = self.derivatives.get(variable) else { return };
            (changed, point) = (derivative, point ^ 1 << variable);
        }
    }

    /// For each monomial in the lanes' variables, the lanes in use where it is 1.
    #[inline(always)]
    fn lane_tables<S: Simd>(&self, simd: S) -> Vec<S::Vector> {
        let mut tables = vec![simd.splat(0); 1 << self.in_lanes];
        let words: &mut [u64] = bytemuck::cast_slice_mut(&mut tables);
        for lane in 0..1 << self.in_lanes {
            words[lane * S::WORDS + lane / 64] = 1 << (lane % 64);
        }
        for variable in (0..self.in_lanes).map(|level| 1 << level) {
            for monomial in (0..tables.len()).filter(|monomial| monomial & variable == 0) {
                tables[monomial] = simd.or(tables[monomial], tables[monomial | variable]);
            }
        }
        tables
    }
}

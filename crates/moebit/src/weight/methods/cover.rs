//! A small set of variables that leaves a quadratic whatever their values: solve one for each
//! assignment (compare Maslov et al., arXiv 2402.03211).

use crate::error::Result;
use crate::form::Projection;
use crate::gf2::flip;
use crate::kernel::butterfly::all_levels;
use crate::kernel::dispatch;
use crate::runtime::price::Nanos;
use crate::runtime::units::pow2;
use crate::runtime::{Context, Share};
use crate::walk::{Folding, MAX_WALK_VARIABLES};
use crate::weight::part::{Part, power_of_two};
use crate::weight::quadratic::Form;
use num_bigint::BigInt;
use rayon::prelude::*;

/// Cover variables inside one job, at most.
const JOB_VARIABLES: usize = 10;

/// The price of [`sum`] with a cover of this size.
fn cost(part: &Part, cover: usize) -> Nanos {
    const PER_CALL: Nanos = 2000.0;
    const PER_TERM: Nanos = 50.0;
    const PER_TERM_IN_JOB: Nanos = 1.0;
    const PER_FOLDED_WORD: Nanos = 0.25;
    let (rest, terms) = (part.variables - cover, part.terms.len() as f64);
    let folding = part.degree().min(8) as f64 * Form::words_for(rest) as f64 * PER_FOLDED_WORD;
    let filling = PER_TERM_IN_JOB * terms / pow2(JOB_VARIABLES);
    PER_CALL + PER_TERM * terms + pow2(cover) * (solving_cost(rest as f64) + folding + filling)
}

/// The price of one quadratic. Up to 64 variables, a row of its matrix is one word.
fn solving_cost(variables: f64) -> Nanos {
    const PER_FORM: Nanos = 30.0;
    const PER_SHORT_ROW: Nanos = 4.0;
    const PER_LONG_ADDITION: Nanos = 1.5;
    const SHORT_ADDITIONS_PER_NANO: f64 = 12.0;
    const COLUMNS_PER_NANO: f64 = 1500.0;
    if variables <= 64.0 {
        PER_FORM + variables * (PER_SHORT_ROW + variables / SHORT_ADDITIONS_PER_NANO)
    } else {
        variables * variables * (PER_LONG_ADDITION + variables / COLUMNS_PER_NANO)
    }
}

/// A cover and its cost, if one may be cheaper than `to_beat`. The greedy search is repeated with
/// noise for as long as that takes little of the time at stake.
pub(crate) fn find(part: &Part, to_beat: Nanos, context: &Context) -> Option<(Vec<usize>, Nanos)> {
    const PER_GREEDY_STEP: Nanos = 15.0;
    const PATIENCE: Nanos = 2e7;
    /// The search may take the price at stake divided by this.
    const STAKES: f64 = 50.0;
    let high: Vec<Vec<usize>> = part
        .terms
        .iter()
        .filter(|term| term.degree() > 2)
        .map(|term| term.variables().collect())
        .collect();
    let most = (to_beat.log2() as usize).min(MAX_WALK_VARIABLES);
    if part.degree() > most + 2 {
        return None;
    }
    let mut incident = vec![Vec::new(); part.variables];
    high.iter()
        .enumerate()
        .for_each(|(index, term)| term.iter().for_each(|&variable| incident[variable].push(index)));
    let one_try = PER_GREEDY_STEP * (part.size() + most * part.variables) as f64;
    let (mut rng, mut best) = (fastrand::Rng::with_seed(0), None::<(Vec<usize>, Nanos)>);
    for attempt in 0..32 {
        let at_stake = best.as_ref().map_or(to_beat, |best| best.1.min(to_beat));
        if attempt > 0 && attempt as f64 * one_try > (at_stake / STAKES).min(PATIENCE) {
            break;
        }
        let noise: Vec<f64> =
            (0..part.variables).map(|_| 1.0 + rng.f64() * 0.3 * f64::from(attempt > 0)).collect();
        let found = greedy(&high, &incident, &noise, most + 4).filter(|cover| cover.len() <= most);
        best = best
            .into_iter()
            .chain(
                found
                    .map(|cover| (cost(part, cover.len()), cover))
                    .map(|(cost, cover)| (cover, cost)),
            )
            .min_by(|a, b| a.1.total_cmp(&b.1));
    }
    best.filter(|(cover, _)| {
        let forms = pow2(cover.len().min(JOB_VARIABLES) + 1) * rayon::current_num_threads() as f64;
        context.fits(8.0 * forms * Form::words_for(part.variables - cover.len()) as f64)
    })
}

fn greedy(
    high: &[Vec<usize>],
    incident: &[Vec<usize>],
    noise: &[f64],
    most: usize,
) -> Option<Vec<usize>> {
    // How many more of its variables each term needs in the cover.
    let mut needs: Vec<isize> = high.iter().map(|term| term.len() as isize - 2).collect();
    let mut scores: Vec<isize> = incident.iter().map(|terms| terms.len() as isize).collect();
    let mut cover = Vec::new();
    let score = |scores: &[isize], variable: usize| scores[variable] as f64 * noise[variable];
    while let Some(best) = (0..scores.len())
        .filter(|&variable| scores[variable] > 0)
        .max_by(|&a, &b| score(&scores, a).total_cmp(&score(&scores, b)))
    {
        if cover.len() == most {
            return None;
        }
        cover.push(best);
        scores[best] = 0;
        for &term in &incident[best] {
            needs[term] -= 1;
            high[term]
                .iter()
                .filter(|_| needs[term] == 0)
                .for_each(|&variable| scores[variable] -= 1);
        }
    }
    cover.retain(|&variable| {
        let is_needed = incident[variable].iter().any(|&term| needs[term] == 0);
        incident[variable].iter().filter(|_| !is_needed).for_each(|&term| needs[term] += 1);
        is_needed
    });
    Some(cover)
}

/// S, and the number of quadratics solved.
pub(crate) fn sum(part: &Part, cover: &[usize], share: Share) -> Result<(BigInt, u64)> {
    let size = part.variables - cover.len();
    let rest = (0..part.variables).filter(|variable| !cover.contains(variable));
    let (mut index, mut all) = (vec![None; part.variables], vec![0; size.div_ceil(64)]);
    for (position, variable) in rest.enumerate() {
        index[variable] = Some(position);
        flip(&mut all, position);
    }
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

    let jobs = 1u64 << (cover.len() - in_job);
    // The signed number of assignments that leave each number of pairs.
    let tally = |mut counts: Vec<i128>, job: u64| {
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
        share.step(jobs).map(|()| counts)
    };
    let none = || vec![0; size / 2 + 1];
    let counts = (0..jobs)
        .into_par_iter()
        .try_fold(none, tally)
        .try_reduce(none, |a, b| Ok(a.iter().zip(b).map(|(a, b)| a + b).collect()))?;
    Ok((
        counts
            .into_iter()
            .enumerate()
            .map(|(pairs, count)| count * power_of_two(size - pairs))
            .sum(),
        1 << cover.len(),
    ))
}

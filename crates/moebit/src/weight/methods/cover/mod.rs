//! A small set of variables that leaves a quadratic whatever their values: solve one for each
//! assignment (compare Maslov et al., arXiv 2402.03211).

mod batch;
mod single;
mod sliced;

use crate::error::Result;
use crate::runtime::price::Nanos;
use crate::runtime::{Context, Share};
use crate::walk::MAX_WALK_VARIABLES;
use crate::weight::part::{Part, power_of_two};
use num_bigint::BigInt;
use rayon::prelude::*;

#[derive(Clone, Copy)]
enum Solver {
    Single,
    Sliced,
}

pub(crate) struct Cover {
    pub(crate) variables: Vec<usize>,
    solver: Solver,
}

/// These variables with the cheaper solver that fits in memory, and the price of [`sum`].
fn priced(part: &Part, variables: Vec<usize>, context: &Context) -> Option<(Cover, Nanos)> {
    const PER_CALL: Nanos = 2000.0;
    const PER_TERM: Nanos = 50.0;
    let sliced = (part.variables - variables.len() <= sliced::MOST_VARIABLES)
        .then(|| (Solver::Sliced, sliced::cost(part, variables.len(), context.kernel())));
    let (solver, (cost, _)) = [(Solver::Single, single::cost(part, variables.len()))]
        .into_iter()
        .chain(sliced)
        .filter(|(_, (_, bytes))| context.fits(bytes * rayon::current_num_threads() as f64))
        .min_by(|(_, a), (_, b)| a.0.total_cmp(&b.0))?;
    Some((Cover { variables, solver }, PER_CALL + PER_TERM * part.terms.len() as f64 + cost))
}

/// A cover and its cost, if one may be cheaper than `to_beat`. The greedy search is repeated with
/// noise for as long as that takes little of the time at stake.
pub(crate) fn find(part: &Part, to_beat: Nanos, context: &Context) -> Option<(Cover, Nanos)> {
    const PER_GREEDY_STEP: Nanos = 15.0;
    /// No quadratic is solved faster.
    const LEAST_PER_FORM: Nanos = 0.5;
    const PATIENCE: Nanos = 2e7;
    /// The search may take the price at stake divided by this.
    const STAKES: f64 = 50.0;
    let high: Vec<Vec<usize>> = part
        .terms
        .iter()
        .filter(|term| term.degree() > 2)
        .map(|term| term.variables().collect())
        .collect();
    let most = ((to_beat / LEAST_PER_FORM).log2() as usize).min(MAX_WALK_VARIABLES);
    if part.degree() > most + 2 {
        return None;
    }
    let mut incident = vec![Vec::new(); part.variables];
    high.iter()
        .enumerate()
        .for_each(|(index, term)| term.iter().for_each(|&variable| incident[variable].push(index)));
    let one_try = PER_GREEDY_STEP * (part.size() + most * part.variables) as f64;
    let (mut rng, mut best) = (fastrand::Rng::with_seed(0), None::<(Cover, Nanos)>);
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
            .chain(found.and_then(|cover| priced(part, cover, context)))
            .min_by(|a, b| a.1.total_cmp(&b.1));
    }
    best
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
pub(crate) fn sum(part: &Part, cover: &Cover, share: Share) -> Result<(BigInt, u64)> {
    let counts = match cover.solver {
        Solver::Single => single::tally(part, &cover.variables, share)?,
        Solver::Sliced => sliced::tally(part, &cover.variables, share)?,
    };
    let size = part.variables - cover.variables.len();
    let sums =
        counts.into_iter().enumerate().map(|(pairs, count)| count * power_of_two(size - pairs));
    Ok((sums.sum(), 1 << cover.variables.len()))
}

/// The number of each variable among those outside the cover.
fn positions(part: &Part, cover: &[usize]) -> Vec<Option<usize>> {
    let mut next = 0..;
    (0..part.variables)
        .map(|variable| if cover.contains(&variable) { None } else { next.next() })
        .collect()
}

/// Adds up what the jobs count for each number of pairs among `size` variables.
fn tally_jobs(
    jobs: u64,
    size: usize,
    share: Share,
    run: impl Fn(u64, &mut [i128]) + Sync,
) -> Result<Vec<i128>> {
    let none = || vec![0; size.div_ceil(2) + 1];
    let tally = |mut counts: Vec<i128>, job| {
        run(job, &mut counts);
        share.step(jobs).map(|()| counts)
    };
    (0..jobs)
        .into_par_iter()
        .try_fold(none, tally)
        .try_reduce(none, |a, b| Ok(a.iter().zip(b).map(|(a, b)| a + b).collect()))
}

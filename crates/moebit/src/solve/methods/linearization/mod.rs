//! Quadratic systems, by guessing most variables (Bouillaguet, Delaplace and Trimoska, ePrint
//! 2021/1639).
//!
//! Sums of the m equations cancel all v(v−1)/2 products of the first v, *inner*, variables. So once
//! the others are guessed, m − v(v−1)/2 equations are linear in v unknowns, and nearly always
//! contradict each other. Each bit of a vector checks one guess, which rules out 2^v points.

mod guesses;
mod quadratics;

use crate::error::Result;
use crate::kernel::Kernel;
use crate::runtime::price::Nanos;
use crate::runtime::units::pow2;
use crate::runtime::{Context, Share};
use crate::solve::outlet::Outlet;
use crate::solve::reduce::System;
use guesses::{Guesses, lane_variables};
use quadratics::{Quadratics, TESTED};
use rayon::prelude::*;

/// The numbers of inner variables that the check is compiled for.
const INNER: [usize; 9] = [2, 3, 4, 5, 6, 7, 8, 9, 10];
/// Guessed variables that one job runs through, beyond those in a vector.
const JOB_VARIABLES: usize = 12;

/// The best number of inner variables, and the price with it.
fn best_inner(system: &System, kernel: Kernel) -> (usize, Nanos) {
    const PER_CALL: Nanos = 2e5;
    const PER_CHECK: Nanos = 60.0;
    const PER_VECTOR_STEP: Nanos = 0.3;
    const PER_SURVIVOR: Nanos = 400.0;
    const PER_INNER_POINT: Nanos = 2.5;
    /// A vector of twice the width takes 2 to this power times as long.
    const WIDTH_EXPONENT: f64 = 0.3;
    let (variables, rank) = (system.active.len(), Quadratics::new(system).eliminate(0).len());
    let cost = |inner: usize| {
        let (linear, lanes) =
            (rank.saturating_sub(inner * (inner - 1) / 2), pow2(lane_variables(kernel)));
        let rows = linear.min(inner + lane_variables(kernel) + 2);
        let check = PER_CHECK
            + (rows * (inner + 1) * (inner + 4)) as f64
                * PER_VECTOR_STEP
                * (kernel.words() as f64 / 8.0).powf(WIDTH_EXPONENT);
        let survivors = lanes
            * (pow2(inner) / pow2(linear)).min(1.0)
            * (PER_SURVIVOR + PER_INNER_POINT * pow2(inner));
        PER_CALL
            + pow2(variables.saturating_sub(inner + lane_variables(kernel))) * (check + survivors)
    };
    INNER
        .map(|inner| (inner, cost(inner)))
        .into_iter()
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .expect("not empty")
}

pub(crate) fn cost(system: &System, context: &Context) -> Option<Nanos> {
    (system.degree() <= 2 && system.active.len() < 64)
        .then(|| best_inner(system, context.kernel()).1)
}

/// Returns the number of guesses.
pub(crate) fn run(system: &System, outlet: &Outlet, share: Share) -> Result<u64> {
    let (variables, kernel) = (system.active.len(), share.context.kernel());
    let (inner, mut equations) = (best_inner(system, kernel).0, Quadratics::new(system));
    let linear = equations.eliminate(inner);
    let first_outer = inner + lane_variables(kernel);
    let in_job = variables.saturating_sub(first_outer).min(JOB_VARIABLES);
    let guesses = Guesses::new(&equations, &linear, inner, in_job, kernel);
    let jobs = 1u64 << variables.saturating_sub(first_outer + in_job);
    (0..jobs).into_par_iter().try_for_each(|job| {
        let (mut zeros, mut outcome) = (Vec::new(), Ok(()));
        let mut survivor = |guess: u64| {
            let known = zeros.len();
            // A short system is padded with variables, which must be 0.
            if guess >> variables == 0 && outcome.is_ok() {
                equations.complete(guess, inner, &mut zeros);
                // In Gray-code order, the points with such a variable come last.
                zeros.truncate(
                    known
                        + zeros[known..].iter().take_while(|&&zero| zero >> variables == 0).count(),
                );
            }
            if zeros.len() >= 4000 {
                outcome = outlet.candidates(&mut zeros, TESTED).and(share.context.check());
            }
        };
        guesses.run(job << (first_outer + in_job), kernel, &mut survivor);
        outcome?;
        outlet.candidates(&mut zeros, TESTED)?;
        share.step(jobs)
    })?;
    Ok(1 << variables.saturating_sub(inner))
}

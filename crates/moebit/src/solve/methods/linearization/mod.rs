//! Quadratic systems, by guessing most variables: Crossbred (Joux and Vitse, ePrint 2017/372).
//!
//! Some sums of multiples of the equations have no product of the first k, *kept*, variables. Once
//! the others are guessed, those sums are linear in k unknowns, and nearly always contradict each
//! other, which rules out 2^k points. The higher the degree of the multiples, the larger k can be.
//! Every zero of the system is a zero of the sums, so weak sums cost time but lose nothing.

mod guesses;
mod macaulay;
mod monomials;
mod plan;
mod quadratics;
mod survivors;
#[cfg(test)]
mod tests;

use crate::error::Result;
use crate::runtime::price::Nanos;
use crate::runtime::units::pow2;
use crate::runtime::{Context, Share};
use crate::solve::outlet::Outlet;
use crate::solve::reduce::System;
use guesses::{lane_variables, search};
use macaulay::Sums;
use monomials::MAX_DEGREE;
use plan::{Plan, WORTH_A_SAMPLE};
use quadratics::Quadratics;
use rayon::prelude::*;
use survivors::{Solutions, TESTED, Tester};

/// Guessed variables that one job walks through.
const JOB_VARIABLES: usize = 16;
/// Points that a job hands in at a time.
const BATCH: usize = 4096;
/// Parts that take more memory run one after another, each on all threads.
const SMALL_PART_BYTES: f64 = (8 << 20) as f64;

fn planned(system: &System, context: &Context) -> (Quadratics, Plan) {
    let equations = system
        .equations
        .iter()
        .map(|terms| terms.masks().expect("one word a term").iter().copied());
    let equations = Quadratics::new(system.active.len(), equations, context.kernel());
    let plan = Plan::best(&equations, MAX_DEGREE, context);
    (equations, plan)
}

pub(crate) fn cost(system: &System, context: &Context) -> Option<Nanos> {
    const PER_CALL: Nanos = 1e5;
    (system.degree() <= 2 && system.active.len() < 64)
        .then(|| PER_CALL + planned(system, context).1.price())
}

/// The plan, for a system that has a [`cost`].
pub(crate) fn describe(system: &System, context: &Context) -> String {
    let Plan { degree, kept, guessed, fixed, .. } = planned(system, context).1;
    format!("crossbred at degree {degree}: {kept} variables kept, {guessed} guessed, {fixed} fixed")
}

/// Returns the number of guesses.
pub(crate) fn run(system: &System, outlet: &Outlet, share: Share) -> Result<u64> {
    let (equations, plan) = planned(system, share.context);
    let tester = Tester::new(equations.variables, &system.packed(TESTED));
    let solver = Solver { tester, hand_in: &|points| outlet.candidates(points, TESTED) };
    solver.solve(&equations, plan, 0, share)
}

struct Solver<'a> {
    tester: Tester,
    /// Takes points that pass the tester, and empties the list.
    hand_in: &'a (dyn Fn(&mut Vec<u64>) -> Result<()> + Sync),
}

impl Solver<'_> {
    /// `outer` has the values of the variables past those of `system`. Returns the number of
    /// guesses.
    fn solve(&self, system: &Quadratics, plan: Plan, outer: u64, share: Share) -> Result<u64> {
        let (variables, context) = (plan.kept + plan.guessed, share.context);
        let part = |index: u64| {
            let point = outer | index << variables;
            let part = system.restricted(variables, point, context.kernel());
            self.solve_part(&part, plan, point, share.part(1.0 / pow2(plan.fixed)))
        };
        let parts = 0..1u64 << plan.fixed;
        let side_by_side = plan.bytes * rayon::current_num_threads() as f64;
        if plan.bytes <= SMALL_PART_BYTES && context.fits(side_by_side) {
            parts.into_par_iter().map(part).sum()
        } else {
            parts.map(part).sum()
        }
    }

    fn solve_part(&self, system: &Quadratics, plan: Plan, outer: u64, share: Share) -> Result<u64> {
        let (context, setup) = (share.context, plan.setup / plan.part_price());
        let sums = Sums::new(system, plan.degree, plan.kept, share.part(setup))?;
        let share = share.part(1.0 - setup);
        if plan.degree > 2 && plan.part_price() > WORTH_A_SAMPLE {
            // This part may fall short even if the one that the planner tried did not.
            let actual = plan.sampled(&sums, context.kernel())?;
            if actual.survivors > plan.survivors {
                let lower = Plan::best(system, plan.degree - 1, context);
                if lower.price() < actual.part_price() - actual.setup {
                    return self.solve(system, lower, outer, share);
                }
            }
        }
        let lanes = lane_variables(context.kernel());
        let walked = plan.guessed.saturating_sub(lanes).min(JOB_VARIABLES);
        let jobs = 1u64 << plan.guessed.saturating_sub(lanes + walked);
        (0..jobs).into_par_iter().try_for_each(|job| {
            let mut points = Vec::new();
            search(
                &sums,
                job << (lanes + walked),
                walked,
                context.kernel(),
                &mut |guess, columns| {
                    let solutions = Solutions::new(columns, plan.kept);
                    self.tester.each_zero(outer | guess << plan.kept, &solutions, |point| {
                        points.push(point);
                        if points.len() < BATCH { Ok(()) } else { (self.hand_in)(&mut points) }
                    })?;
                    context.check()
                },
            )?;
            (self.hand_in)(&mut points)?;
            share.step(jobs)
        })?;
        Ok(1 << plan.guessed)
    }
}

//! Running a plan, and describing it.

use super::leaf::Leaf;
use super::{Factor, Plan, Planner, Task, branch_variable};
use crate::error::Result;
use crate::form::Literal;
use crate::runtime::Share;
use crate::runtime::price::{fraction, seconds};
use crate::runtime::units::duration;
use num_bigint::BigInt;
use rayon::prelude::*;

/// Planning the halves of a branch may probe for its price divided by this.
const BRANCH_STAKES: f64 = 40.0;

impl Task {
    fn sum(&self, planner: Planner, share: Share) -> Result<(BigInt, u64)> {
        if let Some(leaf) = &self.leaf {
            return leaf.sum(&self.part, share);
        }
        let variable = branch_variable(&self.part);
        let planner =
            Planner { patience: planner.patience.min(self.cost / BRANCH_STAKES), ..planner };
        let half = |value| planner.plan(self.part.restricted(&[Literal::new(variable, value)]));
        let (zero, one) = rayon::join(|| half(false), || half(true));
        let (zero, one) = (zero?, one?);
        let run = |plan: &Plan| {
            plan.sum(planner, share.part(fraction(plan.cost, zero.cost + one.cost, 2)))
        };
        let (zero, one) = rayon::join(|| run(&zero), || run(&one));
        let (zero, one) = (zero?, one?);
        Ok((zero.0 + one.0, zero.1.saturating_add(one.1).saturating_add(2)))
    }
}

impl Plan {
    /// S, and the work done in the methods' own units.
    pub(super) fn sum(&self, planner: Planner, share: Share) -> Result<(BigInt, u64)> {
        let of_factor = |factor: &Factor| {
            let share = share.part(fraction(factor.cost(), self.cost, self.factors.len()));
            match factor {
                Factor::Nested(plan) => plan.sum(planner, share),
                Factor::Task(task) => task.sum(planner, share),
            }
        };
        let multiply =
            |a: (BigInt, u64), b: (BigInt, u64)| Ok((a.0 * b.0, a.1.saturating_add(b.1)));
        let (product, work) = match &self.factors[..] {
            [] => share.finish().map(|()| (1.into(), 0))?,
            [only] => of_factor(only)?,
            factors => factors.par_iter().map(of_factor).try_reduce(|| (1.into(), 0), multiply)?,
        };
        Ok((&self.offset + &self.scale * product, work))
    }

    fn total(&self, count: fn(&Self) -> usize) -> usize {
        let nested = self
            .factors
            .iter()
            .map(|factor| if let Factor::Nested(plan) = factor { plan.total(count) } else { 0 });
        count(self) + nested.sum::<usize>()
    }

    /// What the rules did, and the dearest parts that were left.
    pub(super) fn steps(&self) -> Vec<String> {
        const SHOWN: usize = 5;
        let (solved, sheared, tasks) =
            (self.total(|plan| plan.solved), self.total(|plan| plan.sheared), self.tasks());
        let rules = [
            (solved > 0).then(|| {
                format!("quadratic pairs and affine constraints removed {solved} variables")
            }),
            (sheared > 0).then(|| format!("changes of variables removed {sheared} terms")),
            (tasks.len() > 1).then(|| format!("{} independent parts are left", tasks.len())),
        ];
        let describe = |task: &&Task| {
            let (detail, time) = (
                task.leaf.as_ref().map_or(String::new(), Leaf::detail),
                duration(seconds(task.cost)),
            );
            format!(
                "{} terms in {} variables: {}{detail}; about {time}",
                task.part.terms.len(),
                task.part.variables,
                task.method()
            )
        };
        rules.into_iter().flatten().chain(tasks.iter().take(SHOWN).map(describe)).collect()
    }
}

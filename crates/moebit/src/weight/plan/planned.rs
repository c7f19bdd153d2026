//! The plans for all subcubes of a shard, priced before any of them runs.

use super::{Plan, Planner, Task};
use crate::error::{Error, Result};
use crate::form::{Literal, Terms};
use crate::runtime::price::{Nanos, fraction, seconds};
use crate::runtime::{Context, Explanation, Share};
use crate::weight::Method;
use crate::weight::part::{Part, power_of_two};
use num_bigint::{BigInt, BigUint};

/// The time that planning may spend on probing.
const PATIENCE: Nanos = 1.5e9;

/// A polynomial's weight on some disjoint subcubes, planned and not yet run.
pub(crate) struct Planned<'a> {
    planner: Planner<'a>,
    /// Each subcube's number of variables, and its plan.
    plans: Vec<(usize, Plan)>,
}

impl<'a> Planned<'a> {
    pub(crate) fn new(
        terms: &Terms,
        variables: usize,
        cubes: &[Vec<Literal>],
        method: Method,
        effort: f64,
        context: &'a Context,
    ) -> Result<Self> {
        let patience = if method == Method::Quadratic {
            0.0
        } else {
            effort * PATIENCE / cubes.len().max(1) as f64
        };
        let planner = Planner { context, patience, always_branch: method == Method::Branch };
        let plan = |cube: &Vec<Literal>| {
            let (variables, terms) = terms.restricted(variables, cube);
            let part = Part { variables, terms };
            let plan = if let Method::Auto | Method::Branch | Method::Quadratic = method {
                planner.plan(part)?
            } else {
                planner.force(part, method)?
            };
            if method == Method::Quadratic && !plan.tasks().is_empty() {
                return Err(Error::input(
                    "--method quadratic leaves terms of higher degree here; try --method auto",
                ));
            }
            Ok((variables, plan))
        };
        Ok(Self { planner, plans: cubes.iter().map(plan).collect::<Result<_>>()? })
    }

    pub(crate) fn cost(&self) -> Nanos {
        self.plans.iter().map(|(_, plan)| plan.cost).sum()
    }

    pub(crate) fn run(&self, share: Share) -> Result<(BigUint, Explanation)> {
        let (mut twice, mut work) = (BigInt::ZERO, 0u64);
        for (variables, plan) in &self.plans {
            let (sum, steps) = plan.sum(
                self.planner,
                share.part(fraction(plan.cost, self.cost(), self.plans.len())),
            )?;
            twice += power_of_two(*variables) - sum;
            work = work.saturating_add(steps);
        }
        let dearest =
            self.plans.iter().map(|(_, plan)| plan).max_by(|a, b| a.cost.total_cmp(&b.cost));
        let task = dearest.and_then(|plan| plan.tasks().first().copied());
        let idle = if self.planner.always_branch { Method::Branch } else { Method::Quadratic };
        let method = task.map_or(idle, Task::method);
        let mut explanation = Explanation::new(method.name(), work, method.unit());
        explanation.estimates = task
            .iter()
            .flat_map(|task| &task.estimates)
            .map(|(method, cost)| (method.name(), seconds(*cost)))
            .collect();
        explanation.steps = dearest.map_or(Vec::new(), Plan::steps);
        Ok((twice.into_parts().1 >> 1, explanation))
    }
}

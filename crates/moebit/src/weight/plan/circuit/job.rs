//! The ways to count a group of outputs that can be priced: a sweep for all of them, and for each a
//! search or its polynomial.

use super::SHARE;
use super::groups::{Cutter, Group};
use crate::error::{ErrorKind, Result};
use crate::form::{Circuit, MAX_SWEEP_VARIABLES, Sweep};
use crate::runtime::price::{Nanos, seconds};
use crate::runtime::units::pow2;
use crate::runtime::{Context, Explanation, Share};
use crate::walk::Search;
use crate::weight::{Method, Planned};
use num_bigint::BigUint;
use std::sync::Mutex;

pub(super) struct Job<'a> {
    pub(super) group: Group,
    way: Way<'a>,
    pub(super) cost: Nanos,
    /// The price of each method that was weighed.
    pub(super) estimates: Vec<(Method, Nanos)>,
}

enum Way<'a> {
    Sweep,
    Search,
    Polynomial(Planned<'a>),
}

pub(super) fn total(jobs: &[Job]) -> Nanos {
    jobs.iter().map(|job| job.cost).sum()
}

pub(super) fn sweep_cost(circuit: &Circuit, context: &Context) -> Nanos {
    /// A sweep prices itself on a few values of some inputs. In a CNF or in priority logic those
    /// mostly fold the circuit away, and the rare values that do not take all the time.
    const LEAST_PER_POINT: Nanos = 0.01;
    if circuit.inputs > MAX_SWEEP_VARIABLES {
        return f64::INFINITY;
    }
    Sweep::for_weights(circuit, context).cost.max(LEAST_PER_POINT * pow2(circuit.inputs))
}

impl<'a> Job<'a> {
    pub(super) fn sweep(group: Group, cost: Nanos) -> Self {
        Self { group, way: Way::Sweep, cost, estimates: vec![(Method::Enumeration, cost)] }
    }

    /// For a group of one output. Pricing takes about `patience` at most.
    pub(super) fn search(group: Group, patience: Nanos, context: &Context) -> Self {
        let cost = Search { context }.cost(&group.circuit, patience);
        Self { group, way: Way::Search, cost, estimates: vec![(Method::Branch, cost)] }
    }

    /// The cheaper of a search and the polynomial, for a group of one output.
    fn alone(group: Group, patience: Nanos, context: &'a Context) -> Result<Self> {
        const MOST_TERMS: f64 = 2e6;
        /// A term is worth forming and planning for a rival that takes this long.
        const STAKES_PER_TERM: Nanos = 1000.0;
        let (terms, effort) = (group.circuit.expansion_bound(), patience / Search::PATIENCE);
        let is_affordable = terms < MOST_TERMS && STAKES_PER_TERM * terms * SHARE < patience;
        // Where it is hardly more than the circuit, its price can cut the search's pricing short.
        let is_first = is_affordable && !group.circuit.is_large();
        let early = if is_first { planned(&group.circuit, effort, context)? } else { None };
        let patience = early.as_ref().map_or(patience, |plan| patience.min(SHARE * plan.cost()));
        let job = Self::search(group, patience, context);
        let plan = if is_affordable && !is_first && STAKES_PER_TERM * terms < job.cost {
            planned(&job.group.circuit, effort, context)?
        } else {
            early
        };
        Ok(match plan {
            Some(plan) if plan.cost() < job.cost => {
                Self { cost: plan.cost(), way: Way::Polynomial(plan), ..job }
            }
            _ => job,
        })
    }

    /// This sweep, or a job for each output if that is cheaper. Pricing those takes a small share
    /// of the sweep's time, and about `patience` at most.
    pub(super) fn or_each_alone(
        mut self,
        patience: Nanos,
        context: &'a Context,
    ) -> Result<Vec<Self>> {
        /// With less time than this for each gate, a search cannot be priced.
        const LEAST_PER_GATE: Nanos = 200.0;
        let outputs = self.group.outputs.len();
        let patience = patience.min(SHARE * self.cost) / outputs as f64;
        if self.cost.is_finite()
            && patience < LEAST_PER_GATE * self.group.circuit.gates.len() as f64
        {
            return Ok(vec![self]);
        }
        let (mut cutter, mut jobs, mut cost) = (Cutter::new(&self.group), Vec::new(), 0.0);
        for position in 0..outputs {
            context.check()?;
            let job = Self::alone(cutter.cut(&[position]), patience, context)?;
            cost += job.cost;
            jobs.push(job);
            let is_beaten = self.cost.is_finite() && cost >= self.cost;
            if is_beaten || !context.has_time(cost) {
                break;
            }
        }
        if jobs.len() == outputs && (cost < self.cost || self.cost.is_infinite()) {
            let sweep = Some(self.estimates[0]).filter(|_| self.cost.is_finite());
            jobs.iter_mut().for_each(|job| job.estimates.extend(sweep));
            return Ok(jobs);
        }
        let searching = jobs.iter().map(|job| job.estimates[0].1).sum::<f64>() / jobs.len() as f64;
        self.estimates.push((Method::Branch, searching * outputs as f64));
        Ok(vec![self])
    }

    /// Whether any amount of time would do.
    pub(super) fn is_possible(&self) -> bool {
        !matches!(self.way, Way::Sweep) || self.group.circuit.inputs <= MAX_SWEEP_VARIABLES
    }

    /// The weight of each output in the group's inputs.
    pub(super) fn run(&self, share: Share) -> Result<(Vec<BigUint>, Explanation)> {
        let (circuit, context) = (&self.group.circuit, share.context);
        let explained = |method: Method, points, step| Explanation {
            steps: vec![step],
            ..Explanation::new(method.name(), points, "points")
        };
        let (weights, mut explanation) = match &self.way {
            Way::Sweep => {
                let sweep = Sweep::for_weights(circuit, context);
                let weights = sweep.weights(share)?.into_iter().map(BigUint::from).collect();
                (weights, explained(Method::Enumeration, 1 << circuit.inputs, sweep.describe()))
            }
            Way::Search => {
                let (weight, points) = searched(circuit, share)?;
                let step = "the formula was searched as it stands, not multiplied out";
                (vec![weight], explained(Method::Branch, points, step.into()))
            }
            Way::Polynomial(plan) => {
                let (weight, mut explanation) = plan.run(share)?;
                explanation.steps.insert(0, "the formula was multiplied out".into());
                (vec![weight], explanation)
            }
        };
        for &(method, cost) in &self.estimates {
            if explanation.estimates.iter().all(|&(name, _)| name != method.name()) {
                explanation.estimates.push((method.name(), seconds(cost)));
            }
        }
        Ok((weights, explanation))
    }
}

/// The plan for the polynomial of the one output, unless that is past a limit.
fn planned<'a>(
    circuit: &Circuit,
    effort: f64,
    context: &'a Context,
) -> Result<Option<Planned<'a>>> {
    let plan = circuit.expand(&context.quiet()).and_then(|terms| {
        Planned::new(&terms[0], circuit.inputs, &[Vec::new()], Method::Auto, effort, context)
    });
    match plan {
        Err(refusal) if refusal.kind() == ErrorKind::Limit => Ok(None),
        plan => plan.map(Some),
    }
}

/// The weight of the one output, and the points that were evaluated.
fn searched(circuit: &Circuit, share: Share) -> Result<(BigUint, u64)> {
    let (context, total) = (share.context, Mutex::new((BigUint::ZERO, 0)));
    Search { context }.run(circuit.clone(), share, &|region| {
        let ones = region.size(circuit.inputs, context);
        let mut total = total.lock().expect("no visit panics");
        *total = (ones + &total.0, total.1 + region.table.len());
        Ok(())
    })?;
    Ok(total.into_inner().expect("no visit panics"))
}

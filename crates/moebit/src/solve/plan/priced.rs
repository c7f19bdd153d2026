//! Choosing among the methods whose time can be predicted, and running the cheapest.

use super::{Job, is_dense};
use crate::error::{Error, Result};
use crate::runtime::price::{Nanos, fraction, seconds};
use crate::runtime::units::pow2;
use crate::solve::methods::{characters, enumeration, linearization, search};
use crate::solve::reduce::System;
use crate::solve::{ADVICE, Method};
use crate::walk::MAX_WALK_VARIABLES;
use num_bigint::BigUint;

/// Below this, no method is worth pricing but those that walk the points.
const QUICK: Nanos = 1e9;
/// On dense equations the search takes a second to price, and hardly ever wins.
const QUICK_IF_DENSE: Nanos = 3e10;

/// A system, and the methods that can solve it with their prices, cheapest first.
pub(super) struct Plan<'s> {
    system: &'s System,
    rivals: Vec<(Method, Nanos)>,
}

impl Plan<'_> {
    pub(super) fn cost(&self) -> Nanos {
        self.rivals.first().map_or(f64::INFINITY, |rival| rival.1)
    }

    fn add(&mut self, method: Method, cost: Option<Nanos>) {
        self.rivals.extend(cost.map(|cost| (method, cost)));
        self.rivals.sort_by(|a, b| a.1.total_cmp(&b.1));
    }
}

impl Job<'_, '_> {
    fn allows(&self, method: Method) -> bool {
        [Method::Auto, method].contains(&self.options.method)
    }

    /// The methods that walk the points, which are priced at once.
    pub(super) fn walks<'s>(&self, system: &'s System) -> Plan<'s> {
        let mut plan = Plan { system, rivals: Vec::new() };
        if system.active.len() <= MAX_WALK_VARIABLES {
            if self.allows(Method::Enumeration) {
                plan.add(Method::Enumeration, Some(enumeration::cost(system, self.context)));
            }
            if self.allows(Method::Linearization) {
                plan.add(Method::Linearization, linearization::cost(system, self.context));
            }
        }
        plan
    }

    /// Adds the methods whose pricing may take a second.
    pub(super) fn completed<'s>(&self, mut plan: Plan<'s>) -> Result<Plan<'s>> {
        let (system, asked) = (plan.system, self.options.method);
        if plan.cost() >= QUICK && self.visitor.is_none() && self.allows(Method::Weights) {
            plan.add(Method::Weights, characters::cost(system, self.context)?);
        }
        let worth_pricing = if is_dense(&system.equations) { QUICK_IF_DENSE } else { QUICK };
        if plan.cost() >= worth_pricing && self.allows(Method::Search) {
            plan.add(Method::Search, Some(search::cost(system, self.context)));
        }
        match asked {
            _ if !plan.rivals.is_empty() => Ok(plan),
            Method::Linearization if system.active.len() <= MAX_WALK_VARIABLES => {
                Err(Error::input("--method linearization needs equations of degree at most 2"))
            }
            _ => Err(Error::limit(format!(
                "this system is past the limits of --method {asked}; try --method auto"
            ))),
        }
    }

    /// Whether a walk is likely to reach the limit on zeros in time, as it would if the equations
    /// were random.
    fn ends_early(&self, plan: &Plan) -> bool {
        let zeros = pow2(plan.system.active.len().saturating_sub(plan.system.equations.len()));
        let is_walk = matches!(plan.rivals[0].0, Method::Enumeration | Method::Linearization);
        let share = self.wanted().filter(|_| is_walk).map(|wanted| wanted as f64 / zeros);
        share.is_some_and(|share| self.context.has_time(plan.cost() * share))
    }

    /// Runs completed plans, unless together they are past the time limit.
    pub(super) fn run(&mut self, plans: &[Plan]) -> Result<BigUint> {
        let cost = plans.iter().map(Plan::cost).sum();
        let context = match self.context.allow(cost, "solving this system", ADVICE) {
            Ok(()) => self.context,
            Err(_) if self.ends_early(&plans[0]) => self.clock,
            Err(refusal) => return Err(refusal),
        };
        let (mut total, share) = (BigUint::ZERO, context.share());
        for plan @ Plan { system, rivals } in plans {
            self.story.method = rivals[0].0.name();
            self.story.estimates =
                rivals.iter().map(|(method, cost)| (method.name(), seconds(*cost))).collect();
            self.tell_what_is_left(system);
            if rivals[0].0 == Method::Linearization {
                self.story.steps.push(linearization::describe(system, context));
            }
            let (outlet, share) =
                (self.outlet(system), share.part(fraction(plan.cost(), cost, plans.len())));
            let points = match rivals[0].0 {
                Method::Weights => characters::count(system, &outlet, share),
                Method::Search => search::in_system(system, &outlet, share),
                Method::Linearization => linearization::run(system, &outlet, share),
                _ => enumeration::run(system, &outlet, share),
            }?;
            total += outlet.total();
            self.story.operations = self.story.operations.saturating_add(points);
        }
        Ok(total)
    }
}

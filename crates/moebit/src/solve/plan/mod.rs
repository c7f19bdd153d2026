//! The planner: a quick method if there is one; else ElimLin; else the SAT solver, in a race with
//! the cheapest method that has a price.

mod gates;
mod priced;
mod race;

use super::elimlin::{self, Reduced};
use super::methods::search;
use super::outlet::{Outlet, Visitor};
use super::reduce::{LinearEquations, System};
use super::{Method, Options};
use crate::cnf::Cnf;
use crate::error::Result;
use crate::form::{Function, Terms};
use crate::runtime::price::Nanos;
use crate::runtime::{Context, Explanation};
use num_bigint::BigUint;
use priced::Plan;
use race::{Outcome, Rival};

/// Work of this price is done without looking for a better way.
const AT_ONCE: Nanos = 5e7;
/// A SAT solver is of no use on equations that have more terms than this on average.
const DENSE_TERMS: usize = 128;
/// With this many more variables than equations, the zeros cannot be counted one by one.
const FAR_MORE: usize = 24;

pub(super) struct Job<'a, 'v> {
    /// At least one, all of the same variables.
    pub(super) functions: &'a [Function],
    pub(super) options: &'a Options,
    /// None if the zeros are only counted.
    pub(super) visitor: Option<&'a Visitor<'v>>,
    pub(super) context: &'a Context,
    /// The context for work that has no price, which stops at the time limit.
    pub(super) clock: &'a Context,
    /// Kept up to date, since the visitor may end the work at any time.
    pub(super) story: Explanation,
    /// How far the algebra got.
    pub(super) account: Option<String>,
}

impl<'a, 'v> Job<'a, 'v> {
    /// The number of zeros, if they are only counted.
    pub(super) fn solve(&mut self) -> Result<BigUint> {
        let (functions, context, method) = (self.functions, self.context, self.options.method);
        let variables = functions[0].variable_count();
        let is_vector =
            |function: &Function| matches!(function, Function::Table(_) | Function::Anf(_));
        let is_large =
            |function: &Function| function.as_formula().is_some_and(|f| f.alone().is_large());
        if method == Method::Auto && functions.iter().all(is_vector) {
            self.story.method = Method::Search.name();
            let found = search::in_tables(functions, self.options.shard, self.visitor, context)?;
            return Ok(self.adopt(found));
        }
        let cubes = self.options.shard.cubes(functions, variables);
        let is_sat = method == Method::Sat;
        if (is_sat || matches!(method, Method::Auto | Method::Search))
            && functions.iter().any(is_large)
        {
            return self.solve_circuit(&cubes);
        }

        let terms = |function: &Function| Ok(function.clone().into_polynomial(context)?.terms);
        let equations = functions.iter().map(terms).collect::<Result<Vec<_>>>()?;
        let linear = match method {
            Method::Auto | Method::Sat => LinearEquations::Solve,
            _ => LinearEquations::Keep,
        };
        let (mut systems, mut their_cubes) = (Vec::new(), Vec::new());
        for cube in &cubes {
            if let Some(system) = System::new(&equations, variables, cube, linear, context)? {
                systems.push(system);
                their_cubes.push(cube);
            }
        }
        let walks: Vec<Plan> = systems.iter().map(|system| self.walks(system)).collect();
        let is_slow =
            method == Method::Auto && walks.iter().map(Plan::cost).sum::<Nanos>() > AT_ONCE;
        if is_sat || (is_slow && !is_dense(&equations)) {
            let mut total = BigUint::ZERO;
            for (system, cube) in systems.iter().zip(their_cubes) {
                // Substituting long linear equations fills the others in.
                let sparse =
                    System::new(&equations, variables, cube, LinearEquations::Short, context)?;
                total += sparse
                    .map_or(Ok(BigUint::ZERO), |sparse| self.solve_sparse(&sparse, system))?;
            }
            return Ok(total);
        }
        let plans =
            walks.into_iter().map(|plan| self.completed(plan)).collect::<Result<Vec<_>>>()?;
        if is_slow && !context.has_time(plans.iter().map(Plan::cost).sum()) {
            return self.solve_dense(&systems, &plans);
        }
        self.run(&plans)
    }

    /// Dense systems whose `plans` are past the time limit, unless ElimLin shrinks them.
    fn solve_dense(&mut self, systems: &[System], plans: &[Plan]) -> Result<BigUint> {
        let mut smaller = Vec::new();
        for system in systems {
            match self.eliminate(system)?.map(|reduced| reduced.dense) {
                Some(Some(dense)) if dense.active.len() < system.active.len() => {
                    smaller.push(dense)
                }
                Some(_) => return self.run(plans),
                None => {}
            }
        }
        let plans = smaller.iter().map(|system| self.completed(self.walks(system)));
        let plans = plans.collect::<Result<Vec<_>>>()?;
        self.run(&plans)
    }

    /// `system` has the zeros of `sparse`, and fewer variables.
    fn solve_sparse(&mut self, sparse: &System, system: &System) -> Result<BigUint> {
        let Some(reduced) = self.eliminate(sparse)? else { return Ok(BigUint::ZERO) };
        let mut plan = None;
        let mut price = |job: &Job, are_many: bool| {
            let cost = plan.insert(job.completed(job.walks(system))?).cost();
            let are_countless = are_many && system.active.len() > system.equations.len() + FAR_MORE;
            Ok(if are_countless && job.visitor.is_none() { 0.0 } else { cost })
        };
        let rival = Rival { bound: self.walks(system).cost(), price: &mut price };
        match self.solve_reduced(&reduced, rival)? {
            Outcome::Solved(count) => Ok(count),
            outcome => {
                let plan = plan.map_or_else(|| self.completed(self.walks(system)), Ok)?;
                self.run(&[plan]).map_err(|error| self.refusal_after(&outcome, error))
            }
        }
    }

    /// Takes the quickest of a walk over what ElimLin left, the SAT solver, and `rival`.
    fn solve_reduced(&mut self, reduced: &Reduced, rival: Rival) -> Result<Outcome> {
        let Reduced { sparse, dense, .. } = reduced;
        if let Some(solved) = dense.as_ref().filter(|dense| dense.equations.is_empty()) {
            self.story.method = "elimlin";
            let outlet = self.outlet(solved);
            outlet.zeros([&[0][..]].into_iter())?;
            return Ok(Outcome::Solved(outlet.total()));
        }
        let walk = self.walks(dense.as_ref().unwrap_or(sparse));
        if walk.cost() <= AT_ONCE {
            return self.run(&[walk]).map(Outcome::Solved);
        }
        let mut rival_cost = None;
        let mut price = |job: &Job, are_many: bool| {
            Ok(walk.cost().min(*rival_cost.insert((rival.price)(job, are_many)?)))
        };
        let cnf = Cnf::of_equations(&sparse.equations, sparse.active.len(), self.context)?;
        let bound = rival.bound.min(walk.cost());
        let outcome = self.race(sparse, &cnf, Rival { bound, price: &mut price })?;
        if matches!(outcome, Outcome::Solved(_)) || walk.cost().is_infinite() {
            return Ok(outcome);
        }
        if walk.cost() < rival_cost.map_or_else(|| (rival.price)(self, false), Ok)? {
            let count = self.run(&[walk]).map_err(|error| self.refusal_after(&outcome, error))?;
            return Ok(Outcome::Solved(count));
        }
        Ok(outcome)
    }

    fn eliminate(&mut self, system: &System) -> Result<Option<Reduced>> {
        let reduced = elimlin::reduce(system, self.context)?;
        let account = reduced.as_ref().map_or("ElimLin found 1 = 0", |reduced| &reduced.account);
        self.story.steps.push(account.into());
        self.account = Some(account.into());
        Ok(reduced)
    }

    /// The number of zeros after which the visitor ends the work.
    fn wanted(&self) -> Option<u64> {
        self.visitor.and(self.options.limit)
    }

    fn outlet<'s>(&self, system: &'s System) -> Outlet<'s, 'v>
    where
        'a: 's,
    {
        Outlet::new(system, self.visitor, self.context).showing(self.functions[0].variable_count())
    }

    fn tell_what_is_left(&mut self, system: &System) {
        let variables = system.active.len();
        self.story.steps.push(match system.equations.len() {
            0 => format!("{variables} variables were left to solve for"),
            equations => {
                format!("{equations} equations in {variables} variables were left to solve")
            }
        });
    }

    /// Takes over the explanation of another planner.
    fn adopt(&mut self, (count, mut story): (BigUint, Explanation)) -> BigUint {
        story.steps.splice(..0, self.story.steps.drain(..));
        self.story = story;
        count
    }
}

fn is_dense(equations: &[Terms]) -> bool {
    let nonlinear = equations.iter().filter(|terms| terms.iter().any(|term| term.degree() > 1));
    nonlinear.clone().map(Terms::len).sum::<usize>() > DENSE_TERMS * nonlinear.count()
}

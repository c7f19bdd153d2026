//! The exact weight of a function, from its structure where it has any.
//!
//! The problem is #P-hard from degree 3 on. The planner applies rules that shrink a polynomial,
//! prices several methods on what is left, and refuses work that is out of reach.
//!
//! ```
//! let products: Vec<String> = (0..32).map(|i| format!("x{}*x{}", 2 * i, 2 * i + 1)).collect();
//! let bent: moebit::Polynomial = products.join(" + ").parse()?;
//! assert_eq!(bent.weight(&moebit::Context::new())?, ((1u64 << 63) - (1 << 31)).into());
//! # Ok::<(), moebit::Error>(())
//! ```

mod affine;
mod closed_form;
mod cover;
mod direct;
mod elimination;
mod enumeration;
mod estimate;
mod integers;
mod isolated;
mod leaf;
mod order;
mod part;
mod plan;
mod quadratic;
mod shear;
mod simplify;

pub use estimate::{Estimate, estimate};

use crate::context::Context;
use crate::degree::{CHUNK_WORDS, Words};
use crate::error::{Error, Result};
use crate::explain::Explanation;
use crate::form::{Literal, Polynomial, Program, Terms};
use crate::function::Function;
use crate::kernel::count::count_ones;
use crate::named::named_enum;
use crate::shard::Shard;
use crate::walk::Search;
use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;
use part::{Part, power_of_two};
pub(crate) use plan::fraction;
use plan::{Plan, Planner};
use rayon::prelude::*;
use std::sync::Mutex;

named_enum! {
    /// A way to find the weight. Any but `Auto` and `Branch` runs alone, with no rules before it.
    #[derive(Default)]
    pub enum Method as "weight method" {
        /// Rules, then the method predicted to be fastest on each part.
        #[default]
        Auto = "auto",
        /// Only the rules: independent parts, common factors, quadratic pairs, affine constraints.
        /// They finish every quadratic.
        Quadratic = "quadratic",
        /// The paper's formulas on factored shapes.
        ClosedForm = "closed-form",
        /// The paper's expansion of each monomial; for high valuation.
        Direct = "direct",
        /// Inclusion and exclusion with isolated monomials, after Çalık and Doğanaksoy.
        Isolated = "isolated",
        /// Variable elimination; for small treewidth.
        Elimination = "elimination",
        /// A quadratic for each value of a few variables.
        Cover = "cover",
        /// Fixes one variable at a time, and applies the rules again.
        Branch = "branch",
        /// Visits every point, without building the table.
        Enumeration = "enumeration",
        /// Builds the table, and counts.
        Table = "table",
    }
}

impl Method {
    fn unit(self) -> &'static str {
        match self {
            Self::Auto | Self::Quadratic | Self::Branch => "steps",
            Self::ClosedForm => "sets of products",
            Self::Direct => "bit flips",
            Self::Isolated => "partial sums",
            Self::Elimination => "table entries",
            Self::Cover => "quadratics",
            Self::Enumeration | Self::Table => "points",
        }
    }
}

/// How to count. Start from the default and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The method.
    pub method: Method,
    /// Counts only this part of the points.
    pub shard: Shard,
}

/// What a refusal for time suggests beside `--force`.
const ADVICE: &str = ", --estimate samples instead, and --shard splits it";
/// Nanoseconds that planning may spend on probing.
const PATIENCE: f64 = 1.5e9;

/// The number of points at which `function` is 1, and how it was found.
///
/// # Errors
/// If the predicted time or memory is past the context's limits, or the work is cancelled.
pub fn exact(
    function: &Function,
    options: &Options,
    context: &Context,
) -> Result<(BigUint, Explanation)> {
    let variables = function.variable_count();
    let cubes = || options.shard.cubes(std::slice::from_ref(function), variables);
    match (function, options.method) {
        (Function::Polynomial(polynomial), method) => {
            of_terms(&polynomial.terms, variables, &cubes(), method, context)
        }
        (Function::Table(table), Method::Auto | Method::Table) => {
            of_table(&table.0, options.shard, context)
        }
        (Function::Formula(formula), Method::Auto) => {
            of_formula(&formula.program, variables, &cubes(), context)
        }
        (_, Method::Auto | Method::Table) => {
            of_table(&function.clone().into_table(context)?.0, options.shard, context)
        }
        (_, method) => of_terms(
            &function.clone().into_polynomial(context)?.terms,
            variables,
            &cubes(),
            method,
            context,
        ),
    }
}

/// `weight` / 2^`variables`, for numbers of any size.
pub fn probability(weight: &BigUint, variables: usize) -> f64 {
    let dropped = weight.bits().saturating_sub(64);
    let exponent = (dropped as f64 - variables as f64) / 2.0;
    // In two steps, since the power alone may underflow where the product does not.
    (weight >> dropped).to_f64().unwrap_or(0.0) * exponent.floor().exp2() * exponent.ceil().exp2()
}

impl Polynomial {
    /// The number of points at which the function is 1, by the planner of [`exact`].
    ///
    /// # Errors
    /// As for [`exact`].
    pub fn weight(&self, context: &Context) -> Result<BigUint> {
        Ok(of_terms(&self.terms, self.variables().len(), &[Vec::new()], Method::Auto, context)?.0)
    }
}

pub(crate) fn of_table(
    table: &dyn Words,
    shard: Shard,
    context: &Context,
) -> Result<(BigUint, Explanation)> {
    let entries = shard.entries(table.variables());
    let words = (entries.start / 64) as usize..entries.end.div_ceil(64) as usize;
    let chunks = words.len().div_ceil(CHUNK_WORDS);
    context.begin(chunks as u64);
    let count = |spare: &mut Vec<u64>, chunk: usize| {
        let start = words.start + chunk * CHUNK_WORDS;
        let chunk = table.words(start, CHUNK_WORDS.min(words.end - start), spare)?;
        // The shard may begin and end inside a word.
        let before = entries.start.saturating_sub(64 * start as u64);
        let after = (64 * (start + chunk.len()) as u64).saturating_sub(entries.end);
        let outside = (chunk[0] & !(!0 << before)).count_ones()
            + (chunk[chunk.len() - 1] & !(!0 >> after)).count_ones();
        context.advance(1).map(|()| count_ones(context.kernel(), chunk) - u64::from(outside))
    };
    let weight: u64 = match chunks {
        1 => count(&mut Vec::new(), 0)?,
        _ => (0..chunks).into_par_iter().map_init(Vec::new, count).sum::<Result<u64>>()?,
    };
    Ok((
        weight.into(),
        Explanation::new(Method::Table.name(), entries.end - entries.start, Method::Table.unit()),
    ))
}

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

    /// Predicted nanoseconds on one thread.
    pub(crate) fn cost(&self) -> f64 {
        self.plans.iter().map(|(_, plan)| plan.cost).sum()
    }

    pub(crate) fn run(&self, share: crate::context::Share) -> Result<(BigUint, Explanation)> {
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
        let method = task.map_or(idle, plan::Task::method);
        let mut explanation = Explanation::new(method.name(), work, method.unit());
        explanation.estimates = task
            .iter()
            .flat_map(|task| &task.estimates)
            .map(|(method, cost)| (method.name(), cost * 1e-9))
            .collect();
        explanation.steps = dearest.map_or(Vec::new(), Plan::steps);
        Ok((twice.into_parts().1 >> 1, explanation))
    }
}

fn of_terms(
    terms: &Terms,
    variables: usize,
    cubes: &[Vec<Literal>],
    method: Method,
    context: &Context,
) -> Result<(BigUint, Explanation)> {
    if method == Method::Table {
        let of_cube = |cube: &Vec<Literal>| {
            let (variables, terms) = terms.restricted(variables, cube);
            Ok(Function::from(Polynomial::new(crate::Variables::indexed(variables), terms))
                .into_table(context)?
                .weight())
        };
        let weight: u64 = cubes.iter().map(of_cube).sum::<Result<u64>>()?;
        let points = cubes.iter().map(|cube| 1 << (variables - cube.len())).sum();
        return Ok((weight.into(), Explanation::new(method.name(), points, method.unit())));
    }
    let planned = Planned::new(terms, variables, cubes, method, 1.0, context)?;
    context.allow(planned.cost(), "the exact weight", ADVICE)?;
    planned.run(context.share())
}

/// Searches the formula as it stands, unless multiplying it out is small and leads to a cheaper plan.
pub(crate) fn of_formula(
    program: &Program,
    variables: usize,
    cubes: &[Vec<Literal>],
    context: &Context,
) -> Result<(BigUint, Explanation)> {
    const SMALL_EXPANSION: f64 = 2e6;
    let search = Search { variables, context };
    let programs: Vec<Program> = cubes.iter().map(|cube| program.on_cube(cube)).collect();
    let cost: f64 = programs.iter().map(|program| search.cost(program)).sum();
    if program.expansion_bound() < SMALL_EXPANSION.min(cost / 1000.0)
        && let Ok(terms) = program.expand(variables, context)
    {
        let planned = Planned::new(&terms, variables, cubes, Method::Auto, 1.0, context)?;
        if planned.cost() < cost {
            context.allow(planned.cost(), "the exact weight", ADVICE)?;
            return planned.run(context.share());
        }
    }
    context.allow(cost, "the exact weight", ADVICE)?;
    let (total, share) =
        (Mutex::new((BigUint::ZERO, 0)), context.share().part(1.0 / cubes.len().max(1) as f64));
    for (cube, program) in cubes.iter().zip(programs) {
        search.run(program, share, &|region| {
            let ones = region.size(variables - cube.len(), context);
            let mut total = total.lock().expect("no visit panics");
            *total = (ones + &total.0, total.1 + region.table.len());
            Ok(())
        })?;
    }
    let (weight, points) = total.into_inner().expect("no visit panics");
    let estimates = vec![(Method::Branch.name(), cost * 1e-9)];
    let steps = vec!["the formula was searched as it stands, not multiplied out".into()];
    Ok((
        weight,
        Explanation {
            estimates,
            steps,
            ..Explanation::new(Method::Branch.name(), points, "points")
        },
    ))
}

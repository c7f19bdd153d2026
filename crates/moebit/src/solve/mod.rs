//! The common zeros of a system, of any degree. Memory does not grow with 2^n.
//!
//! ```
//! use moebit::{Context, Function, Polynomial, solve};
//!
//! let system = ["x0*x1 + x2".parse::<Polynomial>()?, "x2 + 1".parse()?];
//! let all = system[0].variables().clone();
//! let system = system.iter().map(|f| f.with_variables(&all).map(Function::from));
//! let system = system.collect::<Result<Vec<_>, _>>()?;
//! let mut zeros = Vec::new();
//! solve::each(&system, &solve::Options::default(), &Context::new(), &mut |zero| {
//!     zeros.push(zero[0]);
//!     Ok(())
//! })?;
//! assert_eq!(zeros, [0b111]);
//! # Ok::<(), moebit::Error>(())
//! ```

mod elimlin;
mod linear;
mod methods;
mod outlet;
mod reduce;

use crate::error::{Error, Result};
use crate::form::Function;
use crate::runtime::price::{Nanos, fraction, seconds};
use crate::runtime::{Context, Explanation, named_enum};
use crate::walk::{MAX_WALK_VARIABLES, Shard};
use methods::{characters, enumeration, linearization, search};
use num_bigint::BigUint;
use outlet::{Outlet, Visitor};
use reduce::{LinearEquations, System};
use std::sync::Mutex;

named_enum! {
    /// A way to solve a system.
    #[derive(Default)]
    pub enum Method as "solving method" {
        /// Solves the linear equations, then takes the method predicted to be fastest.
        #[default]
        Auto = "auto",
        /// Tries every point, on sixteen equations at a time.
        Enumeration = "enumeration",
        /// For quadratic systems: guesses most variables, and solves for the rest by linear
        /// algebra.
        Linearization = "linearization",
        /// Fixes variables one at a time and prunes; for sparse systems and formulas.
        Search = "search",
        /// Only counts: from the weights of all sums of the equations, if those are few.
        Weights = "weights",
    }
}

/// How to solve. Start from the default and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The method.
    pub method: Method,
    /// Looks only at this part of the points.
    pub shard: Shard,
}

/// The number of points at which all `functions` are 0, and how it was found.
///
/// # Errors
/// If there is no function, their numbers of variables differ, the predicted time is past the
/// context's limit, or the work is cancelled.
pub fn count(
    functions: &[Function],
    options: &Options,
    context: &Context,
) -> Result<(BigUint, Explanation)> {
    solve(functions, options, context, None)
}

/// Calls `visit` with each point at which all `functions` are 0, in any order and from any thread,
/// one at a time. Variable i of a point is bit i mod 64 of word i div 64.
///
/// # Errors
/// As for [`count`], or if `visit` fails, which stops the search.
pub fn each(
    functions: &[Function],
    options: &Options,
    context: &Context,
    visit: &mut (dyn FnMut(&[u64]) -> std::io::Result<()> + Send),
) -> Result<Explanation> {
    Ok(solve(functions, options, context, Some(&Mutex::new(visit)))?.1)
}

const ADVICE: &str = ", and --shard splits it";

fn solve(
    functions: &[Function],
    options: &Options,
    context: &Context,
    visitor: Option<&Visitor>,
) -> Result<(BigUint, Explanation)> {
    let variables = functions
        .first()
        .ok_or_else(|| Error::input("a system needs an equation"))?
        .variable_count();
    if functions.iter().any(|function| function.variable_count() != variables) {
        return Err(Error::input("the equations have different numbers of variables"));
    }
    if options.method == Method::Weights && visitor.is_some() {
        return Err(Error::input("--method weights only counts: add --count"));
    }
    let cubes = options.shard.cubes(functions, variables);
    let is_vector = |function: &Function| matches!(function, Function::Table(_) | Function::Anf(_));
    let is_large = |function: &Function| matches!(function, Function::Formula(formula) if formula.alone().is_large());
    if options.method == Method::Auto && functions.iter().all(is_vector) {
        return search::in_tables(functions, options.shard, visitor, context);
    }
    if matches!(options.method, Method::Auto | Method::Search) && functions.iter().any(is_large) {
        return search::in_formulas(functions, &cubes, visitor, context);
    }

    let terms = |function: &Function| Ok(function.clone().into_polynomial(context)?.terms);
    let equations = functions.iter().map(terms).collect::<Result<Vec<_>>>()?;
    let linear =
        if options.method == Method::Auto { LinearEquations::Solve } else { LinearEquations::Keep };
    let system = |cube: &Vec<_>| System::new(&equations, variables, cube, linear, context);
    let systems: Vec<System> =
        cubes.iter().map(system).collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
    let plans = systems
        .iter()
        .map(|system| rivals(system, options.method, visitor.is_none(), context))
        .collect::<Result<Vec<_>>>()?;
    let cost = plans.iter().map(|rivals| rivals[0].1).sum();
    context.allow(cost, "solving this system", ADVICE)?;

    let (mut total, share) = (BigUint::ZERO, context.share());
    let mut explanation = Explanation::new(Method::Linearization.name(), 0, "points");
    for (system, rivals) in systems.iter().zip(&plans) {
        let (outlet, share) = (
            Outlet::new(system, visitor, context),
            share.part(fraction(rivals[0].1, cost, plans.len())),
        );
        let points = match rivals[0].0 {
            Method::Weights => characters::count(system, &outlet, share),
            Method::Search => search::in_system(system, &outlet, share),
            Method::Linearization => linearization::run(system, &outlet, share),
            _ => enumeration::run(system, &outlet, share),
        }?;
        total += outlet.total();
        explanation = Explanation {
            estimates: rivals
                .iter()
                .map(|(method, cost)| (method.name(), seconds(*cost)))
                .collect(),
            steps: vec![format!(
                "{} equations in {} variables were left to solve",
                system.equations.len(),
                system.active.len()
            )],
            ..Explanation::new(
                rivals[0].0.name(),
                explanation.operations.saturating_add(points),
                "points",
            )
        };
        if rivals[0].0 == Method::Linearization {
            explanation.steps.push(linearization::describe(system, context));
        }
    }
    Ok((total, explanation))
}

/// The methods that can solve `system`, with their prices, cheapest first; or only `asked`.
fn rivals(
    system: &System,
    asked: Method,
    only_counts: bool,
    context: &Context,
) -> Result<Vec<(Method, Nanos)>> {
    /// Below this, no other method is worth pricing.
    const QUICK: Nanos = 1e9;
    let walkable = system.active.len() <= MAX_WALK_VARIABLES;
    let (mut rivals, mut best) = (Vec::new(), f64::INFINITY);
    for method in [Method::Enumeration, Method::Linearization, Method::Weights, Method::Search] {
        let cost = match method {
            _ if asked != Method::Auto && asked != method => None,
            Method::Enumeration => walkable.then(|| enumeration::cost(system, context)),
            Method::Linearization => linearization::cost(system, context).filter(|_| walkable),
            _ if best < QUICK => None,
            Method::Weights if only_counts => characters::cost(system, context)?,
            Method::Weights => None,
            _ => Some(search::cost(system, context)),
        };
        rivals.extend(cost.inspect(|&cost| best = best.min(cost)).map(|cost| (method, cost)));
    }
    rivals.sort_by(|a, b| a.1.total_cmp(&b.1));
    match asked {
        _ if !rivals.is_empty() => Ok(rivals),
        Method::Linearization if walkable => {
            Err(Error::input("--method linearization needs equations of degree at most 2"))
        }
        _ => Err(Error::limit(format!(
            "this system is past the limits of --method {asked}; try --method auto"
        ))),
    }
}

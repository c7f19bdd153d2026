//! Estimated superpolys, where exact ones are out of reach.

use super::evaluation::free_inputs;
use super::oracle::Oracle;
use super::search::Search;
use super::sub_cubes::SubCubes;
use super::{Options, Sum, superpolys};
use crate::error::{Error, Result};
use crate::form::{Circuit, Function, MAX_SWEEP_VARIABLES, Polynomial, TermsBuilder, Variables};
use crate::runtime::{Context, Explanation, price};

const MAX_DEGREE: usize = 2;

/// How to estimate. Start from the default and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EstimateOptions {
    /// Also estimate for every sub-cube of at least this many variables. The cube's other
    /// variables are then 0.
    pub sub_cubes: Option<usize>,
    /// The highest degree that is tried: 0, 1, or by default 2.
    pub degree: usize,
    /// The number of random keys that check each result; 64 by default.
    pub tests: usize,
    /// The results depend on this, and not on threads or kernel.
    pub seed: u64,
}

impl Default for EstimateOptions {
    fn default() -> Self {
        Self { sub_cubes: None, degree: MAX_DEGREE, tests: 64, seed: 0 }
    }
}

/// What the sum of one function over one cube seems to be. A *key* is a value for each variable
/// outside the whole cube.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Estimate {
    /// The function's position among those given.
    pub function: usize,
    /// The variables summed over, in the function's order.
    pub cube: Variables,
    /// A polynomial that agreed with the sum at every key tried; the true one may have more terms.
    /// `None` is certain: the true degree is above the highest that was tried.
    pub superpoly: Option<Polynomial>,
    /// The number of fresh random keys at which it agreed; 0 if there is none.
    pub tests: usize,
}

impl Estimate {
    /// The share of keys at which the true superpoly may still differ, at 99% confidence. That is
    /// for each estimate alone: among thousands, some will be further off.
    pub fn error_bound(&self) -> f64 {
        // A guess of each degree has its own chance to pass by luck.
        const RISK: f64 = 0.01 / (MAX_DEGREE + 1) as f64;
        1.0 - RISK.powf(1.0 / self.tests as f64)
    }
}

/// Looks for constant, linear or quadratic superpolys by evaluation, in the order of
/// [`superpolys`]. Those of polynomials and vectors are simply read off.
///
/// # Errors
/// If the variables do not fit the functions or the cube, the degree is above 2, the work is past
/// a limit of time or memory, or it is cancelled.
pub fn estimate(
    functions: &[Function],
    variables: &Variables,
    over: &Variables,
    options: &EstimateOptions,
    context: &Context,
) -> Result<(Vec<Estimate>, Explanation)> {
    let EstimateOptions { sub_cubes, degree, tests, seed } = *options;
    if degree > MAX_DEGREE {
        return Err(Error::input(format!("an estimate tries degree 0, 1 or 2, and not {degree}")));
    }
    if tests == 0 {
        return Err(Error::input("an estimate needs at least one test"));
    }
    let result = |function, cube, superpoly: Option<Polynomial>| {
        let tests = if superpoly.is_some() { tests } else { 0 };
        Estimate { function, cube, superpoly, tests }
    };
    if functions.iter().all(|function| function.as_formula().is_none()) {
        let exact = Options { sub_cubes, ..Options::default() };
        let (sums, explanation) = superpolys(functions, variables, over, &exact, context)?;
        let if_low = |Sum { function, cube, superpoly }| {
            result(function, cube, Some(superpoly).filter(|sum| sum.degree() <= Some(degree)))
        };
        return Ok((sums.into_iter().map(if_low).collect(), explanation));
    }

    let cubes = SubCubes::new(functions, variables, over, sub_cubes, context)?;
    let (size, count) = (cubes.whole.len(), cubes.omissions.len());
    if size > MAX_SWEEP_VARIABLES {
        return Err(Error::limit(format!("a cube of {size} has too many points to evaluate")));
    }
    let circuit = Circuit::of(functions, context)?;
    let (key, places) = free_inputs(&circuit, &cubes.whole);
    let passes = 1 + key.len().div_ceil(64) * degree.min(1) + tests.div_ceil(64);
    let oracle = Oracle::new(&circuit, &cubes, key, passes, context)?;
    context.allow(passes as f64 * oracle.cost, "this estimate", "")?;

    let mut search = Search::new(&oracle, functions.len() * count, places.len(), seed, context);
    let (guesses, mut steps) = search.run(degree, tests)?;
    let names = cubes.names(variables);
    let mut estimates: Vec<Estimate> = (0..functions.len() * count)
        .map(|target| result(target / count, names[target % count].clone(), None))
        .collect();
    for guess in guesses {
        let mut terms = TermsBuilder::new(cubes.outside.len());
        for term in guess.terms {
            terms.push(term.iter().filter_map(|&at| places.get(at as usize).copied()));
        }
        let estimate = &mut estimates[guess.target];
        estimate.superpoly = Some(Polynomial::new(cubes.outside.clone(), terms.finish()));
        estimate.tests = tests;
    }

    let (keys, gates) = (64 * search.passes, circuit.gates.len());
    let free = places.len();
    steps.insert(
        0,
        format!("{gates} gates are evaluated on a cube of {size}, for {keys} keys of {free} bits"),
    );
    let mut explanation = Explanation::new("estimate", keys.saturating_mul(1 << size), "points");
    explanation.estimates.push(("estimate", price::seconds(search.passes as f64 * oracle.cost)));
    explanation.steps = steps;
    Ok((estimates, explanation))
}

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
mod plan;
mod quadratize;
mod reduce;

use crate::error::{Error, ErrorKind, Result};
use crate::form::Function;
use crate::runtime::{Context, Explanation, named_enum};
use crate::walk::Shard;
use num_bigint::BigUint;
use outlet::Visitor;
use plan::Job;
use std::sync::Mutex;

named_enum! {
    /// A way to solve a system.
    #[derive(Default)]
    pub enum Method as "solving method" {
        /// Solves the linear equations, then takes the method predicted to be fastest. If none is
        /// quick, it tries ElimLin, and on a sparse system `Sat` if that is installed.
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
        /// ElimLin, then CryptoMiniSat, whose program `cryptominisat5` must be on the `PATH`.
        Sat = "sat",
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
    /// Stops after this many zeros. A count is then at most this.
    pub limit: Option<u64>,
}

/// The number of points at which all `functions` are 0, and how it was found.
///
/// # Errors
/// If there is no function, their numbers of variables differ, the predicted time is past the
/// context's limit, the SAT solver fails or reaches that limit, or the work is cancelled.
pub fn count(
    functions: &[Function],
    options: &Options,
    context: &Context,
) -> Result<(BigUint, Explanation)> {
    /// Up to here, listing the zeros is never slow, and may end long before a count would.
    const FEW: u64 = 1 << 12;
    check(functions)?;
    if options.method != Method::Weights && options.limit.is_some_and(|limit| limit <= FEW) {
        let (mut found, clock) = (0u64, context.timed());
        let listed = each(functions, options, context, &mut |_| {
            found += 1;
            Ok(())
        });
        match listed {
            // Some systems can be counted and not listed.
            Err(refusal) if refusal.kind() == ErrorKind::Limit && clock.check().is_ok() => {}
            outcome => return Ok((found.into(), outcome?)),
        }
    }
    let (count, explanation) = solve(functions, options, context, None);
    Ok((options.limit.map(BigUint::from).into_iter().fold(count?, Ord::min), explanation))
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
    check(functions)?;
    if options.method == Method::Weights {
        return Err(Error::input("--method weights only counts: add --count"));
    }
    let mut left = options.limit;
    if left == Some(0) {
        return Ok(Explanation::new("none", 0, "points"));
    }
    // An error is what stops every method. Other threads may still bring zeros after it.
    let mut limited = |zero: &[u64]| -> std::io::Result<()> {
        if left != Some(0) {
            visit(zero)?;
            left = left.map(|left| left - 1);
        }
        if left == Some(0) { Err(std::io::ErrorKind::QuotaExceeded.into()) } else { Ok(()) }
    };
    let (outcome, mut explanation) =
        solve(functions, options, context, Some(&Mutex::new(&mut limited)));
    if left == Some(0) {
        explanation.steps.push("the search was stopped at the limit on zeros".into());
        return Ok(explanation);
    }
    outcome.map(|_| explanation)
}

const ADVICE: &str = ", and --shard splits it";

fn check(functions: &[Function]) -> Result<()> {
    let first = functions.first().ok_or_else(|| Error::input("a system needs an equation"))?;
    if functions.iter().any(|function| function.variable_count() != first.variable_count()) {
        return Err(Error::input("the equations have different numbers of variables"));
    }
    Ok(())
}

/// The explanation holds even if the work was stopped.
fn solve(
    functions: &[Function],
    options: &Options,
    context: &Context,
    visitor: Option<&Visitor>,
) -> (Result<BigUint>, Explanation) {
    let method =
        if options.method == Method::Auto { Method::Linearization } else { options.method };
    let (story, clock) = (Explanation::new(method.name(), 0, "points"), &context.timed());
    let mut job = Job { functions, options, visitor, context, clock, story, account: None };
    (job.solve(), job.story)
}

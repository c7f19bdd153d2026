//! Cube sums: the sum of a function over all values of some variables, as a polynomial in the
//! others, which is called its *superpoly*.
//!
//! ```
//! use moebit::{Context, Polynomial, Variables, cube};
//!
//! let f: Polynomial = "v0*v1*k0 + v0*v1 + v0*k1 + k0".parse()?;
//! let (variables, over) = (f.variables().clone(), Variables::new(["v0", "v1"])?);
//! let (sums, _) =
//!     cube::superpolys(&[f.into()], &variables, &over, &Default::default(), &Context::new())?;
//! assert_eq!(sums[0].superpoly.to_string(), "k0 + 1");
//! # Ok::<(), moebit::Error>(())
//! ```

mod estimate;
mod evaluation;
mod oracle;
mod plan;
mod search;
mod sub_cubes;
mod symbolic;
mod terms;

use crate::error::Result;
use crate::form::{Function, Polynomial, Terms, TermsBuilder, Variables};
use crate::runtime::{Context, Explanation, named_enum};
use crate::walk::Shard;
pub use estimate::{Estimate, EstimateOptions, estimate};
use sub_cubes::{Part, SubCubes};

named_enum! {
    /// A way to find exact superpolys. Each is right on every input.
    #[derive(Default)]
    pub enum Method as "cube method" {
        /// Terms for a polynomial or a vector. For a circuit, a short symbolic attempt, and then
        /// evaluation if that is within the limits.
        #[default]
        Auto = "auto",
        /// Read off the polynomial or the ANF vector.
        Terms = "terms",
        /// The circuit is run at all values of the cube and of the free variables that it reads.
        Evaluation = "evaluation",
        /// Only the coefficients that the sum needs are worked out, gate by gate.
        Symbolic = "symbolic",
    }
}

/// How to sum. Start from the default and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The method.
    pub method: Method,
    /// The part of the cube's points to sum over. The superpolys of all shards add up to the whole.
    pub shard: Shard,
    /// Also sum over every sub-cube of at least this many variables. The cube's other variables
    /// are then 0.
    pub sub_cubes: Option<usize>,
}

/// The exact sum of one function over one cube.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sum {
    /// The function's position among those given.
    pub function: usize,
    /// The variables summed over, in the function's order.
    pub cube: Variables,
    /// The sum, in all variables outside the whole cube.
    pub superpoly: Polynomial,
}

/// The exact sums of `functions` of `variables` over the cube `over`: function by function, and
/// for each the larger cubes first.
///
/// # Errors
/// If the variables do not fit the functions or the cube, the work is past a limit of time or
/// memory, or it is cancelled.
pub fn superpolys(
    functions: &[Function],
    variables: &Variables,
    over: &Variables,
    options: &Options,
    context: &Context,
) -> Result<(Vec<Sum>, Explanation)> {
    let cubes = SubCubes::new(functions, variables, over, options.sub_cubes, context)?;
    // Given no functions, a shard fixes the last variables, whatever form the input has.
    let pieces = options.shard.cubes(&[], cubes.whole.len());
    let parts = pieces.iter().filter(|_| !functions.is_empty());
    let parts = parts
        .map(|literals| Part::new(functions, &cubes, literals, context))
        .collect::<Result<Vec<_>>>()?;
    let (found, explanation) = plan::run(&parts, options.method, context)?;

    let (count, outside) = (cubes.omissions.len(), cubes.outside.len());
    let mut totals = vec![TermsBuilder::new(outside).finish(); functions.len() * count];
    for (part, sums) in parts.iter().zip(found) {
        for (index, terms) in sums.into_iter().enumerate() {
            let (cube, function) = (part.origins[index / functions.len()], index % functions.len());
            add(&mut totals[function * count + cube], terms, outside, context)?;
        }
    }
    let names = cubes.names(variables);
    let sum = |(index, terms): (usize, Terms)| Sum {
        function: index / count,
        cube: names[index % count].clone(),
        superpoly: Polynomial::new(cubes.outside.clone(), terms),
    };
    Ok((totals.into_iter().enumerate().map(sum).collect(), explanation))
}

fn add(total: &mut Terms, terms: Terms, variables: usize, context: &Context) -> Result<()> {
    if total.len() == 0 {
        *total = terms;
        return Ok(());
    }
    context.reserve(2.0 * (total.bytes() + terms.bytes()) as f64, "this superpoly")?;
    let mut sum = TermsBuilder::of(total, variables);
    sum.extend(&terms);
    *total = sum.finish();
    Ok(())
}

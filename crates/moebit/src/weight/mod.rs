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

mod estimate;
mod methods;
mod part;
mod plan;
mod quadratic;
mod rules;

use crate::error::Result;
use crate::form::{Circuit, Function, Literal, Polynomial, Terms, Variables};
use crate::runtime::{Context, Explanation, named_enum};
use crate::walk::Shard;
pub use estimate::{Estimate, estimate};
pub(crate) use methods::table::of_table;
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use plan::of_outputs;
pub(crate) use plan::{Planned, of_circuit};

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
        /// Fixes one variable at a time, and applies the rules again, or folds a circuit's constants.
        Branch = "branch",
        /// Visits every point, without building the table.
        Enumeration = "enumeration",
        /// Builds the table, and counts.
        Table = "table",
        /// A binary decision diagram, shared by the outputs of a circuit; for adders, comparators
        /// and control logic of any width.
        Diagram = "diagram",
        /// Sums over the weights of blocks of variables in which the polynomial is symmetric. The
        /// planner counts the variables that are in no block.
        Symmetric = "symmetric",
    }
}

impl Method {
    /// Whether it works on a circuit as it stands.
    fn takes_gates(self) -> bool {
        matches!(self, Self::Auto | Self::Branch | Self::Enumeration | Self::Diagram)
    }

    fn unit(self) -> &'static str {
        match self {
            Self::Auto | Self::Quadratic | Self::Branch | Self::Diagram => "steps",
            Self::ClosedForm => "sets of products",
            Self::Direct => "bit flips",
            Self::Isolated => "partial sums",
            Self::Elimination => "table entries",
            Self::Symmetric => "classes of weights",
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

/// The number of points at which `function` is 1, and how it was found.
///
/// # Errors
/// If the predicted time or memory is past the context's limits, or the work is cancelled.
pub fn exact(
    function: &Function,
    options: &Options,
    context: &Context,
) -> Result<(BigUint, Explanation)> {
    Ok(of_group(std::slice::from_ref(function), options, context)?.remove(0))
}

/// What [`exact`] gives for each function, in order and as it is asked for. Neighbours that are
/// outputs of one circuit are counted in one pass over its gates, and succeed or fail together.
///
/// ```
/// use moebit::{CircuitBuilder, Context, Function, weight};
///
/// let mut adder = CircuitBuilder::new("a,b".parse()?);
/// let [a, b] = adder.inputs()[..] else { unreachable!() };
/// let outputs = [adder.xor(a, b), adder.and(a, b)];
/// let outputs: Vec<Function> = adder.finish(&outputs).into_iter().map(Function::from).collect();
/// let counted: Vec<_> =
///     weight::each(&outputs, &Default::default(), &Context::new()).collect::<Result<_, _>>()?;
/// assert_eq!([&counted[0].0, &counted[1].0], [&2u8.into(), &1u8.into()]);
/// # Ok::<(), moebit::Error>(())
/// ```
pub fn each(
    functions: &[Function],
    options: &Options,
    context: &Context,
) -> impl Iterator<Item = Result<(BigUint, Explanation)>> {
    let together = |a: &Function, b: &Function| options.method.takes_gates() && a.shares_circuit(b);
    functions.chunk_by(together).flat_map(|group| match of_group(group, options, context) {
        Ok(counted) => counted.into_iter().map(Ok).collect(),
        Err(error) => vec![Err(error); group.len()],
    })
}

/// One function, or outputs of one circuit if the method takes gates.
fn of_group(
    functions: &[Function],
    Options { method, shard }: &Options,
    context: &Context,
) -> Result<Vec<(BigUint, Explanation)>> {
    let (function, method) = (&functions[0], *method);
    let variables = function.variable_count();
    let cubes = || shard.cubes(functions, variables);
    if method == Method::Diagram || (method.takes_gates() && function.as_formula().is_some()) {
        return of_outputs(&Circuit::of(functions, context)?, &cubes(), method, context);
    }
    let counted = match (function, method) {
        (Function::Polynomial(polynomial), _) => {
            of_terms(&polynomial.terms, variables, &cubes(), method, context)
        }
        (Function::Table(table), Method::Auto | Method::Table) => {
            of_table(&table.0, *shard, context)
        }
        (_, Method::Auto | Method::Table) => {
            of_table(&function.clone().into_table(context)?.0, *shard, context)
        }
        _ => {
            let terms = function.clone().into_polynomial(context)?.terms;
            of_terms(&terms, variables, &cubes(), method, context)
        }
    };
    Ok(vec![counted?])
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
            Ok(Function::from(Polynomial::new(Variables::indexed(variables), terms))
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

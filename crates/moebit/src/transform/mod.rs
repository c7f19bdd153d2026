//! The Möbius transform μ by every method of Barbier, Cheballah and Le Bars, "On the computation
//! of the Möbius transform", and a planner that picks one by predicted time.
//!
//! ```
//! use moebit::transform::{self, Method, Options};
//!
//! let f: moebit::Polynomial = "x3 + x1*x2 + x1*x3".parse()?;
//! let mut options = Options::default();
//! options.method = Method::List;
//! let context = moebit::Context::new();
//! let (result, explanation) = transform::run(f.into(), &options, &context)?;
//! assert_eq!(result.into_polynomial(&context)?.terms().len(), 4);
//! assert_eq!(explanation.operations, 3);
//! # Ok::<(), moebit::Error>(())
//! ```

pub(crate) mod dense;
mod job;
mod methods;
mod on_disk;
mod plan;
mod prices;
pub(crate) mod shapes;
mod sink;

use crate::error::{Error, Result};
use crate::form::{
    Anf, Bits, Function, Goal, Mask, Polynomial, TruthTable, check_index, with_mask,
};
use crate::runtime::{Context, Explanation, named_enum};
use job::{Image, Job};
use methods::butterfly::ZeroBlocks;
use methods::{butterfly, closed_form, direct, exclusive, list};

named_enum! {
    /// A way to compute the transform. Each is right on every input.
    #[derive(Default)]
    pub enum Method as "transform method" {
        /// The one predicted to be fastest.
        #[default]
        Auto = "auto",
        /// The tuned butterfly on the dense vector.
        Butterfly = "butterfly",
        /// The textbook recursive butterfly, a bit at a time.
        Recursive = "recursive",
        /// The textbook iterative butterfly, a bit at a time.
        Iterative = "iterative",
        /// An exclusive product with 1 + X for each variable in turn.
        Exclusive = "exclusive",
        /// Changes to a set of monomials, with the commonest variable first.
        List = "list",
        /// Each monomial expanded on its own.
        Direct = "direct",
        /// Factored shapes whose transforms are known.
        ClosedForm = "closed-form",
    }
}

impl Method {
    /// The paper's unit of work for this method.
    fn unit(self) -> &'static str {
        match self {
            Self::Auto | Self::Butterfly | Self::Recursive | Self::Iterative => "bit XORs",
            Self::Exclusive | Self::List => "list modifications",
            Self::Direct | Self::ClosedForm => "bit flips",
        }
    }
}

/// How to transform. Start from the default and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The method.
    pub method: Method,
    /// The indices of the variables to transform over; all of them by default.
    pub over: Option<Vec<usize>>,
    /// For [`Method::List`]: the variables to take first, in order. The rest follow greedily.
    pub order: Vec<usize>,
    /// Says that the caller wants a vector in the end, which changes what is cheapest.
    pub as_vector: bool,
}

/// Computes μ(f).
///
/// A table gives a table, and an ANF vector an ANF vector. A polynomial or a formula gives its
/// terms as a polynomial, or as an ANF vector in the same variables where that is more compact.
///
/// # Errors
/// If an index is wrong, the result is past the memory budget, or the work is cancelled.
pub fn run(
    function: Function,
    options: &Options,
    context: &Context,
) -> Result<(Function, Explanation)> {
    let count = function.variable_count();
    let over = checked_over(options, count)?;
    if options.as_vector {
        Bits::reserve(count, 1, context)?;
    }
    match function {
        Function::Table(TruthTable(bits)) => of_vector(bits, &over, options, context)
            .map(|(bits, how)| (TruthTable(bits).into(), how)),
        Function::Anf(Anf(bits)) => {
            of_vector(bits, &over, options, context).map(|(bits, how)| (Anf(bits).into(), how))
        }
        Function::Polynomial(polynomial) => of_polynomial(&polynomial, &over, options, context),
        Function::Formula(_) => run(function.into_coefficients(context)?, options, context),
    }
}

/// The variables to transform over, in increasing order.
fn checked_over(options: &Options, count: usize) -> Result<Vec<usize>> {
    let mut over = options.over.clone().unwrap_or_else(|| (0..count).collect());
    over.sort_unstable();
    over.iter().try_for_each(|&index| check_index(index, count))?;
    let mut order = options.order.clone();
    order.sort_unstable();
    if [&over, &order].iter().any(|list| !list.is_sorted_by(|a, b| a < b)) {
        return Err(Error::input("a variable is listed twice"));
    }
    if !order.is_empty() && options.method != Method::List {
        return Err(Error::input("--order is for --method list"));
    }
    if order.iter().any(|index| over.binary_search(index).is_err()) {
        return Err(Error::input("--order names a variable that is not transformed over"));
    }
    Ok(over)
}

fn of_vector(
    mut bits: Bits,
    over: &[usize],
    options: &Options,
    context: &Context,
) -> Result<(Bits, Explanation)> {
    // Any other method would spend longer on listing the terms than the butterfly takes.
    let method = if options.method == Method::Auto { Method::Butterfly } else { options.method };
    if let Method::Butterfly | Method::Recursive | Method::Iterative = method {
        let xors = butterfly::of_vector(
            &mut bits,
            over.iter().map(|index| 1 << index).sum(),
            method,
            context,
        )?;
        return Ok((bits, Explanation::new(method.name(), xors, method.unit())));
    }
    let polynomial = Anf(bits).to_polynomial(context)?;
    let (result, explanation) =
        of_polynomial(&polynomial, over, &Options { as_vector: true, ..options.clone() }, context)?;
    Ok((result.into_anf(context)?.0, explanation))
}

fn of_polynomial(
    polynomial: &Polynomial,
    over: &[usize],
    options: &Options,
    context: &Context,
) -> Result<(Function, Explanation)> {
    let (image, explanation) = with_mask!(polynomial.variables().len(), |M| {
        of_job(&Job::<M>::new(polynomial, over, options.as_vector, context)?, options)?
    });
    let function = match image {
        Image::Dense(bits) => Anf(bits).into(),
        Image::Sparse(terms) => Polynomial::new(polynomial.variables().clone(), terms).into(),
    };
    Ok((function, explanation))
}

fn of_job<M: Mask>(job: &Job<M>, options: &Options) -> Result<(Image, Explanation)> {
    let plan = plan::choose(job, options.method)?;
    let mut steps = Vec::new();
    let (image, operations) = match plan.method {
        Method::Exclusive => exclusive::run(job)?,
        Method::List => list::run(job, &options.order, &mut steps)?,
        Method::Direct => direct::run(job, plan.layout)?,
        Method::ClosedForm => closed_form::run(job, plan.shapes, plan.layout, &mut steps)?,
        method if options.method == Method::Auto => {
            butterfly::run(job, method, plan.layout, ZeroBlocks::Skip)?
        }
        method => butterfly::run(job, method, plan.layout, ZeroBlocks::Transform)?,
    };
    let explanation = Explanation::new(plan.method.name(), operations, plan.method.unit());
    Ok((image, Explanation { estimates: plan.estimates, steps, ..explanation }))
}

impl Polynomial {
    /// μ over the variables with these indices, or over all, by the fastest method.
    ///
    /// ```
    /// let f: moebit::Polynomial = "x1 + x1*x2".parse()?;
    /// assert_eq!(f.mobius(None, &moebit::Context::new())?.to_string(), "x1");
    /// # Ok::<(), moebit::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`run`].
    pub fn mobius(&self, over: Option<&[usize]>, context: &Context) -> Result<Self> {
        let options = Options { over: over.map(<[_]>::to_vec), ..Options::default() };
        let (result, _) = of_polynomial(
            self,
            &checked_over(&options, self.variables().len())?,
            &options,
            context,
        )?;
        result.into_polynomial(context)?.rename(self.variables().clone())
    }

    /// The points where the function is 1, each as the monomial of the variables that are 1 there.
    /// These are the terms of μ(f).
    ///
    /// # Errors
    /// As for [`run`].
    pub fn minterms(&self, context: &Context) -> Result<Self> {
        self.mobius(None, context)
    }

    /// The paper's complement, P + Π(1 + X): the monomials that P lacks. The negation is `P + 1`.
    ///
    /// # Errors
    /// If the result is past the memory budget.
    pub fn complement(&self, context: &Context) -> Result<Self> {
        let mut anf = self.to_anf(context)?;
        anf.0.invert();
        anf.to_polynomial(context)?.rename(self.variables().clone())
    }
}

impl Function {
    /// The truth table, by the fastest method.
    ///
    /// # Errors
    /// If it is past the limit on tables or the memory budget, or the work is cancelled.
    pub fn into_table(self, context: &Context) -> Result<TruthTable> {
        Bits::reserve(self.variable_count(), 1, context)?;
        match self.resolve(Goal::Vector, context)? {
            Self::Table(table) => Ok(table),
            coefficients => {
                let (image, _) =
                    run(coefficients, &Options { as_vector: true, ..Options::default() }, context)?;
                Ok(image.into_anf(context)?.reinterpret())
            }
        }
    }
}

//! Reed–Muller forms with the fewest terms: sums of products in which variables may be negated.
//!
//! ```
//! use moebit::{Context, Polynomial, polarity};
//!
//! let or: Polynomial = "a + b + c + a*b + a*c + b*c + a*b*c".parse()?;
//! let (form, _) = polarity::minimize(&[or.into()], &Default::default(), &Context::new())?;
//! assert_eq!((form.term_count(), form.polarity()), (2, Some("111")));
//! # Ok::<(), moebit::Error>(())
//! ```

mod esop;
mod fixed;
mod kronecker;
mod planes;
mod pseudo;
mod search;
mod spectrum;

use crate::error::{Error, Result};
use crate::form::Function;
use crate::runtime::price::seconds;
use crate::runtime::{Context, Explanation, named_enum};
pub use esop::Esop;
pub(crate) use esop::factors;
use spectrum::{Expansion, Spectrum};

named_enum! {
    /// The forms among which the smallest is sought. Each class contains the one before it.
    #[derive(Default)]
    pub enum Class as "class of forms" {
        /// Each variable is negated in all terms or in none.
        #[default]
        Fixed = "fixed",
        /// A variable may also be in every term, negated or not.
        Kronecker = "kronecker",
        /// That choice is made anew in each branch, from the last variable to the first.
        PseudoKronecker = "pseudo-kronecker",
    }
}

named_enum! {
    /// A way to find a small form.
    #[derive(Default)]
    pub enum Method as "minimizing method" {
        /// Exact where that is within the limits, and else the search.
        #[default]
        Auto = "auto",
        /// Finds the size of every form in the class.
        Exact = "exact",
        /// Changes one variable at a time while that helps. The result may not be the least.
        Search = "search",
    }
}

/// What to look for. Start from the default and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The class.
    pub class: Class,
    /// The method.
    pub method: Method,
    /// The form to take, with no search, as [`Esop::polarity`] gives it.
    pub polarity: Option<String>,
}

/// A form of `functions` with one polarity for all, and the fewest distinct products.
///
/// # Errors
/// If there is no function, their numbers of variables differ, the polarity is malformed, or the
/// work is past the limits or cancelled.
pub fn minimize(
    functions: &[Function],
    options: &Options,
    context: &Context,
) -> Result<(Esop, Explanation)> {
    let variables = functions.first().map(Function::variable_count);
    let variables = variables
        .filter(|&count| functions.iter().all(|function| function.variable_count() == count))
        .ok_or_else(|| Error::input("a form needs one or more functions of the same variables"))?;
    if let Some(digits) = &options.polarity {
        let wanted = Expansion::parse_all(digits, variables)?;
        let mut spectrum = Spectrum::new(functions, &[&wanted], context)?;
        spectrum.change_all(&wanted, context)?;
        return Ok((spectrum.into_esop(context)?, Explanation::new("given", 1, "form")));
    }
    let starts = [Expansion::Positive, Expansion::Negative].map(|start| vec![start; variables]);
    let mut spectrum = Spectrum::new(functions, &[&starts[0], &starts[1]], context)?;
    if options.class == Class::PseudoKronecker {
        if options.method == Method::Search {
            return Err(Error::input("a pseudo-Kronecker form has no search: it is found exactly"));
        }
        return pseudo::least(&mut spectrum, &context.timed());
    }

    let (used, outputs) = (spectrum.used().len(), functions.len());
    let (choices, (cost, bytes)) = match options.class {
        Class::Fixed => (&Expansion::ALL[..2], fixed::cost(used, outputs)),
        _ => (&Expansion::ALL[..], kronecker::cost(used, outputs)),
    };
    let what = "trying every form";
    let is_within = context.allow(cost, what, "").and_then(|()| context.reserve(bytes, what));
    let is_exact = match options.method {
        Method::Exact => is_within.map(|()| true)?,
        method => method == Method::Auto && is_within.is_ok(),
    };
    let mut explanation = if is_exact {
        let planes = spectrum.positive_planes(context)?;
        let best = match options.class {
            Class::Fixed => fixed::least(planes, context)?,
            _ => kronecker::least(planes, context)?,
        };
        for (variable, expansion) in best.into_iter().enumerate() {
            spectrum.change(variable, expansion, context)?;
        }
        let forms = (choices.len() as u64).saturating_pow(used as u32);
        Explanation::new(Method::Exact.name(), forms, "forms")
    } else {
        let tried = search::improve(&mut spectrum, choices, &context.timed())?;
        Explanation::new(Method::Search.name(), tried, "forms")
    };
    explanation.estimates.push((Method::Exact.name(), seconds(cost)));
    Ok((Esop { is_least: is_exact, ..spectrum.into_esop(context)? }, explanation))
}

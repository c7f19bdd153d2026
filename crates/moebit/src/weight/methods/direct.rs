//! For high valuation: expand each monomial as the paper does, and count the terms that are left.

use crate::error::Result;
use crate::form::{Function, Polynomial, Terms, Variables};
use crate::runtime::Share;
use crate::runtime::units::pow2;
use crate::transform::{self, Method, Options};
use crate::weight::part::Part;
use num_bigint::BigInt;

/// Roughly the nanoseconds and the bytes that [`sum`] takes.
pub(crate) fn cost(part: &Part) -> (f64, f64) {
    let flips: f64 = part.terms.iter().map(|term| pow2(part.variables - term.degree())).sum();
    let width = Terms::width_for(part.variables) as f64;
    (2000.0 + 100.0 * part.variables as f64 + flips * (10.0 + 18.0 * width), 16.0 * width * flips)
}

/// S, and the number of flips.
pub(crate) fn sum(part: &Part, share: Share) -> Result<(BigInt, u64)> {
    let polynomial = Polynomial::new(Variables::indexed(part.variables), part.terms.clone());
    let options = Options { method: Method::Direct, ..Options::default() };
    let (image, explanation) = transform::run(polynomial.into(), &options, &share.context.quiet())?;
    let weight = match image {
        Function::Anf(anf) => anf.term_count(),
        terms => terms.into_polynomial(share.context)?.terms.len() as u64,
    };
    share.finish()?;
    Ok((part.sum_of_weight(weight), explanation.operations))
}

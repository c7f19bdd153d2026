//! For high valuation: expand each monomial as the paper does, and count the terms that are left.

use crate::error::Result;
use crate::form::{Function, Polynomial, Terms, Variables};
use crate::runtime::Share;
use crate::runtime::price::Nanos;
use crate::runtime::units::pow2;
use crate::transform::{self, Method, Options};
use crate::weight::part::Part;
use num_bigint::BigInt;

/// The price of [`sum`], and roughly the bytes that it takes.
pub(crate) fn cost(part: &Part) -> (Nanos, f64) {
    const PER_CALL: Nanos = 2000.0;
    const PER_VARIABLE: Nanos = 100.0;
    const PER_FLIP: Nanos = 10.0;
    const PER_FLIP_WORD: Nanos = 18.0;
    let flips: f64 = part.terms.iter().map(|term| pow2(part.variables - term.degree())).sum();
    let width = Terms::width_for(part.variables) as f64;
    let flipping = flips * (PER_FLIP + PER_FLIP_WORD * width);
    (PER_CALL + PER_VARIABLE * part.variables as f64 + flipping, 16.0 * width * flips)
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

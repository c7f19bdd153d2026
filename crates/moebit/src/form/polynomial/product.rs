//! The two products of polynomials: term by term, or through the dense transform.

use super::projection::Projection;
use super::{Terms, TermsBuilder};
use crate::error::Result;
use crate::form::{Anf, Bits, MAX_TABLE_VARIABLES};
use crate::runtime::Context;
use crate::runtime::units::pow2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ring {
    /// x·x = x.
    Boolean,
    /// X·X = 0: the paper's exclusive product ⊗.
    Exclusive,
}

/// Forming and sorting one pair of terms takes about as long as a dense product spends on this
/// many entries.
const ENTRIES_PER_PAIR: f64 = 256.0;

pub(crate) fn product(
    a: &Terms,
    b: &Terms,
    variables: usize,
    ring: Ring,
    context: &Context,
) -> Result<Terms> {
    match dense_route(a, b, variables, ring, context) {
        Some(projection) => dense(a, b, &projection, variables, ring, context),
        None => by_pairs(a, b, variables, ring, context),
    }
}

/// The variables that occur, if they are few enough for the dense product to be faster.
pub(crate) fn dense_route(
    a: &Terms,
    b: &Terms,
    variables: usize,
    ring: Ring,
    context: &Context,
) -> Option<Projection> {
    let pairs = a.len() as f64 * b.len() as f64;
    // Even a tiny dense product visits every term and every variable.
    if pairs < (4 * (a.len() + b.len()) + variables + 64) as f64 {
        return None;
    }
    let (in_a, in_b) = (a.occurring(variables), b.occurring(variables));
    let used: Vec<usize> = (0..variables).filter(|&index| in_a[index] || in_b[index]).collect();
    let vectors = if ring == Ring::Boolean { 2.0 } else { 2.0 * used.len() as f64 + 4.0 };
    let entries = vectors * pow2(used.len());
    let pays = used.len() <= MAX_TABLE_VARIABLES && entries < pairs * ENTRIES_PER_PAIR;
    (pays && context.fits(entries / 8.0)).then(|| Projection::new(used, variables))
}

fn by_pairs(
    a: &Terms,
    b: &Terms,
    variables: usize,
    ring: Ring,
    context: &Context,
) -> Result<Terms> {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let mut sum = TermsBuilder::new(variables);
    for left in short.iter() {
        let row = long.bytes() + 4 * left.degree() * long.len() * usize::from(variables > 256);
        context.reserve(3.0 * (sum.bytes() + row) as f64, "the terms of this product")?;
        context.check()?;
        for right in long.iter() {
            if ring == Ring::Boolean || !left.variables().any(|variable| right.contains(variable)) {
                sum.push_product(left, right);
            }
        }
        sum.cancel_if_grown();
    }
    Ok(sum.finish())
}

fn dense(
    a: &Terms,
    b: &Terms,
    projection: &Projection,
    variables: usize,
    ring: Ring,
    context: &Context,
) -> Result<Terms> {
    let vector = |terms: &Terms| -> Result<Bits> {
        let mut bits = Bits::zeroed(projection.len(), context)?;
        terms.iter().for_each(|term| bits.flip(projection.gather(term)));
        Ok(bits)
    };
    let coefficients = Anf(match ring {
        Ring::Boolean => {
            let mut values = vector(a)?.transformed(context)?;
            values.combine(&vector(b)?.transformed(context)?, |a, b| a & b);
            values.transformed(context)?
        }
        Ring::Exclusive => graded(&vector(a)?, &vector(b)?, context)?,
    });
    let count = coefficients.term_count();
    let term_bytes = if variables > 256 {
        2 * (8 + 4 * projection.len())
    } else {
        8 * Terms::width_for(variables)
    };
    context
        .reserve(count as f64 * term_bytes as f64, format_args!("a product of {count} terms"))?;
    let mut terms = TermsBuilder::new(variables);
    coefficients.each_term(&mut |run| {
        run.iter().for_each(|&mask| terms.push(projection.scatter(mask)));
        context.check()
    })?;
    Ok(terms.finish())
}

/// Two terms are disjoint exactly if their degrees add. So the part of degree d of a ⊗ b is the
/// part of degree d of the Boolean products of parts whose degrees add up to d.
fn graded(a: &Bits, b: &Bits, context: &Context) -> Result<Bits> {
    let part = |bits: Bits, degree: usize| {
        let mut anf = Anf(bits);
        anf.keep_degrees(degree..=degree);
        anf.0
    };
    let degrees = 0..=a.variables();
    let tables = |bits: &Bits| -> Result<Vec<Bits>> {
        degrees.clone().map(|degree| part(bits.clone(), degree).transformed(context)).collect()
    };
    let (left, right) = (tables(a)?, tables(b)?);
    let mut result = Bits::zeroed(a.variables(), context)?;
    for degree in degrees.clone() {
        let mut sum = Bits::zeroed(a.variables(), context)?;
        for (left, right) in left.iter().zip(right[..=degree].iter().rev()) {
            let products = left.words().iter().zip(right.words()).map(|(a, b)| a & b);
            sum.words_mut().iter_mut().zip(products).for_each(|(sum, product)| *sum ^= product);
        }
        result.combine(&part(sum.transformed(context)?, degree), |a, b| a | b);
    }
    Ok(result)
}

//! Counting zeros through weights, which reaches far more variables if the equations are few.
//!
//! Of the 2^m sums of the equations, none is 1 at a common zero, and half are 1 at any other point.

use crate::error::Result;
use crate::form::{Terms, TermsBuilder, ones};
use crate::runtime::price::Nanos;
use crate::runtime::units::pow2;
use crate::runtime::{Context, Share};
use crate::solve::outlet::Outlet;
use crate::solve::reduce::System;
use crate::weight::{Method, Planned};
use num_bigint::BigUint;
use rayon::prelude::*;

const MOST_EQUATIONS: usize = 24;

fn plan<'a>(system: &System, subset: u64, context: &'a Context) -> Result<Planned<'a>> {
    let mut sum = TermsBuilder::new(system.active.len());
    ones(subset).for_each(|index| sum.extend(&system.equations[index]));
    Planned::new(
        &sum.finish(),
        system.active.len(),
        &[Vec::new()],
        Method::Auto,
        1.0 / pow2(system.equations.len()),
        context,
    )
}

/// The price of [`count`], judged by the sum of all the equations.
pub(crate) fn cost(system: &System, context: &Context) -> Result<Option<Nanos>> {
    const PER_PLAN: Nanos = 20_000.0;
    const PER_TERM_PLANNED: Nanos = 300.0;
    let equations = system.equations.len();
    if equations > MOST_EQUATIONS {
        return Ok(None);
    }
    let planning =
        PER_PLAN + PER_TERM_PLANNED * system.equations.iter().map(Terms::len).sum::<usize>() as f64;
    Ok(Some(pow2(equations) * (planning + plan(system, (1 << equations) - 1, context)?.cost())))
}

/// Returns the number of sums.
pub(crate) fn count(system: &System, outlet: &Outlet, share: Share) -> Result<u64> {
    let sums = 1u64 << system.equations.len();
    let weight =
        |subset| Ok(plan(system, subset, share.context)?.run(share.part(1.0 / sums as f64))?.0);
    let weights: BigUint = (1..sums).into_par_iter().map(weight).sum::<Result<BigUint>>()?;
    outlet.add_count(
        (BigUint::from(1u8) << system.active.len()) - ((weights << 1) >> system.equations.len()),
    );
    Ok(sums)
}

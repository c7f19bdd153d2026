//! With no structure to use: count the ones at all points, in cache, without building the table.

use crate::error::Result;
use crate::form::Projection;
use crate::kernel::count::Tally;
use crate::kernel::{Buffer, dispatch};
use crate::runtime::price::Nanos;
use crate::runtime::{Context, Share};
use crate::walk::{Lanes, MAX_WALK_VARIABLES, ROW_LEVELS};
use crate::weight::part::Part;
use num_bigint::BigInt;
use rayon::prelude::*;

/// The price of [`sum`].
pub(crate) fn cost(part: &Part, context: &Context) -> Nanos {
    Lanes::cost(part.variables, part.terms.iter().map(|term| term.degree()), 0, context.kernel())
}

pub(crate) fn is_possible(part: &Part) -> bool {
    part.variables <= MAX_WALK_VARIABLES
}

/// S, and the number of points.
pub(crate) fn sum(part: &Part, share: Share) -> Result<(BigInt, u64)> {
    // Variables inside a row are free, so the commonest go there. The rarest come next, where
    // the walk spends most of its time.
    let occurrences = part.occurrences();
    let mut order: Vec<usize> = (0..part.variables).collect();
    order.sort_by_key(|&variable| occurrences[variable]);
    order.rotate_right(ROW_LEVELS.min(part.variables));
    let projection = Projection::new(order, part.variables);
    let terms: Vec<(u64, u64)> =
        part.terms.iter().map(|term| (projection.gather(term), 1)).collect();

    let kernel = share.context.kernel();
    let lanes = Lanes::new(&terms, part.variables, 0, kernel);
    let count = |arena: &mut Buffer<u64>, job| {
        let ones = dispatch!(kernel, |simd| {
            let mut tally = Tally::new(simd);
            lanes.walk(
                simd,
                job,
                arena,
                #[inline(always)]
                |column| {
                    tally.add(column.lower());
                    tally.add(column.upper());
                },
            );
            tally.total()
        });
        share.step(lanes.jobs()).map(|()| ones)
    };
    let ones = match lanes.jobs() {
        1 => count(&mut lanes.arena(), 0)?,
        jobs => (0..jobs).into_par_iter().map_init(|| lanes.arena(), count).sum::<Result<u64>>()?,
    };
    Ok((part.sum_of_weight(ones >> (lanes.variables() - part.variables)), 1 << part.variables))
}

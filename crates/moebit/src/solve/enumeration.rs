//! Trying every point on sixteen equations at once, and the few survivors on the rest.

use super::outlet::Outlet;
use super::reduce::System;
use crate::context::{Context, Share};
use crate::error::Result;
use crate::kernel::{Buffer, dispatch};
use crate::units::pow2;
use crate::walk::Lanes;
use rayon::prelude::*;

const LANE_LEVELS: usize = 4;
const TESTED: usize = 1 << LANE_LEVELS;

/// Roughly the nanoseconds that [`run`] takes.
pub(super) fn cost(system: &System, context: &Context) -> f64 {
    let (variables, longest) =
        (system.active.len(), system.equations.iter().map(|terms| terms.len()).max().unwrap_or(0));
    let survivors = pow2(variables.saturating_sub(TESTED.min(system.equations.len())));
    let each = if system.equations.len() > TESTED { 150.0 + longest as f64 / 25.0 } else { 3.0 };
    Lanes::cost(variables, 2 * longest, system.degree(), LANE_LEVELS, context.kernel())
        + survivors * each
}

/// Returns the number of points tried.
pub(super) fn run(system: &System, outlet: &Outlet, share: Share) -> Result<u64> {
    let (variables, kernel) = (system.active.len(), share.context.kernel());
    let lanes = Lanes::new(&system.packed(TESTED), variables, LANE_LEVELS, kernel);
    let only_counts =
        outlet.only_counts() && system.equations.len() <= TESTED && lanes.variables() == variables;
    let work = |arena: &mut Buffer<u64>, job| {
        let (mut survivors, mut counted, mut outcome) = (Vec::new(), 0, Ok(()));
        dispatch!(kernel, |simd| lanes.walk(
            simd,
            job,
            arena,
            #[inline(always)]
            |first, values| {
                let least = values
                    .into_iter()
                    .reduce(
                        #[inline(always)]
                        |a, b| simd.min_u16(a, b),
                    )
                    .expect("a leaf is not empty");
                if !simd.has_zero_u16(least) || outcome.is_err() {
                    return;
                }
                let lanes: &[u16] = bytemuck::cast_slice(&values);
                if only_counts {
                    counted +=
                        u64::from(lanes.iter().map(|&lane| u16::from(lane == 0)).sum::<u16>());
                    return;
                }
                let per_vector = lanes.len() / values.len();
                for (index, vector) in lanes
                    .chunks_exact(per_vector)
                    .enumerate()
                    .filter(|&(index, _)| simd.has_zero_u16(values[index]))
                {
                    let points = (first + (index * per_vector) as u64..).zip(vector);
                    // A short system is padded with variables, which must be 0.
                    survivors.extend(
                        points
                            .filter(|&(point, &lane)| lane == 0 && point >> variables == 0)
                            .map(|(point, _)| point),
                    );
                }
                if survivors.len() >= 4000 {
                    outcome = outlet.candidates(&mut survivors, TESTED);
                }
            }
        ));
        outcome?;
        outlet.add_count(counted);
        outlet.candidates(&mut survivors, TESTED)?;
        share.step(lanes.jobs())
    };
    match lanes.jobs() {
        1 => work(&mut lanes.arena(), 0)?,
        jobs => (0..jobs).into_par_iter().try_for_each_init(|| lanes.arena(), work)?,
    }
    Ok(1 << variables)
}

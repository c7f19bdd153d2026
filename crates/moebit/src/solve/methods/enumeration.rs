//! Trying every point on sixteen equations at once, and the few survivors on the rest.

use crate::error::Result;
use crate::kernel::{Buffer, Simd, dispatch};
use crate::runtime::price::Nanos;
use crate::runtime::units::pow2;
use crate::runtime::{Context, Share};
use crate::solve::outlet::Outlet;
use crate::solve::reduce::System;
use crate::walk::{Column, Lanes};
use rayon::prelude::*;

const LANE_LEVELS: usize = 4;
const TESTED: usize = 1 << LANE_LEVELS;

/// The price of [`run`].
pub(crate) fn cost(system: &System, context: &Context) -> Nanos {
    /// A survivor is a zero if every equation was tested, and is otherwise checked on the rest.
    const PER_ZERO: Nanos = 3.0;
    const PER_CHECK: Nanos = 150.0;
    const TERMS_CHECKED_PER_NANO: f64 = 25.0;
    let variables = system.active.len();
    let Some(longest) = system.equations.iter().max_by_key(|terms| terms.len()) else { return 0.0 };
    let survivors = pow2(variables.saturating_sub(TESTED.min(system.equations.len())));
    let each = if system.equations.len() > TESTED {
        PER_CHECK + longest.len() as f64 / TERMS_CHECKED_PER_NANO
    } else {
        PER_ZERO
    };
    // Sixteen equations have about twice the monomials of one.
    let degrees = longest.iter().chain(longest.iter()).map(|term| term.degree());
    Lanes::cost(variables, degrees, LANE_LEVELS, context.kernel()) + survivors * each
}

/// Returns the number of points tried.
pub(crate) fn run(system: &System, outlet: &Outlet, share: Share) -> Result<u64> {
    let (variables, kernel) = (system.active.len(), share.context.kernel());
    let lanes = Lanes::new(&system.packed(TESTED), variables, LANE_LEVELS, kernel);
    let only_counts =
        outlet.only_counts() && system.equations.len() <= TESTED && lanes.variables() == variables;
    // Survivors are checked 512 at a time, and one job may leave only a few dozen.
    let together = (lanes.jobs() / 16).clamp(1, 16);
    let work = |arena: &mut Buffer<u64>, group: u64| {
        let mut survivors = Survivors {
            outlet,
            variables,
            only_counts,
            points: Vec::new(),
            count: 0,
            outcome: Ok(()),
        };
        for job in group * together..(group + 1) * together {
            dispatch!(kernel, |simd| lanes.walk(
                simd,
                job,
                arena,
                #[inline(always)]
                |column| {
                    let (low, high) = (least(simd, column.lower()), least(simd, column.upper()));
                    if simd.has_zero_u16(simd.min_u16(low, high)) {
                        survivors.take(simd, column);
                    }
                }
            ));
            std::mem::replace(&mut survivors.outcome, Ok(()))?;
            share.step(lanes.jobs())?;
        }
        outlet.add_count(survivors.count);
        outlet.candidates(&mut survivors.points, TESTED)
    };
    match lanes.jobs() / together {
        1 => work(&mut lanes.arena(), 0)?,
        groups => (0..groups).into_par_iter().try_for_each_init(|| lanes.arena(), work)?,
    }
    Ok(1 << variables)
}

#[inline(always)]
fn least<S: Simd>(simd: S, mut vectors: [S::Vector; 8]) -> S::Vector {
    for half in [4, 2, 1] {
        for row in 0..half {
            vectors[row] = simd.min_u16(vectors[row], vectors[half + row]);
        }
    }
    vectors[0]
}

/// The points that pass the tested equations, on their way to the outlet.
struct Survivors<'a, 'o, 'v> {
    outlet: &'a Outlet<'o, 'v>,
    variables: usize,
    only_counts: bool,
    points: Vec<u64>,
    count: u64,
    outcome: Result<()>,
}

impl Survivors<'_, '_, '_> {
    /// Takes the points of the zero lanes.
    #[inline(always)]
    fn take<S: Simd>(&mut self, simd: S, column: Column<S>) {
        // Making the values again keeps them out of memory on the common path.
        let column = std::hint::black_box(column);
        let values = [column.lower(), column.upper()];
        let values = values.as_flattened();
        let lanes: &[u16] = bytemuck::cast_slice(values);
        if self.only_counts {
            self.count += u64::from(lanes.iter().map(|&lane| u16::from(lane == 0)).sum::<u16>());
            return;
        }
        if self.outcome.is_err() {
            return;
        }
        let per_vector = lanes.len() / values.len();
        for (index, vector) in lanes.chunks_exact(per_vector).enumerate() {
            if simd.has_zero_u16(values[index]) {
                let points = (column.point(index)..).zip(vector);
                // A short system is padded with variables, which must be 0.
                let zeros =
                    points.filter(|&(point, &lane)| lane == 0 && point >> self.variables == 0);
                self.points.extend(zeros.map(|(point, _)| point));
            }
        }
        if self.points.len() >= 4000 {
            self.outcome = self.outlet.candidates(&mut self.points, TESTED);
        }
    }
}

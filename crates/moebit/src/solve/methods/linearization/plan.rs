//! Choosing the degree, and how many variables are kept, guessed and fixed.
//!
//! Plans are priced as if the equations were random. Others can give fewer sums, or weaker ones,
//! so the best plans are then tried on a sample of guesses, and priced by what survives.

use super::guesses::{lane_variables, search};
use super::macaulay::{MAX_KEPT, SUMS, Sums, shape};
use super::monomials::{CHOOSE, count_below};
use super::quadratics::Quadratics;
use super::survivors::Solutions;
use crate::error::Result;
use crate::kernel::Kernel;
use crate::kernel::butterfly::all_levels;
use crate::runtime::Context;
use crate::runtime::price::Nanos;
use crate::runtime::units::pow2;

/// A part that takes longer is sampled when it runs.
pub(super) const WORTH_A_SAMPLE: Nanos = 2e7;

/// The variables are, in order: the kept, the guessed, and the fixed ones. Each value of the fixed
/// ones is a *part*, with an elimination of its own.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Plan {
    pub(super) degree: usize,
    pub(super) kept: usize,
    pub(super) guessed: usize,
    pub(super) fixed: usize,
    /// The memory that one part takes.
    pub(super) bytes: f64,
    /// For one part: finding the sums.
    pub(super) setup: Nanos,
    /// For one guess: its linear system.
    pub(super) check: Nanos,
    /// For one guess, on average: trying the solutions of that.
    pub(super) survivors: Nanos,
}

impl Plan {
    /// The cheapest plan of at most `degree` that fits in memory.
    pub(super) fn best(system: &Quadratics, degree: usize, context: &Context) -> Self {
        /// Plans that take longer to set up are only sampled once they run.
        const LONGEST_TRIAL: Nanos = 2e8;
        /// The share of the work that may go into trials.
        const TRIALS: f64 = 0.03;
        const PER_SAMPLE: Nanos = 5e5;
        const WORTH_A_TRIAL: Nanos = 6.0 * PER_SAMPLE;
        let cheapest = |(degree, kept): (usize, usize)| {
            let most_fixed = if degree == 2 { 0 } else { system.variables - kept };
            (0..=most_fixed)
                .map(|fixed| Self::new(system, degree, kept, fixed, context.kernel()))
                .filter(|plan| degree == 2 || context.fits(plan.bytes))
                .min_by(|a, b| a.price().total_cmp(&b.price()))
        };
        let mut plans: Vec<Self> = (2..=degree)
            .flat_map(|degree| (0..=MAX_KEPT.min(system.variables)).map(move |kept| (degree, kept)))
            .filter_map(cheapest)
            .collect();
        plans.sort_by(|a, b| a.price().total_cmp(&b.price()));
        let (mut best, mut spent) = (None::<Self>, 0.0);
        for plan in plans {
            let to_beat = best.map_or(f64::INFINITY, |best| best.price());
            if plan.price() >= to_beat {
                break;
            }
            let allowance = |price: Nanos| (TRIALS * price).clamp(WORTH_A_SAMPLE, LONGEST_TRIAL);
            let tried = match best {
                None if plan.price() < WORTH_A_TRIAL || plan.setup > allowance(plan.price()) => {
                    plan
                }
                // The best plan fell short, so no other is taken on trust.
                Some(_) if plan.degree > 2 && spent + plan.setup > allowance(to_beat) => {
                    continue;
                }
                _ => {
                    spent += plan.setup + PER_SAMPLE;
                    // A cancellation is noticed again by the work itself.
                    plan.tried(system, context).unwrap_or(plan)
                }
            };
            if tried.price() < to_beat {
                best = Some(tried);
            }
        }
        best.expect("degree 2 always fits")
    }

    pub(super) fn new(
        system: &Quadratics,
        degree: usize,
        kept: usize,
        fixed: usize,
        kernel: Kernel,
    ) -> Self {
        const PER_PART: Nanos = 5e4;
        const PER_TERM: Nanos = 8.0;
        const PER_PRODUCT: Nanos = 20.0;
        const PER_MATRIX_BIT: Nanos = 0.3;
        /// For each row, column and pivot. The matrix's blocks of zeros make it low.
        const PER_ELIMINATION_STEP: Nanos = 1.8e-5;
        const PER_VECTOR: Nanos = 6.0;
        const PER_COLUMN_PAIR: Nanos = 0.4;
        const PER_DIFFERENCE: Nanos = 0.6;
        /// With vectors of 2, 4 and 8 words.
        const SLOWDOWNS: [f64; 3] = [4.5, 1.8, 1.0];
        let guessed = system.variables - kept - fixed;
        let [rows, columns] = shape(system, degree, kept, guessed).map(|count| count as f64);
        let terms = count_below(kept + guessed, 3) as f64;
        let multipliers = count_below(kept + guessed, degree - 1) as f64;
        let slowdown = SLOWDOWNS[kernel.words().ilog2() as usize - 1];
        let per_bit = PER_MATRIX_BIT + PER_ELIMINATION_STEP * slowdown * rows.min(columns);
        let all_terms = (system.len() * count_below(system.variables, 3) / 2) as f64;
        let per_vector = PER_VECTOR
            + PER_COLUMN_PAIR * CHOOSE[2][kept + 1] as f64
            + PER_DIFFERENCE * ((kept + 1) * (degree - 1)) as f64;
        let sums = expected_sums(system, degree, kept, guessed).min(system.len()).min(SUMS);
        let dimension = kept.saturating_sub(sums);
        Self {
            degree,
            kept,
            guessed,
            fixed,
            bytes: (rows + 64.0) * (columns + 512.0) / 8.0
                + 24.0 * count_below(kept + guessed, degree + 1) as f64,
            setup: PER_PART
                + PER_TERM * all_terms
                + PER_PRODUCT * terms * multipliers
                + rows * columns * per_bit,
            check: per_vector * slowdown / 16.0,
            survivors: survivor_price(kept, dimension) / pow2(sums.saturating_sub(kept)),
        }
    }

    pub(super) fn part_price(&self) -> Nanos {
        self.setup + pow2(self.guessed) * (self.check + self.survivors)
    }

    pub(super) fn price(&self) -> Nanos {
        pow2(self.fixed) * self.part_price()
    }

    /// The plan as priced on one part.
    fn tried(self, system: &Quadratics, context: &Context) -> Result<Self> {
        let point = fastrand::Rng::with_seed(2).u64(..);
        let part = system.restricted(self.kept + self.guessed, point, context.kernel());
        let sums = Sums::new(&part, self.degree, self.kept, context.quiet().share())?;
        self.sampled(&sums, context.kernel())
    }

    /// The plan as priced on random guesses, if they show it to be clearly worse than predicted.
    pub(super) fn sampled(self, sums: &Sums, kernel: Kernel) -> Result<Self> {
        const WALKS: usize = 32;
        const VARIABLES: usize = 6;
        let varying = VARIABLES.min(self.guessed);
        let (mut rng, mut total) = (fastrand::Rng::with_seed(3), 0.0);
        for _ in 0..WALKS {
            let start = rng.u64(..) & all_levels(self.guessed) & !all_levels(varying);
            let walked = varying.saturating_sub(lane_variables(kernel));
            search(sums, start, walked, kernel, &mut |_, columns| {
                total += survivor_price(self.kept, Solutions::new(columns, self.kept).dimension);
                Ok(())
            })?;
        }
        let survivors = total / WALKS as f64 / pow2(varying);
        let is_worse = survivors > 1.5 * self.survivors + 0.5 * self.check;
        Ok(if is_worse { Self { survivors, ..self } } else { self })
    }
}

/// Of a guess whose linear system has 2^`dimension` solutions.
fn survivor_price(kept: usize, dimension: usize) -> Nanos {
    const PER_SURVIVOR: Nanos = 50.0;
    const PER_COLUMN_PAIR: Nanos = 1.0;
    const PER_EVALUATION: Nanos = 60.0;
    const PER_POINT: Nanos = 2.5;
    PER_SURVIVOR
        + PER_COLUMN_PAIR * CHOOSE[2][kept + 1] as f64
        + PER_EVALUATION * count_below(dimension, 3) as f64
        + PER_POINT * pow2(dimension)
}

/// How many independent sums are linear in the kept variables, if the equations are random.
fn expected_sums(system: &Quadratics, degree: usize, kept: usize, guessed: usize) -> usize {
    let (equations, loose) = (system.len(), system.loose_products(kept));
    // Multiples that are left when the longest products of kept variables have cancelled. At
    // degree 4, those that come from f·g = g·f and f·f = f are zero.
    let cubics = (equations * kept).saturating_sub(CHOOSE[3][kept]);
    let trivial = equations * (equations + 1) / 2;
    let (left, conditions) = match degree {
        2 => (0, 0),
        3 => (cubics, loose * (guessed + 1)),
        _ => (
            cubics * (guessed + 1) + equations * CHOOSE[2][kept],
            loose * count_below(guessed, 3) + CHOOSE[4][kept] + trivial,
        ),
    };
    equations - system.kept_leads(kept).len() + left.saturating_sub(conditions)
}

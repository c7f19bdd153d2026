//! Quadratic systems, by guessing most variables (Bouillaguet, Delaplace and Trimoska, ePrint
//! 2021/1639).
//!
//! Sums of the m equations cancel all v(v−1)/2 products of the first v, *inner*, variables. So once
//! the others are guessed, m − v(v−1)/2 equations are linear in v unknowns, and nearly always
//! contradict each other. Each bit of a vector checks one guess, which rules out 2^v points.

use super::outlet::Outlet;
use super::reduce::System;
use crate::context::{Context, Share};
use crate::error::Result;
use crate::form::ones;
use crate::kernel::butterfly::all_levels;
use crate::kernel::{Kernel, Simd, dispatch, unrolled};
use crate::units::pow2;
use rayon::prelude::*;

/// Equations in a word of coefficients.
const TESTED: usize = 64;
/// The numbers of inner variables that the check is compiled for.
const INNER: [usize; 9] = [2, 3, 4, 5, 6, 7, 8, 9, 10];
/// Guessed variables that one job runs through, beyond those in a vector.
const JOB_VARIABLES: usize = 12;

/// Bit e of each word is the coefficient in equation e.
struct Quadratics {
    constant: u64,
    /// Symmetric, with the linear terms on the diagonal. Variables past the system's are zero.
    products: Vec<[u64; 64]>,
}

impl Quadratics {
    fn new(system: &System) -> Self {
        let mut all = Self { constant: 0, products: vec![[0; 64]; 64] };
        for (mask, equations) in system.packed(TESTED) {
            match (ones(mask).next(), ones(mask).last()) {
                (Some(i), Some(j)) => {
                    (all.products[i][j], all.products[j][i]) = (equations, equations)
                }
                _ => all.constant = equations,
            }
        }
        all
    }

    /// Adds equations to others so that the products of the `inner` variables are left in as few as
    /// can be, and returns the rest, less those that cancel altogether.
    fn eliminate(&mut self, inner: usize) -> Vec<usize> {
        let mut open = !0u64;
        let (first, others): (Vec<_>, Vec<_>) = (0..64)
            .flat_map(|j| (0..=j).map(move |i| (i, j)))
            .partition(|&(i, j)| i < j && j < inner);
        for (i, j) in first {
            let having = self.products[i][j] & open;
            let Some(pivot) = ones(having).next() else { continue };
            open ^= 1 << pivot;
            for word in self.products.as_flattened_mut().iter_mut().chain([&mut self.constant]) {
                *word ^= (*word >> pivot & 1) * (having ^ 1 << pivot);
            }
        }
        // An independent set of the rest: a dependent equation rules nothing more out.
        let (mut basis, mut kept): (Vec<u64>, u64) = (Vec::new(), 0);
        for word in others.into_iter().map(|(i, j)| self.products[i][j]).chain([self.constant]) {
            let word = basis.iter().fold(word & open, |word, &known| {
                word ^ ((word >> known.trailing_zeros() & 1) * known)
            });
            if word != 0 {
                kept |= 1 << word.trailing_zeros();
                basis.push(word);
            }
        }
        ones(kept).collect()
    }

    /// What flipping `variable` adds to the equations at `point`.
    #[inline(always)]
    fn derivative(&self, variable: usize, point: u64) -> u64 {
        let row = &self.products[variable];
        ones(point | 1 << variable).fold(0, |sum, other| sum ^ row[other])
    }

    fn value(&self, point: u64) -> u64 {
        ones(point).fold(self.constant, |sum, variable| {
            sum ^ self.derivative(variable, point & all_levels(variable))
        })
    }

    /// Tries every value of the inner variables beside `guess`, in Gray-code order.
    #[inline(never)]
    fn complete(&self, guess: u64, inner: usize, zeros: &mut Vec<u64>) {
        let mut slopes = [0; 16];
        (0..inner).for_each(|variable| slopes[variable] = self.derivative(variable, guess));
        let (mut point, mut value) = (guess, self.value(guess));
        for step in 1..=1u64 << inner {
            if value == 0 {
                zeros.push(point);
            }
            let variable = step.trailing_zeros() as usize;
            let own = slopes[variable];
            (point, value) = (point ^ 1 << variable, value ^ own);
            slopes
                .iter_mut()
                .zip(&self.products[variable])
                .for_each(|(slope, product)| *slope ^= product);
            slopes[variable] = own;
        }
    }
}

fn lane_variables(kernel: Kernel) -> usize {
    6 + kernel.words().ilog2() as usize
}

/// The best number of inner variables, and roughly the nanoseconds with it.
fn best_inner(system: &System, kernel: Kernel) -> (usize, f64) {
    let (variables, rank) = (system.active.len(), Quadratics::new(system).eliminate(0).len());
    let cost = |inner: usize| {
        let (linear, lanes) =
            (rank.saturating_sub(inner * (inner - 1) / 2), pow2(lane_variables(kernel)));
        let rows = linear.min(inner + lane_variables(kernel) + 2);
        let check = 60.0
            + (rows * (inner + 1) * (inner + 4)) as f64
                * 0.3
                * (kernel.words() as f64 / 8.0).powf(0.3);
        let survivors = lanes * (pow2(inner) / pow2(linear)).min(1.0) * (400.0 + 2.5 * pow2(inner));
        2e5 + pow2(variables.saturating_sub(inner + lane_variables(kernel))) * (check + survivors)
    };
    INNER
        .map(|inner| (inner, cost(inner)))
        .into_iter()
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .expect("not empty")
}

pub(super) fn cost(system: &System, context: &Context) -> Option<f64> {
    (system.degree() <= 2 && system.active.len() < 64)
        .then(|| best_inner(system, context.kernel()).1)
}

/// Returns the number of guesses.
pub(super) fn run(system: &System, outlet: &Outlet, share: Share) -> Result<u64> {
    let (variables, kernel) = (system.active.len(), share.context.kernel());
    let (inner, mut equations) = (best_inner(system, kernel).0, Quadratics::new(system));
    let linear = equations.eliminate(inner);
    let first_outer = inner + lane_variables(kernel);
    let in_job = variables.saturating_sub(first_outer).min(JOB_VARIABLES);
    let guesses = Guesses::new(&equations, &linear, inner, in_job, kernel);
    let jobs = 1u64 << variables.saturating_sub(first_outer + in_job);
    (0..jobs).into_par_iter().try_for_each(|job| {
        let (mut zeros, mut outcome) = (Vec::new(), Ok(()));
        let mut survivor = |guess: u64| {
            let known = zeros.len();
            // A short system is padded with variables, which must be 0.
            if guess >> variables == 0 && outcome.is_ok() {
                equations.complete(guess, inner, &mut zeros);
                // In Gray-code order, the points with such a variable come last.
                zeros.truncate(
                    known
                        + zeros[known..].iter().take_while(|&&zero| zero >> variables == 0).count(),
                );
            }
            if zeros.len() >= 4000 {
                outcome = outlet.candidates(&mut zeros, TESTED).and(share.context.check());
            }
        };
        guesses.run(job << (first_outer + in_job), kernel, &mut survivor);
        outcome?;
        outlet.candidates(&mut zeros, TESTED)?;
        share.step(jobs)
    })?;
    Ok(1 << variables.saturating_sub(inner))
}

/// The linear equations' coefficients as functions of the variables inside a vector.
struct Guesses<'a> {
    equations: &'a Quadratics,
    linear: &'a [usize],
    inner: usize,
    in_job: usize,
    /// For each variable and each linear equation: the part of its derivative that depends on them.
    slopes: Vec<[u64; 8]>,
    /// For each linear equation: its terms that have only them.
    values: Vec<[u64; 8]>,
}

impl<'a> Guesses<'a> {
    fn new(
        equations: &'a Quadratics,
        linear: &'a [usize],
        inner: usize,
        in_job: usize,
        kernel: Kernel,
    ) -> Self {
        let spread = |value: &dyn Fn(u64) -> u64| {
            let mut vectors = vec![[0; 8]; linear.len()];
            for lane in 0..64 * kernel.words() {
                let bits = value((lane as u64) << inner);
                vectors.iter_mut().zip(linear).for_each(|(vector, equation)| {
                    vector[lane / 64] |= (bits >> equation & 1) << (lane % 64)
                });
            }
            vectors
        };
        // A slope is linear in the lane, so it is a sum of the lane variables' own patterns.
        let patterns: Vec<[u64; 8]> = (0..lane_variables(kernel))
            .map(|bit| {
                std::array::from_fn(|word| {
                    (0..64).map(|at| ((64 * word as u64 + at) >> bit & 1) << at).sum()
                })
            })
            .collect();
        let slope = |variable: usize, equation: usize| {
            let present = patterns
                .iter()
                .zip(&equations.products[variable][inner..])
                .filter(|(_, product)| *product >> equation & 1 == 1);
            present.fold([0; 8], |sum, (pattern, _)| {
                std::array::from_fn(|word| sum[word] ^ pattern[word])
            })
        };
        let slopes = (0..64)
            .flat_map(|variable| linear.iter().map(move |&equation| (variable, equation)))
            .map(|(variable, equation)| slope(variable, equation))
            .collect();
        Self {
            equations,
            linear,
            inner,
            in_job,
            slopes,
            values: spread(&|point| equations.value(point) ^ equations.constant),
        }
    }

    /// Calls `survivor` with each guess from `start` on whose linear equations agree.
    fn run(&self, start: u64, kernel: Kernel, survivor: &mut dyn FnMut(u64)) {
        macro_rules! compiled {
            ($($inner:literal)*) => {
                match self.inner {
                    $($inner => dispatch!(kernel, |simd| self.run_with::<_, $inner>(simd, start, survivor)),)*
                    _ => unreachable!("one of INNER"),
                }
            };
        }
        compiled!(2 3 4 5 6 7 8 9 10);
    }

    #[inline(always)]
    fn run_with<S: Simd, const V: usize>(
        &self,
        simd: S,
        start: u64,
        survivor: &mut dyn FnMut(u64),
    ) {
        let (rows, first_outer) = (self.linear.len(), V + S::LEVELS as usize);
        let slopes = |variable: usize| &self.slopes[variable * rows..][..rows];
        let matrix: Vec<[S::Vector; V]> = (0..rows)
            .map(|row| std::array::from_fn(|column| simd.load(&slopes(column)[row])))
            .collect();
        let mut values: Vec<S::Vector> = self.values.iter().map(|words| simd.load(words)).collect();
        for variable in ones(start) {
            values
                .iter_mut()
                .zip(slopes(variable))
                .for_each(|(value, slope)| *value = simd.xor(*value, simd.load(slope)));
        }
        // The parts that are the same in all lanes, one bit for each equation.
        let (mut point, mut constants) = (start, self.equations.value(start));
        let mut columns: [u64; V] =
            std::array::from_fn(|column| self.equations.derivative(column, start));
        for step in 1..=1u64 << self.in_job {
            let contradicted = self.contradicted(simd, &matrix, &values, columns, constants);
            for (word, &bits) in bytemuck::cast_slice::<_, u64>(&[contradicted]).iter().enumerate()
            {
                ones(!bits).for_each(|bit| survivor(point | ((64 * word + bit) as u64) << V));
            }
            let variable = (first_outer + step.trailing_zeros() as usize).min(63);
            constants ^= self.equations.derivative(variable, point);
            point ^= 1 << variable;
            columns
                .iter_mut()
                .zip(&self.equations.products[variable])
                .for_each(|(column, product)| *column ^= product);
            for (value, slope) in values.iter_mut().zip(slopes(variable)) {
                *value = simd.xor(*value, simd.load(slope));
            }
        }
    }

    /// Gaussian elimination in every lane at once, a row at a time. Until a lane has its pivot for a
    /// column, the row at hand stands in; if it is the pivot, it then cancels itself.
    #[inline(always)]
    #[allow(unused_assignments, reason = "in unrolled steps that the compiler drops")]
    fn contradicted<S: Simd, const V: usize>(
        &self,
        simd: S,
        matrix: &[[S::Vector; V]],
        values: &[S::Vector],
        columns: [u64; V],
        constants: u64,
    ) -> S::Vector {
        let zero = simd.splat(0);
        // Entry j of pivot j is its right-hand side.
        let (mut pivots, mut found, mut contradicted) = ([[zero; V]; V], [zero; V], zero);
        for (index, ((entries, &value), &equation)) in
            matrix.iter().zip(values).zip(self.linear).enumerate()
        {
            let (mut row, mut value) =
                (*entries, simd.xor(value, simd.splat((constants >> equation & 1).wrapping_neg())));
            for j in 0..V {
                row[j] = simd.xor(row[j], simd.splat((columns[j] >> equation & 1).wrapping_neg()));
            }
            unrolled!(j < V, {
                let (has, known) = (row[j], found[j]);
                value = reduce(simd, value, &mut pivots[j][j], has, known);
                unrolled!(
                    k < V,
                    if k > j {
                        row[k] = reduce(simd, row[k], &mut pivots[j][k], has, known)
                    }
                );
                found[j] = simd.or(known, has);
            });
            contradicted = simd.or(contradicted, value);
            if index >= V + S::LEVELS as usize
                && bytemuck::cast_slice::<_, u64>(&[contradicted])
                    .iter()
                    .fold(!0, |all, word| all & word)
                    == !0
            {
                break;
            }
        }
        contradicted
    }
}

/// Takes `entry` as the pivot's where none is `known`, and adds the pivot's where the row `has` the column.
#[inline(always)]
fn reduce<S: Simd>(
    simd: S,
    entry: S::Vector,
    pivot: &mut S::Vector,
    has: S::Vector,
    known: S::Vector,
) -> S::Vector {
    *pivot = simd.or(simd.and(*pivot, known), simd.and_not(entry, known));
    simd.xor(entry, simd.and(has, *pivot))
}

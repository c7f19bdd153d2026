//! Checking a vector of guesses at a time for a linear system with a solution.

use super::quadratics::Quadratics;
use crate::form::ones;
use crate::kernel::{Kernel, Simd, dispatch, unrolled};

pub(super) fn lane_variables(kernel: Kernel) -> usize {
    6 + kernel.words().ilog2() as usize
}

/// The linear equations' coefficients as functions of the variables inside a vector.
pub(super) struct Guesses<'a> {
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
    pub(super) fn new(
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
    pub(super) fn run(&self, start: u64, kernel: Kernel, survivor: &mut dyn FnMut(u64)) {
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

    /// Gaussian elimination in every lane at once, a row at a time. Until a lane has its pivot for
    /// a column, the row at hand stands in; if it is the pivot, it then cancels itself.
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

/// Takes `entry` as the pivot's where none is `known`, and adds the pivot's where the row `has` the
/// column.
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

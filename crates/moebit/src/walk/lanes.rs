//! The values of a polynomial at all points, sixteen vectors at a time, in cache.
//!
//! The first variables are spread over a vector's lanes once. The next four are transformed in
//! registers, those after them are [folded](super::Folding), and the last number the jobs that
//! threads share. A lane is one bit for one polynomial, or 16 bits for 16 at once.

use super::Folding;
use crate::kernel::butterfly::{self, all_levels};
use crate::kernel::{Buffer, Kernel, Mobius, Simd, between};
use crate::units::pow2;

/// A point is one word, and so is a count of points.
pub(crate) const MAX_WALK_VARIABLES: usize = 63;
/// Vectors in a leaf.
pub(crate) const LEAF: usize = 16;
const LEAF_VARIABLES: usize = LEAF.ilog2() as usize;

pub(crate) struct Lanes {
    kernel: Kernel,
    /// The variables that are walked: at least enough to fill a leaf.
    variables: usize,
    lane_levels: usize,
    /// Variables inside a vector, and inside a job.
    in_vector: usize,
    in_job: usize,
    folding: Folding,
    /// Each term's variables outside a job, its word in the arena, and its bits in that word.
    terms: Vec<(u64, usize, u64)>,
}

impl Lanes {
    /// `terms` are monomials with a coefficient of 2^`lane_levels` bits.
    pub(crate) fn new(
        terms: &[(u64, u64)],
        variables: usize,
        lane_levels: usize,
        kernel: Kernel,
    ) -> Self {
        let in_vector = 6 + kernel.words().ilog2() as usize - lane_levels;
        let variables = variables.max(in_vector + LEAF_VARIABLES);
        // A job is long enough to hide its set-up, which reads every term.
        let folded =
            (terms.len().max(1).ilog2() as usize + 5).clamp(14, 20).min(variables - in_vector);
        let in_job = in_vector + folded;
        let middle = |monomial: u64| (monomial & all_levels(in_job)) >> in_vector;
        let folding = Folding::new(terms.iter().map(|term| middle(term.0)), folded, LEAF_VARIABLES);
        let place = |&(monomial, coefficient): &(u64, u64)| {
            let bit = ((monomial & all_levels(in_vector)) as usize) << lane_levels;
            (
                monomial >> in_job,
                folding.position(middle(monomial)) * kernel.words() + bit / 64,
                coefficient << (bit % 64),
            )
        };
        Self {
            kernel,
            variables,
            lane_levels,
            in_vector,
            in_job,
            terms: terms.iter().map(place).collect(),
            folding,
        }
    }

    /// Roughly the nanoseconds of a whole walk.
    pub(crate) fn cost(
        variables: usize,
        terms: usize,
        degree: usize,
        lane_levels: usize,
        kernel: Kernel,
    ) -> f64 {
        let words = kernel.words() as f64;
        let additions = (degree as f64 - 1.5).min((terms as f64 + 1.0).log2() / 2.0).max(0.5);
        let per_vector = (1.0 + 0.7 * additions) * (words / 8.0).powf(0.4);
        3000.0 + 60.0 * terms as f64 + pow2(variables + lane_levels) / (64.0 * words) * per_vector
    }

    pub(crate) fn variables(&self) -> usize {
        self.variables
    }

    pub(crate) fn jobs(&self) -> u64 {
        1 << (self.variables - self.in_job)
    }

    pub(crate) fn arena(&self) -> Buffer<u64> {
        Buffer::small(self.folding.arena_len() * self.kernel.words())
    }

    /// Calls `visit` with the first point of each leaf of a job, and the values from there on.
    #[inline(always)]
    pub(crate) fn walk<S: Simd>(
        &self,
        simd: S,
        job: u64,
        arena: &mut [u64],
        mut visit: impl FnMut(u64, [S::Vector; LEAF]),
    ) {
        let top = &mut arena[..self.folding.len() * S::WORDS];
        top.fill(0);
        for &(outer, word, bits) in &self.terms {
            top[word] ^= if outer & !job == 0 { bits } else { 0 };
        }
        for block in top.chunks_mut(1 << 14) {
            butterfly::transform(
                self.kernel,
                block,
                all_levels(self.in_vector) << self.lane_levels,
            );
        }
        let (first, step) = (job << self.in_job, self.in_vector + LEAF_VARIABLES);
        self.folding.walk(
            bytemuck::cast_slice_mut(arena),
            1,
            #[inline(always)]
            |a, b| simd.xor(a, b),
            #[inline(always)]
            |leaf, coefficients| {
                visit(
                    first | leaf << step,
                    between::<Mobius, S, LEAF>(
                        simd,
                        coefficients.try_into().expect("a whole leaf"),
                    ),
                );
            },
        );
    }
}

//! The values of a polynomial at all points, sixteen vectors at a time, in cache.
//!
//! The first variables are spread over the lanes of a row of vectors, once. The next four are
//! transformed in registers, those after them are [folded](super::Folding), and the last number the
//! jobs that threads share. A lane is one bit for one polynomial, or 16 bits for 16 at once.

use super::Folding;
use crate::kernel::butterfly::{self, all_levels};
use crate::kernel::{Buffer, Kernel, Mobius, Simd, between, unrolled};
use crate::runtime::price::Nanos;
use crate::runtime::units::pow2;

/// A point is one word, and so is a count of points.
pub(crate) const MAX_WALK_VARIABLES: usize = 63;
/// Words in a row: enough to hide the bookkeeping of a fold, and few enough to stay in cache.
const ROW: usize = 16;
/// The levels of the transform inside a row.
pub(crate) const ROW_LEVELS: usize = 6 + ROW.ilog2() as usize;
/// Rows in a leaf.
const LEAF: usize = 16;
const HALF: usize = LEAF / 2;
const LEAF_VARIABLES: usize = LEAF.ilog2() as usize;

pub(crate) struct Lanes {
    kernel: Kernel,
    /// The variables that are walked: at least enough to fill a leaf.
    variables: usize,
    lane_levels: usize,
    /// Variables inside a row, and inside a job.
    in_row: usize,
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
        let in_row = ROW_LEVELS - lane_levels;
        let variables = variables.max(in_row + LEAF_VARIABLES);
        // A job is long enough to hide its set-up, which reads every term.
        let folded =
            (terms.len().max(1).ilog2() as usize + 6).clamp(12, 20).min(variables - in_row);
        let in_job = in_row + folded;
        let middle = |monomial: u64| (monomial & all_levels(in_job)) >> in_row;
        let folding = Folding::new(terms.iter().map(|term| middle(term.0)), folded, LEAF_VARIABLES);
        let place = |&(monomial, coefficient): &(u64, u64)| {
            let bit = ((monomial & all_levels(in_row)) as usize) << lane_levels;
            (
                monomial >> in_job,
                folding.position(middle(monomial)) * ROW + bit / 64,
                coefficient << (bit % 64),
            )
        };
        Self {
            kernel,
            variables,
            lane_levels,
            in_row,
            in_job,
            terms: terms.iter().map(place).collect(),
            folding,
        }
    }

    /// The price of a whole walk, given the degree of each term.
    pub(crate) fn cost(
        variables: usize,
        degrees: impl Iterator<Item = usize>,
        lane_levels: usize,
        kernel: Kernel,
    ) -> Nanos {
        const PER_WALK: Nanos = 3000.0;
        const PER_TERM: Nanos = 60.0;
        const PER_VECTOR: Nanos = 0.55;
        const PER_ADDITION: Nanos = 0.5;
        /// A vector of twice the width takes 2 to this power times as long.
        const WIDTH_EXPONENT: f64 = 0.3;
        let (terms, total) =
            degrees.fold((0.0, 0.0), |sums, degree| (sums.0 + 1.0, sums.1 + degree as f64));
        let (words, degree) = (kernel.words() as f64, total / f64::max(terms, 1.0));
        // Fitted: folding adds more vectors with the degree, as far as there are terms to add.
        let additions = (degree - 1.5).min((terms + 1.0).log2() / 2.0 - 3.0).max(0.5);
        // Long terms bring many of their divisors into the walk, which then leaves the cache.
        let crowding = (degree / 8.0).clamp(1.0, 2.5).powi(2);
        let per_vector =
            (PER_VECTOR + PER_ADDITION * additions * crowding) * (words / 4.0).powf(WIDTH_EXPONENT);
        PER_WALK + PER_TERM * terms + pow2(variables + lane_levels) / (64.0 * words) * per_vector
    }

    pub(crate) fn variables(&self) -> usize {
        self.variables
    }

    pub(crate) fn jobs(&self) -> u64 {
        1 << (self.variables - self.in_job)
    }

    pub(crate) fn arena(&self) -> Buffer<u64> {
        Buffer::small(self.folding.arena_len() * ROW)
    }

    /// Calls `visit` with each column of each leaf of a job.
    #[inline(always)]
    pub(crate) fn walk<S: Simd>(
        &self,
        simd: S,
        job: u64,
        arena: &mut [u64],
        mut visit: impl FnMut(Column<S>),
    ) {
        let top = &mut arena[..self.folding.len() * ROW];
        top.fill(0);
        for &(outer, word, bits) in &self.terms {
            top[word] ^= if outer & !job == 0 { bits } else { 0 };
        }
        for block in top.chunks_mut(1 << 14) {
            butterfly::transform(self.kernel, block, all_levels(self.in_row) << self.lane_levels);
        }
        let per_word = 64 >> self.lane_levels;
        self.folding.walk(
            bytemuck::cast_slice_mut::<_, S::Vector>(arena),
            ROW / S::WORDS,
            #[inline(always)]
            |a, b| simd.xor(a, b),
            #[inline(always)]
            |leaf, coefficients| {
                let rows = bytemuck::cast_slice(coefficients).try_into().expect("a whole leaf");
                let start = job << self.in_job | leaf << (self.in_row + LEAF_VARIABLES);
                for word in (0..ROW).step_by(S::WORDS) {
                    visit(Column { simd, rows, word, start, per_word });
                }
            },
        );
    }
}

/// The values in one vector of each row of a leaf, made when they are asked for.
#[derive(Clone, Copy)]
pub(crate) struct Column<'a, S: Simd> {
    simd: S,
    rows: &'a [[u64; ROW]; LEAF],
    /// Where the vector starts in each row.
    word: usize,
    /// The leaf's first point, and the points in a word.
    start: u64,
    per_word: u64,
}

impl<S: Simd> Column<'_, S> {
    /// The first eight rows: as many as AVX2's registers hold with room to work.
    #[inline(always)]
    pub(crate) fn lower(self) -> [S::Vector; HALF] {
        self.half::<0>()
    }

    /// The last eight rows.
    #[inline(always)]
    pub(crate) fn upper(self) -> [S::Vector; HALF] {
        self.half::<HALF>()
    }

    #[inline(always)]
    fn half<const FIRST_ROW: usize>(self) -> [S::Vector; HALF] {
        let Self { simd, rows, word, .. } = self;
        let mut half = [simd.splat(0); HALF];
        unrolled!(row < HALF, half[row] = simd.load(&rows[row][word..]));
        if FIRST_ROW == HALF {
            unrolled!(
                row < HALF,
                half[row] = simd.xor(half[row], simd.load(&rows[HALF + row][word..]))
            );
        }
        between::<Mobius, S, HALF>(simd, half)
    }

    /// The point of the first lane in a row.
    #[inline(always)]
    pub(crate) fn point(self, row: usize) -> u64 {
        self.start + (row * ROW + self.word) as u64 * self.per_word
    }
}

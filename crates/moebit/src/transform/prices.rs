//! What each method of the transform would cost, fitted to the `methods` benchmark.
//!
//! The paper's count of bit operations is no guide here, since one instruction does hundreds of the
//! butterfly's.

use super::job::{Job, Layout};
use super::shapes::{Product, factoring_cost};
use crate::form::{MAX_TABLE_VARIABLES, Mask};
use crate::kernel::dispatch;
use crate::runtime::Context;
use crate::runtime::price::Nanos;
use crate::runtime::units::pow2;

/// What flipping a list of cubes takes.
#[derive(Default)]
pub(super) struct Cubes {
    count: f64,
    /// Their entries.
    flips: f64,
    /// The words of a dense vector that they meet, and the runs of adjacent ones.
    words: f64,
    runs: f64,
    /// The dimension of the largest.
    pub(super) widest: usize,
}

impl Cubes {
    /// One cube for each term.
    pub(super) fn of_terms<M: Mask>(job: &Job<M>) -> Self {
        /// Statistics come from at most about this many terms, evenly spaced.
        const SAMPLE: usize = 512;
        // A sample can miss the few terms of low degree that decide everything, so the flips are
        // exact.
        let (flips, valuation) = dispatch!(job.context.kernel(), |_| {
            let (mut flips, mut widest, mut lowest) = (0.0, 0, job.terms.first());
            for term in &job.terms {
                let dimension = job.free(term).count();
                flips += pow2(dimension);
                if dimension > widest {
                    (widest, lowest) = (dimension, Some(term));
                }
            }
            (flips, lowest)
        });
        let mut cubes = Self::default();
        valuation.inspect(|lowest| cubes.add(&job.free(lowest), 1.0));
        let step = job.terms.len() / SAMPLE + 1;
        let others = job.terms.iter().step_by(step).filter(|&term| Some(term) != valuation);
        others.for_each(|term| cubes.add(&job.free(term), step as f64));
        let missed = if cubes.flips > 0.0 && flips.is_finite() { flips / cubes.flips } else { 1.0 };
        (cubes.flips, cubes.words, cubes.runs) = (flips, missed * cubes.words, missed * cubes.runs);
        cubes
    }

    /// One cube for each product. A sum of variables keeps half its entries.
    pub(super) fn of_products<M: Mask>(job: &Job<M>, products: &[Product<M>]) -> Self {
        let mut cubes = Self::default();
        products.iter().for_each(|product| cubes.add(&job.free(&product.monomial), 1.0));
        let entries = |product: &Product<M>| {
            pow2(job.free(&product.monomial).count() - usize::from(product.parity.is_some()))
        };
        cubes.flips = products.iter().map(entries).sum();
        cubes
    }

    #[inline]
    fn add<M: Mask>(&mut self, free: &M, weight: f64) {
        let (dimension, outer) = (free.count(), free.as_ref()[0] >> 6);
        self.count += weight;
        self.flips += weight * pow2(dimension);
        self.words += weight * pow2(outer.count_ones() as usize);
        self.runs += weight * pow2((outer.count_ones() - outer.trailing_ones()) as usize);
        self.widest = self.widest.max(dimension);
    }
}

/// The sizes of one job, and the prices that its methods share.
pub(super) struct Prices<'a> {
    context: &'a Context,
    terms: f64,
    /// Words in a term.
    width: usize,
    variables: usize,
    /// The variables to transform over, and those of them that some term lacks.
    over: usize,
    moving: usize,
    /// Bounds on the groups of terms that share their other variables, and on the result's terms.
    groups: f64,
    result: f64,
    /// Of a fresh dense vector, and of listing its terms if they are wanted; infinite if too large.
    vector: Nanos,
    /// Of turning a list of the result into what the caller wants.
    delivery: Nanos,
}

impl<'a> Prices<'a> {
    pub(super) fn new<M: Mask>(job: &Job<'a, M>, cubes: &Cubes) -> Self {
        const PER_TERM_STORED: Nanos = 2.0;
        let (terms, variables, context) = (job.terms.len() as f64, job.variables, job.context);
        let (width, over, moving) = (job.width(), job.over.count(), job.moving().count());
        let groups = terms.min(pow2(variables - over));
        let result = cubes.flips.min(groups * pow2(moving) / 2.0);
        let allocation = allocation_cost(variables);
        let (vector, delivery) = if job.as_vector {
            (allocation, allocation + PER_TERM_STORED * result)
        } else {
            (allocation + listing_cost(variables, result), 0.0)
        };
        let vector = if fits_table(variables, context) { vector } else { f64::INFINITY };
        Self { context, terms, width, variables, over, moving, groups, result, vector, delivery }
    }

    pub(super) fn whole_butterfly(&self) -> Nanos {
        const PER_TERM: Nanos = 1.5;
        let all_levels = butterfly_cost(self.variables, self.context);
        self.vector
            + PER_TERM * self.terms
            + all_levels * self.over as f64 / self.variables.max(1) as f64
    }

    pub(super) fn grouped_butterfly(&self) -> Nanos {
        const PER_GROUP: Nanos = 150.0;
        const PER_TERM: Nanos = 30.0;
        const PER_RESULT_VARIABLE: Nanos = 1.0;
        const PER_RESULT_WORD: Nanos = 4.0;
        let Self { moving, result, context, .. } = *self;
        if !fits_table(moving, context) {
            return f64::INFINITY;
        }
        self.groups * (PER_GROUP + allocation_cost(moving) + butterfly_cost(moving, context))
            + listing_cost(moving, result)
            + PER_TERM * self.terms
            + result * (PER_RESULT_VARIABLE * moving as f64 + PER_RESULT_WORD * self.width as f64)
            + self.delivery
    }

    /// What the iterative butterfly takes beyond the tuned one.
    pub(super) fn iterating(&self) -> Nanos {
        const PER_ENTRY_LEVEL: Nanos = 0.3;
        self.bitwise(PER_ENTRY_LEVEL)
    }

    /// What the recursive butterfly takes beyond the tuned one.
    pub(super) fn recursing(&self) -> Nanos {
        const PER_ENTRY_LEVEL: Nanos = 0.4;
        self.bitwise(PER_ENTRY_LEVEL)
    }

    fn bitwise(&self, per_entry_level: Nanos) -> Nanos {
        const PER_ENTRY: Nanos = 3.0;
        self.groups * pow2(self.moving) * (PER_ENTRY + per_entry_level * self.moving as f64)
    }

    pub(super) fn list(&self) -> Nanos {
        const PER_TERM: Nanos = 60.0;
        const PER_TERM_VARIABLE: Nanos = 2.0;
        let per_term = PER_TERM + PER_TERM_VARIABLE * self.moving as f64;
        (self.terms + self.result) * per_term * (self.width as f64).sqrt()
            + self.sorting(self.result)
    }

    pub(super) fn exclusive(&self) -> Nanos {
        const PER_WORD: Nanos = 4.0;
        const PER_WORD_VARIABLE: Nanos = 0.25;
        let per_word = PER_WORD + PER_WORD_VARIABLE * self.over as f64;
        (self.terms + self.result) * per_word * self.width as f64 + self.sorting(self.result)
    }

    pub(super) fn direct(&self, cubes: &Cubes) -> (Nanos, Layout) {
        self.flipping(cubes, 0.0)
    }

    pub(super) fn factoring(&self, cubes: &Cubes) -> Nanos {
        /// The mean degree is taken to be this many times the least.
        const SPREAD: f64 = 1.5;
        factoring_cost(self.terms * (self.over - cubes.widest) as f64 * SPREAD, self.width)
    }

    pub(super) fn closed_form(&self, mut cubes: Cubes) -> (Nanos, Layout) {
        const PER_VECTOR: Nanos = 2.4;
        // Fitted: a product takes as long to set up as 40 plain cubes, and its runs twice as long.
        (cubes.count, cubes.runs) = (40.0 * cubes.count, 2.0 * cubes.runs);
        self.flipping(&cubes, PER_VECTOR / self.context.kernel().words() as f64)
    }

    /// The price of flipping cubes, in the layout where that is cheaper.
    fn flipping(&self, cubes: &Cubes, extra_per_word: Nanos) -> (Nanos, Layout) {
        const PER_DENSE_CUBE: Nanos = 6.0;
        const PER_SPARSE_CUBE: Nanos = 20.0;
        const PER_RUN: Nanos = 1.3;
        const PER_WORD: Nanos = 0.06;
        /// For each variable past those whose vector stays in the caches.
        const PER_WORD_UNCACHED: Nanos = 0.06;
        const CACHED_VARIABLES: usize = 22;
        let per_word =
            PER_WORD + PER_WORD_UNCACHED * self.variables.saturating_sub(CACHED_VARIABLES) as f64;
        let dense = self.vector
            + PER_DENSE_CUBE * cubes.count
            + PER_RUN * cubes.runs
            + (per_word + extra_per_word) * cubes.words;
        let sparse = PER_SPARSE_CUBE * cubes.count + self.sorting(cubes.flips);
        (dense.min(sparse), if dense < sparse { Layout::Dense } else { Layout::Sparse })
    }

    fn sorting(&self, terms: f64) -> Nanos {
        const PER_WORD: Nanos = 6.0;
        const PER_COMPARISON: Nanos = 1.2;
        terms * (PER_WORD + PER_COMPARISON * (terms + 2.0).log2()) * self.width as f64
            + self.delivery
    }
}

pub(super) fn fits_table(variables: usize, context: &Context) -> bool {
    variables <= MAX_TABLE_VARIABLES && context.fits(pow2(variables) / 8.0)
}

/// The tuned butterfly on a vector of this many variables.
fn butterfly_cost(variables: usize, context: &Context) -> Nanos {
    const PER_CALL: Nanos = 50.0;
    const PER_WORD: Nanos = 0.12;
    /// For each level past those that `PER_WORD` covers.
    const PER_WORD_LEVEL: Nanos = 0.045;
    const COVERED_LEVELS: usize = 14;
    /// Vectors of half the width, from eight words down, take 2 to this power times as long.
    const WIDTH_EXPONENT: f64 = 0.75;
    let per_word = (PER_WORD + PER_WORD_LEVEL * variables.saturating_sub(COVERED_LEVELS) as f64)
        * (8.0 / context.kernel().words() as f64).powf(WIDTH_EXPONENT);
    PER_CALL + pow2(variables) / 64.0 * per_word
}

/// Zeroed memory for a vector: small ones are recycled, and large ones fault their pages in.
fn allocation_cost(variables: usize) -> Nanos {
    const PER_RECYCLED_WORD: Nanos = 0.15;
    const PER_FRESH_WORD: Nanos = 0.6;
    pow2(variables) / 64.0 * if variables < 24 { PER_RECYCLED_WORD } else { PER_FRESH_WORD }
}

/// Listing the `terms` terms of a vector in order.
fn listing_cost(variables: usize, terms: f64) -> Nanos {
    const PER_WORD: Nanos = 0.6;
    const PER_WORD_CUT: Nanos = 4.0;
    const PER_TERM: Nanos = 3.0;
    const PER_COMPARISON: Nanos = 0.35;
    /// Where terms are many, ordering them is bounded by the words.
    const PER_WORD_ORDERED: Nanos = 60.0;
    let words = pow2(variables) / 64.0;
    // Past a million terms, the vector is cut once more for each factor of 8.
    let cuts = ((terms / 1e6).log2() / 3.0).ceil().clamp(0.0, 8.0);
    let sorting = terms * (PER_TERM + PER_COMPARISON * (terms + 2.0).log2());
    words * (PER_WORD + PER_WORD_CUT * cuts)
        + sorting.min(PER_WORD_ORDERED * words + PER_TERM * terms)
}

//! Picking a method by predicted time.
//!
//! Costs are nanoseconds on one core, fitted to the `methods` benchmark. The paper's count of bit
//! operations is no guide here, since one instruction does hundreds of the butterfly's.

use super::Method;
use super::job::Job;
use super::shapes::{self, Product, factoring_cost};
use crate::error::Result;
use crate::form::{Bits, MAX_TABLE_VARIABLES, Mask};
use crate::kernel::dispatch;
use crate::runtime::units::pow2;

pub(super) struct Plan<M> {
    pub(super) method: Method,
    /// Whether the method writes to an ANF vector of all the variables, not to a list.
    pub(super) dense: bool,
    pub(super) shapes: Option<Vec<Product<M>>>,
    pub(super) estimates: Vec<(&'static str, f64)>,
}

/// What flipping a list of cubes takes.
#[derive(Default)]
struct Cubes {
    count: f64,
    /// Their entries.
    flips: f64,
    /// The words of a dense vector that they meet, and the runs of adjacent ones.
    words: f64,
    runs: f64,
    /// The dimension of the largest.
    widest: usize,
}

impl Cubes {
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

/// The prices of one job.
struct Prices {
    /// Of a fresh dense vector, and of listing its terms if they are wanted; infinite if it is too large.
    vector: f64,
    /// Of turning a list of the result into what the caller wants.
    list: f64,
    /// Of touching a word of the vector, which grows as it leaves the caches.
    word: f64,
    width: f64,
}

impl Prices {
    fn sorting(&self, terms: f64) -> f64 {
        terms * (6.0 + 1.2 * (terms + 2.0).log2()) * self.width + self.list
    }

    /// The cost of flipping cubes, and whether the dense vector is the cheaper place for it.
    fn flipping(&self, cubes: &Cubes, per_word: f64) -> (f64, bool) {
        let dense = self.vector
            + 6.0 * cubes.count
            + 1.3 * cubes.runs
            + (self.word + per_word) * cubes.words;
        let sparse = 20.0 * cubes.count + self.sorting(cubes.flips);
        (dense.min(sparse), dense < sparse)
    }
}

/// The tuned butterfly on a vector of this many variables.
pub(crate) fn butterfly_cost(variables: usize, vector_words: usize) -> f64 {
    let per_word = (0.12 + 0.045 * variables.saturating_sub(14) as f64)
        * (8.0 / vector_words as f64).powf(0.75);
    50.0 + pow2(variables) / 64.0 * per_word
}

/// Zeroed memory for a vector: small ones are recycled, and large ones fault their pages in.
fn allocation_cost(variables: usize) -> f64 {
    pow2(variables) / 64.0 * if variables < 24 { 0.15 } else { 0.6 }
}

/// Statistics come from at most about this many terms, evenly spaced.
const SAMPLE: usize = 512;

pub(super) fn choose<M: Mask>(job: &Job<M>, asked: Method) -> Result<Plan<M>> {
    let (terms, variables, context) = (job.terms.len() as f64, job.variables, job.context);
    let fits_table =
        |variables| variables <= MAX_TABLE_VARIABLES && context.fits(pow2(variables) / 8.0);
    // A sample can miss the few terms of low degree that decide everything, so the flips are exact.
    let (flips, valuation) = dispatch!(context.kernel(), |_| {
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
    let mut cubes = Cubes::default();
    valuation.inspect(|lowest| cubes.add(&job.free(lowest), 1.0));
    let step = job.terms.len() / SAMPLE + 1;
    let others = job.terms.iter().step_by(step).filter(|&term| Some(term) != valuation);
    others.for_each(|term| cubes.add(&job.free(term), step as f64));
    let missed = if cubes.flips > 0.0 && flips.is_finite() { flips / cubes.flips } else { 1.0 };
    (cubes.flips, cubes.words, cubes.runs) = (flips, missed * cubes.words, missed * cubes.runs);

    let (over, moving) = (job.over.count(), job.moving().count());
    let groups = terms.min(pow2(variables - over));
    let result = cubes.flips.min(groups * pow2(moving) / 2.0);
    if !fits_table(variables) {
        // With t terms, one of which lacks k variables, the function has at least 2^k / t ones.
        let least = pow2(cubes.widest) / terms.max(1.0);
        let what = format_args!(
            "the result, which has at least 2^{:.0} terms,",
            (cubes.widest as f64 - terms.log2()).floor()
        );
        context.reserve(least * (8 * job.width()) as f64, what)?;
    }

    let listing = |variables| {
        let (words, cuts) =
            (pow2(variables) / 64.0, ((result / 1e6).log2() / 3.0).ceil().clamp(0.0, 8.0));
        words * (0.6 + 4.0 * cuts)
            + (result * (3.0 + 0.35 * (result + 2.0).log2())).min(60.0 * words + 3.0 * result)
    };
    let allocation = allocation_cost(variables);
    let prices = Prices {
        vector: if fits_table(variables) {
            allocation + if job.as_vector { 0.0 } else { listing(variables) }
        } else {
            f64::INFINITY
        },
        list: if job.as_vector { allocation + 2.0 * result } else { 0.0 },
        word: 0.06 + 0.06 * variables.saturating_sub(22) as f64,
        width: job.width() as f64,
    };
    let vector_words = context.kernel().words();
    let whole = prices.vector
        + 1.5 * terms
        + butterfly_cost(variables, vector_words) * over as f64 / variables.max(1) as f64;
    let grouped = groups * (150.0 + allocation_cost(moving) + butterfly_cost(moving, vector_words))
        + listing(moving)
        + 30.0 * terms
        + result * (moving as f64 + 4.0 * prices.width)
        + prices.list;
    let grouped = if fits_table(moving) { grouped } else { f64::INFINITY };
    // A butterfly that is asked for by name does the paper's n·2^(n−1) XORs where those are quick.
    let whole_vector = whole <= grouped || (asked != Method::Auto && whole < 1e7);
    let bitwise = |per_xor: f64| groups * pow2(moving) * (3.0 + per_xor * moving as f64);
    let direct = prices.flipping(&cubes, 0.0);
    let mut rivals = vec![
        (Method::Butterfly, (whole.min(grouped), whole_vector && whole.is_finite())),
        (Method::Direct, direct),
        (
            Method::List,
            (
                (terms + result) * (60.0 + 2.0 * moving as f64) * prices.width.sqrt()
                    + prices.sorting(result),
                false,
            ),
        ),
        (
            Method::Exclusive,
            (
                (terms + result) * (4.0 + 0.25 * over as f64) * prices.width
                    + prices.sorting(result),
                false,
            ),
        ),
        (Method::Iterative, (whole.min(grouped) + bitwise(0.3), whole_vector && whole.is_finite())),
        (Method::Recursive, (whole.min(grouped) + bitwise(0.4), whole_vector && whole.is_finite())),
    ];

    // Factoring is the only way to learn what it saves, so it is tried where it costs little.
    let best = rivals.iter().map(|(_, (cost, _))| *cost).fold(f64::INFINITY, f64::min);
    let factoring = factoring_cost(terms * (over - cubes.widest) as f64 * 1.5, job.width());
    let mut shapes = None;
    if asked == Method::ClosedForm || (asked == Method::Auto && 16.0 * factoring < best) {
        let products = match shapes::factor(&job.terms, &job.over, context) {
            Err(_) if asked == Method::Auto => None,
            outcome => Some(outcome?),
        };
        if let Some(products) = &products {
            let mut cubes = Cubes::default();
            products.iter().for_each(|product| cubes.add(&job.free(&product.monomial), 1.0));
            cubes.flips = products
                .iter()
                .map(|product| {
                    pow2(
                        job.free(&product.monomial).count() - usize::from(product.parity.is_some()),
                    )
                })
                .sum();
            (cubes.count, cubes.runs) = (40.0 * cubes.count, 2.0 * cubes.runs);
            rivals.push((Method::ClosedForm, prices.flipping(&cubes, 2.4 / vector_words as f64)));
        }
        shapes = products;
    }

    rivals.sort_by(|a, b| a.1.0.total_cmp(&b.1.0));
    let &(method, (_, dense)) =
        rivals.iter().find(|(method, _)| *method == asked).unwrap_or(&rivals[0]);
    if dense {
        Bits::reserve(variables, 1, context)?;
    }
    let estimates = rivals.iter().map(|(method, (cost, _))| (method.name(), cost * 1e-9)).collect();
    Ok(Plan { method, dense, shapes, estimates })
}

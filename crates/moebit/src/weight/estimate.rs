//! Sampling instead of counting.

use crate::error::Result;
use crate::form::Function;
use crate::runtime::Context;
use crate::runtime::price::Nanos;
use crate::walk::{Slice, Sliced};
use rayon::prelude::*;

/// The share of random points at which a function was 1.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// That share, which estimates weight / 2^n.
    pub probability: f64,
    /// A 99% confidence interval for weight / 2^n: Wilson's, with continuity correction.
    pub interval: (f64, f64),
    /// The number of points.
    pub samples: u64,
}

const SLICE_POINTS: u64 = 512;
const SLICES_PER_JOB: u64 = 64;

/// Prices for one slice of points.
const PER_GATE: Nanos = 16.0;
const PER_TABLE_SLICE: Nanos = 30_000.0;
const PER_RANDOM_SLICE: Nanos = 8.0;
/// What the default number of samples should take.
const DEFAULT_TIME: Nanos = 1e9;

/// Evaluates `function` at random points, 512 at a time.
///
/// `samples` is rounded up to a multiple of 512. By default it is what takes about a second, from
/// 2^14 to 2^26. The result depends on `seed`, and not on threads or kernel.
///
/// # Errors
/// If the work is past the time limit, or is cancelled.
pub fn estimate(
    function: &Function,
    samples: Option<u64>,
    seed: u64,
    context: &Context,
) -> Result<Estimate> {
    let variables = function.variable_count();
    let by_words = |value: &dyn Fn(usize) -> u64| -> Slice { std::array::from_fn(value) };
    type Evaluate<'a> = Box<dyn Fn(&[Slice]) -> Slice + Sync + 'a>;
    let (evaluate, cost): (Evaluate, Nanos) = match function {
        Function::Polynomial(polynomial) => {
            let sliced = Sliced::new(&polynomial.terms);
            let cost = sliced.cost();
            (Box::new(move |points| sliced.evaluate(points, context.kernel())), cost)
        }
        Function::Formula(formula) => {
            let circuit = formula.alone();
            let cost = PER_GATE * (1 + circuit.gates.len()) as f64;
            (Box::new(move |points| circuit.evaluate(|variable| points[variable])[0]), cost)
        }
        Function::Table(table) => {
            let point = |points: &[Slice], word: usize, bit: u64| {
                points.iter().rev().fold(0, |point, slice| point << 1 | slice[word] >> bit & 1)
            };
            let of_word = move |points: &[Slice], word| {
                (0..64).fold(0, |values, bit| {
                    values | u64::from(table.evaluate(point(points, word, bit))) << bit
                })
            };
            (Box::new(move |points| by_words(&|word| of_word(points, word))), PER_TABLE_SLICE)
        }
        Function::Anf(_) => {
            return estimate(&function.clone().into_table(context)?.into(), samples, seed, context);
        }
    };
    let cost = cost + PER_RANDOM_SLICE * variables as f64;
    let affordable =
        ((DEFAULT_TIME / cost) as u64 * SLICE_POINTS).next_power_of_two().clamp(1 << 14, 1 << 26);
    let slices = samples.unwrap_or(affordable).div_ceil(SLICE_POINTS).clamp(1, 1 << 50);
    context.allow(slices as f64 * cost, "this many samples", "")?;

    let jobs = slices.div_ceil(SLICES_PER_JOB);
    let progress = context.begin(jobs);
    let count = |job: u64| {
        // Seeds in arithmetic progression would give related streams, so they are drawn.
        let mut rng = fastrand::Rng::with_seed(
            fastrand::Rng::with_seed(fastrand::Rng::with_seed(seed).u64(..) ^ job).u64(..),
        );
        let (mut points, mut ones) = (vec![[0; 8]; variables], 0);
        for _ in 0..SLICES_PER_JOB.min(slices - job * SLICES_PER_JOB) {
            points.as_flattened_mut().fill_with(|| rng.u64(..));
            ones += evaluate(&points).iter().map(|word| u64::from(word.count_ones())).sum::<u64>();
            context.check()?;
        }
        progress.advance(1).map(|()| ones)
    };
    let (ones, samples) =
        ((0..jobs).into_par_iter().map(count).sum::<Result<u64>>()? as f64, slices * SLICE_POINTS);
    let total = samples as f64;
    let interval = (lower_bound(ones, total), 1.0 - lower_bound(total - ones, total));
    Ok(Estimate { probability: ones / total, interval, samples })
}

/// The lower end of the interval, for `hits` in `total`.
fn lower_bound(hits: f64, total: f64) -> f64 {
    /// The normal quantile at 0.995.
    const Z: f64 = 2.575_829_303_548_901;
    let hits = (hits - 0.5).max(0.0);
    let spread = Z * (hits * (1.0 - hits / total) + Z * Z / 4.0).sqrt();
    if hits == 0.0 { 0.0 } else { (hits + Z * Z / 2.0 - spread) / (total + Z * Z) }
}

//! Annihilators and the algebraic immunity.
//!
//! A function g of degree at most d is fixed by its values at the points of weight at most d. So
//! the unknowns are those values where f is 0, and the equations say g = 0 at the heavier points
//! where f is 1: about half the rows and columns of the usual system. A few more equations than
//! unknowns nearly always decide; a solution is checked on the whole table, and any points where
//! it fails join the equations.

use crate::error::Result;
use crate::form::{Anf, Bits, TruthTable, ones};
use crate::gf2::{Echelon, Matrix, flip, members};
use crate::kernel::dispatch;
use crate::runtime::Context;
use crate::runtime::price::Nanos;
use rayon::prelude::*;

/// The algebraic immunity of f, with its witness.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Immunity {
    /// The least degree of a nonzero g with f·g = 0 or (f + 1)·g = 0. Both constants have 0.
    pub degree: usize,
    /// Such a g.
    pub annihilator: Anf,
    /// Whether it annihilates f + 1, since f has no annihilator of that degree.
    pub of_complement: bool,
}

/// Equations beyond the number of unknowns.
const SPARE: usize = 64;

/// The algebraic immunity, and an annihilator of that degree.
///
/// # Errors
/// If a step is past the context's time limit or memory budget, or the work is cancelled.
pub fn algebraic_immunity(table: &TruthTable, context: &Context) -> Result<Immunity> {
    Bits::reserve(table.variable_count(), 4, context)?;
    let mut complement = table.clone();
    complement.0.invert();
    for degree in 0.. {
        for (side, of_complement) in [(table, false), (&complement, true)] {
            let what = format!("the algebraic immunity is at least {degree}, and settling it");
            if let Some(annihilator) = search(side, degree, &what, context)? {
                return Ok(Immunity { degree, annihilator, of_complement });
            }
        }
    }
    unreachable!("a function or its complement has an annihilator of degree n/2")
}

/// A nonzero g of degree at most `degree` with f·g = 0, if there is one. The constant 1 has none.
///
/// # Errors
/// As for [`algebraic_immunity`].
pub fn annihilator(table: &TruthTable, degree: usize, context: &Context) -> Result<Option<Anf>> {
    Bits::reserve(table.variable_count(), 3, context)?;
    search(table, degree.min(table.variable_count()), "finding an annihilator", context)
}

/// The dimension of the space of all g of degree at most `degree` with f·g = 0.
///
/// # Errors
/// As for [`algebraic_immunity`].
pub fn annihilator_dimension(
    table: &TruthTable,
    degree: usize,
    context: &Context,
) -> Result<usize> {
    const WHAT: &str = "counting the annihilators";
    // A few equations show that there are none. Any other rank needs them all.
    if annihilator(table, degree, context)?.is_none() {
        return Ok(0);
    }
    let (variables, degree) = (table.variable_count(), degree.min(table.variable_count()));
    let unknowns = || light_points(variables, degree).filter(|&point| !table.evaluate(point));
    let equations = || table.0.ones().filter(|point| point.count_ones() as usize > degree);
    let (columns, rows) = (unknowns().count(), equations().count());
    if rows == 0 {
        return Ok(columns);
    }
    context.allow(search_cost(columns.min(rows) as f64, columns.max(rows) as f64), WHAT, "")?;
    let mut held = context.hold(WHAT);
    held.grow(8 * (columns + rows))?;
    let (unknowns, equations): (Vec<_>, Vec<_>) = (unknowns().collect(), equations().collect());
    let pivots =
        system(&unknowns, &equations, degree, context)?.echelon(Echelon::Plain, context)?;
    Ok(columns - pivots.len())
}

/// The points of `variables` variables with at most `most` ones.
fn light_points(variables: usize, most: usize) -> impl Iterator<Item = u64> {
    // The next number with few enough ones: adding the lowest one clears a run of them.
    let next = move |&point: &u64| {
        std::iter::successors(Some(point + 1), |next| Some(next + (1 << next.trailing_zeros())))
            .find(|next| next.count_ones() as usize <= most || next >> variables != 0)
    };
    std::iter::successors(Some(0), next).take_while(move |point| point >> variables == 0)
}

/// The price of building a system of this size, and of solving it.
fn search_cost(unknowns: f64, equations: f64) -> Nanos {
    const PER_ENTRY: Nanos = 0.25;
    /// Of the words that plain elimination would add.
    const WORDS_PER_NANO: f64 = 120.0;
    let words = unknowns.powi(2) * equations / 64.0;
    words / WORDS_PER_NANO + unknowns * equations * PER_ENTRY
}

fn search(table: &TruthTable, degree: usize, what: &str, context: &Context) -> Result<Option<Anf>> {
    let (variables, quiet) = (table.variable_count(), context.quiet());
    let count = light_points(variables, degree).filter(|&point| !table.evaluate(point)).count();
    let mut equations = heavy_sample(&table.0, degree, count + SPARE);
    // With too few equations, that many unknowns and one more already give a solution.
    let count = count.min(equations.len() + 1);
    context.allow(search_cost(count as f64, equations.len() as f64), what, "")?;
    let mut unknowns = light_points(variables, degree).filter(|&point| !table.evaluate(point));
    let mut columns: Vec<u64> = Vec::new();
    loop {
        columns.extend(unknowns.by_ref().take((equations.len() + 1).saturating_sub(columns.len())));
        let mut matrix = system(&columns, &equations, degree, context)?;
        let pivots = matrix.echelon(Echelon::Plain, context)?;
        let Some(solution) = matrix.kernel(&pivots).next() else { return Ok(None) };

        let mut values = Bits::zeroed(variables, context)?;
        members(&solution).for_each(|column| values.flip(columns[column]));
        // The coefficients up to this degree depend only on the values that are known.
        let mut candidate = Anf(values.transformed(&quiet)?);
        candidate.keep_degrees(0..=degree);
        let mut failures = candidate.0.clone().transformed(&quiet)?;
        failures.combine(&table.0, |a, b| a & b);
        let more = heavy_sample(&failures, degree, SPARE + equations.len() / 2);
        if more.is_empty() {
            return Ok(Some(candidate));
        }
        equations.extend(more);
    }
}

/// Up to about `wanted` of the ones that have more than `degree` variables set, at random; all of
/// them if they are few.
fn heavy_sample(bits: &Bits, degree: usize, wanted: usize) -> Vec<u64> {
    let (mut rng, is_heavy) = (fastrand::Rng::with_seed(wanted as u64), |point: &u64| {
        point.count_ones() as usize > degree
    });
    let tries = (bits.len() / 8).min(64 * wanted as u64);
    let mut hits: Vec<u64> = (0..tries)
        .map(|_| rng.u64(..bits.len()))
        .filter(|point| is_heavy(point) && bits.get(*point))
        .take(wanted + wanted / 16)
        .collect();
    hits.sort_unstable();
    hits.dedup();
    if hits.len() < wanted {
        hits.clear();
        // A reservoir, since the ones may be too many to list.
        for (seen, point) in bits.ones().filter(is_heavy).enumerate() {
            match hits.get_mut(rng.usize(..=seen)) {
                Some(hit) if seen >= wanted => *hit = point,
                _ if seen < wanted => hits.push(point),
                _ => {}
            }
        }
    }
    hits
}

/// g(x) = Σ g(y)·C(|x| − |y| − 1, d − |y|) over the y within x that have at most d ones.
fn system(unknowns: &[u64], equations: &[u64], degree: usize, context: &Context) -> Result<Matrix> {
    let mut matrix = Matrix::zeroed(equations.len(), unknowns.len(), context)?;
    let variables =
        equations.iter().chain(unknowns).max().map_or(0, |point| u64::BITS - point.leading_zeros())
            as usize;
    // The unknowns that have each variable; then, for each weight of x, those whose binomial is
    // odd.
    let mut sets = Matrix::zeroed(2 * variables + 1, unknowns.len(), context)?;
    for (column, &point) in unknowns.iter().enumerate() {
        let own = point.count_ones() as usize;
        let is_odd = |weight: &usize| (weight - own - 1) & (degree - own) == degree - own;
        let rows = ones(point)
            .chain((degree + 1..=variables).filter(is_odd).map(|weight| variables + weight));
        rows.for_each(|row| flip(sets.row_mut(row), column));
    }
    matrix.par_rows_mut().zip(equations).for_each(|(row, &point)| {
        row.copy_from_slice(sets.row(variables + point.count_ones() as usize));
        dispatch!(context.kernel(), |_| for variable in
            (0..variables).filter(|variable| point >> variable & 1 == 0)
        {
            row.iter_mut().zip(sets.row(variable)).for_each(|(word, having)| *word &= !having);
        });
    });
    Ok(matrix)
}

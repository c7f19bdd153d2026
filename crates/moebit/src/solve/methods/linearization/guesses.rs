//! Checking a vector of guesses at a time for a linear system with a solution.
//!
//! A 32-bit lane holds one column of one guess's system, so the elimination stays in registers.
//! The first guessed variables tell the lanes apart. The next are *walked* in Gray-code order, with
//! the columns kept up by finite differences (Bouillaguet and others, CHES 2010).

use super::macaulay::{Columns, MAX_KEPT, Sums};
use super::monomials::{CHOOSE, count_below, divisors, rank, up_to};
use crate::error::Result;
use crate::kernel::butterfly::all_levels;
use crate::kernel::{Kernel, Simd, dispatch, unrolled};
use std::cell::Cell;

const WIDEST: usize = MAX_KEPT + 1;
/// This many columns fit sixteen registers, in a loop that is compiled for no more.
const NARROW: usize = 14;

pub(super) type Survivor<'a> = &'a mut dyn FnMut(u64, &Columns) -> Result<()>;

pub(super) fn lane_variables(kernel: Kernel) -> usize {
    1 + kernel.words().ilog2() as usize
}

/// Runs `$body` for each kept variable's column, last first. Arrays of vectors stay in registers
/// only if every index is a constant.
macro_rules! each_column {
    ($index:ident <= $kept:expr, $body:expr) => {
        each_column!(@ $index, $kept, $body, 23 22 21 20 19 18 17 16 15 14 13 12 11 10 9 8 7 6 5 4 3 2 1)
    };
    (@ $index:ident, $kept:expr, $body:expr, $($value:literal)*) => {{
        const { assert!([$($value),*].len() == MAX_KEPT) };
        $(if $value <= $kept {
            let $index: usize = $value;
            $body;
        })*
    }};
}

/// Calls `survivor` with each guess whose linear system has a solution, among those that differ
/// from `start` only in the lanes' variables and the `walked` ones, which are 0 in it.
pub(super) fn search(
    sums: &Sums,
    start: u64,
    walked: usize,
    kernel: Kernel,
    survivor: Survivor,
) -> Result<()> {
    dispatch!(kernel, |simd| {
        let mut differences = Differences::new(simd, sums, start, walked);
        match (sums.degree, sums.kept < NARROW) {
            (2, _) => differences.walk::<2, WIDEST>(survivor),
            (3, _) => differences.walk::<3, WIDEST>(survivor),
            (_, true) => differences.walk::<4, NARROW>(survivor),
            _ => differences.walk::<4, WIDEST>(survivor),
        }
    })
}

/// The derivative of the columns by each set of walked variables, where it was last needed.
struct Differences<'a, S: Simd> {
    simd: S,
    sums: &'a Sums,
    start: u64,
    walked: usize,
    /// A row of columns for each set smaller than the degree, by rank, and then a row of zeros.
    lower: Vec<S::Vector>,
    /// The constant terms' derivatives by the largest sets, and then a zero.
    highest: Vec<S::Vector>,
}

impl<'a, S: Simd> Differences<'a, S> {
    const LANE_VARIABLES: usize = S::LEVELS as usize - 5;

    #[inline(always)]
    fn new(simd: S, sums: &'a Sums, start: u64, walked: usize) -> Self {
        let (width, rows) = (sums.kept + 1, count_below(walked, sums.degree));
        let mut lower = vec![simd.splat(0); rows * width + WIDEST];
        let mut highest = vec![simd.splat(0); CHOOSE[sums.degree][walked] + 1];
        // For each monomial of the lanes' variables, the lanes where it is 1.
        let mut patterns = vec![simd.splat(0); 1 << Self::LANE_VARIABLES];
        for (at, lane) in bytemuck::cast_slice_mut::<_, u32>(&mut patterns).iter_mut().enumerate() {
            *lane = if at >> Self::LANE_VARIABLES & !at & (2 * S::WORDS - 1) == 0 { !0 } else { 0 };
        }
        let zeros = !(start | all_levels(Self::LANE_VARIABLES + walked));
        let place = |mask: u64| rank(walked, mask >> Self::LANE_VARIABLES & all_levels(walked));
        let pattern = |mask: u64| patterns[mask as usize % (2 * S::WORDS)];
        for (mask, columns) in sums.lower.iter().filter(|term| term.0 & zeros == 0) {
            let (row, lanes) = (&mut lower[place(*mask) * width..][..width], pattern(*mask));
            for (entry, &column) in row.iter_mut().zip(columns) {
                *entry = add_where(simd, *entry, column, lanes);
            }
        }
        for &(mask, column) in sums.highest.iter().filter(|term| term.0 & zeros == 0) {
            let row = place(mask);
            let entry = if row < rows { &mut lower[row * width] } else { &mut highest[row - rows] };
            *entry = add_where(simd, *entry, column, pattern(mask));
        }
        // These are the derivatives at 0. Each is first needed at the Gray code of its own set.
        for (row, set) in up_to(walked, sums.degree - 1).enumerate() {
            let others = divisors(set >> 1 & !set).filter(|&other| other != 0);
            for larger in others.map(|other| set | other) {
                if larger.count_ones() as usize == sums.degree {
                    let entry = &mut lower[row * width];
                    *entry = simd.xor(*entry, highest[rank(walked, larger) - rows]);
                } else if (larger.count_ones() as usize) < sums.degree {
                    let (to, from) = (row * width, rank(walked, larger) * width);
                    for at in 0..width {
                        lower[to + at] = simd.xor(lower[to + at], lower[from + at]);
                    }
                }
            }
        }
        Self { simd, sums, start, walked, lower, highest }
    }

    #[inline(always)]
    fn walk<const DEGREE: usize, const MOST: usize>(&mut self, survivor: Survivor) -> Result<()> {
        let (simd, kept, walked) = (self.simd, self.sums.kept.min(MOST - 1), self.walked);
        let lower = Cell::from_mut(&mut self.lower[..]).as_slice_of_cells();
        let (zero_row, mut columns) = (count_below(walked, DEGREE), [simd.splat(0); WIDEST]);
        let row = |rank: usize| {
            lower[rank.min(zero_row) * (kept + 1)..].first_chunk::<WIDEST>().expect("padded")
        };
        // What a set's rank gains with its next bit. Where there is none, it leaves the table.
        let mut gains = [[zero_row + self.highest.len(); 65]; DEGREE];
        for (order, gains) in gains.iter_mut().enumerate() {
            (0..walked).for_each(|bit| gains[bit] = CHOOSE[order][walked] + CHOOSE[order + 1][bit]);
        }
        for step in 0..1u64 << walked {
            // The sets of the step's lowest bits: each derivative is added to the one before.
            let (mut chain, mut bits, mut rank) = ([row(0); DEGREE], step, 0);
            let mut next_bit = || {
                let rest = bits & bits.wrapping_sub(1);
                std::mem::replace(&mut bits, rest).trailing_zeros() as usize
            };
            unrolled!(order < DEGREE, {
                chain[order] = row(rank);
                rank += gains[order][next_bit()];
            });
            let highest = (rank - zero_row).min(self.highest.len() - 1);
            let last = &chain[DEGREE - 1][0];
            last.set(simd.xor(last.get(), self.highest[highest]));
            columns[0] = advance(simd, &chain, 0);
            each_column!(at <= kept, columns[at] = advance(simd, &chain, at));
            each_column!(at <= kept, eliminate(simd, &mut columns, at));
            if simd.has_zero_u32(columns[0]) {
                let first = self.start | (step ^ step >> 1) << Self::LANE_VARIABLES;
                report(self.sums, first, columns[0], &chain[0][..=kept], survivor)?;
            }
        }
        Ok(())
    }
}

#[inline(always)]
fn add_where<S: Simd>(simd: S, sum: S::Vector, column: u32, lanes: S::Vector) -> S::Vector {
    simd.xor(sum, simd.and(simd.splat(u64::from(column) * (1 << 32 | 1)), lanes))
}

/// Takes one column to the next guess, and returns it.
#[inline(always)]
fn advance<S: Simd, const DEGREE: usize>(
    simd: S,
    chain: &[&[Cell<S::Vector>; WIDEST]; DEGREE],
    column: usize,
) -> S::Vector {
    let mut sum = chain[DEGREE - 1][column].get();
    for order in (0..DEGREE - 1).rev() {
        sum = simd.xor(sum, chain[order][column].get());
        chain[order][column].set(sum);
    }
    sum
}

/// Clears the highest bit of column `pivot` from those before it: adding the column makes another
/// smaller exactly if that has the bit.
#[inline(always)]
fn eliminate<S: Simd>(simd: S, columns: &mut [S::Vector; WIDEST], pivot: usize) {
    for at in (0..pivot).rev() {
        columns[at] = simd.min_u32(columns[at], simd.xor(columns[at], columns[pivot]));
    }
}

/// Hands on the lanes in which nothing is `left` of the constant terms.
#[cold]
#[inline(never)]
fn report<V: bytemuck::Pod>(
    sums: &Sums,
    first: u64,
    left: V,
    row: &[Cell<V>],
    survivor: Survivor,
) -> Result<()> {
    for (lane, &left) in bytemuck::cast_slice::<_, u32>(&[left]).iter().enumerate() {
        // A short system is padded with variables, which must be 0.
        if left == 0 && lane as u64 >> sums.guessed == 0 {
            let mut columns = [0; WIDEST];
            for (column, vector) in columns.iter_mut().zip(row) {
                *column = bytemuck::cast_slice(&[vector.get()])[lane];
            }
            survivor(first | lane as u64, &columns)?;
        }
    }
    Ok(())
}

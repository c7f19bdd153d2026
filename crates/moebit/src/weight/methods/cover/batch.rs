//! Summing a quadratic form in each bit of a vector, all by the same instructions.
//!
//! Each step [sums out](crate::weight::quadratic) the last two variables, x and y. Where they are
//! not neighbours, a change of variables first adds to y's row that of a neighbour of x. Only those
//! two rows are kept up to date: the rest of the matrix takes several steps in one pass.

use crate::kernel::{Simd, unrolled};

/// The steps that one pass over the matrix applies.
const DEFERRED: usize = 4;

/// Where a row starts in the triangle below a matrix's diagonal.
#[inline(always)]
fn start(row: usize) -> usize {
    row * row.saturating_sub(1) / 2
}

/// The coefficients of a form of `size` variables: products, linear terms, then the constant.
pub(super) fn coefficients(size: usize) -> usize {
    place(size, std::iter::empty()) + 1
}

/// The coefficient of the product of up to two variables, given in increasing order.
pub(super) fn place(size: usize, mut variables: impl Iterator<Item = usize>) -> usize {
    let size = size.next_multiple_of(2);
    match (variables.next(), variables.next()) {
        (Some(low), Some(high)) => start(high) + low,
        (variable, _) => start(size) + variable.unwrap_or(size),
    }
}

#[inline(always)]
fn any<S: Simd>(vector: S::Vector) -> bool {
    bytemuck::cast_slice::<_, u64>(&[vector]).iter().fold(0, |all, word| all | word) != 0
}

pub(super) struct Batch<S: Simd> {
    simd: S,
    /// The number of variables, made even by one that is unused.
    size: usize,
    products: Vec<S::Vector>,
    linear: Vec<S::Vector>,
    /// For each variable, its entries in the rows of x and y of the steps not yet applied.
    deferred: Vec<[[S::Vector; 2]; DEFERRED]>,
    steps_deferred: usize,
    /// Rows to add up, each with the lanes that take it.
    chosen: Vec<(usize, S::Vector)>,
    rows: [Vec<S::Vector>; 2],
    /// The lanes in which 0, 1, … steps found no pair.
    by_misses: Vec<S::Vector>,
}

impl<S: Simd> Batch<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, size: usize) -> Self {
        let (size, zero) = (size.next_multiple_of(2), simd.splat(0));
        Self {
            simd,
            size,
            products: vec![zero; start(size)],
            linear: vec![zero; size],
            deferred: vec![[[zero; 2]; DEFERRED]; size],
            steps_deferred: 0,
            chosen: Vec::with_capacity(size),
            rows: [vec![zero; size], vec![zero; size]],
            by_misses: Vec::with_capacity(size / 2 + 1),
        }
    }

    /// Adds the sign of S, for each form in the lanes `live`, to the count for its number of pairs.
    #[inline(always)]
    pub(super) fn tally(&mut self, forms: &[S::Vector], mut live: S::Vector, counts: &mut [i128]) {
        let (simd, size) = (self.simd, self.size);
        self.products.copy_from_slice(&forms[..start(size)]);
        self.linear.copy_from_slice(&forms[start(size)..][..size]);
        let mut negative = forms[start(size) + size];
        self.steps_deferred = 0;
        self.by_misses.clear();
        self.by_misses.push(live);
        for y in (0..size / 2).rev().map(|step| 2 * step) {
            negative = simd.xor(negative, self.sum_out(y, &mut live));
            if !any::<S>(live) {
                return;
            }
            if self.steps_deferred == DEFERRED {
                self.apply_deferred(y);
            }
        }
        for (misses, &lanes) in self.by_misses.iter().enumerate() {
            let lanes = simd.and(lanes, live);
            let all = simd.total(simd.count_ones(lanes));
            let negatives = simd.total(simd.count_ones(simd.and(lanes, negative)));
            counts[size / 2 - misses] += i128::from(all) - 2 * i128::from(negatives);
        }
    }

    /// Removes `y` and x = `y` + 1, drops from `live` the lanes where S turns out to be 0, and
    /// returns those where it changes sign.
    #[inline(always)]
    fn sum_out(&mut self, y: usize, live: &mut S::Vector) -> S::Vector {
        let (simd, x) = (self.simd, y + 1);
        let (zero, everywhere) = (simd.splat(0), simd.splat(!0));
        let (mut a0, mut b0) = (self.linear[x], self.linear[y]);
        self.rows[0][..x].fill(zero);
        self.choose_only(x, everywhere);
        self.add_chosen(0, x);
        let lonely = self.without_neighbours(x, *live);
        if any::<S>(lonely) {
            // There x is a term of its own, or unused and free to take y's row.
            *live = simd.and_not(*live, simd.and(lonely, a0));
            a0 = simd.xor(a0, simd.and(lonely, b0));
            self.choose_only(y, lonely);
            self.add_chosen(0, y);
            let missed = self.without_neighbours(x, simd.and(lonely, *live));
            *live = simd.and_not(*live, simd.and(missed, b0));
            self.count_miss(simd.and(missed, *live));
        }

        self.choose_only(y, everywhere);
        let mut wanting = simd.and_not(*live, self.rows[0][y]);
        for (row, &entry) in self.rows[0][..y].iter().enumerate().rev() {
            let found = simd.and(wanting, entry);
            if any::<S>(found) {
                self.chosen.push((row, found));
                wanting = simd.xor(wanting, found);
                if !any::<S>(wanting) {
                    break;
                }
            }
        }
        self.rows[1][..y].fill(zero);
        self.add_chosen(1, y);
        for &(row, lanes) in &self.chosen[1..] {
            b0 = simd.xor(b0, simd.and(lanes, simd.xor(self.linear[row], self.rows[1][row])));
        }

        let entries = self.rows[0][..y].iter().zip(&self.rows[1]);
        for ((&a, &b), (linear, deferred)) in
            entries.zip(self.linear.iter_mut().zip(&mut self.deferred))
        {
            *linear = simd.xor(simd.xor(*linear, simd.and(a, simd.xor(b, b0))), simd.and(b, a0));
            deferred[self.steps_deferred] = [a, b];
        }
        self.steps_deferred += 1;
        simd.and(a0, b0)
    }

    #[inline(always)]
    fn choose_only(&mut self, row: usize, lanes: S::Vector) {
        self.chosen.clear();
        self.chosen.push((row, lanes));
    }

    /// Those of `lanes` in which the row of `x` is zero.
    #[inline(always)]
    fn without_neighbours(&self, x: usize, mut lanes: S::Vector) -> S::Vector {
        for &entry in &self.rows[0][..x] {
            lanes = self.simd.and_not(lanes, entry);
        }
        lanes
    }

    #[inline(always)]
    fn count_miss(&mut self, lanes: S::Vector) {
        let (simd, mut carried) = (self.simd, self.simd.splat(0));
        for level in &mut self.by_misses {
            let rising = simd.and(*level, lanes);
            (*level, carried) = (simd.or(simd.xor(*level, rising), carried), rising);
        }
        if any::<S>(carried) {
            self.by_misses.push(carried);
        }
    }

    /// Adds the first `len` entries of the chosen rows, brought up to date, to `rows[target]`.
    #[inline(always)]
    fn add_chosen(&mut self, target: usize, len: usize) {
        let (simd, sums) = (self.simd, &mut self.rows[target][..len]);
        let mut factors = [[simd.splat(0); 2]; DEFERRED];
        for &(row, lanes) in &self.chosen {
            for (sum, &entry) in sums.iter_mut().zip(&self.products[start(row)..][..row]) {
                *sum = simd.xor(*sum, simd.and(lanes, entry));
            }
            let mut below = start(row + 1) + row;
            for (other, sum) in sums.iter_mut().enumerate().skip(row + 1) {
                *sum = simd.xor(*sum, simd.and(lanes, self.products[below]));
                below += other;
            }
            let deferred = &self.deferred[row];
            unrolled!(step < DEFERRED, {
                let ([a, b], [c, d]) = (factors[step], deferred[step]);
                factors[step] = [simd.xor(a, simd.and(lanes, c)), simd.xor(b, simd.and(lanes, d))];
            });
        }
        unrolled!(
            steps < DEFERRED,
            if steps > 0 && steps == self.steps_deferred {
                for (sum, column) in sums.iter_mut().zip(&self.deferred) {
                    *sum = updated(simd, *sum, &factors[..steps], column);
                }
            }
        );
    }

    /// Brings the matrix of the first `size` variables up to date, two rows at a time.
    #[inline(always)]
    fn apply_deferred(&mut self, size: usize) {
        let simd = self.simd;
        for row in (0..size / 2).rev().map(|pair| 2 * pair) {
            let (first, second) = (self.deferred[row], self.deferred[row + 1]);
            let mut touched = simd.splat(0);
            for &entry in first.as_flattened().iter().chain(second.as_flattened()) {
                touched = simd.or(touched, entry);
            }
            if !any::<S>(touched) {
                continue;
            }
            let (upper, lower) = self.products[start(row)..][..2 * row + 1].split_at_mut(row);
            lower[row] = updated(simd, lower[row], &second, &first);
            for ((upper, lower), column) in upper.iter_mut().zip(lower).zip(&self.deferred) {
                let column = *column;
                *upper = updated(simd, *upper, &first, &column);
                *lower = updated(simd, *lower, &second, &column);
            }
        }
        self.steps_deferred = 0;
    }
}

/// An entry after the steps in which its row and its column had these neighbours.
#[inline(always)]
fn updated<S: Simd>(
    simd: S,
    mut entry: S::Vector,
    row: &[[S::Vector; 2]],
    column: &[[S::Vector; 2]; DEFERRED],
) -> S::Vector {
    unrolled!(
        step < DEFERRED,
        if let Some(&[a, b]) = row.get(step) {
            entry = simd.xor(entry, simd.and(a, column[step][1]));
            entry = simd.xor(entry, simd.and(b, column[step][0]));
        }
    );
    entry
}

//! Which monomials in a cube's variables may occur in a gate, as a bit for each.

use crate::error::Result;
use crate::form::{Circuit, Wire, ones, pattern, subsets, words_for};
use crate::kernel::{Kernel, dispatch};
use crate::runtime::Context;

/// A product's counts of pairs, at most 3^n, must not wrap to zero in 32 bits.
pub(super) const MAX_VARIABLES: usize = 20;

#[derive(Clone)]
pub(super) struct Occurring(Box<[u64]>);

impl Occurring {
    pub(super) fn none(variables: usize) -> Self {
        Self(vec![0; words_for(variables)].into())
    }

    /// For each node, the monomials that do occur under a few random keys. Any other
    /// is likely to be absent, which proves nothing but shows where to look first.
    pub(super) fn seen(circuit: &Circuit, cube: &[usize], context: &Context) -> Result<Vec<Self>> {
        const KEYS: usize = 16;
        let (words, first_gate) = (words_for(cube.len()), 1 + circuit.inputs);
        let mut seen = vec![Self::none(cube.len()); first_gate + circuit.gates.len()];
        let (mut tables, mut rng) = (vec![0; seen.len() * words], fastrand::Rng::with_seed(0));
        let negation = |wire: Wire| u64::from(wire.is_negated()).wrapping_neg();
        for _ in 0..KEYS {
            for (input, table) in tables.chunks_mut(words).skip(1).take(circuit.inputs).enumerate()
            {
                match cube.binary_search(&input) {
                    Ok(rank @ ..6) => table.fill(pattern(1 << rank, 0)),
                    Ok(rank) => (0..words)
                        .for_each(|at| table[at] = ((at >> (rank - 6) & 1) as u64).wrapping_neg()),
                    Err(_) => table.fill(u64::from(rng.bool()).wrapping_neg()),
                }
            }
            for (node, gate) in (first_gate..).zip(&circuit.gates) {
                let (earlier, own) = tables.split_at_mut(node * words);
                let [a, b] = gate.0.map(|wire| &earlier[wire.node() * words..][..words]);
                let (rows, [not_a, not_b]) = (own.iter_mut().zip(a).zip(b), gate.0.map(negation));
                if gate.is_xor() {
                    rows.for_each(|((own, a), b)| *own = a ^ b);
                } else {
                    rows.for_each(|((own, a), b)| *own = (a ^ not_a) & (b ^ not_b));
                }
            }
            for (seen, table) in seen.iter_mut().zip(tables.chunks_mut(words)) {
                crate::transform_in_place(table, cube.len().max(6))?;
                seen.0.iter_mut().zip(table).for_each(|(seen, found)| *seen |= *found);
            }
            context.check()?;
        }
        Ok(seen)
    }

    #[inline]
    pub(super) fn has(&self, monomial: u32) -> bool {
        self.0[monomial as usize / 64] >> (monomial % 64) & 1 == 1
    }

    #[inline]
    pub(super) fn insert(&mut self, monomial: u32) {
        self.0[monomial as usize / 64] |= 1 << (monomial % 64);
    }

    pub(super) fn remove(&mut self, monomial: u32) {
        self.0[monomial as usize / 64] &= !(1 << (monomial % 64));
    }

    /// Those that divide `monomial`, in increasing order.
    pub(super) fn dividing(&self, monomial: u32) -> Vec<u32> {
        let in_word = (0..6).filter(|bit| monomial >> bit & 1 == 1);
        let low = in_word.fold(1u64, |low, bit| low | low << (1 << bit));
        let high = u64::from(monomial >> 6) & (self.0.len() as u64 - 1);
        let of_word = |index: u64| {
            ones(self.0[index as usize] & low).map(move |bit| (64 * index) as u32 + bit as u32)
        };
        subsets(high).flat_map(of_word).collect()
    }

    pub(super) fn all(&self) -> Vec<u32> {
        self.dividing(u32::MAX)
    }

    pub(super) fn count(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub(super) fn union(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| a | b).collect())
    }

    /// The products of one from each: pair by pair, or by counting the pairs under each monomial
    /// with two sums over subsets and their inverse.
    pub(super) fn products(&self, other: &Self, kernel: Kernel) -> Self {
        /// Counting takes as long for each monomial as this many pairs do.
        const PAIRS_PER_MONOMIAL: usize = 4;
        let mut products = Self(vec![0; self.0.len()].into());
        if self.count() * other.count() <= PAIRS_PER_MONOMIAL * 64 * self.0.len() {
            let others = other.all();
            for monomial in self.all() {
                others.iter().for_each(|other| products.insert(monomial | other));
            }
            return products;
        }
        dispatch!(kernel, |_| {
            let (mut counts, others) = (self.subset_counts(), other.subset_counts());
            for (row, other) in counts.iter_mut().zip(&others) {
                (0..64).for_each(|at| row[at] = row[at].wrapping_mul(other[at]));
                for level in [1, 2, 4, 8, 16, 32] {
                    let before = *row;
                    for at in 0..64 {
                        let under = if at & level != 0 { before[at ^ level] } else { 0 };
                        row[at] = before[at].wrapping_sub(under);
                    }
                }
            }
            between_rows(&mut counts, u32::wrapping_sub);
            for (word, row) in products.0.iter_mut().zip(&counts) {
                *word = (0..64).fold(0, |word, at| word | u64::from(row[at] != 0) << at);
            }
        });
        products
    }

    /// For each monomial, how many of these divide it.
    #[inline(always)]
    fn subset_counts(&self) -> Vec<[u32; 64]> {
        let mut counts = vec![[0; 64]; self.0.len()];
        for (row, word) in counts.iter_mut().zip(&self.0) {
            (0..64).for_each(|at| row[at] = (word & DIVISORS[at]).count_ones());
        }
        between_rows(&mut counts, u32::wrapping_add);
        counts
    }
}

/// For each monomial within a word, the bits of those that divide it.
const DIVISORS: [u64; 64] = {
    let (mut divisors, mut at) = ([1; 64], 1usize);
    while at < 64 {
        let (rest, lowest) = (divisors[at & (at - 1)], at & at.wrapping_neg());
        divisors[at] = rest | rest << lowest;
        at += 1;
    }
    divisors
};

#[inline(always)]
fn between_rows(rows: &mut [[u32; 64]], combine: impl Fn(u32, u32) -> u32) {
    for level in 0..rows.len().ilog2() {
        for block in rows.chunks_exact_mut(2 << level) {
            let (low, high) = block.split_at_mut(1 << level);
            for (high, low) in high.as_flattened_mut().iter_mut().zip(low.as_flattened()) {
                *high = combine(*high, *low);
            }
        }
    }
}

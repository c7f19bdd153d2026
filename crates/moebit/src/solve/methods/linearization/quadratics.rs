//! Up to 64 quadratic equations, side by side in words.

use crate::form::ones;
use crate::kernel::butterfly::all_levels;
use crate::solve::reduce::System;

/// Equations in a word of coefficients.
pub(super) const TESTED: usize = 64;

/// Bit e of each word is the coefficient in equation e.
pub(super) struct Quadratics {
    pub(super) constant: u64,
    /// Symmetric, with the linear terms on the diagonal. Variables past the system's are zero.
    pub(super) products: Vec<[u64; 64]>,
}

impl Quadratics {
    pub(super) fn new(system: &System) -> Self {
        let mut all = Self { constant: 0, products: vec![[0; 64]; 64] };
        for (mask, equations) in system.packed(TESTED) {
            match (ones(mask).next(), ones(mask).last()) {
                (Some(i), Some(j)) => {
                    (all.products[i][j], all.products[j][i]) = (equations, equations)
                }
                _ => all.constant = equations,
            }
        }
        all
    }

    /// Adds equations to others so that the products of the `inner` variables are left in as few as
    /// can be, and returns the rest, less those that cancel altogether.
    pub(super) fn eliminate(&mut self, inner: usize) -> Vec<usize> {
        let mut open = !0u64;
        let (first, others): (Vec<_>, Vec<_>) = (0..64)
            .flat_map(|j| (0..=j).map(move |i| (i, j)))
            .partition(|&(i, j)| i < j && j < inner);
        for (i, j) in first {
            let having = self.products[i][j] & open;
            let Some(pivot) = ones(having).next() else { continue };
            open ^= 1 << pivot;
            for word in self.products.as_flattened_mut().iter_mut().chain([&mut self.constant]) {
                *word ^= (*word >> pivot & 1) * (having ^ 1 << pivot);
            }
        }
        // An independent set of the rest: a dependent equation rules nothing more out.
        let (mut basis, mut kept): (Vec<u64>, u64) = (Vec::new(), 0);
        for word in others.into_iter().map(|(i, j)| self.products[i][j]).chain([self.constant]) {
            let word = basis.iter().fold(word & open, |word, &known| {
                word ^ ((word >> known.trailing_zeros() & 1) * known)
            });
            if word != 0 {
                kept |= 1 << word.trailing_zeros();
                basis.push(word);
            }
        }
        ones(kept).collect()
    }

    /// What flipping `variable` adds to the equations at `point`.
    #[inline(always)]
    pub(super) fn derivative(&self, variable: usize, point: u64) -> u64 {
        let row = &self.products[variable];
        ones(point | 1 << variable).fold(0, |sum, other| sum ^ row[other])
    }

    pub(super) fn value(&self, point: u64) -> u64 {
        ones(point).fold(self.constant, |sum, variable| {
            sum ^ self.derivative(variable, point & all_levels(variable))
        })
    }

    /// Tries every value of the inner variables beside `guess`, in Gray-code order.
    #[inline(never)]
    pub(super) fn complete(&self, guess: u64, inner: usize, zeros: &mut Vec<u64>) {
        let mut slopes = [0; 16];
        (0..inner).for_each(|variable| slopes[variable] = self.derivative(variable, guess));
        let (mut point, mut value) = (guess, self.value(guess));
        for step in 1..=1u64 << inner {
            if value == 0 {
                zeros.push(point);
            }
            let variable = step.trailing_zeros() as usize;
            let own = slopes[variable];
            (point, value) = (point ^ 1 << variable, value ^ own);
            slopes
                .iter_mut()
                .zip(&self.products[variable])
                .for_each(|(slope, product)| *slope ^= product);
            slopes[variable] = own;
        }
    }
}

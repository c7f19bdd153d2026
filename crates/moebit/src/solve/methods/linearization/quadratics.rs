//! Independent quadratic equations, in reduced echelon form.

use super::monomials::{CHOOSE, count_below, of_degree, rank};
use crate::gf2::{Echelon, Matrix, flip, members};
use crate::kernel::Kernel;
use crate::kernel::butterfly::all_levels;
use crate::runtime::Context;

/// More equations would allow more kept variables than the search takes, so they are summed.
const MAX_EQUATIONS: usize = 384;

pub(super) struct Quadratics {
    pub(super) variables: usize,
    /// The first monomial of each equation, which no other has. Products come first, and among
    /// them those of the first variables.
    pub(super) leads: Vec<u64>,
    /// For each monomial, by rank: the set of the equations that have it.
    coefficients: Vec<u64>,
    /// The monomials of each equation.
    equations: Vec<Vec<u64>>,
}

impl Quadratics {
    pub(super) fn new(
        variables: usize,
        given: impl ExactSizeIterator<Item = impl Iterator<Item = u64>>,
        kernel: Kernel,
    ) -> Self {
        /// The sums that each further equation goes into.
        const COPIES: usize = 5;
        const SMALL: &str = "a small matrix, in a context without limits";
        let monomials: Vec<u64> = (0..=2).rev().flat_map(|d| of_degree(variables, d)).collect();
        let mut columns = vec![0; monomials.len()];
        (0..).zip(&monomials).for_each(|(column, &mask)| columns[rank(variables, mask)] = column);
        let (context, mut rng) = (Context::new().with_kernel(kernel), fastrand::Rng::with_seed(0));
        let rows = given.len().min(MAX_EQUATIONS);
        let mut matrix = Matrix::zeroed(rows, monomials.len(), &context).expect(SMALL);
        for (index, terms) in given.enumerate() {
            let sums: Vec<usize> = if index < rows {
                vec![index]
            } else {
                (0..COPIES).map(|_| rng.usize(..rows)).collect()
            };
            for column in terms.map(|term| columns[rank(variables, term)]) {
                sums.iter().for_each(|&row| flip(matrix.row_mut(row), column));
            }
        }
        let pivots = matrix.echelon(Echelon::Reduced, &context).expect(SMALL);
        let equations: Vec<Vec<u64>> = (0..pivots.len())
            .map(|row| members(matrix.row(row)).map(|column| monomials[column]).collect())
            .collect();
        let words = equations.len().div_ceil(64);
        let mut coefficients = vec![0; count_below(variables, 3) * words];
        for (index, terms) in equations.iter().enumerate() {
            for &term in terms {
                flip(&mut coefficients[rank(variables, term) * words..], index);
            }
        }
        let leads = pivots.iter().map(|&pivot| monomials[pivot]).collect();
        Self { variables, leads, coefficients, equations }
    }

    /// The system in the first `variables`, with the others as in `point`.
    pub(super) fn restricted(&self, variables: usize, point: u64, kernel: Kernel) -> Self {
        let left = all_levels(variables);
        let equations = self.equations.iter().map(|terms| {
            terms.iter().filter(|&term| term & !(left | point) == 0).map(|term| term & left)
        });
        Self::new(variables, equations, kernel)
    }

    pub(super) fn len(&self) -> usize {
        self.leads.len()
    }

    /// The equations that have `monomial`, as a bit set.
    pub(super) fn having(&self, monomial: u64) -> &[u64] {
        let words = self.len().div_ceil(64);
        &self.coefficients[rank(self.variables, monomial) * words..][..words]
    }

    /// The leads that are products of two of the first `kept` variables. The equations after
    /// theirs have no such product.
    pub(super) fn kept_leads(&self, kept: usize) -> &[u64] {
        let is_kept = |lead: &u64| lead.count_ones() == 2 && lead >> kept == 0;
        &self.leads[..self.leads.partition_point(is_kept)]
    }

    /// The number of such products that are no lead.
    pub(super) fn loose_products(&self, kept: usize) -> usize {
        CHOOSE[2][kept] - self.kept_leads(kept).len()
    }
}

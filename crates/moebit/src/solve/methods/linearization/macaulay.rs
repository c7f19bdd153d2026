//! Finding sums of multiples of the equations that are linear in the kept variables.
//!
//! The unknowns say which products of a monomial, the *multiplier*, and an equation are in a sum.
//! Each monomial with two or more kept variables must cancel, which is one linear condition. An
//! equation that leads with two kept variables cancels that lead times any guessed ones, so those
//! conditions and unknowns, about half of all, stay out of the matrix.

use super::monomials::{CHOOSE, count_below, divisors, of_degree, rank, up_to};
use super::quadratics::Quadratics;
use crate::error::Result;
use crate::gf2::{Echelon, Matrix, members};
use crate::kernel::butterfly::all_levels;
use crate::runtime::Share;
use rayon::prelude::*;

/// With more, the 32 sums would let too many guesses pass.
pub(super) const MAX_KEPT: usize = 23;
/// The sums side by side in a word.
pub(super) const SUMS: usize = u32::BITS as usize;

/// The constant terms of the sums, then their coefficients of each kept variable.
pub(super) type Columns = [u32; MAX_KEPT + 1];

/// Consequences of a system: linear equations in the kept variables, whose coefficients are
/// polynomials in the guessed ones. Those are numbered from 0 here.
pub(super) struct Sums {
    pub(super) degree: usize,
    pub(super) kept: usize,
    pub(super) guessed: usize,
    /// The monomials of less than `degree`, with their coefficients.
    pub(super) lower: Vec<(u64, Columns)>,
    /// The monomials of `degree`, which only the constant terms have.
    pub(super) highest: Vec<(u64, u32)>,
}

/// The rows and columns of the matrix, with `guessed` variables after the `kept` ones.
pub(super) fn shape(system: &Quadratics, degree: usize, kept: usize, guessed: usize) -> [usize; 2] {
    let cofactors = |own: usize| count_below(guessed, degree + 1 - own);
    let longer: usize = (3..=degree).map(|own| CHOOSE[own][kept] * cofactors(own)).sum();
    let multipliers = count_below(kept + guessed, degree - 1) - cofactors(2);
    [system.loose_products(kept) * cofactors(2) + longer, multipliers * system.len()]
}

struct Multiples<'a> {
    system: &'a Quadratics,
    degree: usize,
    kept: usize,
    leads: &'a [u64],
    /// For each multiplier with a kept variable, by rank: the column of its first unknown.
    starts: Vec<Option<usize>>,
}

impl Sums {
    pub(super) fn new(
        system: &Quadratics,
        degree: usize,
        kept: usize,
        share: Share,
    ) -> Result<Self> {
        let (variables, guessed) = (system.variables, system.variables - kept);
        // The more guessed variables, the earlier: the matrix then starts with separate blocks.
        let mut multipliers: Vec<u64> =
            up_to(variables, degree - 2).filter(|mask| mask & all_levels(kept) != 0).collect();
        multipliers.sort_by_key(|mask| std::cmp::Reverse(mask >> kept));
        let mut starts = vec![None; count_below(variables, degree - 1)];
        for (index, &multiplier) in multipliers.iter().enumerate() {
            starts[rank(variables, multiplier)] = Some(index * system.len());
        }
        let multiples = Multiples { system, degree, kept, leads: system.kept_leads(kept), starts };
        let unknowns = multiples.solve(multipliers.len() * system.len(), share)?;

        let mut all = vec![0; count_below(variables, degree + 1)];
        for (index, &multiplier) in multipliers.iter().enumerate() {
            multiples.add(&mut all, multiplier, &unknowns[index * system.len()..][..system.len()]);
        }
        let mut rng = fastrand::Rng::with_seed(1);
        for multiplier in up_to(guessed, degree - 2).map(|mask| mask << kept) {
            let cancelling =
                multiples.leads.iter().map(|lead| all[rank(variables, lead | multiplier)]);
            let free = std::iter::repeat_with(|| rng.u32(..));
            let factors: Vec<u32> = cancelling.chain(free).take(system.len()).collect();
            multiples.add(&mut all, multiplier, &factors);
        }

        let mut take = |monomial: u64| std::mem::take(&mut all[rank(variables, monomial)]);
        let columns = |mask: u64| {
            let own = |column: usize| mask << kept | 1 << column >> 1;
            (mask, std::array::from_fn(|column| if column <= kept { take(own(column)) } else { 0 }))
        };
        let lower = up_to(guessed, degree - 1).map(columns).collect();
        let highest = of_degree(guessed, degree).map(|mask| (mask, take(mask << kept))).collect();
        assert!(all.iter().all(|&rest| rest == 0), "the products of kept variables cancel");
        Ok(Self { degree, kept, guessed, lower, highest })
    }
}

impl Multiples<'_> {
    /// Random values of the `unknowns` that meet all conditions, a bit for each sum.
    fn solve(&self, unknowns: usize, share: Share) -> Result<Vec<u32>> {
        if unknowns == 0 {
            return share.finish().map(|()| Vec::new());
        }
        let (kept, guessed) = (self.kept, self.system.variables - self.kept);
        let mut conditions = Vec::new();
        for own in (2..=self.degree).rev() {
            let loose: Vec<u64> = of_degree(kept, own)
                .filter(|mask| self.leads.binary_search(mask).is_err())
                .collect();
            for cofactor in up_to(guessed, self.degree - own) {
                conditions.extend(loose.iter().map(|mask| cofactor << kept | mask));
            }
        }
        let mut matrix = Matrix::zeroed(conditions.len(), unknowns, share.context)?;
        matrix.par_rows_mut().zip(conditions).try_for_each(|(row, monomial)| {
            self.add_sources(row, monomial);
            let own = monomial & all_levels(kept);
            if own.count_ones() == 2 {
                // Cancelling a lead brings in the other products of its equation.
                for lead in members(self.system.having(own)).map_while(|at| self.leads.get(at)) {
                    self.add_sources(row, monomial ^ own | lead);
                }
            }
            share.context.check()
        })?;
        let pivots = matrix.echelon_as(Echelon::Plain, share)?;
        matrix.random_kernel(&pivots, share.context)
    }

    /// Flips the unknowns whose products have `monomial`.
    fn add_sources(&self, row: &mut [u64], monomial: u64) {
        for multiplier in divisors(monomial) {
            let needed = monomial ^ multiplier;
            if multiplier.count_ones() as usize > self.degree - 2 || needed.count_ones() > 2 {
                continue;
            }
            let Some(start) = self.starts[rank(self.system.variables, multiplier)] else {
                continue;
            };
            let terms = divisors(multiplier).map(|shared| needed | shared);
            for term in terms.filter(|term| term.count_ones() <= 2) {
                for (at, &word) in (start / 64..).zip(self.system.having(term)) {
                    let shifted = u128::from(word) << (start % 64);
                    row[at] ^= shifted as u64;
                    if shifted >> 64 != 0 {
                        row[at + 1] ^= (shifted >> 64) as u64;
                    }
                }
            }
        }
    }

    /// Adds `multiplier` times each equation to the sums that its word of `factors` names.
    fn add(&self, all: &mut [u32], multiplier: u64, factors: &[u32]) {
        let tabulate = |factors: &[u32]| {
            let mut table = [0; 256];
            for (bit, factor) in factors.iter().enumerate() {
                (0..1 << bit).for_each(|lower| table[1 << bit | lower] = table[lower] ^ factor);
            }
            table
        };
        let tables: Vec<[u32; 256]> = factors.chunks(8).map(tabulate).collect();
        for term in up_to(self.system.variables, 2) {
            let bytes = self.system.having(term).iter().flat_map(|word| word.to_le_bytes());
            all[rank(self.system.variables, term | multiplier)] ^=
                bytes.zip(&tables).fold(0, |sum, (byte, table)| sum ^ table[usize::from(byte)]);
        }
    }
}

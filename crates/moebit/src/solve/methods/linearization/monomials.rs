//! Monomials of low degree as masks, numbered by degree and then by value.

use crate::form::ones;

pub(super) const MAX_DEGREE: usize = 4;

/// `CHOOSE[d][n]` monomials in n variables have degree d.
pub(super) static CHOOSE: [[usize; 65]; MAX_DEGREE + 1] = {
    let mut table = [[0; 65]; MAX_DEGREE + 1];
    table[0] = [1; 65];
    let mut at = 0;
    while at < 64 * MAX_DEGREE {
        let (degree, n) = (1 + at / 64, 1 + at % 64);
        table[degree][n] = table[degree][n - 1] + table[degree - 1][n - 1];
        at += 1;
    }
    table
};

/// The number of monomials of less than `degree`.
#[inline(always)]
pub(super) fn count_below(variables: usize, degree: usize) -> usize {
    CHOOSE[..degree].iter().map(|counts| counts[variables]).sum()
}

/// The place of `monomial` in [`up_to`].
#[inline(always)]
pub(super) fn rank(variables: usize, monomial: u64) -> usize {
    let step = |(degree, variable): (usize, usize)| {
        CHOOSE[degree][variables] + CHOOSE[degree + 1][variable]
    };
    ones(monomial).enumerate().map(step).sum()
}

pub(super) fn of_degree(variables: usize, degree: usize) -> impl Iterator<Item = u64> {
    let next = |&mask: &u64| {
        let carried = mask.checked_add(mask & mask.wrapping_neg()).filter(|_| mask != 0)?;
        Some(carried | (mask ^ carried) >> 2 >> mask.trailing_zeros())
    };
    std::iter::successors(Some((1 << degree) - 1), next).take(CHOOSE[degree][variables])
}

pub(super) fn up_to(variables: usize, degree: usize) -> impl Iterator<Item = u64> {
    (0..=degree).flat_map(move |degree| of_degree(variables, degree))
}

/// From `monomial` itself down to 1.
#[inline(always)]
pub(super) fn divisors(monomial: u64) -> impl Iterator<Item = u64> {
    std::iter::successors(Some(monomial), move |divisor| Some(divisor.checked_sub(1)? & monomial))
}

//! The number of functions of each degree and weight. Those of degree at most d are the
//! Reed–Muller code RM(d, n), so this is a difference of weight distributions.

use crate::error::{Error, Result};
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};

/// RM(3, 8) has no closed form, nor has its dual.
pub(super) const MAX_VARIABLES: usize = 7;

/// How many functions have a degree and a weight.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Count {
    /// The exact degree, or `None` for the zero function.
    pub degree: Option<usize>,
    /// The weight.
    pub weight: u64,
    /// The number of such functions.
    pub count: BigUint,
}

/// Every count that is not zero, by degree and then by weight.
///
/// # Errors
/// Past 7 variables.
pub fn census(variables: usize) -> Result<Vec<Count>> {
    if variables > MAX_VARIABLES {
        return Err(Error::limit(format!(
            "a census has at most {MAX_VARIABLES} variables, not {variables}"
        )));
    }
    let (mut counts, mut lower) = (Vec::new(), vec![BigInt::zero(); (1 << variables) + 1]);
    for degree in -1..=variables as isize {
        let own = distribution(degree, variables);
        for (weight, (own, lower)) in (0..).zip(own.iter().zip(&lower)).filter(|(_, (a, b))| a != b)
        {
            let count = (own - lower).to_biguint().expect("a code contains the one before it");
            counts.push(Count { degree: usize::try_from(degree).ok(), weight, count });
        }
        lower = own;
    }
    Ok(counts)
}

/// The coefficients of a polynomial in one variable, lowest first.
type Series = Vec<BigInt>;

fn product(a: &[BigInt], b: &[BigInt]) -> Series {
    let mut product = vec![BigInt::zero(); a.len() + b.len() - 1];
    for (i, a) in a.iter().enumerate() {
        product[i..].iter_mut().zip(b).for_each(|(sum, b)| *sum += a * b);
    }
    product
}

fn power(base: &[i32], exponent: usize) -> Series {
    let base: Series = base.iter().map(|&coefficient| coefficient.into()).collect();
    (0..exponent).fold(vec![BigInt::one()], |power, _| product(&power, &base))
}

/// The number of ways to choose a subspace of this dimension.
fn subspaces(variables: usize, dimension: usize) -> BigInt {
    let less_one = |exponent: usize| (BigInt::one() << exponent) - 1;
    (0..dimension).fold(BigInt::one(), |count, i| count * less_one(variables - i) / less_one(i + 1))
}

/// The number of words of each weight in RM(`degree`, `variables`).
fn distribution(degree: isize, variables: usize) -> Series {
    let (length, dual) = (1usize << variables, variables as isize - 1 - degree);
    let mut counts = vec![BigInt::zero(); length + 1];
    if dual < degree {
        // MacWilliams' identity.
        let of_dual = distribution(dual, variables);
        for (weight, count) in of_dual.iter().enumerate().filter(|(_, count)| !count.is_zero()) {
            let terms = product(&power(&[1, -1], weight), &power(&[1, 1], length - weight));
            counts.iter_mut().zip(terms).for_each(|(sum, term)| *sum += count * term);
        }
        let size: BigInt = of_dual.iter().sum();
        return counts.into_iter().map(|count| count / &size).collect();
    }
    if degree == 3 {
        return cubics_in_seven();
    }
    counts[0] = BigInt::one();
    if degree >= 0 {
        counts[length] = BigInt::one();
    }
    if degree == 2 {
        // By rank, after Sloane and Berlekamp (1970).
        let less_one = |exponent: usize| (BigInt::one() << exponent) - 1;
        let mut count = BigInt::one();
        for pairs in 1..=variables / 2 {
            let rest = variables - 2 * pairs;
            count = (count << (2 * pairs)) * less_one(rest + 2) * less_one(rest + 1)
                / less_one(2 * pairs);
            let offset = length >> (pairs + 1);
            (counts[length / 2 - offset], counts[length / 2 + offset]) =
                (count.clone(), count.clone());
        }
    }
    if degree > 0 {
        let dimension =
            1 + variables + if degree == 2 { variables * (variables - 1) / 2 } else { 0 };
        counts[length / 2] = (BigInt::one() << dimension) - counts.iter().sum::<BigInt>();
    }
    counts
}

/// RM(3, 7) is self-dual, and its weights are multiples of 4. By Gleason's theorem its first six
/// counts fix the others: the zero word, the flats of weight 16, and nothing else up to 20.
fn cubics_in_seven() -> Series {
    let mut first = vec![BigInt::zero(); 6];
    (first[0], first[4]) = (BigInt::one(), subspaces(7, 4) << 3);
    let mut counts = vec![BigInt::zero(); 129];
    for (index, wanted) in first.iter().enumerate() {
        let factor = wanted - &counts[4 * index];
        let terms =
            product(&power(&[1, 14, 1], 16 - 3 * index), &power(&[0, 1, -4, 6, -4, 1], index));
        counts.iter_mut().step_by(4).zip(terms).for_each(|(sum, term)| *sum += &factor * term);
    }
    counts
}

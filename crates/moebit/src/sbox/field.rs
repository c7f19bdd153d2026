//! An S-box as one polynomial over GF(2^n).

use super::SBox;
use crate::error::{Error, Result};
use crate::runtime::Context;
use rayon::prelude::*;

/// The Conway polynomials of degree 1 to 16, which SageMath takes by default.
const CONWAY: [u32; 16] = [
    0x3, 0x7, 0xb, 0x13, 0x25, 0x5b, 0x83, 0x11d, 0x211, 0x46f, 0x805, 0x10eb, 0x201b, 0x40a9,
    0x8035, 0x1002d,
];

/// The powers of a generator of the nonzero elements, if `modulus` is irreducible.
fn powers_of_generator(modulus: u32) -> Option<Vec<u32>> {
    let degree = modulus.ilog2();
    let reduce = |value: u32| value.min(value ^ modulus);
    let times = |a: u32, b: u32| {
        (0..=b.ilog2()).rev().fold(0, |product, bit| reduce(product << 1) ^ (a * (b >> bit & 1)))
    };
    let order = (1 << degree) - 1;
    // In a field, generators are plentiful: every one up to this degree has one among the first
    // few.
    (1..=order.min(255) as u32).find_map(|generator| {
        let powers: Vec<u32> = std::iter::successors(Some(1), |&power| {
            Some(times(power, generator)).filter(|&next| next > 1)
        })
        .take(order + 1)
        .collect();
        let closes = times(*powers.last()?, generator) == 1;
        (closes && powers.len() == order).then_some(powers)
    })
}

impl SBox {
    /// The polynomial over GF(2^n) that has these values, as the modulus and its terms (exponent,
    /// coefficient), highest first. Bit i of a number is the coefficient of the i-th power of a
    /// root of `modulus`, which is the Conway polynomial by default; that of AES is `0x11b`.
    ///
    /// # Errors
    /// If n ≠ m or n > 16, the modulus is not irreducible of degree n, or the work is cancelled.
    pub fn interpolate(
        &self,
        modulus: Option<u32>,
        context: &Context,
    ) -> Result<(u32, Vec<(u32, u32)>)> {
        let bits = self.input_bits();
        if bits != self.output_bits {
            return Err(Error::input("interpolation needs as many output bits as input bits"));
        }
        let conway = *CONWAY
            .get(bits - 1)
            .ok_or_else(|| Error::limit("interpolation takes at most 16 bits"))?;
        let modulus = modulus.unwrap_or(conway);
        let powers = (modulus >> bits == 1).then(|| powers_of_generator(modulus)).flatten();
        let powers = powers.ok_or_else(|| {
            Error::input(format!("{modulus:#x} is not an irreducible polynomial of degree {bits}"))
        })?;
        let (order, mut logarithm) = (powers.len(), vec![0; self.values.len()]);
        powers
            .iter()
            .enumerate()
            .for_each(|(exponent, &power)| logarithm[power as usize] = exponent);
        let logs: Vec<Option<usize>> = powers
            .iter()
            .map(|&x| self.values[x as usize])
            .map(|y| (y != 0).then(|| logarithm[y as usize]))
            .collect();
        let twice = powers.repeat(2);

        // The coefficient of X^k is Σ S(x)·x^−k over the nonzero x; the top one adds S(0).
        let progress = context.begin(order as u64);
        let coefficient = |k: usize| {
            let (mut sum, mut inverse) = (if k == order { self.values[0] } else { 0 }, 0);
            for log in &logs {
                sum ^= log.map_or(0, |log| twice[log + inverse]);
                inverse = if inverse >= k { inverse - k } else { inverse + order - k };
            }
            progress.advance(1).map(|()| (k as u32, sum))
        };
        let mut terms =
            (1..order + 1).into_par_iter().rev().map(coefficient).collect::<Result<Vec<_>>>()?;
        terms.push((0, self.values[0]));
        terms.retain(|&(_, coefficient)| coefficient != 0);
        Ok((modulus, terms))
    }
}

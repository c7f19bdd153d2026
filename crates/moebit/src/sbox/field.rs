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

/// GF(2^n), by its logarithms.
pub(crate) struct Field {
    modulus: u32,
    powers: Vec<u32>,
    logarithm: Vec<usize>,
}

impl Field {
    /// The modulus is the Conway polynomial by default.
    pub(crate) fn new(bits: usize, modulus: Option<u32>) -> Result<Self> {
        let conway = *CONWAY.get(bits.wrapping_sub(1)).ok_or_else(|| {
            Error::limit("interpolation takes at most 16 bits, as do polynomials over GF(2^n)")
        })?;
        let modulus = modulus.unwrap_or(conway);
        let powers = (modulus >> bits == 1).then(|| powers_of_generator(modulus)).flatten();
        let powers = powers.ok_or_else(|| {
            Error::input(format!("{modulus:#x} is not an irreducible polynomial of degree {bits}"))
        })?;
        let mut logarithm = vec![0; 1 << bits];
        for (exponent, &power) in powers.iter().enumerate() {
            logarithm[power as usize] = exponent;
        }
        Ok(Self { modulus, powers, logarithm })
    }

    pub(crate) fn modulus(&self) -> u32 {
        self.modulus
    }

    pub(crate) fn bits(&self) -> usize {
        self.modulus.ilog2() as usize
    }

    /// The root of the modulus.
    pub(crate) fn root(&self) -> u32 {
        2.min(2 ^ self.modulus)
    }

    pub(crate) fn product(&self, a: u32, b: u32) -> u32 {
        if a == 0 || b == 0 {
            return 0;
        }
        self.powers[(self.logarithm[a as usize] + self.logarithm[b as usize]) % self.powers.len()]
    }

    /// The inverse of 0 is 0, as in AES.
    pub(crate) fn power(&self, base: u32, exponent: i64) -> u32 {
        if base == 0 {
            return (exponent == 0).into();
        }
        let order = self.powers.len();
        let exponent = exponent.rem_euclid(order as i64) as usize;
        self.powers[self.logarithm[base as usize] * exponent % order]
    }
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
        let Field { modulus, powers, logarithm } = Field::new(bits, modulus)?;
        let order = powers.len();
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

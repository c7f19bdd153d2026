//! A table of signed integers that is as narrow as its values allow.
//!
//! Entries are two's complement in a common number of words, times a common power of two. Sums of
//! signs cancel, and are divisible by high powers of two, so they need far fewer bits than their
//! number of variables.

use crate::error::Result;
use crate::gf2::members;
use crate::kernel::Buffer;
use crate::runtime::Context;
use num_bigint::BigInt;

pub(super) struct Integers {
    pub(super) words: Buffer<u64>,
    /// Words in an entry.
    pub(super) limbs: usize,
    /// Every entry's magnitude is at most 2^bits.
    pub(super) bits: usize,
    /// The entries are multiplied by 2^shift.
    pub(super) shift: usize,
}

/// The words for magnitudes up to 2^`bits`, with their sign.
pub(super) fn limbs_for(bits: usize) -> usize {
    (bits + 2).div_ceil(64)
}

#[inline(always)]
fn sign_word(entry: &[u64]) -> u64 {
    (entry[entry.len() - 1] as i64 >> 63) as u64
}

impl Integers {
    pub(super) fn zeroed(
        entries: usize,
        bits: usize,
        limbs: usize,
        shift: usize,
        context: &Context,
    ) -> Result<Self> {
        // The tables that it is made from are held beside it.
        context
            .reserve(3.0 * 8.0 * entries as f64 * limbs as f64, "the tables of this elimination")?;
        Ok(Self { words: Buffer::zeroed(entries * limbs)?, limbs, bits, shift })
    }

    /// Measures the entries: the trailing zeros that all have, and the bits that are left.
    pub(super) fn measure(&self) -> (usize, usize) {
        let (mut any, mut magnitudes) = (vec![0; self.limbs], vec![0; self.limbs]);
        for entry in self.words.chunks_exact(self.limbs) {
            let sign = sign_word(entry);
            for ((any, magnitude), word) in any.iter_mut().zip(&mut magnitudes).zip(entry) {
                (*any, *magnitude) = (*any | word, *magnitude | (word ^ sign));
            }
        }
        let zeros = members(&any).next().unwrap_or(0);
        let length = magnitudes
            .iter()
            .rposition(|&word| word != 0)
            .map_or(0, |at| 64 * at + magnitudes[at].ilog2() as usize + 1);
        (zeros, length.saturating_sub(zeros))
    }

    /// The same values in `limbs` words, without `zeros` trailing zeros, which leaves `bits` bits.
    pub(super) fn repacked(
        &self,
        zeros: usize,
        bits: usize,
        limbs: usize,
        context: &Context,
    ) -> Result<Self> {
        let mut packed =
            Self::zeroed(self.words.len() / self.limbs, bits, limbs, self.shift + zeros, context)?;
        for (new, old) in
            packed.words.chunks_exact_mut(limbs).zip(self.words.chunks_exact(self.limbs))
        {
            let word = |index: usize| {
                u128::from(old.get(index + zeros / 64).copied().unwrap_or(sign_word(old)))
            };
            new.iter_mut().enumerate().for_each(|(index, new)| {
                *new = ((word(index + 1) << 64 | word(index)) >> (zeros % 64)) as u64
            });
        }
        Ok(packed)
    }

    pub(super) fn first(&self) -> BigInt {
        BigInt::from_signed_bytes_le(bytemuck::cast_slice(&self.words[..self.limbs])) << self.shift
    }
}

/// `sum += value` or, if `negate`, `sum -= value`, wrapping.
#[inline(always)]
pub(super) fn accumulate(sum: &mut [u64], value: &[u64], negate: bool) {
    let (mask, mut carry) = (u64::from(negate).wrapping_neg(), negate);
    for (sum, value) in sum.iter_mut().zip(value) {
        (*sum, carry) = sum.carrying_add(value ^ mask, carry);
    }
}

/// `product *= factor`, wrapping. Going down from the top word, it needs no second buffer.
#[inline(always)]
pub(super) fn multiply(product: &mut [u64], factor: &[u64]) {
    for index in (0..product.len()).rev() {
        let (word, mut carry) = (std::mem::take(&mut product[index]), 0);
        for (target, &factor) in product[index..].iter_mut().zip(factor) {
            (*target, carry) = word.carrying_mul_add(factor, *target, carry);
        }
    }
}

//! Summing pairs of variables out of a quadratic form, as in Dickson's theorem.
//!
//! Where f = x·y + x·a + y·b + h with a and b affine, the sum over x and y is 2·(−1)^(a·b + h).

use crate::gf2::{add, bit, flip, members};

/// A quadratic form in borrowed words: a symmetric matrix of `size` rows, then a row with the
/// linear terms, then a word with the constant.
pub(super) struct Form<'a> {
    size: usize,
    width: usize,
    words: &'a mut [u64],
}

impl<'a> Form<'a> {
    pub(super) fn words_for(size: usize) -> usize {
        (size + 1) * size.div_ceil(64) + 1
    }

    #[inline(always)]
    pub(super) fn new(size: usize, words: &'a mut [u64]) -> Self {
        Self { size, width: size.div_ceil(64), words }
    }

    /// The bits that stand for the product of up to two variables.
    pub(super) fn places(
        size: usize,
        mut variables: impl Iterator<Item = usize>,
    ) -> impl Iterator<Item = usize> {
        let at = |row: usize, column| 64 * row * size.div_ceil(64) + column;
        let places = match (variables.next(), variables.next()) {
            (Some(i), Some(j)) => [Some(at(i, j)), Some(at(j, i))],
            (Some(i), None) => [Some(at(size, i)), None],
            _ => [Some(at(size + 1, 0)), None],
        };
        places.into_iter().flatten()
    }

    /// The neighbours of a variable; row `size` is the linear part.
    #[inline(always)]
    pub(super) fn row(&self, row: usize) -> &[u64] {
        &self.words[row * self.width..][..self.width]
    }

    pub(super) fn linear(&self) -> &[u64] {
        self.row(self.size)
    }

    #[inline(always)]
    pub(super) fn constant(&self) -> bool {
        self.words[(self.size + 1) * self.width] & 1 == 1
    }

    /// Sums out pairs of neighbours in the set `allowed` until there are none, and counts them.
    #[inline(always)]
    pub(super) fn sum_out_pairs(
        &mut self,
        allowed: &[u64],
        mut go_on: impl FnMut() -> bool,
    ) -> usize {
        let (size, width) = (self.size, self.width);
        let (mut a, mut b, mut pairs) = (vec![0; width], vec![0; width], 0);
        for x in members(allowed) {
            let mut candidates =
                self.row(x).iter().zip(allowed).map(|(row, allowed)| row & allowed).enumerate();
            let Some(y) = candidates
                .find(|&(_, word)| word != 0)
                .map(|(index, word)| 64 * index + word.trailing_zeros() as usize)
            else {
                continue;
            };
            a.copy_from_slice(self.row(x));
            b.copy_from_slice(self.row(y));
            // Row x has y and row y has x, so these sums also clear both rows and both columns.
            for (rows, added) in [(&a, &b), (&b, &a)] {
                for row in members(rows) {
                    add(&mut self.words[row * width..][..width], added);
                }
            }
            let tail = &mut self.words[size * width..];
            let (a0, b0) = (bit(tail, x), bit(tail, y));
            for (word, (a, b)) in tail.iter_mut().zip(a.iter().zip(&b)) {
                *word ^= (a & b) ^ (a * u64::from(b0)) ^ (b * u64::from(a0));
            }
            if a0 && b0 {
                flip(tail, 64 * width);
            }
            pairs += 1;
            if !go_on() {
                break;
            }
        }
        pairs
    }

    /// S as its sign (true if negative) and the number of pairs, so |S| = 2^(size − pairs); `None`
    /// if S = 0. The form is used up.
    #[inline(always)]
    pub(super) fn sum(&mut self, all: &[u64]) -> Option<(bool, usize)> {
        let pairs = self.sum_out_pairs(all, || true);
        self.linear().iter().all(|&word| word == 0).then(|| (self.constant(), pairs))
    }
}

//! A set of monomials, in printing order.
//!
//! Bit sets suit few variables or high degrees, and index lists suit low degrees in many
//! variables. A set takes whichever is smaller, so its memory is linear in its text.

use super::monomial::{Factors, Monomial};
use super::rows::release_spare_room;
use super::sort::sort_and_cancel;
use std::hash::{Hash, Hasher};

#[derive(Clone, Debug)]
pub(crate) enum Terms {
    /// `width` words a term.
    Packed { width: usize, words: Vec<u64> },
    /// Term i is `indices[bounds[i]..bounds[i + 1]]`.
    Listed { bounds: Vec<usize>, indices: Vec<u32> },
}

impl Terms {
    /// The words of a bit set over this many variables.
    pub(crate) fn width_for(variables: usize) -> usize {
        match variables.div_ceil(64) {
            0 => 1,
            3 => 4,
            width => width,
        }
    }

    pub(crate) fn from_sorted_masks(words: Vec<u64>) -> Self {
        Self::Packed { width: 1, words }
    }

    /// The sum of bit sets in any order: equal ones cancel in pairs.
    pub(crate) fn from_rows(width: usize, mut words: Vec<u64>) -> Self {
        // Reversed and inverted, rows sort as plain numbers.
        let recode =
            |words: &mut [u64]| words.iter_mut().for_each(|word| *word = !word.reverse_bits());
        recode(&mut words);
        let kept = match width {
            1 => sort_and_cancel(&mut words),
            2 => sort_and_cancel(words.as_chunks_mut::<2>().0),
            4 => sort_and_cancel(words.as_chunks_mut::<4>().0),
            _ => {
                let mut rows: Vec<&[u64]> = words.chunks_exact(width).collect();
                let kept = sort_and_cancel(&mut rows);
                words = rows[..kept].concat();
                kept
            }
        };
        words.truncate(kept * width);
        release_spare_room(&mut words);
        recode(&mut words);
        Self::Packed { width, words }
    }

    /// The rows of terms made by [`Self::from_rows`].
    pub(crate) fn into_rows(self) -> Vec<u64> {
        let Self::Packed { words, .. } = self else {
            unreachable!("these terms were made from rows")
        };
        words
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Packed { width: 1, words } => words.len(),
            Self::Packed { width, words } => words.len() / width,
            Self::Listed { bounds, .. } => bounds.len() - 1,
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        match self {
            Self::Packed { words, .. } => 8 * words.len(),
            Self::Listed { bounds, indices } => 8 * bounds.len() + 4 * indices.len(),
        }
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> Monomial<'_> {
        Monomial(match self {
            Self::Packed { width, words } => Factors::Packed(&words[index * width..][..*width]),
            Self::Listed { bounds, indices } => {
                Factors::Listed(&indices[bounds[index]..bounds[index + 1]])
            }
        })
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = Monomial<'_>> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }

    /// The terms as one word each, if there are at most 64 variables.
    pub(crate) fn masks(&self) -> Option<&[u64]> {
        match self {
            Self::Packed { width: 1, words } => Some(words),
            _ => None,
        }
    }

    pub(crate) fn has_constant(&self) -> bool {
        self.len() > 0 && self.get(self.len() - 1).degree() == 0
    }

    /// Which of `variables` variables occur.
    pub(crate) fn occurring(&self, variables: usize) -> Vec<bool> {
        let mut occurs = vec![false; variables];
        match self {
            Self::Listed { indices, .. } => {
                indices.iter().for_each(|&index| occurs[index as usize] = true)
            }
            Self::Packed { width, words } => {
                let mut union = vec![0; *width];
                // Many rows at a time, so that the loop is long enough for vectors.
                let mut block = vec![0; words.len().min(64 * width)];
                for rows in words.chunks(64 * width) {
                    block.iter_mut().zip(rows).for_each(|(all, word)| *all |= word);
                }
                block.iter().enumerate().for_each(|(at, word)| union[at % width] |= word);
                Monomial(Factors::Packed(&union))
                    .variables()
                    .for_each(|index| occurs[index] = true);
            }
        }
        occurs
    }
}

impl PartialEq for Terms {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().zip(other.iter()).all(|(a, b)| a.order(b).is_eq())
    }
}

impl Eq for Terms {}

impl Hash for Terms {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.iter()
            .flat_map(|term| term.variables().chain([usize::MAX]))
            .for_each(|index| index.hash(state));
    }
}

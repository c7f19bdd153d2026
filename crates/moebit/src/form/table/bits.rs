//! The vector of 2^n bits under both the truth table and the ANF vector.

use super::size::{MAX_TABLE_VARIABLES, too_many_variables, used_bits, words_for, wrong_length};
use crate::error::Result;
use crate::kernel::butterfly::{self, all_levels};
use crate::kernel::{Buffer, Kernel, count};
use crate::runtime::Context;
use crate::runtime::units::pow2;
use std::fmt;
use std::hash::{Hash, Hasher};

/// Below 6 variables, the bits of the one word that lie past the vector are zero.
#[derive(Clone)]
pub(crate) struct Bits {
    variables: usize,
    words: Buffer<u64>,
}

/// The positions of a word's ones, lowest first.
#[inline]
pub(crate) fn ones(mut word: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let position = (word != 0).then(|| word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(position)
    })
}

/// The kernel's transform, with progress and cancellation.
pub(crate) fn transform_levels(words: &mut [u64], levels: u64, context: &Context) -> Result<()> {
    // Reporting would cost a small table as much as its transform.
    if words.len() <= 1 << 12 {
        butterfly::transform(context.kernel(), words, levels);
        return Ok(());
    }
    let progress = context.begin(words.len() as u64 * u64::from(levels.count_ones()));
    butterfly::transform_for(words, levels, &progress)
}

impl Bits {
    /// Refuses `count` vectors that are past a limit.
    pub(crate) fn reserve(variables: usize, count: usize, context: &Context) -> Result<()> {
        if variables > MAX_TABLE_VARIABLES {
            return Err(too_many_variables(variables));
        }
        let bytes = pow2(variables) / 8.0 * count as f64;
        match count {
            1 => context.reserve(bytes, format_args!("a table of {variables} variables")),
            _ => context.reserve(bytes, format_args!("{count} tables of {variables} variables")),
        }
    }

    pub(crate) fn zeroed(variables: usize, context: &Context) -> Result<Self> {
        Self::reserve(variables, 1, context)?;
        Ok(Self { variables, words: Buffer::zeroed(words_for(variables))? })
    }

    pub(crate) fn from_words(words: &[u64], variables: usize) -> Result<Self> {
        if variables > MAX_TABLE_VARIABLES || words.len() != words_for(variables) {
            return Err(wrong_length(words.len(), variables));
        }
        let mut bits = Self { variables, words: Buffer::copy_of(words)? };
        bits.trim();
        Ok(bits)
    }

    pub(crate) fn from_fn(
        variables: usize,
        context: &Context,
        mut entry: impl FnMut(u64) -> bool,
    ) -> Result<Self> {
        let mut bits = Self::zeroed(variables, context)?;
        let per_word = bits.len().min(64);
        for (index, word) in (0..).zip(bits.words.iter_mut()) {
            *word =
                (0..per_word).fold(0, |word, bit| word | u64::from(entry(index << 6 | bit)) << bit);
        }
        Ok(bits)
    }

    pub(crate) fn variables(&self) -> usize {
        self.variables
    }

    pub(crate) fn len(&self) -> u64 {
        1 << self.variables
    }

    #[inline]
    pub(crate) fn words(&self) -> &[u64] {
        &self.words
    }

    /// A caller that may set bits past a short vector calls [`Self::trim`] afterwards.
    #[inline]
    pub(crate) fn words_mut(&mut self) -> &mut [u64] {
        &mut self.words
    }

    pub(crate) fn trim(&mut self) {
        self.words[0] &= used_bits(self.variables);
    }

    #[inline]
    pub(crate) fn get(&self, index: u64) -> bool {
        assert!(index < self.len(), "entry {index} of a vector of {} variables", self.variables);
        self.words[(index >> 6) as usize] >> (index & 63) & 1 == 1
    }

    #[inline]
    pub(crate) fn flip(&mut self, index: u64) {
        self.words[(index >> 6) as usize] ^= 1 << (index & 63);
    }

    /// The entries in the opposite order.
    pub(crate) fn reversed(&self) -> Self {
        let (mut reversed, unused) = (self.clone(), 64 - self.len().min(64));
        reversed
            .words
            .iter_mut()
            .zip(self.words().iter().rev())
            .for_each(|(new, old)| *new = old.reverse_bits() >> unused);
        reversed
    }

    pub(crate) fn invert(&mut self) {
        self.words.iter_mut().for_each(|word| *word = !*word);
        self.trim();
    }

    /// Combines word by word with a vector of the same size. `gate(0, 0)` must be 0.
    pub(crate) fn combine(&mut self, other: &Self, gate: impl Fn(u64, u64) -> u64) {
        self.words.iter_mut().zip(other.words()).for_each(|(a, &b)| *a = gate(*a, b));
    }

    pub(crate) fn count_ones(&self, kernel: Kernel) -> u64 {
        count::count_ones(kernel, &self.words)
    }

    /// The indices of the ones, in increasing order.
    pub(crate) fn ones(&self) -> impl Iterator<Item = u64> {
        (0..)
            .zip(self.words())
            .flat_map(|(index, &word): (u64, _)| ones(word).map(move |bit| index << 6 | bit as u64))
    }

    pub(crate) fn transform(&mut self, kernel: Kernel) {
        butterfly::transform(kernel, &mut self.words, all_levels(self.variables));
    }

    /// The transform over the variables in the set `levels`, with progress and cancellation.
    pub(crate) fn transform_over(&mut self, levels: u64, context: &Context) -> Result<()> {
        transform_levels(&mut self.words, levels, context)
    }

    pub(crate) fn transformed(mut self, context: &Context) -> Result<Self> {
        self.transform_over(all_levels(self.variables), context)?;
        Ok(self)
    }
}

impl PartialEq for Bits {
    fn eq(&self, other: &Self) -> bool {
        self.variables == other.variables && self.words() == other.words()
    }
}

impl Eq for Bits {}

impl Hash for Bits {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.variables, self.words()).hash(state);
    }
}

impl fmt::Debug for Bits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: u64 = 256;
        (0..self.len().min(SHOWN))
            .try_for_each(|index| write!(f, "{}", u8::from(self.get(index))))?;
        if self.len() > SHOWN { write!(f, "… ({} variables)", self.variables) } else { Ok(()) }
    }
}

/// The methods that the truth table and the ANF vector share.
macro_rules! vector_methods {
    () => {
        /// Copies packed words: entry k is bit k mod 64 of word k div 64. Below 6 variables there
        /// is one word, whose other bits are ignored.
        ///
        /// # Errors
        /// If the number of words does not fit `variables`.
        pub fn from_words(words: &[u64], variables: usize) -> crate::Result<Self> {
            Bits::from_words(words, variables).map(Self)
        }

        /// Calls `entry` with each index from 0 to 2^`variables` − 1.
        ///
        /// # Errors
        /// If the vector is too large for the free memory.
        pub fn from_fn(variables: usize, entry: impl FnMut(u64) -> bool) -> crate::Result<Self> {
            Bits::from_fn(variables, &crate::Context::new(), entry).map(Self)
        }

        /// The number of variables, n. There are 2^n entries.
        pub fn variable_count(&self) -> usize {
            self.0.variables()
        }

        /// The packed entries, as [`Self::from_words`] takes them. Unused bits are zero.
        pub fn words(&self) -> &[u64] {
            self.0.words()
        }
    };
}
pub(super) use vector_methods;

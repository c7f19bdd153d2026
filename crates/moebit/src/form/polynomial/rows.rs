//! Terms as bit sets of a fixed width, in printing order, and their sums by merging.

use super::{Terms, TermsBuilder};
use crate::error::Result;
use crate::kernel::advise_huge_pages;
use crate::runtime::{Context, Held};

pub(super) type Row<const W: usize> = [u64; W];

/// Unlike `array::from_fn`, this is sure to be inlined.
#[inline(always)]
pub(super) fn from_fn<const W: usize>(word: impl Fn(usize) -> u64) -> Row<W> {
    let mut row = [0; W];
    let mut at = 0;
    while at < W {
        row[at] = word(at);
        at += 1;
    }
    row
}

#[inline(always)]
pub(super) fn or<const W: usize>(a: Row<W>, b: Row<W>) -> Row<W> {
    from_fn(|at| a[at] | b[at])
}

#[inline(always)]
pub(super) fn and<const W: usize>(a: Row<W>, b: Row<W>) -> Row<W> {
    from_fn(|at| a[at] & b[at])
}

pub(super) fn single<const W: usize>(variable: usize) -> Row<W> {
    from_fn(|at| u64::from(at == variable / 64) << (variable % 64))
}

/// The set of all variables after this one.
pub(super) fn after<const W: usize>(variable: usize) -> Row<W> {
    from_fn(|at| u64::MAX.unbounded_shl((variable + 1).saturating_sub(64 * at) as u32))
}

pub(super) fn first<const W: usize>(row: Row<W>) -> Option<usize> {
    let at = row.iter().position(|&word| word != 0)?;
    Some(64 * at + row[at].trailing_zeros() as usize)
}

/// Visits the sum of two lists in printing order, with each row cut down to the variables `kept`.
/// The rows of a list must agree in the others.
#[inline(always)]
pub(super) fn merge<const W: usize>(
    [a, b]: [&[Row<W>]; 2],
    kept: Row<W>,
    mut visit: impl FnMut(Row<W>),
) {
    let (mut i, mut j) = (0, 0);
    while i < a.len() && j < b.len() {
        let (left, right) = (&a[i], &b[j]);
        let mut differences = (0..W).map(|at| (left[at], (left[at] ^ right[at]) & kept[at]));
        let Some((word, difference)) = differences.find(|pair| pair.1 != 0) else {
            (i, j) = (i + 1, j + 1);
            continue;
        };
        let left_leads = word & difference & difference.wrapping_neg() != 0;
        if W == 1 {
            visit(and(if left_leads { *left } else { *right }, kept));
            i += usize::from(left_leads);
            j += usize::from(!left_leads);
        } else if left_leads {
            // Wide terms come in runs, so a branch beats waiting for the comparison.
            visit(and(*left, kept));
            i += 1;
        } else {
            visit(and(*right, kept));
            j += 1;
        }
    }
    a[i..].iter().chain(&b[j..]).for_each(|&row| visit(and(row, kept)));
}

/// That of a short list is not worth a call of the allocator.
pub(super) fn release_spare_room<T>(list: &mut Vec<T>) {
    const SHORT_LIST: usize = 16;
    if list.capacity() > SHORT_LIST {
        list.shrink_to_fit();
    }
}

/// A list whose capacity counts against the memory budget.
pub(super) struct Rows<const W: usize> {
    pub(super) list: Vec<Row<W>>,
    held: Held,
}

impl<const W: usize> Rows<W> {
    pub(super) fn new(context: &Context) -> Self {
        Self { list: Vec::new(), held: context.hold("the terms of this product") }
    }

    /// The list, with room for `more` rows.
    pub(super) fn with_room(&mut self, more: usize) -> Result<&mut Vec<Row<W>>> {
        let length = self.list.len();
        if length + more > self.list.capacity() {
            let more = more.max(length / 4);
            self.held.resize((length + more) * size_of::<Row<W>>())?;
            self.list.reserve_exact(more);
            advise_huge_pages(&self.list);
        }
        Ok(&mut self.list)
    }

    /// Appends the sum of two lists as in [`merge`], times `factor`.
    pub(super) fn push_sum(
        &mut self,
        lists: [&[Row<W>]; 2],
        kept: Row<W>,
        factor: Row<W>,
    ) -> Result<()> {
        let list = self.with_room(lists[0].len() + lists[1].len())?;
        merge(lists, kept, |row| list.push(or(row, factor)));
        Ok(())
    }

    pub(super) fn append(&mut self, other: Self) -> Result<()> {
        if self.list.is_empty() {
            *self = other;
        } else {
            self.with_room(other.list.len())?.extend_from_slice(&other.list);
        }
        Ok(())
    }
}

impl Terms {
    pub(super) fn from_sorted_rows<const W: usize>(mut rows: Vec<Row<W>>) -> Self {
        release_spare_room(&mut rows);
        Self::Packed { width: W, words: rows.into_flattened() }
    }

    /// The most memory that [`Self::plus`] takes.
    pub(crate) fn peak_of_sum(&self, other: &Self, variables: usize) -> usize {
        if let Self::Packed { width: ..=4, .. } = self {
            return self.bytes() + other.bytes();
        }
        let listed = self.iter().chain(other.iter()).map(|term| 8 + 4 * term.degree()).sum();
        TermsBuilder::peak_bytes(listed, variables)
    }

    /// The sum of two sets over the same variables.
    pub(crate) fn plus(&self, other: &Self, variables: usize) -> Self {
        fn merged<const W: usize>(lists: [&[u64]; 2]) -> Terms {
            let lists = lists.map(|words| words.as_chunks::<W>().0);
            let mut sum = Vec::with_capacity(lists[0].len() + lists[1].len());
            advise_huge_pages(&sum);
            merge(lists, [u64::MAX; W], |row| sum.push(row));
            Terms::from_sorted_rows(sum)
        }
        match (self, other) {
            (Self::Packed { width: 1, words: a }, Self::Packed { words: b, .. }) => {
                merged::<1>([a, b])
            }
            (Self::Packed { width: 2, words: a }, Self::Packed { words: b, .. }) => {
                merged::<2>([a, b])
            }
            (Self::Packed { width: 4, words: a }, Self::Packed { words: b, .. }) => {
                merged::<4>([a, b])
            }
            _ => {
                let mut sum = TermsBuilder::of(self, variables);
                sum.extend(other);
                sum.finish()
            }
        }
    }
}

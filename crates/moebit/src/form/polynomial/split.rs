//! The product of long lists of terms, by splitting both on their first variable x.
//!
//! In printing order a = x·a₁ + a₀ is the list a₁ and then the list a₀. So the product comes out in
//! order too: the terms with x, and then a₀b₀. Only parts that fit the cache are ever sorted.

use super::leaf;
use super::product::Ring;
use super::rows::{Row, Rows, after, and, first, merge, or, single};
use crate::error::Result;
use crate::runtime::{Context, Share};
use rayon::prelude::*;

/// Up to this many pairs of terms are formed and sorted at once.
const LEAF_PAIRS: f64 = 4096.0;
/// From this many pairs on, parts go to different threads.
const SHARED_PAIRS: f64 = (1 << 18) as f64;
/// Terms cancel on the way, so the time of a product grows as about this power of its pairs.
const GROWTH: f64 = 0.6;

/// The product of two lists in the variables `open`, times the term `prefix` in earlier ones. The
/// rows of a list agree outside `open`.
#[derive(Clone, Copy)]
pub(super) struct Part<'a, const W: usize> {
    pub(super) factors: [&'a [Row<W>]; 2],
    pub(super) open: Row<W>,
    pub(super) prefix: Row<W>,
    pub(super) ring: Ring,
}

/// A run of a product's terms.
enum Step<'a, const W: usize> {
    Pairs(Part<'a, W>),
    Dense(Part<'a, W>, Row<W>),
    /// The terms with x.
    Upper(Split<'a, W>),
    /// All that are left, as x·((a₀ + a₁)(b₀ + b₁) + a₀b₀) + a₀b₀: two products in place of three.
    Both(Split<'a, W>),
}

struct Split<'a, const W: usize> {
    /// The product a₀b₀.
    lower: Part<'a, W>,
    /// a₁ and b₁.
    upper: [&'a [Row<W>]; 2],
    /// The prefix times x.
    prefix: Row<W>,
}

pub(super) fn multiply<const W: usize>(
    factors: [&[u64]; 2],
    ring: Ring,
    share: Share,
) -> Result<Vec<Row<W>>> {
    let factors = factors.map(|words| words.as_chunks::<W>().0);
    let whole = Part { factors, open: [u64::MAX; W], prefix: [0; W], ring };
    Ok(whole.collect(share)?.list)
}

fn pairs(a: usize, b: usize) -> f64 {
    a as f64 * b as f64
}

impl<'a, const W: usize> Part<'a, W> {
    pub(super) fn pairs(&self) -> f64 {
        pairs(self.factors[0].len(), self.factors[1].len())
    }

    fn is_shared(&self) -> bool {
        self.pairs() >= SHARED_PAIRS && rayon::current_num_threads() > 1
    }

    fn collect(self, share: Share) -> Result<Rows<W>> {
        let mut rows = Rows::new(share.context);
        self.append_to(&mut rows, share)?;
        Ok(rows)
    }

    fn append_to(self, rows: &mut Rows<W>, share: Share) -> Result<()> {
        if self.pairs() == 0.0 {
            return share.finish();
        }
        let steps = self.steps(share.context)?;
        let part = |pairs: f64| share.part(pairs / self.pairs());
        if steps.len() == 1 || !self.is_shared() {
            return steps.iter().try_for_each(|(step, pairs)| step.run(rows, part(*pairs)));
        }
        let runs = steps.par_iter().with_max_len(1).map(|(step, pairs)| {
            let mut run = Rows::new(share.context);
            step.run(&mut run, part(*pairs)).map(|()| run)
        });
        runs.collect::<Result<Vec<_>>>()?.into_iter().try_for_each(|run| rows.append(run))
    }

    /// The steps in order, each with the pairs of terms that it stands for.
    fn steps(mut self, context: &Context) -> Result<Vec<(Step<'a, W>, f64)>> {
        let mut steps = Vec::new();
        let last = loop {
            context.check()?;
            if self.pairs() <= LEAF_PAIRS {
                break Step::Pairs(self);
            }
            if let Some(used) = leaf::dense_variables(&self, context) {
                break Step::Dense(self, used);
            }
            let mut split = self.split();
            if self.ring == Ring::Boolean && split.is_shared() {
                let [a, b] = [0, 1].map(|side| split.sum_length(side));
                let ([a0, b0], [a1, b1]) =
                    (split.lower.factors.map(<[_]>::len), split.upper.map(<[_]>::len));
                let time = |a, b| pairs(a, b).powf(GROWTH);
                let (straight, swapped) = (time(a1, b) + time(a0, b1), time(b1, a) + time(b0, a1));
                if time(a, b) < straight.min(swapped) {
                    break Step::Both(split);
                }
                if swapped < straight {
                    split.upper.reverse();
                    split.lower.factors.reverse();
                }
            }
            let before = self.pairs();
            self = split.lower;
            steps.push((Step::Upper(split), before - self.pairs()));
        };
        steps.push((last, self.pairs()));
        Ok(steps)
    }

    fn split(&self) -> Split<'a, W> {
        let leading = and(or(self.factors[0][0], self.factors[1][0]), self.open);
        let x = first(leading).expect("of several terms, the first is not constant");
        let has_x = |row: &Row<W>| row[x / 64] >> (x % 64) & 1 == 1;
        let [a, b] = self.factors.map(|list| list.split_at(list.partition_point(has_x)));
        Split {
            lower: Part { factors: [a.1, b.1], open: after(x), ..*self },
            upper: [a.0, b.0],
            prefix: or(self.prefix, single(x)),
        }
    }
}

impl<const W: usize> Split<'_, W> {
    /// Whether x occurs in both factors.
    fn is_shared(&self) -> bool {
        self.upper.iter().all(|list| !list.is_empty())
    }

    fn sum_length(&self, side: usize) -> usize {
        let mut length = 0;
        merge([self.upper[side], self.lower.factors[side]], self.lower.open, |_| length += 1);
        length
    }

    /// A factor where x = 1.
    fn sum(&self, side: usize, context: &Context) -> Result<Rows<W>> {
        let mut sum = Rows::new(context);
        sum.push_sum([self.upper[side], self.lower.factors[side]], self.lower.open, [0; W])?;
        Ok(sum)
    }

    fn times_x<'b>(&self, a: &'b [Row<W>], b: &'b [Row<W>]) -> Part<'b, W> {
        Part { factors: [a, b], open: self.lower.open, prefix: self.prefix, ring: self.lower.ring }
    }

    /// Appends x times the sum of two products, and returns the second.
    fn push_sum(&self, parts: [Part<W>; 2], rows: &mut Rows<W>, share: Share) -> Result<Rows<W>> {
        let total = parts[0].pairs() + parts[1].pairs();
        let collect =
            |part: Part<W>| part.collect(share.part((part.pairs() + 0.5) / (total + 1.0)));
        let (first, second) = if parts.iter().all(Part::is_shared) {
            let (first, second) = rayon::join(|| collect(parts[0]), || collect(parts[1]));
            (first?, second?)
        } else {
            (collect(parts[0])?, collect(parts[1])?)
        };
        rows.push_sum([&first.list, &second.list], self.lower.open, self.prefix)?;
        Ok(second)
    }
}

impl<const W: usize> Step<'_, W> {
    fn run(&self, rows: &mut Rows<W>, share: Share) -> Result<()> {
        let context = share.context;
        match self {
            Self::Pairs(part) => leaf::by_pairs(part, rows).and_then(|()| share.finish()),
            Self::Dense(part, used) => {
                leaf::by_tables(part, *used, rows, &context.quiet()).and_then(|()| share.finish())
            }
            Self::Upper(split) => {
                let ([a0, b0], [a1, b1]) = (split.lower.factors, split.upper);
                if !split.is_shared() {
                    let (a, b) = if a1.is_empty() { (a0, b1) } else { (a1, b0) };
                    return split.times_x(a, b).append_to(rows, share);
                }
                let is_boolean = split.lower.ring == Ring::Boolean;
                let sum = is_boolean.then(|| split.sum(1, context)).transpose()?;
                let b = sum.as_ref().map_or(b0, |sum| &sum.list);
                split.push_sum([split.times_x(a1, b), split.times_x(a0, b1)], rows, share).map(drop)
            }
            Self::Both(split) => {
                let (a, b) = (split.sum(0, context)?, split.sum(1, context)?);
                let parts = [split.times_x(&a.list, &b.list), split.lower];
                let lower = split.push_sum(parts, rows, share)?;
                rows.append(lower)
            }
        }
    }
}

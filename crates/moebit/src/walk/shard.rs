//! Cutting the points of a function into parts that separate machines can work on.

use crate::error::{Error, Result};
use crate::form::{Function, Literal, Terms};
use std::str::FromStr;

/// Part K of N of a function's points. The parts are disjoint, cover all points, and depend on
/// the input alone: not on threads, kernel, memory or machine.
///
/// ```
/// let shard: moebit::Shard = "2/8".parse()?;
/// assert_eq!(shard, moebit::Shard::new(2, 8)?);
/// # Ok::<(), moebit::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    number: u32,
    count: u32,
}

/// Where the count is no power of two, each shard has at least 2^this pieces, which evens them out.
const EVENNESS: usize = 5;

impl Shard {
    /// Shard `number` of `count`, numbered from 1.
    ///
    /// # Errors
    /// Unless 1 ≤ `number` ≤ `count`.
    pub fn new(number: u32, count: u32) -> Result<Self> {
        if number == 0 || number > count {
            return Err(Error::input(format!(
                "there is no shard {number}/{count}: K/N needs K from 1 to N"
            )));
        }
        Ok(Self { number, count })
    }

    /// The shard's points, as disjoint subcubes.
    pub(crate) fn cubes(self, functions: &[Function], variables: usize) -> Vec<Vec<Literal>> {
        let polynomials = functions.iter().map(|function| match function {
            Function::Polynomial(polynomial) => Some(&polynomial.terms),
            _ => None,
        });
        let depth = self.depth(variables);
        let chosen = match polynomials.collect::<Option<Vec<_>>>() {
            Some(polynomials) => busiest(&polynomials, variables, depth),
            None => (0..variables).rev().take(depth).collect(),
        };
        let std::ops::Range { mut start, end } = self.range(depth);
        let mut cubes = Vec::new();
        while start < end {
            let free = start.trailing_zeros().min((end - start).ilog2()) as usize;
            let literal =
                |(rank, &variable)| Literal::new(variable, start >> (depth - 1 - rank) & 1 == 1);
            cubes.push(chosen[..depth - free].iter().enumerate().map(literal).collect());
            start += 1 << free;
        }
        cubes
    }

    /// The shard's points if the function is a vector: the last variables are fixed, so they are
    /// consecutive.
    pub(crate) fn entries(self, variables: usize) -> std::ops::Range<u64> {
        let depth = self.depth(variables);
        let pieces = self.range(depth);
        pieces.start << (variables - depth)..pieces.end << (variables - depth)
    }

    /// How many variables are fixed.
    fn depth(self, variables: usize) -> usize {
        let needed = u64::from(self.count).next_power_of_two().ilog2() as usize;
        (needed + if self.count.is_power_of_two() { 0 } else { EVENNESS }).min(variables)
    }

    fn range(self, depth: usize) -> std::ops::Range<u64> {
        let bound = |shards: u32| ((u128::from(shards) << depth) / u128::from(self.count)) as u64;
        bound(self.number - 1)..bound(self.number)
    }
}

/// The whole.
impl Default for Shard {
    fn default() -> Self {
        Self { number: 1, count: 1 }
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let numbers = text.split_once('/').and_then(|(number, count)| {
            Some((number.trim().parse().ok()?, count.trim().parse().ok()?))
        });
        numbers.map_or_else(
            || Err(Error::input("write a shard as K/N, such as 3/16")),
            |(number, count)| Self::new(number, count),
        )
    }
}

/// `count` variables, each the one in most terms that still have degree 3 or more: fixing those
/// divides the work of every method. Shards of one job may run on different releases, so this
/// choice must not change.
fn busiest(polynomials: &[&Terms], variables: usize, count: usize) -> Vec<usize> {
    let (mut chosen, mut taken) = (Vec::new(), vec![false; variables]);
    while chosen.len() < count {
        let mut scores = vec![(0u64, 0u64); variables];
        for term in polynomials.iter().flat_map(|terms| terms.iter()) {
            let open = term.variables().filter(|&variable| !taken[variable]);
            let high = u64::from(open.clone().nth(2).is_some());
            open.for_each(|variable| {
                scores[variable] = (scores[variable].0 + high, scores[variable].1 + 1)
            });
        }
        let best = (0..variables)
            .filter(|&variable| !taken[variable])
            .max_by_key(|&variable| scores[variable]);
        chosen.extend(best.inspect(|&variable| taken[variable] = true));
    }
    chosen
}

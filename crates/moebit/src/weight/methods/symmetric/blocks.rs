//! Guessing, by hashes, the blocks of variables that can be permuted without changing a polynomial.

use crate::error::Result;
use crate::runtime::Context;
use crate::weight::part::Part;
use std::num::Wrapping;

/// Smaller blocks save less than the other methods gain from having more variables to work on.
const LEAST_BLOCK: usize = 4;
/// Variables that look alike are given up after this many passes that find no block.
const MOST_MISSES: usize = 3;
/// More blocks than this have too many combinations of weights.
const MOST_BLOCKS: usize = 40;

/// Disjoint sets of variables, in each of which the polynomial is very probably symmetric.
pub(super) fn guess(part: &Part, context: &Context) -> Result<Vec<Vec<usize>>> {
    let mut rng = fastrand::Rng::with_seed(0);
    let point: Vec<_> = (0..=part.variables).map(|_| Wrapping(rng.u64(..) | 1)).collect();
    let (mut classes, mut blocks, mut misses) = (look_alikes(part, &point), Vec::new(), 0);
    while !classes.is_empty() && misses < MOST_MISSES && blocks.len() < MOST_BLOCKS {
        context.check()?;
        let mut leaders: Vec<usize> = (0..part.variables).collect();
        for class in &classes {
            class.iter().for_each(|&variable| leaders[variable] = class[class.len() / 2]);
        }
        let (swaps, known) = (swaps_with(part, &leaders, &point), blocks.len());
        for class in &mut classes {
            let block: Vec<usize> = class.extract_if(.., |variable| swaps[*variable]).collect();
            blocks.extend((block.len() >= LEAST_BLOCK).then_some(block));
        }
        classes.retain(|class| class.len() >= LEAST_BLOCK);
        misses += usize::from(blocks.len() == known);
    }
    blocks.sort_by_key(|block| std::cmp::Reverse(block.len()));
    blocks.truncate(MOST_BLOCKS);
    Ok(blocks)
}

/// Classes of used variables that are in equally many terms of each degree.
fn look_alikes(part: &Part, hash_of_degree: &[Wrapping<u64>]) -> Vec<Vec<usize>> {
    let mut hashes = vec![Wrapping(0); part.variables];
    for term in part.terms.iter() {
        let hash = hash_of_degree[term.degree()];
        term.variables().for_each(|variable| hashes[variable] += hash);
    }
    let mut used: Vec<usize> = (0..part.variables).filter(|&index| hashes[index].0 != 0).collect();
    used.sort_by_key(|&variable| hashes[variable]);
    let classes = used.chunk_by(|&a, &b| hashes[a] == hashes[b]);
    classes.filter(|class| class.len() >= LEAST_BLOCK).map(<[usize]>::to_vec).collect()
}

/// Whether each variable can be swapped with its leader. With f = x·a + y·b + x·y·c + d, that is
/// whether a = b, which is tested at a point of integers.
fn swaps_with(part: &Part, leaders: &[usize], point: &[Wrapping<u64>]) -> Vec<bool> {
    // The sums of the terms that have a variable, and of those that have its leader too.
    let mut sums = vec![[Wrapping(0); 2]; part.variables];
    for term in part.terms.iter() {
        let value: Wrapping<u64> = term.variables().map(|variable| point[variable]).product();
        for variable in term.variables() {
            sums[variable][0] += value;
            sums[variable][1] += value * Wrapping(u64::from(term.contains(leaders[variable])));
        }
    }
    let swaps = |(variable, &leader): (usize, &usize)| {
        let [own, shared] = sums[variable];
        (own - shared) * point[leader] == (sums[leader][0] - shared) * point[variable]
    };
    leaders.iter().enumerate().map(swaps).collect()
}

//! Reaching a weight by adding light functions of the class's space, while that comes nearer.
//! The result is not uniform.

use super::random::Random;
use super::{Class, coincident, rules};
use crate::error::Result;
use crate::form::{Bits, subsets};
use crate::runtime::Context;

/// The points that may be visited for one function: a few seconds' worth.
const EFFORT: u64 = 1 << 30;
/// What choosing a move costs, in points.
const PER_MOVE: u64 = 64;
/// After so many moves without a gain, the walk starts again.
const MOST_IDLE_MOVES: u64 = 400;

/// `next` gives the points of a move, knowing which moves were taken.
fn walk<M>(
    class: &Class,
    mut effort: u64,
    mut start: impl FnMut(&mut Random) -> Result<Bits>,
    mut next: impl FnMut(&mut Random, &[M]) -> (M, Vec<u64>),
    random: &mut Random,
    context: &Context,
) -> Result<Option<Bits>> {
    let wanted = class.weight.expect("a walk has a weight to reach");
    while effort > 0 {
        let (mut table, mut taken, mut idle) = (start(random)?, Vec::new(), 0);
        let mut weight = table.count_ones(context.kernel());
        effort = effort.saturating_sub(8 * table.words().len() as u64 + PER_MOVE);
        while weight != wanted && idle < MOST_IDLE_MOVES && effort > 0 {
            let (step, points) = next(random, &taken);
            let shared = points.iter().filter(|&&point| table.get(point)).count() as u64;
            let after = weight + points.len() as u64 - 2 * shared;
            effort = effort.saturating_sub(points.len() as u64 + PER_MOVE);
            idle = if after.abs_diff(wanted) < weight.abs_diff(wanted) { 0 } else { idle + 1 };
            // One move in a while goes uphill.
            if after.abs_diff(wanted) <= weight.abs_diff(wanted)
                || random.below(MOST_IDLE_MOVES) == 0
            {
                points.iter().for_each(|&point| table.flip(point));
                taken.push(step);
                weight = after;
            }
            context.check()?;
        }
        if super::sampler::is_in(class, &table, context)? {
            return Ok(Some(table));
        }
    }
    Ok(None)
}

/// A sum of subcubes, found in as few variables as the weight allows and then spread over all.
pub(super) fn of_degree_and_weight(
    variables: usize,
    degree: usize,
    weight: u64,
    random: &mut Random,
    context: &Context,
) -> Result<Option<Bits>> {
    let spares = (0..=(weight.trailing_zeros() as usize).min(variables - degree)).rev();
    let sizes = spares.map(|spare| (variables - spare, weight >> spare));
    let sizes = sizes.filter(|&(n, weight)| rules::by_theorems(n, degree, weight).is_none());
    for (attempt, (n, weight)) in sizes.take(4).enumerate() {
        let class = Class { degree: Some(degree), weight: Some(weight), ..Class::new(n) };
        // A subcube is its free variables and a point. One near an earlier one overlaps it more.
        let next = |random: &mut Random, taken: &[(u64, u64)]| {
            let order = random.shuffled(n);
            let mut free = order[degree..].iter().fold(0, |free, at| free | 1 << at);
            let mut point = random.below(1 << n);
            if !taken.is_empty() && random.below(8) != 0 {
                (free, point) = taken[random.below(taken.len() as u64) as usize];
                let (inside, outside): (Vec<usize>, Vec<usize>) =
                    order.iter().partition(|&&at| free >> at & 1 == 1);
                for (a, b) in
                    inside.iter().zip(outside).take(random.below(degree as u64 + 1) as usize)
                {
                    free ^= 1 << a | 1 << b;
                }
                point ^= random.below(1 << n) & random.below(1 << n) & random.below(1 << n);
            }
            ((free, point), subsets(free).map(|part| point ^ part).collect())
        };
        // Half of the walks start from a random function on a subcube that holds about the weight.
        let start = |random: &mut Random| {
            let mut table = Bits::zeroed(n, context)?;
            let fixed = (n - 1).saturating_sub(weight.ilog2() as usize + random.below(2) as usize);
            if fixed + 2 <= degree && random.below(2) == 0 {
                let part = random.up_to_degree(n - fixed, degree - fixed, context)?;
                table.words_mut()[..part.words().len()].copy_from_slice(part.words());
            }
            Ok(table)
        };
        if let Some(found) = walk(&class, EFFORT >> attempt, start, next, random, context)? {
            return random.affine_image(&found, variables, context).map(Some);
        }
    }
    Ok(None)
}

/// A sum of the products that are coincident.
pub(super) fn coincident(
    class: &Class,
    random: &mut Random,
    context: &Context,
) -> Result<Option<Bits>> {
    let (n, degree) = (class.variables, class.degree.unwrap_or(class.variables));
    let Some(weight) = class.weight else {
        loop {
            let mut table = Bits::zeroed(n, context)?;
            for _ in 0..n * n {
                coincident::product(n, degree, random)
                    .into_iter()
                    .for_each(|point| table.flip(point));
            }
            if super::sampler::is_in(class, &table, context)? {
                return Ok(Some(table));
            }
        }
    };
    // A thin random g gives g + μ(g) of any density up to a half.
    let start = |random: &mut Random| {
        let points = if degree + 1 >= n && weight > 0 {
            random.below(u64::from(weight.ilog2()) + 1)
        } else {
            0
        };
        let mut table = random.of_weight(n, (1 << points) - 1, context)?;
        table.combine(&table.clone().transformed(context)?, |a, b| a ^ b);
        Ok(table)
    };
    let next = |random: &mut Random, _: &[()]| ((), coincident::product(n, degree, random));
    walk(class, EFFORT, start, next, random, context)
}

//! For small treewidth: sum the variables out one at a time, on tables of integers.

mod integers;
mod order;

use crate::error::Result;
use crate::form::{Bits, ones};
use crate::gf2::bit;
use crate::runtime::price::Nanos;
use crate::runtime::units::pow2;
use crate::runtime::{Context, Share};
use crate::weight::part::Part;
use integers::{Integers, accumulate, limbs_for, multiply};
use num_bigint::BigInt;
pub(crate) use order::Order;
use rayon::prelude::*;

/// Entries whose places in the input tables come from one look-up table.
const BLOCK: usize = 1 << 10;

/// A function of the variables `scope`, which are ranks in the order of elimination, highest first:
/// so the variable that goes next is the top bit of an index.
struct Table {
    scope: Vec<usize>,
    values: Integers,
}

/// An order, and the price of [`sum`] with it, if that may beat `to_beat`.
pub(crate) fn find(part: &Part, to_beat: Nanos, context: &Context) -> Option<(Order, Nanos)> {
    const PER_ENTRY: Nanos = 2.0;
    const PER_LIMB: Nanos = 2.0;
    const PER_VARIABLE: Nanos = 1000.0;
    const PER_FACTOR: Nanos = 10.0;
    /// Fitted: entries are mostly far shorter than a bit for each variable.
    const VARIABLES_PER_LIMB: f64 = 400.0;
    let limbs = 1.0 + part.variables as f64 / VARIABLES_PER_LIMB;
    let entry_cost = PER_ENTRY + PER_LIMB * limbs;
    let order = order::find(part, to_beat / entry_cost, entry_cost)
        .filter(|order| context.fits(32.0 * limbs.ceil() * order.largest))?;
    let cost = order.entries * entry_cost
        + PER_VARIABLE * part.variables as f64
        + PER_FACTOR * part.size() as f64;
    Some((order, cost))
}

/// S, and the number of table entries.
pub(crate) fn sum(part: &Part, order: &Order, share: Share) -> Result<(BigInt, u64)> {
    let mut rank = vec![0; part.variables];
    order.variables.iter().enumerate().for_each(|(index, &variable)| rank[variable] = index);
    // What waits for each variable: the terms and the tables in which it goes first.
    let mut buckets: Vec<(Vec<Vec<usize>>, Vec<Table>)> =
        (0..part.variables).map(|_| Default::default()).collect();
    let (mut total, mut entries) = (BigInt::from(1), 0);
    for term in part.terms.iter() {
        let ranks: Vec<usize> = term.variables().map(|variable| rank[variable]).collect();
        match ranks.iter().min() {
            Some(&first) => buckets[first].0.push(ranks),
            None => total = -total,
        }
    }
    for next in 0..part.variables {
        let (terms, tables) = std::mem::take(&mut buckets[next]);
        let table = eliminate(next, &terms, tables, share.context)?;
        entries += 1 << table.scope.len();
        share.part(pow2(table.scope.len()) / order.entries).finish()?;
        match table.scope.last() {
            Some(&first) => buckets[first].1.push(table),
            None => total *= table.values.first(),
        }
    }
    Ok((total, entries))
}

/// Multiplies the tables and the terms' signs, and sums over the variable of rank `next`.
fn eliminate(
    next: usize,
    terms: &[Vec<usize>],
    mut tables: Vec<Table>,
    context: &Context,
) -> Result<Table> {
    let mut scope: Vec<usize> = terms
        .iter()
        .chain(tables.iter().map(|table| &table.scope))
        .flatten()
        .copied()
        .chain([next])
        .collect();
    scope.sort_unstable_by(|a, b| b.cmp(a));
    scope.dedup();
    let position =
        |rank: &usize| scope.binary_search_by(|probe| rank.cmp(probe)).expect("in the scope");
    let mut signs = Bits::zeroed(scope.len(), context)?;
    terms.iter().for_each(|term| signs.flip(term.iter().map(|rank| 1 << position(rank)).sum()));
    signs.transform(context.kernel());

    let entries = 1 << (scope.len() - 1);
    let mut values = fit_together(&mut tables, entries, context)?;
    // Where each table has each bit of the new index; then its places within one block.
    let strides = tables.iter().map(|table| {
        let mut strides = vec![0; scope.len()];
        table.scope.iter().enumerate().for_each(|(own, rank)| strides[position(rank)] = 1 << own);
        strides
    });
    let inputs: Vec<Input> = tables
        .iter()
        .zip(strides)
        .map(|(table, strides)| Input::new(&table.values.words, strides, entries.min(BLOCK)))
        .collect();
    let limbs = values.limbs;
    let block = |(number, sums): (usize, &mut [u64])| {
        let block = Block { inputs: &inputs, signs: signs.words(), start: number * BLOCK, entries };
        match limbs {
            1 => block.fill(sums, &mut [0; 1]),
            2 => block.fill(sums, &mut [0; 2]),
            3 => block.fill(sums, &mut [0; 3]),
            4 => block.fill(sums, &mut [0; 4]),
            _ => block.fill(sums, &mut vec![0; limbs]),
        }
        context.check()
    };
    match entries {
        ..=16384 => values.words.chunks_mut(BLOCK * limbs).enumerate().try_for_each(block)?,
        _ => values.words.par_chunks_mut(BLOCK * limbs).enumerate().try_for_each(block)?,
    }
    scope.pop();
    Ok(Table { scope, values })
}

/// Gives the tables the width that the sum of two of their products needs, and makes room for it.
fn fit_together(tables: &mut [Table], entries: usize, context: &Context) -> Result<Integers> {
    let bound = 1 + tables.iter().map(|table| table.values.bits).sum::<usize>();
    let mut bits = bound;
    if tables.iter().any(|table| table.values.limbs != limbs_for(bound)) {
        let measures: Vec<_> = tables.iter().map(|table| table.values.measure()).collect();
        // A few bits of slack, or the next step would measure again.
        bits = 5 + measures.iter().map(|(_, bits)| bits).sum::<usize>();
        for (table, (zeros, own_bits)) in tables.iter_mut().zip(measures) {
            table.values = table.values.repacked(zeros, own_bits, limbs_for(bits), context)?;
        }
    }
    Integers::zeroed(
        entries,
        bits,
        limbs_for(bits),
        tables.iter().map(|table| table.values.shift).sum(),
        context,
    )
}

struct Input<'a> {
    words: &'a [u64],
    strides: Vec<usize>,
    in_block: Vec<u32>,
}

impl<'a> Input<'a> {
    fn new(words: &'a [u64], strides: Vec<usize>, block: usize) -> Self {
        let mut in_block = vec![0; block];
        for index in 1..block {
            in_block[index] =
                in_block[index & (index - 1)] + strides[index.trailing_zeros() as usize] as u32;
        }
        Self { words, strides, in_block }
    }

    fn place(&self, index: usize) -> usize {
        ones(index as u64).map(|position| self.strides[position]).sum()
    }
}

struct Block<'a> {
    inputs: &'a [Input<'a>],
    signs: &'a [u64],
    start: usize,
    entries: usize,
}

impl Block<'_> {
    /// `product` is scratch of one entry, whose length the compiler knows in the common cases.
    #[inline(always)]
    fn fill(&self, sums: &mut [u64], product: &mut [u64]) {
        let limbs = product.len();
        for first in [self.start, self.start + self.entries] {
            let sources: Vec<_> = self
                .inputs
                .iter()
                .map(|input| (&input.words[input.place(first) * limbs..], &input.in_block[..]))
                .collect();
            let sums = sums.chunks_exact_mut(limbs).enumerate();
            if let [(words, places)] = sources[..] {
                for ((offset, sum), &place) in sums.zip(places) {
                    accumulate(
                        sum,
                        &words[place as usize * limbs..][..limbs],
                        bit(self.signs, first + offset),
                    );
                }
                continue;
            }
            for (offset, sum) in sums {
                product.fill(0);
                product[0] = 1;
                for (words, places) in &sources {
                    multiply(product, &words[places[offset] as usize * limbs..][..limbs]);
                }
                accumulate(sum, product, bit(self.signs, first + offset));
            }
        }
    }
}

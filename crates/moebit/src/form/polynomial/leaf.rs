//! Where the splitting of a product ends: in few pairs of terms, or in few variables.

use super::monomial::{Factors, Monomial};
use super::product::Ring;
use super::rows::{Row, Rows, and, from_fn, or, single};
use super::sort::sort_and_cancel;
use super::split::Part;
use crate::error::Result;
use crate::form::{Anf, Bits, MAX_TABLE_VARIABLES, ones};
use crate::runtime::Context;
use crate::runtime::units::pow2;

/// Forming and sorting one pair of terms takes about as long as a dense product spends on this
/// many entries.
const ENTRIES_PER_PAIR: f64 = 96.0;
/// Tables of more variables leave the cache, and are split further unless they are well filled.
const CACHED_VARIABLES: usize = 22;
const ENTRIES_PER_TERM_IF_FILLED: f64 = 256.0;

fn variables<const W: usize>(row: &Row<W>) -> impl Iterator<Item = usize> {
    Monomial(Factors::Packed(row)).variables()
}

fn count<const W: usize>(row: Row<W>) -> usize {
    Monomial(Factors::Packed(&row)).degree()
}

/// The open variables that occur, if the pairs are so many more than the terms that it may pay to
/// renumber them.
fn worth_numbering<const W: usize>(part: &Part<W>) -> Option<Row<W>> {
    let [a, b] = part.factors;
    let union = || a.iter().chain(b).fold([0; W], |union, &row| or(union, row));
    (part.pairs() >= 4.0 * (a.len() + b.len()) as f64).then(|| and(union(), part.open))
}

/// At most 64 variables, each with a bit of one word.
struct Numbering<const W: usize> {
    used: Row<W>,
    bit_of: [[u8; 64]; W],
    row_of: [Row<W>; 64],
}

impl<const W: usize> Numbering<W> {
    fn new(used: Row<W>, bits: impl Iterator<Item = u8>) -> Self {
        let (mut bit_of, mut row_of) = ([[0; 64]; W], [[0; W]; 64]);
        for (variable, bit) in variables(&used).zip(bits) {
            bit_of[variable / 64][variable % 64] = bit;
            row_of[usize::from(bit)] = single(variable);
        }
        Self { used, bit_of, row_of }
    }

    #[inline]
    fn gather(&self, row: &Row<W>) -> u64 {
        let word = |at: usize| {
            ones(row[at] & self.used[at]).fold(0, |mask, index| mask | 1 << self.bit_of[at][index])
        };
        (0..W).fold(0, |mask, at| mask | word(at))
    }

    #[inline]
    fn scatter(&self, mask: u64, prefix: Row<W>) -> Row<W> {
        ones(mask).fold(prefix, |row, bit| or(row, self.row_of[bit % 64]))
    }
}

pub(super) fn by_pairs<const W: usize>(part: &Part<W>, rows: &mut Rows<W>) -> Result<()> {
    if let Some(used) = worth_numbering(part).filter(|&used| W > 1 && count(used) <= 64) {
        let numbering = Numbering::new(used, (0..64).rev());
        let keys = sorted_products(part, |row| [!numbering.gather(row)]);
        let terms = keys.iter().map(|key| numbering.scatter(!key[0], part.prefix));
        rows.with_room(keys.len())?.extend(terms);
    } else {
        let recode = |row: Row<W>| from_fn::<W>(|at| !row[at].reverse_bits());
        let keys = sorted_products(part, |&row| recode(and(row, part.open)));
        rows.with_room(keys.len())?.extend(keys.iter().map(|&key| or(recode(key), part.prefix)));
    }
    Ok(())
}

/// A key has a 0 for each variable of its term, the first on top, so keys sort as numbers.
fn sorted_products<const W: usize, const K: usize>(
    part: &Part<W>,
    key: impl Fn(&Row<W>) -> Row<K>,
) -> Vec<Row<K>> {
    let [a, b] = part.factors;
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let mut products = Vec::with_capacity(a.len() * b.len());
    let long: Vec<Row<K>> = long.iter().map(&key).collect();
    for left in short.iter().map(&key) {
        let product = |&right: &Row<K>| and(left, right);
        let is_disjoint = |right: &&Row<K>| or(left, **right) == [u64::MAX; K];
        match part.ring {
            Ring::Boolean => products.extend(long.iter().map(product)),
            Ring::Exclusive => products.extend(long.iter().filter(is_disjoint).map(product)),
        }
    }
    // Plain words sort faster than arrays of one.
    let kept = if K == 1 {
        sort_and_cancel(products.as_flattened_mut())
    } else {
        sort_and_cancel(&mut products)
    };
    products.truncate(kept);
    products
}

/// The entries of all tables that a dense product holds at once.
fn entries(variables: usize, ring: Ring) -> f64 {
    pow2(variables) * if ring == Ring::Boolean { 2.0 } else { 2.0 * variables as f64 + 7.0 }
}

/// The variables that occur, if they are few enough for the dense product to be fastest.
pub(super) fn dense_variables<const W: usize>(part: &Part<W>, context: &Context) -> Option<Row<W>> {
    let used = worth_numbering(part)?;
    let (variables, terms) = (count(used), part.factors[0].len() + part.factors[1].len());
    let entries = entries(variables, part.ring);
    let is_filled = pow2(variables) <= ENTRIES_PER_TERM_IF_FILLED * terms as f64;
    let pays = variables <= MAX_TABLE_VARIABLES
        && (variables <= CACHED_VARIABLES || is_filled)
        && entries < part.pairs() * ENTRIES_PER_PAIR;
    (pays && context.fits(entries / 8.0)).then_some(used)
}

pub(super) fn by_tables<const W: usize>(
    part: &Part<W>,
    used: Row<W>,
    rows: &mut Rows<W>,
    context: &Context,
) -> Result<()> {
    let numbering = Numbering::new(used, 0..64);
    let vector = |terms: &[Row<W>]| -> Result<Bits> {
        let mut bits = Bits::zeroed(count(used), context)?;
        terms.iter().for_each(|term| bits.flip(numbering.gather(term)));
        Ok(bits)
    };
    let mut held = context.hold("the tables of this product");
    held.grow((entries(count(used), part.ring) / 8.0) as usize)?;
    let (a, b) = (vector(part.factors[0])?, vector(part.factors[1])?);
    let coefficients = Anf(match part.ring {
        Ring::Boolean => {
            let mut values = a.transformed(context)?;
            values.combine(&b.transformed(context)?, |a, b| a & b);
            values.transformed(context)?
        }
        Ring::Exclusive => graded(&a, &b, context)?,
    });
    let list = rows.with_room(coefficients.term_count() as usize)?;
    coefficients.each_term(&mut |run| {
        list.extend(run.iter().map(|&mask| numbering.scatter(mask, part.prefix)));
        context.check()
    })
}

/// Two terms are disjoint exactly if their degrees add. So the part of degree d of a ⊗ b is the
/// part of degree d of the Boolean products of parts whose degrees add up to d.
fn graded(a: &Bits, b: &Bits, context: &Context) -> Result<Bits> {
    let part = |bits: Bits, degree: usize| {
        let mut anf = Anf(bits);
        anf.keep_degrees(degree..=degree);
        anf.0
    };
    let degrees = 0..=a.variables();
    let tables = |bits: &Bits| -> Result<Vec<Bits>> {
        degrees.clone().map(|degree| part(bits.clone(), degree).transformed(context)).collect()
    };
    let (left, right) = (tables(a)?, tables(b)?);
    let mut result = Bits::zeroed(a.variables(), context)?;
    for degree in degrees.clone() {
        let mut sum = Bits::zeroed(a.variables(), context)?;
        for (left, right) in left.iter().zip(right[..=degree].iter().rev()) {
            let products = left.words().iter().zip(right.words()).map(|(a, b)| a & b);
            sum.words_mut().iter_mut().zip(products).for_each(|(sum, product)| *sum ^= product);
        }
        result.combine(&part(sum.transformed(context)?, degree), |a, b| a | b);
    }
    Ok(result)
}

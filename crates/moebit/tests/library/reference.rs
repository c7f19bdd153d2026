//! Plain implementations from the definitions, and seeded inputs.

use fastrand::Rng;
use moebit::{Context, Function, Kernel, Polynomial, TruthTable, Variables};
use std::collections::BTreeSet;

/// A polynomial as a set of sets of variables.
pub type TermSet = BTreeSet<Vec<usize>>;

pub fn bit(words: &[u64], index: usize) -> bool {
    words[index / 64] >> (index % 64) & 1 == 1
}

/// Entry `index` of the transform over the variables in `over`: the sum of the entries that lie
/// below it in those variables and agree with it in the others.
pub fn transformed_entry(words: &[u64], over: usize, index: usize) -> bool {
    let (free, fixed) = (index & over, index & !over);
    let (mut subset, mut sum) = (free, bit(words, index));
    while subset != 0 {
        subset = (subset - 1) & free;
        sum ^= bit(words, fixed | subset);
    }
    sum
}

/// The same for all entries, one variable at a time. A test holds it against the definition.
pub fn transformed(words: &[u64], over: usize) -> Vec<u64> {
    let mut words = words.to_vec();
    for step in (0..48).map(|level| 1usize << level).filter(|step| over & step != 0) {
        if step < 64 {
            let low = (0..64)
                .filter(|index| index & step == 0)
                .fold(0u64, |mask, index| mask | 1 << index);
            words.iter_mut().for_each(|word| *word ^= (*word & low) << step);
        } else {
            for index in (0..words.len()).filter(|index| index & (step / 64) != 0) {
                words[index] ^= words[index - step / 64];
            }
        }
    }
    words
}

pub fn contexts() -> impl Iterator<Item = Context> {
    Kernel::available().into_iter().map(|kernel| Context::new().with_kernel(kernel))
}

pub fn with_threads<R: Send>(threads: usize, work: impl FnOnce() -> R + Send) -> R {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

pub fn random_words(rng: &mut Rng, count: usize) -> Vec<u64> {
    (0..count).map(|_| rng.u64(..)).collect()
}

pub fn random_table(rng: &mut Rng, variables: usize) -> TruthTable {
    TruthTable::from_words(&random_words(rng, 1 << variables.saturating_sub(6)), variables).unwrap()
}

/// Up to `terms` terms, each of a degree in `degrees`.
pub fn random_polynomial(
    rng: &mut Rng,
    variables: usize,
    terms: usize,
    degrees: std::ops::RangeInclusive<usize>,
) -> Polynomial {
    let mut term = |_| {
        let degree = rng.usize(degrees.clone());
        rng.choose_multiple(0..variables, degree)
    };
    Polynomial::from_terms(Variables::indexed(variables), (0..terms).map(&mut term)).unwrap()
}

/// Any density and any range of degrees.
pub fn any_polynomial(rng: &mut Rng, variables: usize) -> Polynomial {
    let highest = rng.usize(..=variables);
    let lowest = if rng.bool() { 0 } else { rng.usize(..=highest) };
    let most = 2 << rng.usize(..=variables.min(8));
    let terms = rng.usize(..most);
    random_polynomial(rng, variables, terms, lowest..=highest)
}

pub fn term_set(polynomial: &Polynomial) -> TermSet {
    polynomial.terms().map(|term| term.variables().collect()).collect()
}

pub fn toggle(set: &mut TermSet, mut term: Vec<usize>) {
    term.sort_unstable();
    term.dedup();
    if !set.remove(&term) {
        set.insert(term);
    }
}

/// The values at all points, each by summing the terms.
pub fn values(polynomial: &Polynomial) -> Vec<bool> {
    let masks: Vec<usize> =
        polynomial.terms().map(|term| term.variables().map(|index| 1 << index).sum()).collect();
    let value = |point: usize| masks.iter().filter(|&&mask| mask & !point == 0).count() % 2 == 1;
    (0..1 << polynomial.variables().len()).map(value).collect()
}

pub fn entries(table: &TruthTable) -> Vec<bool> {
    (0..1 << table.variable_count()).map(|index| bit(table.words(), index)).collect()
}

pub fn table_of(function: impl Into<Function>) -> TruthTable {
    function.into().into_table(&Context::new()).unwrap()
}

pub fn bit_string(words: &[u64], variables: usize) -> String {
    (0..1 << variables).map(|index| if bit(words, index) { '1' } else { '0' }).collect()
}

pub fn poly(text: &str) -> Polynomial {
    text.parse().unwrap()
}

//! Superpolys of low degree, from sums at chosen keys.
//!
//! A function has no higher degree on a flat than it has in all, so the sums on one random flat of
//! 64 keys rule out most targets. The rest are interpolated degree by degree, and each guess is
//! then tried on random keys that had no part in making it.

use super::oracle::{Answer, Oracle};
use super::sub_cubes::choices;
use crate::error::Result;
use crate::form::{degree_in_word, ones, pattern};
use crate::runtime::price::Nanos;
use crate::runtime::{Context, Held};

/// More flats are cheap next to the keys of a quadratic interpolation.
const FLATS_BEFORE_QUADRATIC: usize = 3;

/// Two factors, as positions in the key. The position past its end stands for 1.
pub(super) type Term = [u32; 2];

/// What is known of one sum.
pub(super) struct Guess {
    pub(super) target: usize,
    /// Its degree is at least this.
    least_degree: usize,
    /// Its true terms up to some degree, the lower degrees first.
    pub(super) terms: Vec<Term>,
}

fn value(terms: &[Term], keys: &[u64]) -> u64 {
    terms.iter().fold(0, |sum, &[a, b]| sum ^ keys[a as usize] & keys[b as usize])
}

/// The degree of a function of six variables, with 0 for zero.
fn degree_on_flat(table: u64) -> usize {
    let anf = (0..6).fold(table, |word, bit| word ^ (word & pattern(0, 1 << bit)) << (1 << bit));
    degree_in_word(anf).unwrap_or(0)
}

pub(super) struct Search<'a> {
    oracle: &'a Oracle,
    key_length: usize,
    rng: fastrand::Rng,
    /// The sums that may still have a low degree, and have passed no test.
    open: Vec<Guess>,
    /// The sets of 64 keys that were used.
    pub(super) passes: u64,
    held: Held,
    context: &'a Context,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        oracle: &'a Oracle,
        targets: usize,
        key_length: usize,
        seed: u64,
        context: &'a Context,
    ) -> Self {
        let guess = |target| Guess { target, least_degree: 0, terms: Vec::new() };
        let (rng, held) = (fastrand::Rng::with_seed(seed), context.hold("these superpolys"));
        let open = (0..targets).map(guess).collect();
        Self { oracle, key_length, rng, open, passes: 0, held, context }
    }

    /// The guesses that passed, and an account of the search.
    pub(super) fn run(
        &mut self,
        highest: usize,
        tests: usize,
    ) -> Result<(Vec<Guess>, Vec<String>)> {
        let (targets, one) = (self.open.len(), self.key_length as u32);
        // The first flat starts at the key 0, which gives the constant term.
        let answer = self.screen(0, highest)?;
        for guess in self.open.iter_mut().filter(|guess| answer.get(guess.target) & 1 == 1) {
            guess.terms.push([one, one]);
        }
        drop(answer);
        let mut steps = vec![format!(
            "{} of {targets} sums have degree at most {highest} on a random flat of keys",
            self.open.len()
        )];
        let mut passed = Vec::new();
        for degree in 0..=highest {
            if degree == 2 {
                for _ in 0..FLATS_BEFORE_QUADRATIC {
                    if !self.open.is_empty() {
                        self.screen(!0, highest)?;
                    }
                }
            }
            if self.open.is_empty() {
                break;
            }
            match degree {
                0 => {}
                1 => self.interpolate((0..one).map(|a| [a, one]), self.key_length as f64)?,
                _ => {
                    let pairs = choices(self.key_length, 2) - choices(self.key_length, 1);
                    let cost: Nanos = pairs / 64.0 * self.oracle.cost;
                    let advice = ", and an estimate of degree 1 needs far fewer keys";
                    self.context.allow(cost, "finding the quadratic terms", advice)?;
                    self.interpolate((0..one).flat_map(|b| (0..b).map(move |a| [a, b])), pairs)?;
                }
            }
            let found = self.test(degree, tests)?;
            let kind = ["constant", "linear", "quadratic"][degree];
            steps.push(format!("{} agreed with a {kind} polynomial at {tests} keys", found.len()));
            passed.extend(found);
        }
        Ok((passed, steps))
    }

    /// Words for 64 keys, and then one for the factor 1.
    fn keys(&mut self, mut word: impl FnMut(&mut fastrand::Rng) -> u64) -> Vec<u64> {
        self.passes += 1;
        (0..self.key_length).map(|_| word(&mut self.rng)).chain([!0]).collect()
    }

    /// Drops the sums whose degree is above `highest` on a random flat. `shift` is all ones, or
    /// zero for a flat that starts at the key 0.
    fn screen(&mut self, shift: u64, highest: usize) -> Result<Answer<'a>> {
        let keys = self.keys(|rng| {
            let start = if rng.bool() { shift } else { 0 };
            ones(rng.u64(..64)).fold(start, |word, bit| word ^ pattern(1 << bit, 0))
        });
        let answer = self.oracle.ask(&keys, self.context.share())?;
        self.open.retain_mut(|guess| {
            guess.least_degree = guess.least_degree.max(degree_on_flat(answer.get(guess.target)));
            guess.least_degree <= highest
        });
        Ok(answer)
    }

    /// Finds the coefficients of `count` terms of the next degree. Each is the sum at the key that
    /// has just the term's variables, less the terms of lower degree.
    fn interpolate(&mut self, mut terms: impl Iterator<Item = Term>, count: f64) -> Result<()> {
        let share = self.context.share().part(1.0 / (count / 64.0).ceil().max(1.0));
        let lower: Vec<usize> = self.open.iter().map(|guess| guess.terms.len()).collect();
        loop {
            let batch: Vec<Term> = terms.by_ref().take(64).collect();
            if batch.is_empty() {
                return Ok(());
            }
            let mut keys = self.keys(|_| 0);
            for (bit, term) in batch.iter().enumerate() {
                term.iter().for_each(|&factor| keys[factor as usize] |= 1 << bit);
            }
            let answer = self.oracle.ask(&keys, share)?;
            for (guess, &lower) in self.open.iter_mut().zip(&lower) {
                // Spare bits have the key 0, where the guess is right.
                let found = answer.get(guess.target) ^ value(&guess.terms[..lower], &keys);
                if found != 0 {
                    self.held.grow(4 * size_of::<Term>() * found.count_ones() as usize)?;
                    guess.terms.extend(ones(found).map(|bit| batch[bit]));
                }
            }
        }
    }

    /// Takes out the guesses of this degree that are right at `tests` random keys.
    fn test(&mut self, degree: usize, tests: usize) -> Result<Vec<Guess>> {
        let share = self.context.share().part(1.0 / tests.div_ceil(64) as f64);
        let is_alive = |guess: &Guess| guess.least_degree <= degree;
        for done in (0..tests).step_by(64) {
            if !self.open.iter().any(is_alive) {
                break;
            }
            let (keys, used) = (self.keys(|rng| rng.u64(..)), !0 >> (64 - (tests - done).min(64)));
            let answer = self.oracle.ask(&keys, share)?;
            for guess in self.open.iter_mut().filter(|guess| is_alive(guess)) {
                if (answer.get(guess.target) ^ value(&guess.terms, &keys)) & used != 0 {
                    guess.least_degree = degree + 1;
                }
            }
        }
        Ok(self.open.extract_if(.., |guess| is_alive(guess)).collect())
    }
}

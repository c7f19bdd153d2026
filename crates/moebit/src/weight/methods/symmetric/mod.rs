//! Blocks of variables in which the polynomial is symmetric: only each block's weight matters.
//!
//! At a point of weight w, the sum of all a block's products of degree d is C(w, d). By Lucas's
//! theorem that is odd just where w has all the bits of d. So the function is a short polynomial in
//! the low bits of the weights and in the variables of no block.

mod blocks;

use crate::error::Result;
use crate::form::{Literal, TermsBuilder, ones};
use crate::runtime::{Context, Share};
use crate::weight::part::Part;
use foldhash::HashMap;
use num_bigint::BigInt;
use rayon::prelude::*;

struct Block {
    size: usize,
    /// The bits of its weight that matter, and the variable that stands for the lowest.
    bits: usize,
    first: usize,
}

impl Block {
    /// How many values those bits take.
    fn classes(&self) -> usize {
        (self.size + 1).min(1 << self.bits)
    }

    /// The number of the block's points in each class.
    fn multiplicities(&self, context: &Context) -> Result<Vec<BigInt>> {
        let (mut sums, mut binomial) = (vec![BigInt::ZERO; self.classes()], BigInt::from(1));
        for weight in 0..=self.size {
            context.check()?;
            sums[weight % (1 << self.bits)] += &binomial;
            binomial = binomial * (self.size - weight) / (weight + 1);
        }
        Ok(sums)
    }

    fn literals(&self, class: usize) -> impl Iterator<Item = Literal> {
        (0..self.bits).map(move |bit| Literal::new(self.first + bit, class >> bit & 1 == 1))
    }
}

pub(crate) struct Symmetry {
    blocks: Vec<Block>,
    /// The function of the variables in no block, and then of the bits of each block's weight.
    pub(crate) reduced: Part,
}

/// C(`size`, `chosen`), or `None` if it is far more than any number of terms.
fn binomial(size: usize, chosen: usize) -> Option<usize> {
    (0..chosen.min(size - chosen))
        .try_fold(1usize, |product, step| Some(product.checked_mul(size - step)? / (step + 1)))
}

impl Symmetry {
    /// The symmetry of a polynomial that has no blocks.
    pub(crate) fn trivial(part: &Part) -> Self {
        Self { blocks: Vec::new(), reduced: part.clone() }
    }

    pub(crate) fn find(part: &Part, context: &Context) -> Result<Option<Self>> {
        /// What the table of orbits takes for each term, if none shares its orbit.
        const BYTES_PER_ORBIT: usize = 80;
        let guessed = blocks::guess(part, context)?;
        let bytes = || part.terms.len() * (BYTES_PER_ORBIT + 4 * guessed.len()) + 4 * part.size();
        // An orbit that meets a block without filling it has at least four terms.
        let is_worth_trying = !guessed.is_empty() && context.fits(bytes() as f64 / 4.0);
        Ok(is_worth_trying.then(|| Self::verified(part, &guessed)).flatten())
    }

    /// The polynomial is symmetric in these blocks just if it has all of each orbit that it meets.
    fn verified(part: &Part, guessed: &[Vec<usize>]) -> Option<Self> {
        // Blocks are numbered first, and then the variables in none.
        let (count, mut numbers) = (guessed.len(), vec![usize::MAX; part.variables]);
        for (number, block) in guessed.iter().enumerate() {
            block.iter().for_each(|&variable| numbers[variable] = number);
        }
        let mut variables = 0;
        for number in numbers.iter_mut().filter(|number| **number == usize::MAX) {
            (*number, variables) = (count + variables, variables + 1);
        }
        // An orbit is a degree in each block, and then the other factors.
        let (mut orbits, mut orbit) = (HashMap::<Vec<u32>, usize>::default(), Vec::new());
        for term in part.terms.iter() {
            orbit.clear();
            orbit.resize(count, 0);
            for number in term.variables().map(|variable| numbers[variable]) {
                match number.checked_sub(count) {
                    Some(other) => orbit.push(other as u32),
                    None => orbit[number] += 1,
                }
            }
            match orbits.get_mut(&orbit) {
                Some(terms) => *terms += 1,
                None => drop(orbits.insert(orbit.clone(), 1)),
            }
        }

        let mut blocks = Vec::new();
        for (number, block) in guessed.iter().enumerate() {
            let degree = orbits.keys().map(|orbit| orbit[number]).max()?;
            let bits = (u32::BITS - degree.leading_zeros()) as usize;
            blocks.push(Block { size: block.len(), bits, first: variables });
            variables += bits;
        }
        let mut reduced = TermsBuilder::new(variables);
        for (orbit, &terms) in &orbits {
            let degrees = || blocks.iter().zip(orbit);
            let whole = degrees().try_fold(1usize, |product, (block, &degree)| {
                product.checked_mul(binomial(block.size, degree as usize)?)
            });
            if whole != Some(terms) {
                return None;
            }
            let bits = degrees()
                .flat_map(|(block, &degree)| ones(degree.into()).map(|bit| block.first + bit));
            reduced.push(orbit[count..].iter().map(|&other| other as usize).chain(bits));
        }
        Some(Self { blocks, reduced: Part { variables, terms: reduced.finish() } })
    }

    pub(crate) fn sizes(&self) -> impl Iterator<Item = usize> {
        self.blocks.iter().map(|block| block.size)
    }

    /// The number of variables in no block.
    pub(crate) fn others(&self) -> usize {
        self.blocks.first().map_or(self.reduced.variables, |block| block.first)
    }

    /// The number of combinations of a class from each block.
    pub(crate) fn classes(&self) -> f64 {
        self.blocks.iter().map(|block| block.classes() as f64).product()
    }

    /// The functions of the other variables that the classes leave: all of them, or if there are
    /// more than `most`, that of the highest weights and a sample.
    pub(crate) fn samples(&self, most: usize) -> impl Iterator<Item = Part> {
        let (mut rng, is_all) = (fastrand::Rng::with_seed(0), self.classes() <= most as f64);
        (0..most.min(self.classes() as usize)).map(move |sample| {
            let (mut digits, mut literals) = (sample, Vec::new());
            for block in &self.blocks {
                let classes = block.classes();
                let lower = if is_all || sample == 0 { digits } else { rng.usize(..classes) };
                literals.extend(block.literals(classes - 1 - lower % classes));
                digits /= classes;
            }
            self.reduced.restricted(&literals)
        })
    }

    /// S and the number of classes, where `finish` gives S for a function of the other variables.
    pub(crate) fn sum(&self, share: Share, finish: &Finish) -> Result<(BigInt, u64)> {
        let weighted = |block| Ok((block, Block::multiplicities(block, share.context)?));
        let blocks: Vec<_> = self.blocks.iter().map(weighted).collect::<Result<_>>()?;
        Ok((sum_over(&blocks, self.reduced.clone(), share, finish)?, self.classes() as u64))
    }
}

type Finish<'a> = dyn Fn(Part, Share) -> Result<BigInt> + Sync + 'a;

/// Fixes the last block first, so that the variables of the others keep their numbers.
fn sum_over(
    blocks: &[(&Block, Vec<BigInt>)],
    part: Part,
    share: Share,
    finish: &Finish,
) -> Result<BigInt> {
    let Some(((block, multiplicities), earlier)) = blocks.split_last() else {
        if part.variables > 0 {
            return finish(part, share);
        }
        return share.finish().map(|()| part.sum_of_weight(part.terms.len()));
    };
    let share = share.part(1.0 / multiplicities.len() as f64);
    let of_class = |(class, multiplicity): (usize, &BigInt)| {
        let literals: Vec<_> = block.literals(class).collect();
        Ok(multiplicity * sum_over(earlier, part.restricted(&literals), share, finish)?)
    };
    multiplicities.par_iter().enumerate().map(of_class).sum()
}

/// Hashes are almost never wrong, so no input reaches this.
#[test]
fn a_wrong_guess_is_rejected() {
    let cycle: crate::Polynomial = "x0*x1 + x1*x2 + x2*x3 + x3*x0".parse().unwrap();
    let part = Part { variables: 4, terms: cycle.terms };
    assert!(Symmetry::verified(&part, &[vec![0, 1, 2, 3]]).is_none());
    assert!(Symmetry::verified(&part, &[vec![0, 2], vec![1, 3]]).is_some());
}

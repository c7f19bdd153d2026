//! A polynomial as the weight methods see it: unnamed variables, and S(f) = Σ (−1)^f(x) to find.
//! The weight is (2^n − S) / 2.

use crate::form::{Literal, Terms, TermsBuilder};
use num_bigint::BigInt;

#[derive(Clone)]
pub(crate) struct Part {
    pub(super) variables: usize,
    pub(super) terms: Terms,
}

pub(super) fn power_of_two(exponent: usize) -> BigInt {
    BigInt::from(1) << exponent
}

impl Part {
    /// S for a function of these variables with this weight.
    pub(super) fn sum_of_weight(&self, weight: impl Into<BigInt>) -> BigInt {
        power_of_two(self.variables) - 2 * weight.into()
    }

    /// The number of terms that each variable is in.
    pub(super) fn occurrences(&self) -> Vec<usize> {
        let mut counts = vec![0; self.variables];
        self.terms
            .iter()
            .flat_map(|term| term.variables())
            .for_each(|variable| counts[variable] += 1);
        counts
    }

    /// The sum of the degrees.
    pub(super) fn size(&self) -> usize {
        self.terms.iter().map(|term| term.degree()).sum()
    }

    pub(super) fn degree(&self) -> usize {
        self.terms.iter().map(|term| term.degree()).max().unwrap_or(0)
    }

    /// The function of the other variables where these literals, of distinct variables, hold.
    pub(super) fn restricted(&self, literals: &[Literal]) -> Self {
        let (variables, terms) = self.terms.restricted(self.variables, literals);
        Self { variables, terms }
    }

    /// The parts on disjoint variables, of a polynomial with no constant term. Unused variables are
    /// in none.
    pub(super) fn components(&self) -> Vec<Self> {
        let mut parent: Vec<usize> = (0..self.variables).collect();
        let root = |parent: &mut [usize], mut variable: usize| {
            while parent[variable] != variable {
                parent[variable] = parent[parent[variable]];
                variable = parent[variable];
            }
            variable
        };
        for term in self.terms.iter() {
            let mut variables = term.variables();
            let first = root(&mut parent, variables.next().expect("no constant term"));
            for variable in variables {
                let other = root(&mut parent, variable);
                parent[other] = first;
            }
        }
        // Each variable's component, and its index there.
        let (mut sizes, mut number_of_root) = (Vec::new(), vec![usize::MAX; self.variables]);
        let mut places = vec![(0, 0); self.variables];
        for (variable, _) in self
            .terms
            .occurring(self.variables)
            .into_iter()
            .enumerate()
            .filter(|(_, occurs)| *occurs)
        {
            let number = &mut number_of_root[root(&mut parent, variable)];
            if *number == usize::MAX {
                *number = sizes.len();
                sizes.push(0);
            }
            places[variable] = (*number, sizes[*number]);
            sizes[*number] += 1;
        }
        if sizes == [self.variables] {
            return vec![self.clone()];
        }
        let mut builders: Vec<_> = sizes.iter().map(|&size| TermsBuilder::new(size)).collect();
        for term in self.terms.iter() {
            let first = term.variables().next().expect("no constant term");
            builders[places[first].0].push(term.variables().map(|variable| places[variable].1));
        }
        sizes
            .into_iter()
            .zip(builders)
            .map(|(variables, terms)| Self { variables, terms: terms.finish() })
            .collect()
    }
}

//! Shrinking a system before the search: fixed variables, linear equations and unused variables.

use super::linear::{Row, Triangle, row_of, terms_of};
use crate::error::Result;
use crate::form::{Literal, Solution, Terms, TermsBuilder, affordable_length, substitute_affine};
use crate::runtime::Context;

pub(crate) struct System {
    /// In the variables `active`, numbered from 0. None is zero.
    pub(super) equations: Vec<Terms>,
    pub(super) variables: usize,
    pub(super) active: Vec<usize>,
    /// Variables that may have any value.
    pub(super) free: Vec<usize>,
    /// The others. The value of one may depend on those after it.
    pub(super) solved: Vec<Solution>,
}

/// What becomes of the linear equations of a system.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LinearEquations {
    /// They are solved, and their variables substituted in the others.
    Solve,
    /// Only constants and equal variables are substituted, which keeps the others sparse.
    Short,
    /// They are left to the method.
    Keep,
}

impl System {
    /// The system on the subcube `cube`, or `None` if it plainly has no zero there.
    pub(super) fn new(
        equations: &[Terms],
        variables: usize,
        cube: &[Literal],
        linear: LinearEquations,
        context: &Context,
    ) -> Result<Option<Self>> {
        let fixed = |literal: &Literal| {
            (literal.variable(), if literal.is_positive() { vec![None] } else { Vec::new() })
        };
        let (mut equations, mut solved) = (equations.to_vec(), Vec::new());
        let mut found: Vec<Solution> = cube.iter().map(fixed).collect();
        loop {
            context.check()?;
            if !found.is_empty() {
                equations = substitute_affine(&equations, &found, variables, context)?;
            }
            solved.append(&mut found);
            equations.retain(|terms| terms.len() > 0);
            if equations.iter().any(|terms| terms.len() == 1 && terms.has_constant()) {
                return Ok(None);
            }
            match linear {
                LinearEquations::Keep => {}
                _ => match solve_linear(&mut equations, variables, linear, &mut solved, context)? {
                    Some(solutions) => found = solutions,
                    None => return Ok(None),
                },
            }
            if found.is_empty() {
                break;
            }
        }

        let mut is_active = vec![false; variables];
        equations
            .iter()
            .flat_map(Terms::iter)
            .flat_map(|term| term.variables())
            .for_each(|variable| is_active[variable] = true);
        let active: Vec<usize> = (0..variables).filter(|&variable| is_active[variable]).collect();
        let mut index = vec![0; variables];
        active.iter().enumerate().for_each(|(position, &variable)| index[variable] = position);
        for terms in &mut equations {
            let mut renumbered = TermsBuilder::new(active.len());
            terms
                .iter()
                .for_each(|term| renumbered.push(term.variables().map(|variable| index[variable])));
            *terms = renumbered.finish();
        }
        solved.iter().for_each(|(variable, _)| is_active[*variable] = true);
        let free = (0..variables).filter(|&variable| !is_active[variable]).collect();
        Ok(Some(Self { equations, variables, active, free, solved }))
    }

    /// The same with other equations in its active variables, which have the same zeros.
    pub(super) fn refined(
        &self,
        equations: &[Terms],
        linear: LinearEquations,
        context: &Context,
    ) -> Result<Option<Self>> {
        let outer = |index: usize| self.active[index];
        let solution = |(variable, value): Solution| {
            (outer(variable), value.into_iter().map(|term| term.map(outer)).collect())
        };
        Ok(Self::new(equations, self.active.len(), &[], linear, context)?.map(|inner| Self {
            equations: inner.equations,
            variables: self.variables,
            active: inner.active.into_iter().map(outer).collect(),
            free: self.free.iter().copied().chain(inner.free.into_iter().map(outer)).collect(),
            solved: self
                .solved
                .iter()
                .cloned()
                .chain(inner.solved.into_iter().map(solution))
                .collect(),
        }))
    }

    pub(super) fn degree(&self) -> usize {
        self.equations.iter().flat_map(Terms::iter).map(|term| term.degree()).max().unwrap_or(0)
    }

    /// Each monomial with its coefficients in `count` sums of the equations, for at most 64 active
    /// variables. With no more equations than that, the sums are the equations themselves. Else
    /// they are random, so that a point that is no zero passes them all with probability
    /// 2^−`count`, however the equations depend on each other.
    pub(super) fn packed(&self, count: usize) -> Vec<(u64, u64)> {
        let mut rng = fastrand::Rng::with_seed(0);
        let mut coefficients = foldhash::HashMap::<u64, u64>::default();
        for (index, terms) in self.equations.iter().enumerate() {
            let sums = if self.equations.len() <= count {
                1 << index
            } else {
                rng.u64(..) >> (64 - count)
            };
            terms
                .masks()
                .expect("one word a term")
                .iter()
                .for_each(|&mask| *coefficients.entry(mask).or_default() ^= sums);
        }
        coefficients.into_iter().collect()
    }
}

/// Solves the linear equations for variables that no other equation has, which go to `solved`, and
/// returns the solutions of the rest that are to be substituted. `None` if they contradict.
fn solve_linear(
    equations: &mut Vec<Terms>,
    variables: usize,
    linear: LinearEquations,
    solved: &mut Vec<Solution>,
    context: &Context,
) -> Result<Option<Vec<Solution>>> {
    let mut rows: Vec<Row> = Vec::new();
    equations.retain(|terms| row_of(terms).map(|row| rows.push(row)).is_none());
    if rows.is_empty() {
        return Ok(Some(Vec::new()));
    }
    let mut elsewhere = vec![0; variables + 1];
    let factors = equations.iter().flat_map(Terms::iter).flat_map(|term| term.variables());
    factors.for_each(|variable| elsewhere[variable + 1] += 1);
    let price = |variable: u64| Some(elsewhere[variable as usize]);
    let if_unused = |variable| price(variable).filter(|&price| price == 0);
    let Some(unused) = Triangle::new(rows, if_unused, context)? else { return Ok(None) };
    solved.extend(unused.solutions());
    equations.extend(unused.left.iter().map(|row| terms_of(row, variables)));

    let mut rows = unused.left;
    rows.retain(|row| {
        linear == LinearEquations::Solve || super::linear::variables_of(row).len() <= 2
    });
    let Some(mut used) = Triangle::new(rows, price, context)? else { return Ok(None) };
    used.reduce(context)?;
    let mut solutions: Vec<Solution> = used.solutions().collect();
    if linear == LinearEquations::Solve {
        let free = elsewhere.iter().filter(|&&count| count > 0).count() - solutions.len();
        let longest = affordable_length(equations, &solutions, variables, free);
        solutions.retain(|(_, value)| value.len() <= longest);
    }
    Ok(Some(solutions))
}

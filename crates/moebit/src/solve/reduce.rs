//! Shrinking a system before the search: fixed variables, linear equations and unused variables.

use crate::error::Result;
use crate::form::{Literal, Solution, Terms, TermsBuilder, affordable_length, substitute_affine};
use crate::gf2::{Echelon, Matrix, flip, members};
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
            if linear == LinearEquations::Solve {
                let Some(solutions) = linear_solutions(&equations, variables, context)? else {
                    return Ok(None);
                };
                let longest = affordable_length(
                    &equations,
                    &solutions,
                    variables,
                    variables - solved.len() - solutions.len(),
                );
                found.extend(solutions.into_iter().filter(|(_, value)| value.len() <= longest));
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

/// The linear equations solved for as many variables as they fix, or `None` if they contradict.
fn linear_solutions(
    equations: &[Terms],
    variables: usize,
    context: &Context,
) -> Result<Option<Vec<Solution>>> {
    let linear: Vec<&Terms> =
        equations.iter().filter(|terms| terms.iter().all(|term| term.degree() <= 1)).collect();
    if linear.is_empty() || !context.fits(linear.len() as f64 * variables as f64 / 2.0) {
        return Ok(Some(Vec::new()));
    }
    let mut matrix = Matrix::zeroed(linear.len(), variables + 1, context)?;
    for (row, terms) in linear.iter().enumerate() {
        terms.iter().for_each(|term| {
            flip(matrix.row_mut(row), term.variables().next().unwrap_or(variables))
        });
    }
    let pivots = matrix.echelon(Echelon::Reduced, context)?;
    let solution = |(row, &pivot)| {
        (
            pivot,
            members(matrix.row(row))
                .skip(1)
                .map(|column| (column < variables).then_some(column))
                .collect(),
        )
    };
    Ok((pivots.last() != Some(&variables))
        .then(|| pivots.iter().enumerate().map(solution).collect()))
}

//! ElimLin (Courtois and Bard): sums of equations whose products cancel are linear, and putting
//! their solutions into the others makes more products cancel.
//!
//! That fills the equations in, which does not suit a SAT solver. So it gets the equations as they
//! were, with only the short ones of those found.

mod rows;

use super::linear::{Row, Triangle, sum, terms_of, variables_of};
use super::reduce::{LinearEquations, System};
use crate::error::{ErrorKind, Result};
use crate::form::Terms;
use crate::runtime::Context;
use crate::walk::MAX_WALK_VARIABLES;
use foldhash::HashMap;
use rows::Rows;

/// The monomials that may be formed: about half a second's worth, and more for a long system.
const WORK: u64 = 20_000_000;
const WORK_PER_TERM: u64 = 200;
/// The most variables in an equation that is passed on to a solver.
const SHORT: usize = 4;

/// Two systems with the zeros of the one that they came from.
pub(super) struct Reduced {
    /// Still sparse, with the short linear equations that were found.
    pub(super) sparse: System,
    /// With all of them substituted, if that leaves few variables.
    pub(super) dense: Option<System>,
    /// How far it got, for people to read.
    pub(super) account: String,
}

/// `None` if the system has no zero. It should be as sparse as it was written.
pub(super) fn reduce(system: &System, context: &Context) -> Result<Option<Reduced>> {
    let variables = system.active.len();
    let mut found = Found { triangle: Triangle::default(), short: Vec::new(), rest: None };
    match found.eliminate(system, context) {
        Ok(false) => return Ok(None),
        // What was found before the memory ran out still holds.
        Err(error) if error.kind() != ErrorKind::Limit => return Err(error),
        _ => {}
    }
    let left = variables - found.triangle.solved.len();
    let account = format!("ElimLin left {left} of {variables} variables");
    let mut dense = None;
    if let Some(mut equations) = found.rest.take() {
        let solved = found.triangle.solved.iter();
        equations.extend(solved.map(|(pivot, value)| terms_of(&sum(value, &[*pivot]), variables)));
        let Some(small) = system.refined(&equations, LinearEquations::Solve, context)? else {
            return Ok(None);
        };
        dense = (small.active.len() <= MAX_WALK_VARIABLES).then_some(small);
    }
    let mut equations = system.equations.clone();
    equations.extend(found.short_equations(context)?.iter().map(|row| terms_of(row, variables)));
    let sparse = system.refined(&equations, LinearEquations::Short, context)?;
    Ok(sparse.map(|sparse| Reduced { sparse, dense, account }))
}

struct Found {
    triangle: Triangle,
    short: Vec<Row>,
    /// The other equations, if they were all substituted and few variables are left in them.
    rest: Option<Vec<Terms>>,
}

impl Found {
    /// Returns whether the system may have a zero.
    fn eliminate(&mut self, system: &System, context: &Context) -> Result<bool> {
        let variables = system.active.len();
        if !rows::fits(variables) {
            return Ok(true);
        }
        let (mut pending, mut higher) = (Vec::new(), Vec::new());
        for terms in &system.equations {
            match rows::packed(terms) {
                Some(row) => pending.push(row),
                None => higher.push(terms),
            }
        }
        let most = WORK + WORK_PER_TERM * pending.iter().map(Vec::len).sum::<usize>() as u64;
        let mut rows = Rows::new(variables, context);
        loop {
            let mut linear = Vec::new();
            pending.sort_by_key(Vec::len);
            for row in pending {
                linear.extend(rows.insert(row)?);
                context.check()?;
                if rows.work > most {
                    return Ok(true);
                }
            }
            if linear.is_empty() {
                break;
            }
            self.short.extend(linear.iter().filter(|row| is_short(row)).cloned());
            let price = |variable| Some(rows.price(variable));
            let Some(mut triangle) = Triangle::new(linear, price, context)? else {
                return Ok(false);
            };
            triangle.reduce(context)?;
            self.triangle.solved.extend_from_slice(&triangle.solved);
            let Some(substituted) = rows.substituted(&triangle.solved, most)? else {
                return Ok(true);
            };
            pending = substituted;
        }
        if rows.occurring() <= MAX_WALK_VARIABLES {
            let rest = rows.all().map(|row| rows::unpacked(row, variables));
            self.rest = Some(rest.chain(higher.into_iter().cloned()).collect());
        }
        Ok(true)
    }

    /// Those that were short when they were found or are so now, and the pairs of equal variables.
    fn short_equations(mut self, context: &Context) -> Result<Vec<Row>> {
        match self.triangle.reduce(&context.frugal()) {
            Err(error) if error.kind() != ErrorKind::Limit => return Err(error),
            _ => {}
        }
        let mut first_with: HashMap<&[u64], Row> = HashMap::default();
        for (pivot, value) in &self.triangle.solved {
            let equation = sum(value, &[*pivot]);
            match first_with.get(variables_of(value)) {
                Some(other) => self.short.push(sum(&equation, other)),
                None => {
                    self.short.extend(Some(equation.clone()).filter(|row| is_short(row)));
                    first_with.insert(variables_of(value), equation);
                }
            }
        }
        self.short.sort_unstable();
        self.short.dedup();
        Ok(self.short)
    }
}

fn is_short(row: &[u64]) -> bool {
    variables_of(row).len() <= SHORT
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::form::TermsBuilder;
    use crate::solve::outlet::Outlet;
    use std::sync::Mutex;

    fn zeros_among(equations: &[Terms], variables: usize) -> Vec<u64> {
        let value = |terms: &Terms, point: u64| {
            terms.iter().filter(|term| term.variables().all(|at| point >> at & 1 == 1)).count() % 2
        };
        let is_zero = |&point: &u64| equations.iter().all(|terms| value(terms, point) == 0);
        (0..1 << variables).filter(is_zero).collect()
    }

    fn zeros(system: &System) -> Vec<u64> {
        let (mut all, context) = (Vec::new(), Context::new());
        let mut visit = |point: &[u64]| {
            all.push(point[0]);
            Ok(())
        };
        let visitor = Mutex::new(&mut visit as _);
        let own = zeros_among(&system.equations, system.active.len());
        Outlet::new(system, Some(&visitor), &context).zeros(own.chunks(1)).unwrap();
        all.sort_unstable();
        all
    }

    #[test]
    fn both_systems_keep_the_zeros() {
        let (mut rng, context, mut gains) = (fastrand::Rng::with_seed(16), Context::new(), 0);
        for round in 0..600 {
            let (variables, planted) = (rng.usize(4..=11), rng.u64(..));
            // Equations share a few products, so that those cancel.
            let mut term = |degree| rng.choose_multiple(0..variables, degree);
            let products: Vec<_> = (0..6).map(|at| term(2 + at % (1 + round % 3))).collect();
            let equations: Vec<Terms> = (0..rng.usize(1..=variables + 2))
                .map(|_| {
                    let mut terms: Vec<_> =
                        (0..rng.usize(..4)).map(|_| vec![rng.usize(..variables)]).collect();
                    terms.extend((0..rng.usize(..3)).map(|_| products[rng.usize(..6)].clone()));
                    let is_one = |term: &&Vec<usize>| term.iter().all(|at| planted >> at & 1 == 1);
                    let is_odd = terms.iter().filter(is_one).count() % 2 == 1;
                    terms.extend((is_odd != (rng.u8(..30) == 0)).then(Vec::new));
                    let mut sum = TermsBuilder::new(variables);
                    terms.into_iter().for_each(|term| sum.push(term));
                    sum.finish()
                })
                .collect();
            let expected = zeros_among(&equations, variables);
            let system = System::new(&equations, variables, &[], LinearEquations::Keep, &context);
            let Some(reduced) =
                system.unwrap().and_then(|system| reduce(&system, &context).unwrap())
            else {
                assert_eq!(expected, [], "round {round}");
                continue;
            };
            let dense = reduced.dense.expect("few variables");
            assert_eq!(
                (zeros(&reduced.sparse), zeros(&dense)),
                (expected.clone(), expected),
                "{round}"
            );
            let plain = System::new(&equations, variables, &[], LinearEquations::Solve, &context);
            gains += usize::from(dense.active.len() < plain.unwrap().unwrap().active.len());
        }
        assert!(gains > 30, "{gains}");
    }
}

//! The weight of a formula.

use crate::error::Result;
use crate::form::{Literal, Program};
use crate::runtime::{Context, Explanation};
use crate::walk::Search;
use crate::weight::{ADVICE, Method, Planned};
use num_bigint::BigUint;
use std::sync::Mutex;

/// Searches the formula as it stands, unless multiplying it out is small and leads to a cheaper plan.
pub(crate) fn of_formula(
    program: &Program,
    variables: usize,
    cubes: &[Vec<Literal>],
    context: &Context,
) -> Result<(BigUint, Explanation)> {
    const SMALL_EXPANSION: f64 = 2e6;
    let search = Search { variables, context };
    let programs: Vec<Program> = cubes.iter().map(|cube| program.on_cube(cube)).collect();
    let cost: f64 = programs.iter().map(|program| search.cost(program)).sum();
    if program.expansion_bound() < SMALL_EXPANSION.min(cost / 1000.0)
        && let Ok(terms) = program.expand(variables, context)
    {
        let planned = Planned::new(&terms, variables, cubes, Method::Auto, 1.0, context)?;
        if planned.cost() < cost {
            context.allow(planned.cost(), "the exact weight", ADVICE)?;
            return planned.run(context.share());
        }
    }
    context.allow(cost, "the exact weight", ADVICE)?;
    let (total, share) =
        (Mutex::new((BigUint::ZERO, 0)), context.share().part(1.0 / cubes.len().max(1) as f64));
    for (cube, program) in cubes.iter().zip(programs) {
        search.run(program, share, &|region| {
            let ones = region.size(variables - cube.len(), context);
            let mut total = total.lock().expect("no visit panics");
            *total = (ones + &total.0, total.1 + region.table.len());
            Ok(())
        })?;
    }
    let (weight, points) = total.into_inner().expect("no visit panics");
    let estimates = vec![(Method::Branch.name(), cost * 1e-9)];
    let steps = vec!["the formula was searched as it stands, not multiplied out".into()];
    Ok((
        weight,
        Explanation {
            estimates,
            steps,
            ..Explanation::new(Method::Branch.name(), points, "points")
        },
    ))
}

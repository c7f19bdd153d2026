//! The weight of a formula.

use crate::error::Result;
use crate::form::{Circuit, Literal, MAX_SWEEP_VARIABLES, Sweep};
use crate::runtime::{Context, Explanation};
use crate::walk::Search;
use crate::weight::{ADVICE, Method, Planned};
use num_bigint::BigUint;
use std::sync::Mutex;

/// Searches the formula as it stands, unless multiplying it out is small and leads to a cheaper plan.
pub(crate) fn of_circuit(
    circuit: &Circuit,
    cubes: &[Vec<Literal>],
    context: &Context,
) -> Result<(BigUint, Explanation)> {
    const SMALL_EXPANSION: f64 = 2e6;
    let (search, variables) = (Search { context }, circuit.inputs);
    let parts: Vec<Circuit> = cubes.iter().map(|cube| circuit.on_cube(cube)).collect();
    let cost: f64 = parts.iter().map(|part| search.cost(part, Search::PATIENCE)).sum();
    if variables <= MAX_SWEEP_VARIABLES {
        let sweeps: Vec<Sweep> =
            parts.iter().map(|part| Sweep::for_weights(part, context)).collect();
        let evaluating: f64 = sweeps.iter().map(|sweep| sweep.cost).sum();
        if evaluating < cost {
            context.allow(evaluating, "the exact weight", ADVICE)?;
            let (mut weight, share) = (0, context.share().part(1.0 / cubes.len() as f64));
            for (sweep, cube) in sweeps.iter().zip(cubes) {
                weight += sweep.weights(share)?[0] >> cube.len();
            }
            let steps = sweeps.iter().map(Sweep::describe).take(1).collect();
            return Ok((
                weight.into(),
                Explanation {
                    steps,
                    ..Explanation::new(Method::Enumeration.name(), 1 << variables, "points")
                },
            ));
        }
    }
    if circuit.expansion_bound() < SMALL_EXPANSION.min(cost / 1000.0)
        && let Ok(terms) = circuit.expand(context).map(|mut terms| terms.remove(0))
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
    for (cube, part) in cubes.iter().zip(parts) {
        search.run(part, share, &|region| {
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

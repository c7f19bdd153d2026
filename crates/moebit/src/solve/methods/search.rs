//! Zeros of what is not a dense polynomial system: tables, formulas and sparse systems.

use crate::error::Result;
use crate::form::{Builder, Circuit, Function, Literal, Wire, ones};
use crate::gf2::flip;
use crate::runtime::price::Nanos;
use crate::runtime::{Context, Explanation, Share};
use crate::solve::outlet::{Outlet, Visitor, each_extension};
use crate::solve::reduce::System;
use crate::solve::{ADVICE, Method};
use crate::walk::{Region, Search, Shard};
use crate::weight;
use num_bigint::BigUint;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

fn of_system(system: &System) -> Circuit {
    let mut builder = Builder::new(system.active.len());
    let equations =
        system.equations.iter().map(|terms| builder.polynomial(terms, Wire::input)).collect();
    builder.finish(equations).all_zero()
}

/// Calls `visit` with each point of `region`, within the subcube `cube`.
fn each_point(
    region: &Region,
    cube: &[Literal],
    variables: usize,
    context: &Context,
    mut visit: impl FnMut(&[u64]) -> Result<()>,
) -> Result<()> {
    let (mut base, mut is_free) = (vec![0; variables.div_ceil(64).max(1)], vec![true; variables]);
    for literal in cube.iter().chain(region.fixed) {
        is_free[literal.variable()] = false;
        literal.is_positive().then(|| flip(&mut base, literal.variable()));
    }
    region.support.iter().for_each(|&variable| is_free[variable] = false);
    let (free, mut point): (Vec<usize>, _) =
        ((0..variables).filter(|&variable| is_free[variable]).collect(), base.clone());
    region.table.ones().try_for_each(|values| {
        point.copy_from_slice(&base);
        ones(values).for_each(|position| flip(&mut point, region.support[position]));
        each_extension(&mut point, &free, context, |point| visit(point))
    })
}

pub(crate) fn cost(system: &System, context: &Context) -> Nanos {
    Search { context }.cost(&of_system(system), Search::PATIENCE)
}

/// Returns the number of points evaluated.
pub(crate) fn in_system(system: &System, outlet: &Outlet, share: Share) -> Result<u64> {
    let (variables, context, points) = (system.active.len(), share.context, AtomicU64::new(0));
    Search { context }.run(of_system(system), share, &|region| {
        points.fetch_add(region.table.len(), Relaxed);
        if outlet.only_counts() {
            outlet.add_count(region.size(variables, context));
            return Ok(());
        }
        each_point(&region, &[], variables, context, |point| outlet.zeros([point].into_iter()))
    })?;
    Ok(points.into_inner())
}

pub(crate) fn in_formulas(
    functions: &[Function],
    cubes: &[Vec<Literal>],
    visitor: Option<&Visitor>,
    context: &Context,
) -> Result<(BigUint, Explanation)> {
    let variables = functions[0].variable_count();
    let circuit = Circuit::of(functions, context)?.all_zero();
    let (search, explained) =
        (Search { context }, |points| Explanation::new(Method::Search.name(), points, "points"));
    let Some(visitor) = visitor else {
        return weight::of_circuit(&circuit, cubes, context);
    };
    let parts: Vec<Circuit> = cubes.iter().map(|cube| circuit.on_cube(cube)).collect();
    context.allow(
        parts.iter().map(|part| search.cost(part, Search::PATIENCE)).sum(),
        "solving this system",
        ADVICE,
    )?;
    let (points, share) =
        (AtomicU64::new(0), context.share().part(1.0 / cubes.len().max(1) as f64));
    for (cube, part) in cubes.iter().zip(parts) {
        search.run(part, share, &|region| {
            points.fetch_add(region.table.len(), Relaxed);
            let mut visit = visitor.lock().expect("no visit panics");
            each_point(&region, cube, variables, context, |point| Ok(visit(point)?))
        })?;
    }
    Ok((BigUint::ZERO, explained(points.into_inner())))
}

pub(crate) fn in_tables(
    functions: &[Function],
    shard: Shard,
    visitor: Option<&Visitor>,
    context: &Context,
) -> Result<(BigUint, Explanation)> {
    let mut zeros = functions[0].clone().into_table(context)?.0;
    for function in &functions[1..] {
        zeros.combine(&function.clone().into_table(context)?.0, |a, b| a | b);
    }
    zeros.invert();
    if let Some(visitor) = visitor {
        let (entries, mut visit) =
            (shard.entries(zeros.variables()), visitor.lock().expect("no visit panics"));
        for point in zeros.ones().filter(|point| entries.contains(point)) {
            visit(&[point])?;
            context.check()?;
        }
    }
    weight::of_table(&zeros, shard, context)
}

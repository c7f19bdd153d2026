//! Choosing how to find exact sums, and running it.

use super::evaluation::Evaluation;
use super::sub_cubes::{Part, others};
use super::{Method, symbolic, terms};
use crate::error::{ErrorKind, Result};
use crate::form::{Circuit, Sweep, Terms};
use crate::runtime::price::{self, Nanos};
use crate::runtime::{Context, Explanation, units};

/// The sums of each part.
type Found = (Vec<Vec<Terms>>, Explanation);

/// The share of evaluation's time that a symbolic attempt may take first.
const PATIENCE: f64 = 0.03;
/// Evaluation that takes less than this needs no rival.
const PROMPT: Nanos = 2e7;

const ESTIMATE: &str = "; --estimate finds a superpoly of low degree by evaluation";

pub(super) fn run(parts: &[Part], method: Method, context: &Context) -> Result<Found> {
    let mut functions = parts.iter().flat_map(|part| part.functions.iter());
    let has_circuit = functions.any(|function| function.as_formula().is_some());
    if method == Method::Terms || (method == Method::Auto && !has_circuit) {
        return by_terms(parts, context);
    }
    let circuits = parts.iter().map(|part| Circuit::of(&part.functions, context));
    let circuits = circuits.collect::<Result<Vec<_>>>()?;
    if method == Method::Symbolic {
        return symbolically(parts, &circuits, &context.timed()).map_err(|e| e.advising(ESTIMATE));
    }
    let evaluations = parts.iter().zip(&circuits);
    let evaluations: Result<Vec<_>> =
        evaluations.map(|(part, circuit)| Evaluation::new(part, circuit, context)).collect();
    let plan = evaluations.as_deref().map(|all| Plan::new(all, context)).map_err(Clone::clone);
    let cost = plan.as_ref().map(|plan| plan.cost).ok();
    let plan = plan.and_then(|plan| {
        context.allow(plan.cost, "evaluating this cube", "")?;
        Ok(plan)
    });
    let (sums, mut explanation) = match plan {
        Ok(plan) if method == Method::Evaluation || plan.cost < PROMPT => plan.run(context)?,
        Ok(plan) => {
            let allowance = PATIENCE * plan.cost / rayon::current_num_threads() as f64;
            match symbolically(parts, &circuits, &context.within(allowance)) {
                Err(error) if error.kind() == ErrorKind::Limit => {
                    let (sums, mut explanation) = plan.run(context)?;
                    let time = units::duration(price::seconds(allowance));
                    let step = format!("a symbolic attempt of at most {time} was given up");
                    explanation.steps.insert(0, step);
                    (sums, explanation)
                }
                outcome => outcome?,
            }
        }
        Err(refusal) if method == Method::Evaluation => return Err(refusal.advising(ESTIMATE)),
        Err(refusal) => {
            let (sums, mut explanation) = symbolically(parts, &circuits, &context.timed())
                .map_err(|error| error.advising(ESTIMATE))?;
            explanation.steps.insert(0, format!("not by evaluation: {refusal}"));
            (sums, explanation)
        }
    };
    explanation.estimates.extend(cost.map(|ns| (Method::Evaluation.name(), price::seconds(ns))));
    Ok((sums, explanation))
}

fn by_terms(parts: &[Part], context: &Context) -> Result<Found> {
    let mut held = context.hold("these superpolys");
    let mut explanation = Explanation::new(Method::Terms.name(), 0, "coefficients read");
    let of_part = |part| {
        let (sums, read) = terms::sums(part, &mut held, context)?;
        explanation.operations += read;
        Ok(sums)
    };
    Ok((parts.iter().map(of_part).collect::<Result<_>>()?, explanation))
}

/// One sub-cube at a time, until the context's deadline.
fn symbolically(parts: &[Part], circuits: &[Circuit], context: &Context) -> Result<Found> {
    let count: usize = parts.iter().map(|part| part.omissions.len()).sum();
    let inner = if count > 1 { context.quiet() } else { context.clone() };
    let (progress, mut held) = (context.begin(count as u64), context.hold("these superpolys"));
    let (mut found, mut account) = (Vec::new(), None::<Explanation>);
    for (part, circuit) in parts.iter().zip(circuits) {
        let mut sums = Vec::new();
        for omission in part.omissions.iter() {
            let zeros: Vec<usize> = omission.iter().map(|&at| part.cube[at]).collect();
            let kept: Vec<usize> = others(circuit.inputs, &zeros).collect();
            let cube: Vec<usize> =
                part.cube.iter().filter_map(|input| kept.binary_search(input).ok()).collect();
            let (terms, how) =
                symbolic::superpolys(&circuit.keeping(&kept, |_| false), &cube, &inner)?;
            held.grow(terms.iter().map(Terms::bytes).sum())?;
            sums.extend(terms);
            match &mut account {
                Some(first) => first.operations = first.operations.saturating_add(how.operations),
                None => account = Some(how),
            }
            if count > 1 {
                progress.finish()?;
            }
        }
        found.push(sums);
    }
    let mut explanation =
        account.unwrap_or_else(|| Explanation::new(Method::Symbolic.name(), 0, "coefficients"));
    if count > 1 {
        explanation.steps.insert(0, format!("{count} cubes were summed one by one; in the first:"));
    }
    Ok((found, explanation))
}

/// The evaluation of every part, priced.
struct Plan<'a> {
    sweeps: Vec<(&'a Evaluation<'a>, Sweep<'a>)>,
    cost: Nanos,
}

impl<'a> Plan<'a> {
    fn new(evaluations: &'a [Evaluation], context: &Context) -> Self {
        let sweeps: Vec<_> = evaluations.iter().map(|each| (each, each.sweep(context))).collect();
        let cost = sweeps.iter().map(|(each, sweep)| sweep.cost + each.reading_cost()).sum();
        Self { sweeps, cost }
    }

    fn run(&self, context: &Context) -> Result<Found> {
        let (share, mut held) = (context.share(), context.hold("these superpolys"));
        let mut explanation = Explanation::new(Method::Evaluation.name(), 0, "points");
        let mut found = Vec::new();
        for (evaluation, sweep) in &self.sweeps {
            let cost = sweep.cost + evaluation.reading_cost();
            let share = share.part(price::fraction(cost, self.cost, self.sweeps.len()));
            found.push(evaluation.run(sweep, &mut held, share)?);
            explanation.operations = explanation.operations.saturating_add(evaluation.points());
            explanation.steps.extend([sweep.describe(), evaluation.describe()]);
        }
        Ok((found, explanation))
    }
}

//! The planner for the outputs of a circuit.
//!
//! A decision diagram cannot be priced, so it is tried: briefly on all outputs, and then on each
//! group of those that are left, for a small share of the group's price. What it does not finish
//! becomes jobs, which are all priced before any of them runs.

mod groups;
mod job;

use crate::error::{Error, Result};
use crate::form::{Circuit, Literal, MAX_SWEEP_VARIABLES};
use crate::runtime::price::{Nanos, fraction, seconds};
use crate::runtime::{Context, Explanation};
use crate::walk::Search;
use crate::weight::methods::diagram::{Diagram, Effort, Shortage};
use crate::weight::{ADVICE, Method};
use groups::{Cutter, Group, by_support};
use job::{Job, sweep_cost, total};
use num_bigint::BigUint;

/// The share of a price that may go into trying or pricing a rival.
const SHARE: f64 = 0.03;
/// The diagram's first try, which is about what pricing the other methods would take.
const HEAD_START: Nanos = 2e6;
const HEAD_START_PER_GATE: Nanos = 1000.0;
/// A delay that nobody notices.
const UNNOTICED: Nanos = 2e7;
/// Beside a rival that takes less than this, a diagram gets only so many nodes: the memory for
/// evaluating a circuit must not grow with 2^n.
const BEARABLE: Nanos = 1e12;
const TRIAL_NODES: usize = 1 << 20;

const SMALLER: &str = "--set fixes inputs, and --select keeps fewer outputs";

/// The weight of a circuit's one output on some disjoint subcubes.
pub(crate) fn of_circuit(
    circuit: &Circuit,
    cubes: &[Vec<Literal>],
    context: &Context,
) -> Result<(BigUint, Explanation)> {
    Ok(of_outputs(circuit, cubes, Method::Auto, context)?.remove(0))
}

/// The same for every output, by `Auto`, `Diagram`, `Enumeration` or `Branch`.
pub(crate) fn of_outputs(
    circuit: &Circuit,
    cubes: &[Vec<Literal>],
    method: Method,
    context: &Context,
) -> Result<Vec<(BigUint, Explanation)>> {
    let all: Vec<usize> = (0..circuit.outputs.len()).collect();
    let mut planner = Planner {
        context,
        patience: Search::PATIENCE / cubes.len().max(1) as f64,
        variables: 0,
        counts: vec![Count::default(); all.len()],
        setback: None,
    };
    let mut jobs = Vec::new();
    for cube in cubes {
        let part = if cube.is_empty() { circuit.clone() } else { circuit.on_cube(cube) };
        let group = Cutter::new(&Group { circuit: part, outputs: all.clone() }).cut(&all);
        planner.variables = circuit.inputs - cube.len();
        let planned = match method {
            Method::Diagram => planner.only_diagram(&group)?,
            Method::Enumeration => planner.only_sweeps(group)?,
            Method::Branch => planner.only_searches(&group),
            _ => planner.plan(group)?,
        };
        jobs.extend(planned.into_iter().map(|job| (planner.variables, job)));
        planner.allow(jobs.iter().map(|(_, job)| job.cost).sum())?;
    }
    let (cost, share) = (jobs.iter().map(|(_, job)| job.cost).sum(), context.share());
    for (variables, job) in &jobs {
        let (weights, mut explanation) =
            job.run(share.part(fraction(job.cost, cost, jobs.len())))?;
        explanation.steps.extend(planner.setback.clone());
        for (&output, weight) in job.group.outputs.iter().zip(weights) {
            let weight = weight << (variables - job.group.circuit.inputs);
            planner.counts[output].add(weight, job.cost, &explanation);
        }
    }
    let idle = if method == Method::Auto { Method::Enumeration } else { method };
    let idle = || Explanation::new(idle.name(), 0, idle.unit());
    let finish = |count: Count| (count.weight, count.dearest.map_or_else(idle, |part| part.1));
    Ok(planner.counts.into_iter().map(finish).collect())
}

/// An output's weight on the subcubes so far.
#[derive(Clone, Default)]
struct Count {
    weight: BigUint,
    /// The account of the dearest subcube, with the work of all that took the same method.
    dearest: Option<(Nanos, Explanation)>,
}

impl Count {
    fn add(&mut self, weight: BigUint, cost: Nanos, explanation: &Explanation) {
        self.weight += weight;
        let mut parts = [self.dearest.take(), Some((cost, explanation.clone()))];
        if parts[0].as_ref().is_none_or(|dearest| dearest.0 < cost) {
            parts.reverse();
        }
        if let [Some((_, kept)), Some((_, other))] = &mut parts
            && kept.method == other.method
        {
            kept.operations = kept.operations.saturating_add(other.operations);
        }
        self.dearest = parts[0].take();
    }
}

struct Planner<'a> {
    context: &'a Context,
    /// The time that may go into pricing searches, on each subcube.
    patience: Nanos,
    /// Those of the subcube at hand.
    variables: usize,
    counts: Vec<Count>,
    /// What came of the last diagram that was given up.
    setback: Option<String>,
}

impl<'a> Planner<'a> {
    fn plan(&mut self, group: Group) -> Result<Vec<Job<'a>>> {
        let sweeping = sweep_cost(&group.circuit, self.context);
        let gates = group.circuit.gates.len() as f64;
        let head_start = (HEAD_START + HEAD_START_PER_GATE * gates).min(SHARE * sweeping);
        if head_start < HEAD_START_PER_GATE / 4.0 * gates {
            return Ok(vec![Job::sweep(group, sweeping)]);
        }
        let effort = Effort { patience: head_start, ..Effort::FULL };
        let diagram = Diagram::of(&group.circuit, effort, self.context)?;
        let Some(rest) = self.keep(&group, diagram, &[(Method::Enumeration, sweeping)]) else {
            return Ok(Vec::new());
        };
        let (sweeps, mut jobs) = (self.sweeps(rest)?, Vec::new());
        let patience = self.patience / sweeps.len() as f64;
        for sweep in sweeps {
            let group = sweep.group.clone();
            let rivals = sweep.or_each_alone(patience, self.context)?;
            let planned = if SHARE * total(&rivals) > head_start {
                self.against_diagram(&group, rivals, patience)?
            } else {
                rivals
            };
            self.allow(total(&planned))?;
            jobs.extend(planned);
        }
        Ok(jobs)
    }

    /// Tries a diagram in earnest, and returns the jobs that are still needed.
    fn against_diagram(
        &mut self,
        group: &Group,
        rivals: Vec<Job<'a>>,
        patience: Nanos,
    ) -> Result<Vec<Job<'a>>> {
        let rival = total(&rivals);
        let effort = if self.context.has_time(rival) {
            let nodes = if rival < BEARABLE { TRIAL_NODES } else { usize::MAX };
            // The rival has all threads, and the diagram one.
            let waiting = rival / rayon::current_num_threads() as f64;
            Effort { patience: (SHARE * waiting).max(UNNOTICED).min(SHARE * rival), rival, nodes }
        } else {
            Effort::FULL
        };
        let dearest = rivals.iter().max_by(|a, b| a.cost.total_cmp(&b.cost));
        let estimates = dearest.map_or(&[][..], |job| &job.estimates);
        let diagram = Diagram::of(&group.circuit, effort, self.context)?;
        let mut jobs = Vec::new();
        match self.keep(group, diagram, estimates) {
            None => {}
            Some(rest) if rest.outputs.len() == group.outputs.len() => return Ok(rivals),
            Some(rest) => {
                for sweep in self.sweeps(rest)? {
                    jobs.extend(sweep.or_each_alone(patience, self.context)?);
                }
            }
        }
        Ok(jobs)
    }

    /// Records the weights that the diagram found, and returns the other outputs.
    fn keep(
        &mut self,
        group: &Group,
        diagram: Diagram,
        rivals: &[(Method, Nanos)],
    ) -> Option<Group> {
        let rivals = rivals.iter().filter(|(_, cost)| cost.is_finite());
        let explanation = Explanation {
            steps: vec![diagram.describe()],
            estimates: rivals.map(|&(method, cost)| (method.name(), seconds(cost))).collect(),
            ..Explanation::new(Method::Diagram.name(), diagram.steps, Method::Diagram.unit())
        };
        let (mut left, unused) = (Vec::new(), self.variables - group.circuit.inputs);
        for (position, weight) in diagram.weights.into_iter().enumerate() {
            let count = &mut self.counts[group.outputs[position]];
            match weight {
                Some(weight) => count.add(weight << unused, 0.0, &explanation),
                None => left.push(position),
            }
        }
        if left.is_empty() {
            return None;
        }
        self.setback = explanation.steps.into_iter().next();
        Some(Cutter::new(group).cut(&left))
    }

    /// One sweep, or one for each set of outputs with the same inputs if that is cheaper.
    fn sweeps(&self, group: Group) -> Result<Vec<Job<'a>>> {
        let together = sweep_cost(&group.circuit, self.context);
        let sets = if group.outputs.len() > 1 { by_support(&group.circuit) } else { Vec::new() };
        if sets.len() > 1 {
            let (mut cutter, mut jobs, mut apart) = (Cutter::new(&group), Vec::new(), 0.0);
            for set in &sets {
                self.context.check()?;
                let part = cutter.cut(set);
                let cost = sweep_cost(&part.circuit, self.context);
                jobs.push(Job::sweep(part, cost));
                apart += cost;
                if apart > together {
                    break;
                }
            }
            if apart <= together {
                return Ok(jobs);
            }
        }
        Ok(vec![Job::sweep(group, together)])
    }

    fn only_sweeps(&self, group: Group) -> Result<Vec<Job<'a>>> {
        let jobs = self.sweeps(group)?;
        if jobs.iter().all(Job::is_possible) {
            return Ok(jobs);
        }
        Err(Error::limit(format!(
            "--method enumeration takes outputs that are wired to at most {MAX_SWEEP_VARIABLES} \
             inputs; try --method auto"
        )))
    }

    fn only_searches(&self, group: &Group) -> Vec<Job<'a>> {
        let (mut cutter, outputs) = (Cutter::new(group), group.outputs.len());
        let patience = self.patience / outputs as f64;
        (0..outputs).map(|at| Job::search(cutter.cut(&[at]), patience, self.context)).collect()
    }

    fn only_diagram(&mut self, group: &Group) -> Result<Vec<Job<'a>>> {
        let diagram = Diagram::of(&group.circuit, Effort::FULL, self.context)?;
        let remedy = match diagram.shortage {
            Some(Shortage::Time) => "--force goes on until the memory is full",
            Some(Shortage::Memory) => "--memory sets the budget",
            None => {
                self.keep(group, diagram, &[]);
                return Ok(Vec::new());
            }
        };
        Err(Error::limit(format!(
            "{}: {remedy}, --method auto tries other methods, {SMALLER}",
            diagram.describe()
        )))
    }

    fn allow(&self, cost: Nanos) -> Result<()> {
        if self.context.has_time(cost) {
            return Ok(());
        }
        let what = match &self.setback {
            Some(setback) => format!("{setback}; without it, the exact weight"),
            None => "the exact weight".into(),
        };
        self.context.allow(cost, &what, &format!("{ADVICE}; {SMALLER}"))
    }
}

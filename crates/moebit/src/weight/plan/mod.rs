//! The planner: simplify, split, price the methods on each part, and branch where that is cheaper.

mod formula;
mod leaf;
mod planned;

use crate::error::{Error, Result};
use crate::form::Literal;
use crate::runtime::units::duration;
use crate::runtime::{Context, Share};
use crate::weight::Method;
use crate::weight::part::Part;
use crate::weight::rules::{shear, simplify};
pub(crate) use formula::of_formula;
use leaf::Leaf;
use num_bigint::BigInt;
pub(crate) use planned::Planned;
use rayon::prelude::*;

/// S = `offset` + `scale` × the product of S over `factors`.
struct Plan {
    offset: BigInt,
    scale: BigInt,
    factors: Vec<Factor>,
    /// Predicted nanoseconds on one thread.
    cost: f64,
    /// Variables that the affine rule removed, and terms that changes of variables did.
    solved: usize,
    sheared: usize,
}

enum Factor {
    Nested(Plan),
    Task(Task),
}

struct Task {
    part: Part,
    /// A method, or `None` to branch on a variable and plan both halves afresh.
    leaf: Option<Leaf>,
    cost: f64,
    estimates: Vec<(Method, f64)>,
}

#[derive(Clone, Copy)]
struct Planner<'a> {
    context: &'a Context,
    /// Nanoseconds that may go into finding out whether branching pays; 0 inside such a probe.
    patience: f64,
    /// Whether to branch all the way, as `--method branch` asks.
    always_branch: bool,
}

/// Roughly the nanoseconds to plan a part without probing.
fn planning_cost(part: &Part) -> f64 {
    5000.0 + 150.0 * part.size() as f64 + 3000.0 * part.variables as f64
}

/// The variable to branch on: the one in most terms of high degree.
fn branch_variable(part: &Part) -> usize {
    let mut scores = vec![0; part.variables];
    for term in part.terms.iter() {
        let score = if term.degree() > 2 { 64 } else { 1 };
        term.variables().for_each(|variable| scores[variable] += score);
    }
    (0..part.variables).max_by_key(|&variable| scores[variable]).expect("a part has variables")
}

impl Planner<'_> {
    fn plan(self, part: Part) -> Result<Plan> {
        self.plan_with(part, true, true)
    }

    /// The plan that runs one method on the whole polynomial, with no rules before it.
    fn force(self, part: Part, method: Method) -> Result<Plan> {
        let (leaf, cost) =
            Leaf::prepare(method, &part, f64::INFINITY, self.context)?.ok_or_else(|| {
                Error::limit(format!(
                    "this polynomial is past the limits of --method {method}; try --method auto"
                ))
            })?;
        let task = Task { part, leaf: Some(leaf), cost, estimates: vec![(method, cost)] };
        Ok(Plan {
            offset: BigInt::ZERO,
            scale: 1.into(),
            factors: vec![Factor::Task(task)],
            cost,
            solved: 0,
            sheared: 0,
        })
    }

    fn plan_with(self, part: Part, with_affine: bool, with_shear: bool) -> Result<Plan> {
        // The affine rule can fill a sparse polynomial in, so where the stakes are high it has a rival.
        let original = with_affine.then(|| part.clone());
        let simplified = simplify(part, with_affine, self.context)?;
        let mut plan = Plan {
            offset: simplified.offset,
            scale: simplified.scale,
            factors: Vec::new(),
            cost: 0.0,
            solved: simplified.solved,
            sheared: 0,
        };
        let planner =
            Self { patience: self.patience / simplified.parts.len().max(1) as f64, ..self };
        let grown = simplified.parts.iter().map(Part::size).sum::<usize>()
            > original.as_ref().map_or(usize::MAX, Part::size);
        for part in simplified.parts {
            let factor = match simplified.split {
                true => Factor::Nested(planner.plan_with(part, with_affine, with_shear)?),
                false => planner.finish(part, with_shear, &mut plan.sheared)?,
            };
            plan.cost += factor.cost();
            plan.factors.push(factor);
        }
        if let Some(original) =
            original.filter(|original| grown && plan.cost > 20.0 * planning_cost(original))
        {
            let rival = self.plan_with(original, false, false)?;
            if rival.cost < plan.cost {
                return Ok(rival);
            }
        }
        Ok(plan)
    }

    /// Plans a part that no rule simplifies.
    fn finish(self, part: Part, with_shear: bool, sheared: &mut usize) -> Result<Factor> {
        let mut rivals =
            if self.always_branch { Vec::new() } else { Leaf::rivals(&part, self.context)? };
        let mut estimates: Vec<_> =
            rivals.iter().map(|(leaf, cost)| (leaf.method(), *cost)).collect();
        let mut cost = rivals.first().map_or(f64::INFINITY, |rival| rival.1);
        let patience = self.patience.min(cost / 20.0);

        let rounds = if with_shear && !self.always_branch {
            (patience / shear::cost(&part)).min(12.0) as usize
        } else {
            0
        };
        if let Some(shorter) = shear::shorten(&part, rounds, self.context)? {
            let removed = part.terms.len() - shorter.terms.len();
            // It is worth going on only if much was gained.
            let plan = self.plan_with(shorter, true, 4 * removed > part.terms.len())?;
            if plan.cost < cost || !cost.is_finite() {
                *sheared += removed;
                return Ok(Factor::Nested(plan));
            }
        }
        let mut leaf = (!rivals.is_empty()).then(|| rivals.swap_remove(0).0);
        if let Some(branching) = self.probe(&part, patience)? {
            estimates.push((Method::Branch, branching));
            // The estimate is a sample, so it must win clearly.
            if branching < 0.6 * cost {
                (leaf, cost) = (None, branching);
            }
        }
        Ok(Factor::Task(Task { part, leaf, cost, estimates }))
    }

    /// The cost of branching, from random descents (Knuth's estimate), if there is time for one.
    fn probe(self, part: &Part, patience: f64) -> Result<Option<f64>> {
        const DESCENTS: usize = 12;
        const DEEPEST: usize = 48;
        let quick = Self { patience: 0.0, always_branch: false, ..self };
        let mut rng = fastrand::Rng::with_seed(part.terms.len() as u64);
        // By the clock, since planning takes longest just where its cost is hardest to predict.
        let (start, mut costs) = (std::time::Instant::now(), Vec::new());
        let spent = || start.elapsed().as_nanos() as f64;
        while costs.len() < DESCENTS && spent() + 4.0 * planning_cost(part) < patience {
            // `above` is the cost of all that is settled above the current depth.
            let (mut current, mut nodes, mut above, mut best) =
                (part.clone(), 1.0, 0.0, f64::INFINITY);
            for _ in 0..DEEPEST {
                let (variable, before) = (branch_variable(&current), spent());
                let [zero, one] = [false, true]
                    .map(|value| quick.plan(current.restricted(&[Literal::new(variable, value)])));
                let halves = [zero?, one?];
                let planning = (spent() - before).max(planning_cost(&current));
                above += nodes * 1.5 * planning;
                best = best.min(above + nodes * (halves[0].cost + halves[1].cost));
                // The dearer half is followed more often, and counts for less.
                let bias = (halves[1].cost / (halves[0].cost + halves[1].cost)).clamp(0.1, 0.9);
                let bias = if bias.is_nan() { 0.5 } else { bias };
                let side = usize::from(rng.f64() < bias);
                let total = halves[side].cost;
                let Some(task) = halves[side]
                    .tasks()
                    .first()
                    .copied()
                    .filter(|_| above < best && spent() < 1.5 * patience)
                else {
                    break;
                };
                nodes /= if side == 1 { bias } else { 1.0 - bias };
                above += if task.cost.is_finite() { nodes * (total - task.cost) } else { 0.0 };
                current = task.part.clone();
            }
            costs.push(best);
        }
        Ok((!costs.is_empty()).then(|| costs.iter().sum::<f64>() / costs.len() as f64))
    }
}

impl Factor {
    fn tasks(&self) -> Vec<&Task> {
        match self {
            Self::Nested(plan) => plan.tasks(),
            Self::Task(task) => vec![task],
        }
    }

    fn cost(&self) -> f64 {
        match self {
            Self::Nested(plan) => plan.cost,
            Self::Task(task) => task.cost,
        }
    }
}

impl Task {
    fn method(&self) -> Method {
        self.leaf.as_ref().map_or(Method::Branch, Leaf::method)
    }

    fn sum(&self, planner: Planner, share: Share) -> Result<(BigInt, u64)> {
        if let Some(leaf) = &self.leaf {
            return leaf.sum(&self.part, share);
        }
        let variable = branch_variable(&self.part);
        let planner = Planner { patience: planner.patience.min(self.cost / 40.0), ..planner };
        let half = |value| planner.plan(self.part.restricted(&[Literal::new(variable, value)]));
        let (zero, one) = rayon::join(|| half(false), || half(true));
        let (zero, one) = (zero?, one?);
        let run = |plan: &Plan| {
            plan.sum(planner, share.part(fraction(plan.cost, zero.cost + one.cost, 2)))
        };
        let (zero, one) = rayon::join(|| run(&zero), || run(&one));
        let (zero, one) = (zero?, one?);
        Ok((zero.0 + one.0, zero.1.saturating_add(one.1).saturating_add(2)))
    }
}

/// `cost` as a share of `total`, or an even share of `count` if the costs say nothing.
pub(crate) fn fraction(cost: f64, total: f64, count: usize) -> f64 {
    if total > 0.0 && total.is_finite() { cost / total } else { 1.0 / count as f64 }
}

impl Plan {
    /// S, and the work done in the methods' own units.
    fn sum(&self, planner: Planner, share: Share) -> Result<(BigInt, u64)> {
        let of_factor = |factor: &Factor| {
            let share = share.part(fraction(factor.cost(), self.cost, self.factors.len()));
            match factor {
                Factor::Nested(plan) => plan.sum(planner, share),
                Factor::Task(task) => task.sum(planner, share),
            }
        };
        let multiply =
            |a: (BigInt, u64), b: (BigInt, u64)| Ok((a.0 * b.0, a.1.saturating_add(b.1)));
        let (product, work) = match &self.factors[..] {
            [] => share.finish().map(|()| (1.into(), 0))?,
            [only] => of_factor(only)?,
            factors => factors.par_iter().map(of_factor).try_reduce(|| (1.into(), 0), multiply)?,
        };
        Ok((&self.offset + &self.scale * product, work))
    }

    fn tasks(&self) -> Vec<&Task> {
        let mut tasks: Vec<&Task> = self.factors.iter().flat_map(Factor::tasks).collect();
        tasks.sort_by(|a, b| b.cost.total_cmp(&a.cost));
        tasks
    }

    fn total(&self, count: fn(&Self) -> usize) -> usize {
        let nested = self
            .factors
            .iter()
            .map(|factor| if let Factor::Nested(plan) = factor { plan.total(count) } else { 0 });
        count(self) + nested.sum::<usize>()
    }

    /// What the rules did, and the dearest parts that were left.
    fn steps(&self) -> Vec<String> {
        const SHOWN: usize = 5;
        let (solved, sheared, tasks) =
            (self.total(|plan| plan.solved), self.total(|plan| plan.sheared), self.tasks());
        let rules = [
            (solved > 0).then(|| {
                format!("quadratic pairs and affine constraints removed {solved} variables")
            }),
            (sheared > 0).then(|| format!("changes of variables removed {sheared} terms")),
            (tasks.len() > 1).then(|| format!("{} independent parts are left", tasks.len())),
        ];
        let describe = |task: &&Task| {
            let (detail, time) = (
                task.leaf.as_ref().map_or(String::new(), Leaf::detail),
                duration(task.cost * 1e-9),
            );
            format!(
                "{} terms in {} variables: {}{detail}; about {time}",
                task.part.terms.len(),
                task.part.variables,
                task.method()
            )
        };
        rules.into_iter().flatten().chain(tasks.iter().take(SHOWN).map(describe)).collect()
    }
}

//! The planner: simplify, split, price the methods on each part, and branch where that is cheaper.

mod circuit;
mod leaf;
mod planned;
mod run;
mod symmetric;

use super::Method;
use super::part::Part;
use super::rules::{Rules, shear, simplify};
use crate::error::{Error, Result};
use crate::form::Literal;
use crate::runtime::Context;
use crate::runtime::price::Nanos;
pub(crate) use circuit::{of_circuit, of_outputs};
use leaf::Leaf;
use num_bigint::BigInt;
pub(crate) use planned::Planned;

/// S = `offset` + `scale` × the product of S over `factors`.
struct Plan {
    offset: BigInt,
    scale: BigInt,
    factors: Vec<Factor>,
    cost: Nanos,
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
    cost: Nanos,
    estimates: Vec<(Method, Nanos)>,
}

#[derive(Clone, Copy)]
struct Planner<'a> {
    context: &'a Context,
    /// The time that may go into finding out whether branching pays; 0 inside such a probe.
    patience: Nanos,
    /// Whether to branch all the way, as `--method branch` asks.
    always_branch: bool,
}

/// Probing, or planning a rival, is worth it for work that takes this many times as long.
const STAKES: f64 = 20.0;
const MOST_SHEAR_ROUNDS: f64 = 12.0;
/// The price of branching is a sample, so it must be below this share of the best method's.
const CLEAR_WIN: f64 = 0.6;

/// The price of planning a part without probing.
fn planning_cost(part: &Part) -> Nanos {
    const PER_PART: Nanos = 5000.0;
    const PER_FACTOR: Nanos = 150.0;
    const PER_VARIABLE: Nanos = 3000.0;
    PER_PART + PER_FACTOR * part.size() as f64 + PER_VARIABLE * part.variables as f64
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
        self.plan_with(part, Rules::WithShear)
    }

    /// The plan that runs one method on the whole polynomial, with no rules before it.
    fn force(self, part: Part, method: Method) -> Result<Plan> {
        if method == Method::Symmetric {
            return self.force_symmetric(part);
        }
        let (leaf, cost) =
            Leaf::prepare(method, &part, f64::INFINITY, self.context)?.ok_or_else(|| {
                Error::limit(format!(
                    "this polynomial is past the limits of --method {method}; try --method auto"
                ))
            })?;
        Ok(Plan::of_leaf(part, leaf, cost))
    }

    /// The planner that spends no time on probing, changes of variables or symmetry.
    fn quick(self) -> Self {
        Self { patience: 0.0, always_branch: false, ..self }
    }

    fn plan_by_rules(self, part: Part, rules: Rules) -> Result<Plan> {
        // The affine rule can fill a sparse polynomial in, so where the stakes are high it has a
        // rival.
        let original = (rules != Rules::Basic).then(|| part.clone());
        let simplified = simplify(part, rules, self.context)?;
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
            let factor = if simplified.split {
                Factor::Nested(planner.plan_with(part, rules)?)
            } else {
                planner.finish(part, rules, &mut plan.sheared)?
            };
            plan.cost += factor.cost();
            plan.factors.push(factor);
        }
        if let Some(original) =
            original.filter(|original| grown && plan.cost > STAKES * planning_cost(original))
        {
            let rival = self.plan_by_rules(original, Rules::Basic)?;
            if rival.cost < plan.cost {
                return Ok(rival);
            }
        }
        Ok(plan)
    }

    /// Plans a part that no rule simplifies.
    fn finish(self, part: Part, rules: Rules, sheared: &mut usize) -> Result<Factor> {
        let mut rivals =
            if self.always_branch { Vec::new() } else { Leaf::rivals(&part, self.context)? };
        let mut estimates: Vec<_> =
            rivals.iter().map(|(leaf, cost)| (leaf.method(), *cost)).collect();
        let mut cost = rivals.first().map_or(f64::INFINITY, |rival| rival.1);
        let patience = self.patience.min(cost / STAKES);

        let rounds = if rules == Rules::WithShear && !self.always_branch {
            (patience / shear::cost(&part)).min(MOST_SHEAR_ROUNDS) as usize
        } else {
            0
        };
        if let Some(shorter) = shear::shorten(&part, rounds, self.context)? {
            let removed = part.terms.len() - shorter.terms.len();
            // It is worth going on only if much was gained.
            let next =
                if 4 * removed > part.terms.len() { Rules::WithShear } else { Rules::WithAffine };
            let plan = self.plan_with(shorter, next)?;
            if plan.cost < cost || !cost.is_finite() {
                *sheared += removed;
                return Ok(Factor::Nested(plan));
            }
        }
        let mut leaf = (!rivals.is_empty()).then(|| rivals.swap_remove(0).0);
        if let Some(branching) = self.probe(&part, patience)? {
            estimates.push((Method::Branch, branching));
            if branching < CLEAR_WIN * cost {
                (leaf, cost) = (None, branching);
            }
        }
        Ok(Factor::Task(Task { part, leaf, cost, estimates }))
    }

    /// The cost of branching, from random descents (Knuth's estimate), if there is time for one.
    fn probe(self, part: &Part, patience: Nanos) -> Result<Option<Nanos>> {
        const DESCENTS: usize = 12;
        const DEEPEST: usize = 48;
        /// A descent starts only if there is time left to plan this many parts.
        const LEAST_PLANS: f64 = 4.0;
        /// A node of the real search takes this many times as long as planning it here.
        const NODE_OVERHEAD: f64 = 1.5;
        /// A descent that has started may go on to this multiple of the patience.
        const OVERRUN: f64 = 1.5;
        let quick = self.quick();
        let mut rng = fastrand::Rng::with_seed(part.terms.len() as u64);
        // By the clock, since planning takes longest just where its cost is hardest to predict.
        let (start, mut costs) = (std::time::Instant::now(), Vec::new());
        let spent = || start.elapsed().as_nanos() as f64;
        while costs.len() < DESCENTS && spent() + LEAST_PLANS * planning_cost(part) < patience {
            // `above` is the cost of all that is settled above the current depth.
            let (mut current, mut nodes, mut above, mut best) =
                (part.clone(), 1.0, 0.0, f64::INFINITY);
            for _ in 0..DEEPEST {
                let (variable, before) = (branch_variable(&current), spent());
                let [zero, one] = [false, true]
                    .map(|value| quick.plan(current.restricted(&[Literal::new(variable, value)])));
                let halves = [zero?, one?];
                let planning = (spent() - before).max(planning_cost(&current));
                above += nodes * NODE_OVERHEAD * planning;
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
                    .filter(|_| above < best && spent() < OVERRUN * patience)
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

    fn cost(&self) -> Nanos {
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
}

impl Plan {
    fn of_leaf(part: Part, leaf: Leaf, cost: Nanos) -> Self {
        let task = Task { part, estimates: vec![(leaf.method(), cost)], leaf: Some(leaf), cost };
        let factors = vec![Factor::Task(task)];
        Self { offset: BigInt::ZERO, scale: 1.into(), factors, cost, solved: 0, sheared: 0 }
    }

    fn tasks(&self) -> Vec<&Task> {
        let mut tasks: Vec<&Task> = self.factors.iter().flat_map(Factor::tasks).collect();
        tasks.sort_by(|a, b| b.cost.total_cmp(&a.cost));
        tasks
    }
}

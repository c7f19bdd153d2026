//! The weights of all outputs of a circuit, from one binary decision diagram.
//!
//! Its size hangs on the order of the inputs, and cannot be predicted. So a few orders take turns
//! under a doubling allowance of steps, those that lag drop out, and the last is given up once its
//! growth shows that it will not finish in time.

mod attempt;
mod count;
mod nodes;
mod order;

use crate::error::Result;
use crate::form::Circuit;
use crate::runtime::Context;
use crate::runtime::price::Nanos;
use attempt::Attempt;
use nodes::{Bounds, Stop};
use num_bigint::BigUint;
use order::Walks;
use std::time::Instant;

/// Splitting one pair of nodes, and finding or making the node of their result.
const PER_STEP: Nanos = 50.0;
/// Past this allowance of steps, each round drops the order that has built the fewest gates.
const RACE_STEPS: u64 = 1 << 18;
/// Growth is not judged before this time, or before this share of the patience.
const FAIR_CHANCE: Nanos = 1e9;
const FAIR_SHARE: f64 = 0.25;

/// How far to go, within the context's limits.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    /// The work that may be spent.
    pub(crate) patience: Nanos,
    /// The price of doing without the diagram.
    pub(crate) rival: Nanos,
    pub(crate) nodes: usize,
}

impl Effort {
    pub(crate) const FULL: Self =
        Self { patience: f64::INFINITY, rival: f64::INFINITY, nodes: usize::MAX };
}

/// Why a diagram was not finished.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Shortage {
    Time,
    Memory,
}

pub(crate) struct Diagram {
    /// The weight of each output that was finished.
    pub(crate) weights: Vec<Option<BigUint>>,
    pub(crate) shortage: Option<Shortage>,
    /// The steps under all orders.
    pub(crate) steps: u64,
    nodes: usize,
    gates_built: usize,
    gates: usize,
}

impl Diagram {
    pub(crate) fn of(circuit: &Circuit, effort: Effort, context: &Context) -> Result<Self> {
        let walks = Walks::new(circuit);
        let gates = walks.gates();
        let mut race = Race { circuit, gates: &gates, attempts: Vec::new(), steps: 0 };
        let shortage = race.run(&walks, effort, context)?;
        let Race { attempts, steps, .. } = race;
        let leader = attempts.into_iter().max_by_key(|attempt| attempt.done);
        let leader = leader.expect("the first order always starts");
        let (nodes, gates_built) = (leader.nodes.len(), leader.done);
        let weights = leader.weights(context)?;
        let shortage = shortage.or(weights.contains(&None).then_some(Shortage::Memory));
        Ok(Self { weights, shortage, steps, nodes, gates_built, gates: gates.len() })
    }

    /// What came of it, for `--explain` and for a refusal.
    pub(crate) fn describe(&self) -> String {
        let Self { nodes, gates_built, gates, .. } = self;
        let finished = self.weights.iter().flatten().count();
        let cause = match self.shortage {
            None => return format!("{gates} gates made a decision diagram of {nodes} nodes"),
            Some(Shortage::Time) => "time",
            Some(Shortage::Memory) => "memory",
        };
        format!(
            "a decision diagram outgrew its {cause} at {nodes} nodes, after {gates_built} of \
             {gates} gates and {finished} of {} outputs",
            self.weights.len()
        )
    }
}

struct Race<'a> {
    circuit: &'a Circuit,
    gates: &'a [usize],
    attempts: Vec<Attempt<'a>>,
    steps: u64,
}

impl Race<'_> {
    /// Runs until an order has built all gates, or something runs short.
    fn run(
        &mut self,
        walks: &Walks,
        effort: Effort,
        context: &Context,
    ) -> Result<Option<Shortage>> {
        /// The first allowance is enough for an adder in a good order.
        const FIRST_STEPS: u64 = 256;
        const FIRST_STEPS_PER_GATE: u64 = 6;
        let (start, gates) = (Instant::now(), self.gates.len());
        let (progress, most_steps) = (context.begin(gates as u64), effort.patience / PER_STEP);
        let mut allowance = RACE_STEPS.min(FIRST_STEPS + FIRST_STEPS_PER_GATE * gates as u64);
        // The most gates built by the end of each round.
        let (mut history, mut furthest, mut untried) = (Vec::new(), 0, 0..Walks::ORDERS);
        loop {
            let (mut turn, mut full) = (0, 0);
            while turn < self.attempts.len() || self.enter(walks, &mut untried) {
                let sharers = self.attempts.len() + untried.len();
                let attempt = &mut self.attempts[turn];
                let before = attempt.nodes.steps;
                let left = (most_steps as u64).saturating_sub(self.steps);
                let steps = allowance.min(before.saturating_add(left));
                let outcome =
                    attempt.advance(&Bounds { steps, nodes: effort.nodes, sharers, context });
                self.steps += attempt.nodes.steps - before;
                progress.advance(attempt.done.saturating_sub(furthest) as u64)?;
                furthest = furthest.max(attempt.done);
                match outcome {
                    Ok(()) => return Ok(None),
                    Err(Stop::Full) if sharers == 1 => return Ok(Some(Shortage::Memory)),
                    Err(_) if self.steps as f64 >= most_steps => return Ok(Some(Shortage::Time)),
                    Err(stop) => full += usize::from(stop == Stop::Full),
                }
                turn += 1;
            }
            if self.attempts.len() > 1 && (allowance >= RACE_STEPS || full > 0) {
                self.attempts.sort_by_key(|attempt| std::cmp::Reverse(attempt.done));
                self.attempts.pop();
            }
            if full > 0 {
                continue;
            }
            history.push(furthest);
            let (spent, elapsed) =
                (self.steps as f64 * PER_STEP, start.elapsed().as_nanos() as f64);
            let had_chance = elapsed > FAIR_CHANCE || spent > FAIR_SHARE * effort.patience;
            let factor = if had_chance { growth(&history, gates) } else { 1.0 };
            // The time limit counts on all threads, and a diagram has one.
            let threads = rayon::current_num_threads() as f64;
            if spent * factor > effort.rival || !context.has_time(elapsed * factor * threads) {
                return Ok(Some(Shortage::Time));
            }
            allowance = allowance.saturating_mul(2);
        }
    }

    /// Starts the next order that differs from those before it, if there is one.
    fn enter(&mut self, walks: &Walks, untried: &mut std::ops::Range<usize>) -> bool {
        let is_new = |levels: &Vec<u32>| self.attempts.iter().all(|other| other.levels != *levels);
        let Some(levels) = untried.map(|order| walks.levels(order)).find(is_new) else {
            return false;
        };
        self.attempts.push(Attempt::new(self.circuit, self.gates, levels));
        true
    }
}

/// How many times the work so far all `gates` will take, if work goes on as the power of the gates
/// built that it was over the last doublings. That is low for a diagram that grows exponentially.
fn growth(history: &[usize], gates: usize) -> f64 {
    const DOUBLINGS: usize = 3;
    let [.., last] = *history else { return 1.0 };
    let Some(earlier) = history.len().checked_sub(1 + DOUBLINGS) else { return 1.0 };
    let (then, now) = (history[earlier] as f64 + 0.5, last as f64 + 1.0);
    let power = DOUBLINGS as f64 / (now / then).log2();
    (gates as f64 / now).powf(power).max(1.0)
}

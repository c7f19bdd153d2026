//! The degrees of a circuit's outputs: by table where that is cheap, and otherwise by closing in
//! from both sides, in rounds of growing length.

use super::trails::{Depth, PER_STEP, Trails};
use super::{Bounds, of_terms, of_vector, subspace};
use crate::error::{ErrorKind, Result};
use crate::form::{Bits, Circuit, MAX_SWEEP_VARIABLES, Sweep, Wire};
use crate::runtime::price::{Nanos, seconds};
use crate::runtime::{Context, Explanation};
use std::time::Duration;

/// A table this cheap has no rival.
const QUICK: Nanos = 2e6;
/// The share of a table's price that is spent on trying to do without it.
const TRIAL: f64 = 0.1;
const FIRST_ROUND: Nanos = 5e5;
const GROWTH: f64 = 3.0;

pub(super) fn bounds(
    whole: &Circuit,
    over: Option<&[usize]>,
    patience: Option<Duration>,
    context: &Context,
) -> Result<Vec<(Bounds, Explanation)>> {
    let support = whole.support();
    let circuit = whole.keeping(&support, |_| false);
    let is_counted = |&at: &usize| over.is_none_or(|over| over.binary_search(&support[at]).is_ok());
    let counted: Vec<usize> = (0..support.len()).filter(is_counted).collect();
    let outputs = circuit.outputs.len();
    let mut search = Search { circuit: &circuit, counted: &counted, known: vec![OPEN; outputs] };

    // The tables are made together if they fit, and else one by one.
    let fit = |count| Bits::reserve(circuit.inputs, count, context).is_ok();
    let passes = if fit(outputs + 1) { 1 } else { outputs };
    let table_cost = (circuit.inputs <= MAX_SWEEP_VARIABLES && fit(1))
        .then(|| passes as f64 * Sweep::for_tables(&circuit, context).cost)
        .filter(|&cost| context.has_time(cost));
    let allowance = match table_cost {
        Some(cost) => TRIAL * cost,
        None => patience.map_or(f64::INFINITY, |patience| patience.as_secs_f64() * 1e9),
    };
    if table_cost.is_none_or(|cost| cost > QUICK) {
        at_most(search.close_in(&context.within(allowance), context))?;
    }
    if table_cost.is_some() {
        for open in search.open().chunks(outputs / passes) {
            search.by_tables(open, context)?;
        }
    }
    let estimates = Vec::from_iter(table_cost.map(|cost| ("table", seconds(cost))));
    let explained = |known: Known| {
        let (bounds, explanation) = known.explained();
        (bounds, Explanation { estimates: estimates.clone(), ..explanation })
    };
    Ok(search.known.into_iter().map(explained).collect())
}

/// Work that ends at a limit leaves what it had found.
fn at_most(outcome: Result<()>) -> Result<()> {
    outcome.or_else(|error| if error.kind() == ErrorKind::Limit { Ok(()) } else { Err(error) })
}

/// What is proven of one output, where −1 stands for the zero function.
#[derive(Clone, Copy)]
struct Known {
    lower: i32,
    upper: i32,
    method: &'static str,
}

const OPEN: Known = Known { lower: -1, upper: i32::MAX, method: "bounds" };

impl Known {
    fn exactly(degree: Option<usize>, method: &'static str) -> Self {
        let degree = degree.map_or(-1, |degree| degree as i32);
        Self { lower: degree, upper: degree, method }
    }

    fn explained(self) -> (Bounds, Explanation) {
        let [lower, upper] = [self.lower, self.upper].map(|degree| usize::try_from(degree).ok());
        let step = match self.method {
            "table" => "the circuit was evaluated at all points".into(),
            "terms" => "the circuit was multiplied out".into(),
            "trails" => "only the terms of highest degree were multiplied out".into(),
            _ => format!(
                "degree {} occurs on a subspace, and no product of gates reaches {}",
                self.lower,
                self.upper + 1
            ),
        };
        let explanation = Explanation::new(self.method, 1, "function");
        (Bounds { lower, upper }, Explanation { steps: vec![step], ..explanation })
    }
}

struct Search<'a> {
    circuit: &'a Circuit,
    counted: &'a [usize],
    known: Vec<Known>,
}

impl Search<'_> {
    fn open(&self) -> Vec<usize> {
        (0..self.known.len()).filter(|&at| self.known[at].lower < self.known[at].upper).collect()
    }

    fn part(&self, outputs: &[usize]) -> Circuit {
        let wires: Vec<Wire> = outputs.iter().map(|&at| self.circuit.outputs[at]).collect();
        self.circuit.of_wires(&wires)
    }

    fn over(&self) -> Option<&[usize]> {
        (self.counted.len() < self.circuit.inputs).then_some(self.counted)
    }

    fn by_tables(&mut self, outputs: &[usize], context: &Context) -> Result<()> {
        let tables = Sweep::for_tables(&self.part(outputs), context).tables(context.share())?;
        for (&at, table) in outputs.iter().zip(tables) {
            let degree = match self.over() {
                None => super::of_table(&table, context)?.0,
                Some(over) => of_vector(&table.transformed(context)?, over),
            };
            self.known[at] = Known::exactly(degree, "table");
        }
        Ok(())
    }

    /// Goes on until all is known or `timed` ends. Each method stops at the memory budget alone.
    fn close_in(&mut self, timed: &Context, context: &Context) -> Result<()> {
        self.known.iter_mut().for_each(|known| known.upper = self.counted.len() as i32);
        let mut trails = Trails::new(self.circuit, self.counted, context)?;
        self.tighten(&mut trails, 0, context)?;
        let (mut rng, mut allowance) = (fastrand::Rng::with_seed(0), FIRST_ROUND);
        let (progress, quiet, whole) = (timed.share(), timed.quiet(), timed.time_left());
        let (mut shown, mut has_room) = (0.0, [true; 2]);
        for method in (0..3).cycle() {
            let open = self.open();
            if open.is_empty() {
                break;
            }
            let outcome = match method {
                0 => self
                    .raise(&open, allowance, &mut rng, &quiet)
                    .and_then(|()| self.try_terms(&trails, allowance / 4.0, &mut rng, &quiet)),
                1 if has_room[0] => {
                    self.tighten(&mut trails, (allowance / PER_STEP) as u64, &quiet)
                }
                2 if has_room[1] => {
                    let attempt = quiet.within(allowance);
                    self.multiply_out(&open, &attempt)
                        .or_else(|error| if attempt.check().is_err() { Ok(()) } else { Err(error) })
                }
                _ => Ok(()),
            };
            if outcome.is_err() && method > 0 {
                has_room[method - 1] = false;
            }
            at_most(outcome)?;
            let left = timed.time_left().zip(whole);
            let done = left.map_or(0.0, |(left, whole)| 1.0 - left.div_duration_f64(whole));
            progress.part(done - std::mem::replace(&mut shown, done)).finish()?;
            if method == 2 {
                allowance *= GROWTH;
            }
            // No larger subspace fits, and nothing else does.
            if has_room == [false; 2] && seconds(allowance) > 1e3 {
                break;
            }
        }
        Ok(())
    }

    fn raise(
        &mut self,
        open: &[usize],
        allowance: Nanos,
        rng: &mut fastrand::Rng,
        context: &Context,
    ) -> Result<()> {
        let highest = open.iter().map(|&at| self.known[at].upper as usize).max().unwrap_or(0);
        let part = self.part(open);
        let mut report = |output: usize, degree: i32| {
            let known = &mut self.known[open[output]];
            known.lower = known.lower.max(degree);
        };
        subspace::lower_bounds(&part, self.counted, highest, allowance, rng, context, &mut report)
    }

    /// Looks for one likely term of each open output, which may be longer than any table allows.
    fn try_terms(
        &mut self,
        trails: &Trails,
        allowance: Nanos,
        rng: &mut fastrand::Rng,
        context: &Context,
    ) -> Result<()> {
        let open = self.open();
        let share = (allowance / PER_STEP) as u64 / open.len().max(1) as u64;
        let Some(steps) = share.checked_sub(self.circuit.gates.len() as u64) else { return Ok(()) };
        for at in open {
            let term = trails.likely_term(self.circuit.outputs[at], rng);
            if term.len() as i32 <= self.known[at].lower {
                continue;
            }
            let key: Vec<bool> = (0..self.circuit.inputs).map(|_| rng.bool()).collect();
            let value = |input| key[input] && self.counted.binary_search(&input).is_err();
            let part = self.part(&[at]).keeping(&term, value);
            let (all, size) = (Vec::from_iter(0..term.len()), term.len() as i32);
            let own = Trails::new(&part, &all, context)?;
            let found =
                own.terms_from(size, part.outputs[0], Depth::Inputs, &mut { steps }, context)?;
            if found.is_some_and(|found| !found.survivors().is_empty()) {
                self.known[at].lower = size;
            }
        }
        Ok(())
    }

    /// Half of the steps go to the gates, and half to the outputs.
    fn tighten(&mut self, trails: &mut Trails, steps: u64, context: &Context) -> Result<()> {
        trails.tighten_gates(steps / (1 + self.circuit.gates.len() as u64), context)?;
        let open = self.open();
        for &at in &open {
            let (known, steps) = (&mut self.known[at], steps / 2 / open.len() as u64);
            let wire = self.circuit.outputs[at];
            let (upper, is_exact) = trails.tighten(wire, known.lower, steps, context)?;
            known.upper = upper;
            if is_exact {
                *known = Known::exactly(usize::try_from(upper).ok(), "trails");
            }
        }
        Ok(())
    }

    fn multiply_out(&mut self, open: &[usize], context: &Context) -> Result<()> {
        for (&at, terms) in open.iter().zip(self.part(open).expand(context)?) {
            self.known[at] = Known::exactly(of_terms(&terms, self.over()), "terms");
        }
        Ok(())
    }
}

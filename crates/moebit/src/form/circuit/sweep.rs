//! Evaluating a circuit at all points, for its tables or its weights. Memory for the weights does
//! not depend on 2^n.
//!
//! Fixing inputs folds gates away: half of a multiplier, and most of a cover. So where that pays
//! for compiling again, the circuit is *specialised* for each value of a few inputs.

use super::schedule::{LEVELS, Schedule, by_influence};
use super::{Circuit, Wire};
use crate::error::Result;
use crate::form::{Bits, pattern, used_bits, words_for};
use crate::kernel::count::Tally;
use crate::kernel::tape::{COLUMNS, Frame, Machine};
use crate::kernel::{Kernel, Simd, dispatch};
use crate::runtime::price::Nanos;
use crate::runtime::units::pow2;
use crate::runtime::{Context, Share};
use rayon::prelude::*;
use std::sync::Mutex;

/// A count of points is one word.
pub(crate) const MAX_SWEEP_VARIABLES: usize = 63;

const PER_STEP: Nanos = 12.0;
const PER_OUTPUT_ROW: Nanos = 6.0;
const PER_GATE_SPECIALISED: Nanos = 30.0;
const PER_GATE_SCHEDULED: Nanos = 60.0;
/// The work that a thread takes at a time, at least.
const TASK: Nanos = 2e5;

/// A plan to evaluate a circuit of at most [`MAX_SWEEP_VARIABLES`] inputs.
pub(crate) struct Sweep<'a> {
    circuit: &'a Circuit,
    kernel: Kernel,
    order: Order,
    /// The inputs for which it is specialised, and the others.
    fixed: Vec<usize>,
    free: Vec<usize>,
    pub(crate) cost: Nanos,
}

#[derive(Clone, Copy, PartialEq)]
enum Order {
    /// That of a table.
    Natural,
    /// The input that the fewest gates depend on changes fastest.
    Any,
}

/// One specialised circuit, ready to be compiled.
struct Piece {
    circuit: Circuit,
    schedule: Schedule,
    /// The gates that all steps together compute, each for a row.
    work: f64,
    cost: Nanos,
}

fn lane_variables(kernel: Kernel) -> usize {
    (64 * COLUMNS * kernel.words()).ilog2() as usize
}

impl<'a> Sweep<'a> {
    pub(crate) fn for_tables(circuit: &'a Circuit, context: &Context) -> Self {
        Self::planned(circuit, Order::Natural, (0..circuit.inputs).collect(), context)
    }

    pub(crate) fn for_weights(circuit: &'a Circuit, context: &Context) -> Self {
        Self::planned(circuit, Order::Any, by_influence(circuit), context)
    }

    /// Tries specialising for more and more of the last of `inputs`, on a sample of their values.
    fn planned(circuit: &'a Circuit, order: Order, inputs: Vec<usize>, context: &Context) -> Self {
        const SAMPLES: usize = 3;
        /// The share of the best cost so far that a try may take, and that it must save.
        const PATIENCE: f64 = 0.01;
        const CLEAR_GAIN: f64 = 0.9;
        let (kernel, mut rng) = (context.kernel(), fastrand::Rng::with_seed(0));
        let mut with_fixed = |count: usize| {
            let (free, fixed) = inputs.split_at(inputs.len() - count);
            let sweep = Self {
                circuit,
                kernel,
                order,
                fixed: fixed.to_vec(),
                free: free.to_vec(),
                cost: 0.0,
            };
            let samples = if count == 0 { 1 } else { SAMPLES };
            let cost: Nanos = (0..samples).map(|_| sweep.piece(rng.u64(..)).cost).sum();
            Self { cost: cost / samples as f64 * pow2(count), ..sweep }
        };
        let mut best = with_fixed(0);
        let one_try =
            (SAMPLES * circuit.gates.len()) as f64 * (PER_GATE_SPECIALISED + PER_GATE_SCHEDULED);
        for count in (2..inputs.len().saturating_sub(lane_variables(kernel))).step_by(2) {
            if one_try > PATIENCE * best.cost || pow2(count) * one_try > SAMPLES as f64 * best.cost
            {
                break;
            }
            let rival = with_fixed(count);
            if rival.cost < CLEAR_GAIN * best.cost {
                best = rival;
            }
        }
        best
    }

    /// What was planned, for `--explain`.
    pub(crate) fn describe(&self) -> String {
        let (gates, inputs) = (self.circuit.gates.len(), self.circuit.inputs);
        match self.fixed.len() {
            0 => format!("{gates} gates are evaluated at all values of {inputs} inputs"),
            fixed => format!(
                "{gates} gates are evaluated at all values of {inputs} inputs, compiled anew for each value of {fixed}"
            ),
        }
    }

    /// The circuit where the fixed inputs have the bits of `values`.
    fn piece(&self, values: u64) -> Piece {
        let value = |input| {
            self.fixed
                .iter()
                .position(|&fixed| fixed == input)
                .is_some_and(|bit| values >> bit & 1 == 1)
        };
        let circuit = self.circuit.keeping(&self.free, value);
        let in_lanes = lane_variables(self.kernel).min(circuit.inputs);
        let schedule = match self.order {
            Order::Natural => Schedule::new(
                &circuit,
                (0..in_lanes).collect(),
                (in_lanes..circuit.inputs).collect(),
            ),
            Order::Any => {
                // Inputs that no longer matter would only repeat the same rows.
                let support = circuit.support();
                let mut counters = by_influence(&circuit);
                counters.retain(|input| support.contains(input));
                let lanes = counters.split_off(counters.len().saturating_sub(in_lanes));
                Schedule::new(&circuit, lanes, counters)
            }
        };
        let (steps, gates) = (pow2(schedule.counters.len()), circuit.gates.len());
        let rows = |&output: &Wire| {
            if self.order == Order::Any { 1.0 / pow2(schedule.level(output)) } else { 1.0 }
        };
        let per_step = PER_STEP + PER_OUTPUT_ROW * circuit.outputs.iter().map(rows).sum::<f64>();
        let work = steps * schedule.gates_per_step(&circuit);
        let preparing = PER_GATE_SPECIALISED * self.circuit.gates.len() as f64
            + PER_GATE_SCHEDULED * gates as f64;
        let cost = preparing + Machine::cost(gates, work, self.kernel) + steps * per_step;
        Piece { circuit, schedule, work, cost }
    }

    /// Calls `task` with runs of steps that make up all points, and the piece's number.
    fn each_run(&self, share: Share, task: &(dyn Fn(&mut Run, u64) + Sync)) -> Result<()> {
        let pieces = 1u64 << self.fixed.len();
        each(
            pieces,
            self.cost,
            || (),
            |(), number| {
                let piece = self.piece(number);
                let machine =
                    Machine::new(&piece.schedule.tape(&piece.circuit), piece.work, self.kernel);
                share.context.reserve(machine.frame_bytes() as f64, "the wires of this circuit")?;
                // A run starts by computing every gate, which must be a small part of it.
                let counters = piece.schedule.counters.len();
                let whole = Machine::cost(0, piece.circuit.gates.len() as f64, self.kernel);
                let runs = (piece.cost / TASK.max(32.0 * whole)).max(1.0).log2() as usize;
                let (runs, bits) = (1u64 << runs.min(counters), counters.saturating_sub(runs));
                each(
                    runs,
                    piece.cost,
                    || Run::new(&piece, &machine, bits),
                    |run, index| {
                        run.start = index << bits;
                        task(run, number);
                        share.part(1.0 / pieces as f64).step(runs)
                    },
                )
            },
        )
    }

    /// The number of points where each output is 1.
    pub(crate) fn weights(&self, share: Share) -> Result<Vec<u64>> {
        let totals = Mutex::new(vec![0; self.circuit.outputs.len()]);
        self.each_run(share, &|run, _| {
            let Piece { circuit, schedule, .. } = run.piece;
            let mut outputs: Vec<(usize, usize)> =
                circuit.outputs.iter().map(|&wire| schedule.level(wire)).zip(0..).collect();
            outputs.sort_unstable();
            let counts: Vec<u64> = dispatch!(self.kernel, |simd| {
                let mut tallies: Vec<_> = outputs.iter().map(|_| Tally::new(simd)).collect();
                for step in 0..1u64 << run.bits {
                    let level = run.compute(simd, step);
                    for (&(own, output), tally) in outputs.iter().zip(&mut tallies) {
                        if own > level {
                            break;
                        }
                        tally.add(run.machine.output(simd, &run.frame, output));
                    }
                }
                tallies.into_iter().map(Tally::total).collect()
            });
            let spare_lanes = lane_variables(self.kernel) - schedule.lanes.len();
            let unused = circuit.inputs - schedule.lanes.len() - schedule.counters.len();
            let mut totals = totals.lock().expect("adding does not panic");
            for (&(level, output), count) in outputs.iter().zip(counts) {
                totals[output] += count >> spare_lanes << (level.min(run.bits) + unused);
            }
        })?;
        Ok(totals.into_inner().expect("adding does not panic"))
    }

    /// The table of each output.
    pub(crate) fn tables(&self, share: Share) -> Result<Vec<Bits>> {
        /// Words of each table under one lock. Threads seldom meet in one.
        const BLOCK: usize = 1 << 12;
        let (inputs, outputs) = (self.circuit.inputs, self.circuit.outputs.len());
        Bits::reserve(inputs, outputs, share.context)?;
        let mut tables = (0..outputs)
            .map(|_| Bits::zeroed(inputs, share.context))
            .collect::<Result<Vec<_>>>()?;
        let block = BLOCK.max(words_for(inputs) >> 12).min(words_for(inputs));
        let mut blocks: Vec<Vec<&mut [u64]>> =
            (0..words_for(inputs) / block).map(|_| Vec::new()).collect();
        for table in &mut tables {
            blocks
                .iter_mut()
                .zip(table.words_mut().chunks_mut(block))
                .for_each(|(parts, part)| parts.push(part));
        }
        let blocks: Vec<_> = blocks.into_iter().map(Mutex::new).collect();
        self.each_run(share, &|run, piece| {
            let row = words_for(run.piece.schedule.lanes.len());
            let first = (piece as usize * words_for(self.free.len())) + run.start as usize * row;
            let together = (block / row).min(1 << run.bits);
            for start in (0..1usize << run.bits).step_by(together) {
                let at = first + start * row;
                let mut parts = blocks[at / block].lock().expect("copying does not panic");
                dispatch!(self.kernel, |simd| for step in 0..together {
                    run.compute(simd, (start + step) as u64);
                    for (output, part) in parts.iter_mut().enumerate() {
                        let vectors = run.machine.output(simd, &run.frame, output);
                        part[at % block + step * row..][..row]
                            .copy_from_slice(&bytemuck::cast_slice(&vectors)[..row]);
                    }
                });
            }
        })?;
        drop(blocks);
        tables.iter_mut().for_each(Bits::trim);
        Ok(tables)
    }

    /// For each output, the table in the first `kept` inputs of its sum over all the others.
    pub(crate) fn sums(&self, kept: usize, share: Share) -> Result<Vec<Bits>> {
        /// Words of each table that a thread adds up by itself, at most.
        const BLOCK: usize = 1 << 10;
        let (outputs, words) = (self.circuit.outputs.len(), words_for(kept));
        Bits::reserve(kept, outputs, share.context)?;
        let tables = (0..outputs).map(|_| Bits::zeroed(kept, share.context));
        let tables = Mutex::new(tables.collect::<Result<Vec<_>>>()?);
        self.each_run(share, &|run, piece| {
            let (row, steps) = (words_for(run.piece.schedule.lanes.len()), 1usize << run.bits);
            let first = (piece as usize * words_for(self.free.len())) + run.start as usize * row;
            let span = words.clamp(row, BLOCK).min(steps * row);
            let together = if words <= span { steps } else { span / row };
            for start in (0..steps).step_by(together) {
                let mut block = vec![0u64; outputs * span];
                dispatch!(self.kernel, |simd| for step in 0..together {
                    run.compute(simd, (start + step) as u64);
                    for (output, sums) in block.chunks_exact_mut(span).enumerate() {
                        let vectors = run.machine.output(simd, &run.frame, output);
                        let values: &[u64] = bytemuck::cast_slice(&vectors);
                        let sums = &mut sums[(step * row) & (span - 1)..][..row];
                        sums.iter_mut().zip(values).for_each(|(sum, value)| *sum ^= value);
                    }
                });
                let mut tables = tables.lock().expect("adding does not panic");
                for (table, sums) in tables.iter_mut().zip(block.chunks_exact(span)) {
                    let table = &mut table.words_mut()[(first + start * row) % words..];
                    for sums in sums.chunks(words) {
                        table.iter_mut().zip(sums).for_each(|(total, sum)| *total ^= sum);
                    }
                }
            }
        })?;
        let mut tables = tables.into_inner().expect("adding does not panic");
        for table in &mut tables {
            let word = &mut table.words_mut()[0];
            *word &= used_bits(self.circuit.inputs);
            (kept..6).rev().for_each(|input| *word ^= *word >> (1 << input));
            table.trim();
        }
        Ok(tables)
    }
}

impl Circuit {
    /// The same with the inputs after the first `kept` in the order that suits [`Sweep::sums`].
    pub(crate) fn ordered_for_sums(&self, kept: usize, context: &Context) -> Self {
        let mut summed = by_influence(self);
        summed.retain(|&input| input >= kept);
        let in_lanes = lane_variables(context.kernel()).saturating_sub(kept).min(summed.len());
        summed.rotate_right(in_lanes);
        self.keeping(&(0..kept).chain(summed).collect::<Vec<_>>(), |_| false)
    }
}

/// Does `count` tasks that take `cost` in all, on this thread if that is short.
fn each<T>(
    count: u64,
    cost: Nanos,
    state: impl Fn() -> T + Send + Sync,
    task: impl Fn(&mut T, u64) -> Result<()> + Send + Sync,
) -> Result<()> {
    if count > 1 && cost > 2.0 * TASK {
        return (0..count).into_par_iter().try_for_each_init(state, task);
    }
    let mut state = state();
    (0..count).try_for_each(|index| task(&mut state, index))
}

/// 2^`bits` steps of the counter, from `start`.
struct Run<'a> {
    piece: &'a Piece,
    machine: &'a Machine,
    frame: Frame,
    start: u64,
    bits: usize,
}

impl<'a> Run<'a> {
    fn new(piece: &'a Piece, machine: &'a Machine, bits: usize) -> Self {
        let mut frame = machine.frame();
        machine.set_input(&mut frame, 1 + piece.circuit.inputs, |_| !0);
        for (lane, &input) in piece.schedule.lanes.iter().enumerate() {
            machine.set_input(&mut frame, 1 + input, |word| match lane.checked_sub(6) {
                Some(bit) => ((word >> bit & 1) as u64).wrapping_neg(),
                None => pattern(1 << lane, 0),
            });
        }
        Self { piece, machine, frame, start: 0, bits }
    }

    /// Computes a step, given the one before it. Returns the slowest level that changed.
    #[inline(always)]
    fn compute<S: Simd>(&mut self, simd: S, step: u64) -> usize {
        let changed = step.trailing_zeros() as usize;
        for (bit, &input) in self.piece.schedule.counters.iter().enumerate().take(changed + 1) {
            let value = ((self.start | step) >> bit & 1).wrapping_neg();
            self.machine.fill_input(simd, &mut self.frame, 1 + input, value);
        }
        let level = changed.min(LEVELS);
        self.machine.run(&mut self.frame, LEVELS - level);
        level
    }
}

//! Evaluating a circuit at all values of some inputs, for 64 values of the others at once. Those
//! others are the *key*, and each bit of a word has its own. One compilation serves all keys.

use super::Circuit;
use super::schedule::{LEVELS, Schedule, by_influence};
use crate::kernel::tape::{COLUMNS, Frame, Machine};
use crate::kernel::{Kernel, dispatch};
use crate::runtime::price::Nanos;
use crate::runtime::units::pow2;

pub(crate) struct Keyed {
    schedule: Schedule,
    machine: Machine,
    kernel: Kernel,
    inputs: usize,
    key: Vec<usize>,
    /// The price of all points, for one set of 64 keys.
    pub(crate) cost: Nanos,
    /// The price of starting a run, which computes every gate.
    pub(crate) start_cost: Nanos,
}

impl Keyed {
    /// `swept` has at most 64 inputs, and about `passes` sets of keys will be asked for.
    pub(crate) fn new(
        circuit: &Circuit,
        swept: &[usize],
        key: Vec<usize>,
        passes: usize,
        kernel: Kernel,
    ) -> Self {
        // A key of zeros would fold away gates that other keys need.
        let sample = circuit.keeping(swept, |input| fastrand::Rng::with_seed(input as u64).bool());
        let mut counters: Vec<usize> = by_influence(&sample).iter().map(|&at| swept[at]).collect();
        let in_row = (COLUMNS * kernel.words()).ilog2() as usize;
        let lanes = counters.split_off(counters.len().saturating_sub(in_row));
        let schedule = Schedule::new(circuit, lanes, counters);
        let work = pow2(schedule.counters.len()) * schedule.gates_per_step(circuit);
        Self {
            machine: Machine::new(&schedule.tape(circuit), passes as f64 * work, kernel),
            schedule,
            kernel,
            inputs: circuit.inputs,
            key,
            cost: Machine::cost(0, work, kernel),
            start_cost: Machine::cost(0, circuit.gates.len() as f64, kernel),
        }
    }

    /// The inputs that are the bits of a word's index in its row, lowest first.
    pub(crate) fn lanes(&self) -> &[usize] {
        &self.schedule.lanes
    }

    /// The inputs that are the bits of a row's number, lowest first.
    pub(crate) fn counters(&self) -> &[usize] {
        &self.schedule.counters
    }

    pub(crate) fn frame_bytes(&self) -> usize {
        self.machine.frame_bytes()
    }

    /// The rows from number `start` on, where `keys` has a word for each input of the key.
    pub(crate) fn rows(&self, keys: &[u64], start: u64) -> Rows<'_> {
        let (machine, mut frame) = (&self.machine, self.machine.frame());
        machine.set_input(&mut frame, 1 + self.inputs, |_| !0);
        for (&input, &word) in self.key.iter().zip(keys) {
            machine.set_input(&mut frame, 1 + input, |_| word);
        }
        for (bit, &input) in self.lanes().iter().enumerate() {
            machine.set_input(&mut frame, 1 + input, |at| ((at >> bit & 1) as u64).wrapping_neg());
        }
        Rows { keyed: self, frame, start, next: start }
    }
}

pub(crate) struct Rows<'a> {
    keyed: &'a Keyed,
    frame: Frame,
    start: u64,
    next: u64,
}

impl Rows<'_> {
    /// Writes the next row of each output to `rows`, one after another.
    pub(crate) fn advance(&mut self, rows: &mut [u64]) {
        let Keyed { schedule, machine, kernel, .. } = self.keyed;
        let (number, frame) = (self.next, &mut self.frame);
        let changed = if number == self.start { 64 } else { number.trailing_zeros() as usize };
        let words = 1 << schedule.lanes.len();
        dispatch!(*kernel, |simd| {
            for (bit, &input) in schedule.counters.iter().enumerate().take(changed + 1) {
                machine.fill_input(simd, frame, 1 + input, (number >> bit & 1).wrapping_neg());
            }
            machine.run(frame, LEVELS - changed.min(LEVELS));
            for (output, row) in rows.chunks_exact_mut(words).enumerate() {
                let vectors = machine.output(simd, frame, output);
                row.copy_from_slice(&bytemuck::cast_slice(&vectors)[..words]);
            }
        });
        self.next += 1;
    }
}

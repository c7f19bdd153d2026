//! The interpreter: one operation at a time, on a whole row.

use super::{COLUMNS, FOR_GOOD, Layout, Operation, Operator, Slots, Tape};
use crate::kernel::{Kernel, Simd, dispatch, unrolled};

pub(super) struct Interpreter {
    /// Operations on slots, each with the slot of its result.
    steps: Vec<(Operation, u32)>,
    stage_starts: Vec<usize>,
}

impl Interpreter {
    /// For vectors of `width` words.
    pub(super) fn new(tape: &Tape, width: usize) -> (Self, Layout) {
        let (last_uses, mut steps) = (tape.last_uses(), Vec::with_capacity(tape.operations.len()));
        let mut slots = Slots { count: tape.inputs as u32, free: Vec::new() };
        let mut slot_of: Vec<u32> = (0..slots.count).collect();
        for (index, &Operation { operator, operands }) in (0..FOR_GOOD).zip(&tape.operations) {
            let places = operands.map(|operand| slot_of[operand as usize]);
            for side in 0..if operands[0] == operands[1] { 1 } else { 2 } {
                if last_uses[operands[side] as usize] == index {
                    slots.free.push(places[side]);
                }
            }
            slot_of.push(slots.take());
            steps.push((Operation { operator, operands: places }, slot_of[slot_of.len() - 1]));
        }
        let layout = Layout {
            words: slots.count as usize * COLUMNS * width,
            slot_stride: COLUMNS * width,
            column_stride: width,
            outputs: tape.outputs.iter().map(|&output| slot_of[output as usize]).collect(),
        };
        (Self { steps, stage_starts: tape.stages().map(|stage| stage.start).collect() }, layout)
    }

    pub(super) fn run(&self, frame: &mut [u64], stage: usize, kernel: Kernel) {
        dispatch!(kernel, |simd| run_steps(simd, &self.steps[self.stage_starts[stage]..], frame));
    }
}

#[inline(always)]
fn run_steps<S: Simd>(simd: S, steps: &[(Operation, u32)], frame: &mut [u64]) {
    let rows = bytemuck::cast_slice_mut::<_, S::Vector>(frame).as_chunks_mut::<COLUMNS>().0;
    for &(Operation { operator, operands }, result) in steps {
        let (mut row, other) = (rows[operands[0] as usize], &rows[operands[1] as usize]);
        match operator {
            Operator::And => unrolled!(at < COLUMNS, row[at] = simd.and(row[at], other[at])),
            Operator::AndNot => unrolled!(at < COLUMNS, row[at] = simd.and_not(other[at], row[at])),
            Operator::Or => unrolled!(at < COLUMNS, row[at] = simd.or(row[at], other[at])),
            Operator::Xor => unrolled!(at < COLUMNS, row[at] = simd.xor(row[at], other[at])),
        }
        rows[result as usize] = row;
    }
}

//! Evaluating a formula on all points, a cache-sized block at a time.

use super::{Gate, Program, Step};
use crate::error::Result;
use crate::form::{Bits, each_run, words_for};
use crate::kernel::{Kernel, dispatch};
use crate::runtime::Context;
use crate::runtime::units::pow2;
use rayon::prelude::*;

/// Variables inside one block: 8 KiB for each value on the stack.
pub(crate) const BLOCK_VARIABLES: usize = 16;

/// A program for at most 64 variables, with each cube as two bit sets.
pub(crate) struct Evaluator(Vec<Operation>);

#[derive(Clone, Copy)]
enum Operation {
    Push(Cube),
    /// A cube and the gate after it in one, which touches only the cube's own entries.
    Apply(Cube, Update),
    Not,
    Join(Gate),
}

#[derive(Clone, Copy)]
struct Cube {
    set: u64,
    clear: u64,
}

#[derive(Clone, Copy)]
enum Update {
    Set,
    Clear,
    Flip,
}

impl Program {
    pub(crate) fn evaluator(&self) -> Evaluator {
        let mut operations: Vec<Operation> = Vec::new();
        for step in self.steps() {
            use Operation::{Apply, Join, Not, Push};
            let (replaced, operation) = match (step, operations.as_slice()) {
                (Step::Cube(literals), _) => {
                    let bits = |positive| {
                        literals
                            .iter()
                            .filter(|literal| literal.is_positive() == positive)
                            .fold(0, |bits, literal| bits | 1 << literal.variable())
                    };
                    (0, Push(Cube { set: bits(true), clear: bits(false) }))
                }
                (Step::Join(Gate::Xor), &[.., Push(cube)]) => (1, Apply(cube, Update::Flip)),
                (Step::Join(Gate::Or), &[.., Push(cube)]) => (1, Apply(cube, Update::Set)),
                (Step::Join(Gate::And), &[.., Push(cube), Not]) => (2, Apply(cube, Update::Clear)),
                (Step::Join(gate), _) => (0, Join(gate)),
                (Step::Not, _) => (0, Not),
            };
            operations.truncate(operations.len() - replaced);
            operations.push(operation);
        }
        Evaluator(operations)
    }

    /// Roughly the nanoseconds that [`Self::table`] takes.
    pub(crate) fn table_cost(&self, variables: usize) -> f64 {
        let share = |step| match step {
            Step::Cube(literals) => {
                0.02 + 4.0 / pow2(literals.len().saturating_sub(literals.len() / 4))
            }
            _ => 0.25,
        };
        self.steps().map(share).sum::<f64>() * pow2(variables) / 64.0 * 0.25
    }

    pub(crate) fn table(&self, variables: usize, context: &Context) -> Result<Bits> {
        let mut bits = Bits::zeroed(variables, context)?;
        let evaluator = self.evaluator();
        let block_words = words_for(variables.min(BLOCK_VARIABLES));
        let blocks = bits.words().len() / block_words;
        let progress = context.begin(blocks as u64);
        let fill = |stack: &mut Vec<u64>, (index, block): (usize, &mut [u64])| {
            block.copy_from_slice(evaluator.block(
                context.kernel(),
                index as u64,
                block_words,
                stack,
            ));
            progress.advance(1)
        };
        match blocks {
            1 => fill(&mut Vec::new(), (0, bits.words_mut()))?,
            _ => bits
                .words_mut()
                .par_chunks_mut(block_words)
                .enumerate()
                .try_for_each_init(Vec::new, fill)?,
        }
        bits.trim();
        Ok(bits)
    }
}

impl Evaluator {
    /// The values of block number `index`, where each block has `words` words.
    pub(crate) fn block<'a>(
        &self,
        kernel: Kernel,
        index: u64,
        words: usize,
        stack: &'a mut Vec<u64>,
    ) -> &'a [u64] {
        stack.clear();
        let inside = words as u64 * 64 - 1;
        let base = index * (inside + 1);
        dispatch!(kernel, |_| for &operation in &self.0 {
            match operation {
                Operation::Push(cube) => {
                    stack.resize(stack.len() + words, 0);
                    apply(stack, words, base, cube, Update::Set);
                }
                Operation::Apply(cube, update) => apply(stack, words, base, cube, update),
                Operation::Not => {
                    stack.iter_mut().rev().take(words).for_each(|word| *word = !*word)
                }
                Operation::Join(gate) => {
                    let kept = stack.len() - words;
                    let (left, right) = stack[kept - words..].split_at_mut(words);
                    let pairs = left.iter_mut().zip(&*right);
                    match gate {
                        Gate::And => pairs.for_each(|(a, b)| *a &= b),
                        Gate::Or => pairs.for_each(|(a, b)| *a |= b),
                        Gate::Xor => pairs.for_each(|(a, b)| *a ^= b),
                    }
                    stack.truncate(kept);
                }
            }
        });
        stack
    }
}

/// Updates the cube's entries in the top block of the stack, whose first point is `base`.
#[inline(always)]
fn apply(stack: &mut [u64], words: usize, base: u64, Cube { set, clear }: Cube, update: Update) {
    let inside = words as u64 * 64 - 1;
    if set & clear != 0 || set & !inside & !base != 0 || clear & base != 0 {
        return;
    }
    let top = stack.len() - words;
    let (top, set, clear) = (&mut stack[top..], set & inside, clear & inside);
    match update {
        Update::Set => each_run(
            top,
            set,
            clear,
            #[inline(always)]
            |run, bits| run.iter_mut().for_each(|word| *word |= bits),
        ),
        Update::Clear => each_run(
            top,
            set,
            clear,
            #[inline(always)]
            |run, bits| run.iter_mut().for_each(|word| *word &= !bits),
        ),
        Update::Flip => each_run(
            top,
            set,
            clear,
            #[inline(always)]
            |run, bits| run.iter_mut().for_each(|word| *word ^= bits),
        ),
    }
}

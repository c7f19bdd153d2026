//! Running a straight-line program of bitwise operations on rows of vectors: as machine code made
//! here, or in an interpreter where that would not pay or cannot be had.

#[cfg(any(target_arch = "x86_64", test))]
mod allocate;
#[cfg(any(target_arch = "x86_64", test))]
mod fuse;
mod interpret;
#[cfg(target_arch = "x86_64")]
mod x86;

use super::{Buffer, Kernel, Simd};
use interpret::Interpreter;

/// The vectors in a row.
pub(crate) const COLUMNS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Operator {
    And,
    /// `!first & second`.
    AndNot,
    Or,
    Xor,
}

#[derive(Clone, Copy)]
pub(crate) struct Operation {
    pub(crate) operator: Operator,
    pub(crate) operands: [u32; 2],
}

/// Values are numbered: the inputs, then the result of each operation. A run starts at any stage,
/// and goes to the end with what the stages before it left.
pub(crate) struct Tape {
    inputs: usize,
    operations: Vec<Operation>,
    /// Where each stage ends among the operations.
    stage_ends: Vec<usize>,
    pub(crate) outputs: Vec<u32>,
}

/// The last use of a value that must stay: an input, an output, or one that a later stage reads.
const FOR_GOOD: u32 = u32::MAX;

impl Tape {
    pub(crate) fn new(inputs: usize) -> Self {
        Self { inputs, operations: Vec::new(), stage_ends: Vec::new(), outputs: Vec::new() }
    }

    pub(crate) fn push(&mut self, operation: Operation) -> u32 {
        self.operations.push(operation);
        (self.inputs + self.operations.len() - 1) as u32
    }

    pub(crate) fn end_stage(&mut self) {
        self.stage_ends.push(self.operations.len());
    }

    fn stages(&self) -> impl Iterator<Item = std::ops::Range<usize>> {
        self.stage_ends.iter().scan(0, |start, &end| Some(std::mem::replace(start, end)..end))
    }

    /// For each value, the last operation that reads it.
    fn last_uses(&self) -> Vec<u32> {
        let mut last = vec![0; self.inputs + self.operations.len()];
        for stage in self.stages() {
            for index in stage.clone() {
                for operand in self.operations[index].operands {
                    let is_own = operand as usize >= self.inputs + stage.start;
                    last[operand as usize] = if is_own { index as u32 } else { FOR_GOOD };
                }
            }
        }
        last[..self.inputs].fill(FOR_GOOD);
        self.outputs.iter().for_each(|&output| last[output as usize] = FOR_GOOD);
        last
    }
}

/// Hands out numbered places, and takes them back.
#[derive(Default)]
struct Slots {
    count: u32,
    free: Vec<u32>,
}

impl Slots {
    fn take(&mut self) -> u32 {
        self.free.pop().unwrap_or_else(|| {
            self.count += 1;
            self.count - 1
        })
    }
}

/// One thread's values. Each has a slot; input k has slot k.
pub(crate) struct Frame(Buffer<u64>);

/// Where a frame has what, in words.
struct Layout {
    words: usize,
    slot_stride: usize,
    column_stride: usize,
    /// The slot of each output.
    outputs: Vec<u32>,
}

enum Engine {
    Interpreter(Interpreter),
    #[cfg(target_arch = "x86_64")]
    Code(x86::Code),
}

pub(crate) struct Machine {
    kernel: Kernel,
    engine: Engine,
    layout: Layout,
}

impl Machine {
    /// Nanoseconds for a tape of `length` operations that does `work` of them in all, each on a
    /// row: interpreted, and compiled if this kernel can be.
    fn costs(length: usize, work: f64, kernel: Kernel) -> (f64, f64) {
        const PER_ROW_INTERPRETED: f64 = 5.0;
        const PER_ROW_COMPILED: f64 = 1.2;
        const PER_OPERATION_COMPILED: f64 = 70.0;
        const PER_MAPPING: f64 = 20_000.0;
        let compiling =
            if length > 0 { PER_MAPPING + PER_OPERATION_COMPILED * length as f64 } else { 0.0 };
        let can_compile = cfg!(target_arch = "x86_64") && kernel.words() >= 4;
        (
            PER_ROW_INTERPRETED * work,
            if can_compile { compiling + PER_ROW_COMPILED * work } else { f64::INFINITY },
        )
    }

    /// Those of the cheaper way.
    pub(crate) fn cost(length: usize, work: f64, kernel: Kernel) -> f64 {
        let (interpreted, compiled) = Self::costs(length, work, kernel);
        interpreted.min(compiled)
    }

    /// A machine for a tape that will do `work` operations in all.
    pub(crate) fn new(tape: &Tape, work: f64, kernel: Kernel) -> Self {
        let (interpreted, compiled) = Self::costs(tape.operations.len(), work, kernel);
        let machine = if compiled < interpreted { Self::compiled(tape, kernel) } else { None };
        machine.unwrap_or_else(|| Self::interpreted(tape, kernel))
    }

    fn interpreted(tape: &Tape, kernel: Kernel) -> Self {
        let (interpreter, layout) = Interpreter::new(tape, kernel.words());
        Self { kernel, engine: Engine::Interpreter(interpreter), layout }
    }

    /// None for a kernel that has no code generator, or where executable memory is denied.
    #[cfg(target_arch = "x86_64")]
    fn compiled(tape: &Tape, kernel: Kernel) -> Option<Self> {
        let (code, layout) = x86::Code::new(tape, kernel)?;
        Some(Self { kernel, engine: Engine::Code(code), layout })
    }

    #[cfg(not(target_arch = "x86_64"))]
    fn compiled(_: &Tape, _: Kernel) -> Option<Self> {
        None
    }

    pub(crate) fn frame_bytes(&self) -> usize {
        8 * self.layout.words
    }

    /// A frame where all inputs are 0.
    pub(crate) fn frame(&self) -> Frame {
        Frame(Buffer::small(self.layout.words))
    }

    /// Gives an input the same word throughout its row. `simd` is this machine's kernel.
    #[inline(always)]
    pub(crate) fn fill_input<S: Simd>(&self, simd: S, frame: &mut Frame, input: usize, word: u64) {
        let Layout { slot_stride, column_stride, .. } = self.layout;
        let words = &mut frame.0[input * slot_stride..];
        for column in 0..COLUMNS {
            simd.store(&mut words[column * column_stride..], simd.splat(word));
        }
    }

    /// Gives an input the row that has `word` at each index.
    pub(crate) fn set_input(&self, frame: &mut Frame, input: usize, word: impl Fn(usize) -> u64) {
        let Layout { slot_stride, column_stride, .. } = self.layout;
        let (words, width) = (&mut frame.0[input * slot_stride..], self.kernel.words());
        for column in 0..COLUMNS {
            for (index, place) in words[column * column_stride..][..width].iter_mut().enumerate() {
                *place = word(column * width + index);
            }
        }
    }

    /// Runs the stages from this one on.
    #[inline(always)]
    pub(crate) fn run(&self, frame: &mut Frame, stage: usize) {
        match &self.engine {
            Engine::Interpreter(interpreter) => interpreter.run(&mut frame.0, stage, self.kernel),
            #[cfg(target_arch = "x86_64")]
            Engine::Code(code) => code.run(&mut frame.0, stage),
        }
    }

    /// An output's row. `simd` is this machine's kernel.
    #[inline(always)]
    pub(crate) fn output<S: Simd>(
        &self,
        simd: S,
        frame: &Frame,
        output: usize,
    ) -> [S::Vector; COLUMNS] {
        let Layout { slot_stride, column_stride, ref outputs, .. } = self.layout;
        let (words, mut row) =
            (&frame.0[outputs[output] as usize * slot_stride..], [simd.splat(0); COLUMNS]);
        super::unrolled!(
            column < COLUMNS,
            row[column] = simd.load(&words[column * column_stride..])
        );
        row
    }
}

#[cfg(test)]
mod tests;

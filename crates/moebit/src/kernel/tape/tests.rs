//! The public functions reach only the engine that they find cheaper, and only this CPU's code.

use super::allocate::{Instruction, Place, allocate};
use super::fuse::{self, Logic};
use super::{Machine, Operation, Operator, Tape};
use crate::kernel::{Kernel, dispatch};
use fastrand::Rng;

const INPUTS: usize = 9;
const STAGES: usize = 3;

/// A tape whose stage k reads inputs below 3·(k + 1), and where every value is used.
fn random_tape(rng: &mut Rng, length: usize) -> Tape {
    let (mut tape, mut values, reach) = (Tape::new(INPUTS), Vec::new(), 2 << rng.usize(..9));
    for stage in 0..STAGES as u32 {
        values.extend(3 * stage..3 * stage + 3);
        for _ in 0..rng.usize(..=length) {
            let operands = [(); 2]
                .map(|()| values[rng.usize(values.len().saturating_sub(reach)..values.len())]);
            let operators =
                [Operator::And, Operator::AndNot, Operator::Or, Operator::Xor, Operator::Xor];
            values.push(tape.push(Operation { operator: operators[rng.usize(..5)], operands }));
        }
        tape.end_stage();
    }
    let read: foldhash::HashSet<u32> =
        tape.operations.iter().flat_map(|operation| operation.operands).collect();
    tape.outputs =
        values.into_iter().filter(|value| !read.contains(value) || rng.usize(..30) == 0).collect();
    tape
}

fn by_definition(tape: &Tape, inputs: [u8; INPUTS]) -> Vec<u8> {
    let mut values = inputs.to_vec();
    for Operation { operator, operands } in &tape.operations {
        let [a, b] = operands.map(|operand| values[operand as usize]);
        values.push(match operator {
            Operator::And => a & b,
            Operator::AndNot => !a & b,
            Operator::Or => a | b,
            Operator::Xor => a ^ b,
        });
    }
    tape.outputs.iter().map(|&output| values[output as usize]).collect()
}

/// Stages to start from, each with inputs that differ from the last only where it may.
fn runs(rng: &mut Rng) -> Vec<(usize, [u8; INPUTS])> {
    let mut inputs = [0; INPUTS];
    let mut changed = |stage: usize| {
        rng.fill(&mut inputs[3 * stage..]);
        (stage, inputs)
    };
    [0, 2, 2, 1, 2, 0, 1].map(&mut changed).into()
}

#[test]
fn both_engines_follow_the_definition_on_every_kernel() {
    let mut rng = Rng::with_seed(140);
    for round in 0..150 {
        let tape = random_tape(&mut rng, [3, 60, 2500][round % 3]);
        for kernel in Kernel::available() {
            let compiled = Machine::compiled(&tape, kernel);
            assert_eq!(compiled.is_some(), cfg!(target_arch = "x86_64") && kernel.words() >= 4);
            for machine in compiled.into_iter().chain([Machine::interpreted(&tape, kernel)]) {
                let mut frame = machine.frame();
                for (stage, inputs) in runs(&mut rng) {
                    // Each word of a row has the same bits in another place.
                    let spread =
                        |byte: u8| move |word: usize| u64::from(byte).rotate_left(word as u32);
                    (0..INPUTS).for_each(|input| {
                        machine.set_input(&mut frame, input, spread(inputs[input]))
                    });
                    machine.run(&mut frame, stage);
                    for (output, expected) in by_definition(&tape, inputs).into_iter().enumerate() {
                        let row: Vec<u64> = dispatch!(kernel, |simd| bytemuck::cast_slice(
                            &machine.output(simd, &frame, output)
                        )
                        .to_vec());
                        assert!(
                            row.iter().copied().eq((0..row.len()).map(spread(expected))),
                            "{kernel}, round {round}"
                        );
                    }
                }
            }
        }
    }
}

#[test]
fn ternary_code_follows_the_definition_on_any_cpu() {
    let mut rng = Rng::with_seed(141);
    for round in 0..300 {
        let tape = random_tape(&mut rng, [3, 60, 900][round % 3]);
        let code =
            allocate(&tape, &fuse::fused(&tape), [5, 32][round % 2], [7, 1000][round / 2 % 2]);
        let mut column = vec![0; code.column_slots];
        for (stage, inputs) in runs(&mut rng) {
            column[..INPUTS].copy_from_slice(&inputs);
            for segment in code.stages[stage..].iter().flatten() {
                // Nothing but the column lasts from one segment to the next.
                let mut memory = [vec![0x5a; 32], column, vec![0xa5; code.scratch_slots]];
                let at = |place| match place {
                    Place::Register(register) => (0, usize::from(register)),
                    Place::Column(slot) => (1, slot as usize),
                    Place::Scratch(slot) => (2, slot as usize),
                };
                for &instruction in segment {
                    let (read, register) =
                        (|place| memory[at(place).0][at(place).1], Place::Register);
                    let (to, value) = match instruction {
                        Instruction::Load { to, from } => (register(to), read(from)),
                        Instruction::Store { to, from } => (to, read(register(from))),
                        Instruction::Binary { operator, to, first, second } => (
                            register(to),
                            Logic::Binary(operator).apply([read(register(first)), read(second), 0]),
                        ),
                        Instruction::Ternary { table, to, second, third } => {
                            let [a, b, c] = [register(to), register(second), third].map(read);
                            let bit = |at: u8| {
                                (table >> (4 * (a >> at & 1) + 2 * (b >> at & 1) + (c >> at & 1))
                                    & 1)
                                    << at
                            };
                            (register(to), (0..8).map(bit).sum())
                        }
                    };
                    memory[at(to).0][at(to).1] = value;
                }
                [_, column, _] = memory;
            }
            let found: Vec<u8> = code.outputs.iter().map(|&slot| column[slot as usize]).collect();
            assert_eq!(found, by_definition(&tape, inputs), "round {round}");
        }
    }
}

/// The expected bytes are the GNU assembler's.
#[cfg(target_arch = "x86_64")]
#[test]
fn avx512_is_encoded_as_an_assembler_does() {
    use super::x86::{Assembler, Width};
    use Instruction::{Binary, Load, Store, Ternary};
    use Place::{Column, Register, Scratch};
    for (instruction, expected) in [
        (Load { to: 0, from: Column(1) }, "62f17e486f4001"),
        (Load { to: 25, from: Scratch(128) }, "62617e486f8e00200000"),
        (Load { to: 9, from: Register(18) }, "62317e486fca"),
        (Store { to: Column(127), from: 17 }, "62e17e487f487f"),
        (Store { to: Scratch(300), from: 10 }, "62717e487f96004b0000"),
        (
            Binary { operator: Operator::And, to: 1, first: 31, second: Register(12) },
            "62d10540dbcc",
        ),
        (
            Binary { operator: Operator::AndNot, to: 30, first: 8, second: Scratch(2) },
            "62613d48df7602",
        ),
        (Binary { operator: Operator::Or, to: 16, first: 3, second: Register(29) }, "62816548ebc5"),
        (
            Binary { operator: Operator::Xor, to: 7, first: 20, second: Column(999) },
            "62f15d40efb8c0f90000",
        ),
        (Ternary { table: 0x96, to: 13, second: 22, third: Register(5) }, "62734d4025ed96"),
        (Ternary { table: 0x78, to: 27, second: 14, third: Column(3) }, "62630d4825580378"),
        (Ternary { table: 0xca, to: 2, second: 0, third: Scratch(500) }, "62f37d482596007d0000ca"),
    ] {
        let mut assembler = Assembler { width: Width::Avx512, bytes: Vec::new() };
        assembler.instruction(instruction);
        let found: String = assembler.bytes.iter().map(|byte| format!("{byte:02x}")).collect();
        assert_eq!(found, expected, "{instruction:?}");
    }
}

//! Machine code for AVX2 and AVX-512. It takes eight instructions, so they are encoded here, after
//! volume 2 of Intel's manual.
//!
//! The code is a function of the columns (`rdi`) and the scratch (`rsi`). `rax` points into the
//! column at hand, and `ecx` counts the columns that are left.

use super::allocate::{Allocation, Instruction, Place, allocate};
use super::{COLUMNS, Layout, Operator, Tape, fuse};
use crate::kernel::{Backend, Kernel};
use memmap2::{Mmap, MmapMut};

/// Steps in one loop over the columns, at most.
const SEGMENT: usize = 1000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Width {
    Avx2,
    Avx512,
}

impl Width {
    fn bytes(self) -> usize {
        if self == Self::Avx2 { 32 } else { 64 }
    }
}

pub(super) struct Code {
    memory: Mmap,
    /// Where each stage starts.
    entries: Vec<usize>,
    scratch_start: usize,
    frame_words: usize,
}

impl Code {
    pub(super) fn new(tape: &Tape, kernel: Kernel) -> Option<(Self, Layout)> {
        let (width, Allocation { stages, column_slots, scratch_slots, outputs }) = match kernel.0 {
            Backend::Avx2(_) => (Width::Avx2, allocate(tape, &fuse::unfused(tape), 16, SEGMENT)),
            Backend::Avx512(_) => (Width::Avx512, allocate(tape, &fuse::fused(tape), 32, SEGMENT)),
            Backend::Portable(_) => return None,
        };
        // An odd number of cache lines keeps the columns out of each other's sets.
        let column_bytes = ((column_slots * width.bytes()).div_ceil(64) | 1) * 64;
        let frame_bytes = COLUMNS * column_bytes + scratch_slots * width.bytes();
        // Every displacement then fits 32 bits.
        i32::try_from(frame_bytes).ok()?;

        let (mut assembler, mut entries) = (Assembler { width, bytes: Vec::new() }, Vec::new());
        for segments in &stages {
            entries.push(assembler.bytes.len());
            segments.iter().for_each(|segment| assembler.over_columns(segment, column_bytes));
        }
        assembler.bytes.extend([0xc5, 0xf8, 0x77, 0xc3]); // vzeroupper; ret
        // Writable, then executable, and never both.
        let mut memory = MmapMut::map_anon(assembler.bytes.len()).ok()?;
        memory.copy_from_slice(&assembler.bytes);
        let (words, column_stride) = (frame_bytes / 8, column_bytes / 8);
        let code = Self {
            memory: memory.make_exec().ok()?,
            entries,
            scratch_start: COLUMNS * column_stride,
            frame_words: words,
        };
        Some((code, Layout { words, slot_stride: width.bytes() / 8, column_stride, outputs }))
    }

    #[inline(always)]
    pub(super) fn run(&self, frame: &mut [u64], stage: usize) {
        assert!(frame.len() == self.frame_words);
        let (entry, columns) = (self.memory[self.entries[stage]..].as_ptr(), frame.as_mut_ptr());
        // SAFETY: `entry` is the start of a stage in executable memory that `self` owns. From there
        // the code runs to its `ret`, changes only registers that this ABI lets it, uses only the
        // instructions of a kernel that the CPU has, and touches only the slots that `new` counted
        // into `frame_words`, which is the length of `frame`.
        unsafe {
            let function =
                std::mem::transmute::<*const u8, extern "sysv64" fn(*mut u64, *mut u64)>(entry);
            function(columns, columns.add(self.scratch_start));
        }
    }
}

pub(super) struct Assembler {
    pub(super) width: Width,
    pub(super) bytes: Vec<u8>,
}

/// An instruction's opcode map, its implied prefix, and its opcode.
type Opcode = (u8, u8, u8);
const LOAD: Opcode = (1, 2, 0x6f);
const STORE: Opcode = (1, 2, 0x7f);
const TERNARY: Opcode = (3, 1, 0x25);

impl Assembler {
    fn over_columns(&mut self, instructions: &[Instruction], column_bytes: usize) {
        self.bytes.extend([0x48, 0x89, 0xf8]); // mov rax, rdi
        self.bytes.extend([0xb9, COLUMNS as u8, 0, 0, 0]); // mov ecx, COLUMNS
        let start = self.bytes.len();
        instructions.iter().for_each(|&instruction| self.instruction(instruction));
        self.bytes.extend([0x48, 0x05]); // add rax, column_bytes
        self.bytes.extend((column_bytes as u32).to_le_bytes());
        self.bytes.extend([0xff, 0xc9, 0x0f, 0x85]); // dec ecx; jnz start
        let back = start as i64 - (self.bytes.len() + 4) as i64;
        self.bytes.extend((back as i32).to_le_bytes());
    }

    pub(super) fn instruction(&mut self, instruction: Instruction) {
        match instruction {
            Instruction::Load { to, from } => self.vector(LOAD, to, 0, from),
            Instruction::Store { to, from } => self.vector(STORE, from, 0, to),
            Instruction::Binary { operator, to, first, second } => {
                let opcode = match operator {
                    Operator::And => 0xdb,
                    Operator::AndNot => 0xdf,
                    Operator::Or => 0xeb,
                    Operator::Xor => 0xef,
                };
                self.vector((1, 1, opcode), to, first, second);
            }
            Instruction::Ternary { table, to, second, third } => {
                self.vector(TERNARY, to, second, third);
                self.bytes.push(table);
            }
        }
    }

    /// `source` is 0 for an instruction that has none.
    fn vector(&mut self, (map, prefix, opcode): Opcode, register: u8, source: u8, place: Place) {
        const RAX: u8 = 0;
        const RSI: u8 = 6;
        let (base, slot) = match place {
            Place::Register(other) => (other, None),
            Place::Column(slot) => (RAX, Some(slot)),
            Place::Scratch(slot) => (RSI, Some(slot)),
        };
        // The prefixes hold the high bits of each register's number, inverted.
        let not = |number: u8, bit: u8| !number >> bit & 1;
        let operands = (!source & 15) << 3 | 0b100 | prefix;
        match self.width {
            Width::Avx2 if base < 8 => self.bytes.extend([0xc5, not(register, 3) << 7 | operands]),
            Width::Avx2 => self.bytes.extend([0xc4, not(register, 3) << 7 | 0x40 | map, operands]),
            Width::Avx512 => {
                let high = not(register, 3) << 7
                    | not(base, 4) << 6
                    | not(base, 3) << 5
                    | not(register, 4) << 4;
                self.bytes.extend([0x62, high | map, operands, 0x40 | not(source, 4) << 3]);
            }
        }
        let modrm = (register & 7) << 3 | base & 7;
        // AVX-512 scales a displacement of one byte by the vector's size.
        let short =
            |slot: u32| i8::try_from(if self.width == Width::Avx2 { 32 * slot } else { slot });
        match slot.map(|slot| (slot, short(slot))) {
            None => self.bytes.extend([opcode, 0xc0 | modrm]),
            Some((_, Ok(displacement))) => {
                self.bytes.extend([opcode, 0x40 | modrm, displacement as u8])
            }
            Some((slot, _)) => {
                self.bytes.extend([opcode, 0x80 | modrm]);
                self.bytes.extend((slot * self.width.bytes() as u32).to_le_bytes());
            }
        }
    }
}

//! Giving a tape's values registers and slots.
//!
//! The code is cut into *segments* that fit the CPU's cache of decoded instructions, and each loops
//! over the columns of a row. Within one, the value that is needed latest leaves the registers
//! first (Belady's rule). A value that outlives its segment has a slot in each column; the others
//! spill to scratch that all columns share.

use super::fuse::{Logic, OPERANDS, Step};
use super::{FOR_GOOD, Operator, Slots, Tape};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Place {
    Register(u8),
    Column(u32),
    Scratch(u32),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Instruction {
    Load {
        to: u8,
        from: Place,
    },
    Store {
        to: Place,
        from: u8,
    },
    Binary {
        operator: Operator,
        to: u8,
        first: u8,
        second: Place,
    },
    /// The first operand is `to` itself.
    Ternary {
        table: u8,
        to: u8,
        second: u8,
        third: Place,
    },
}

pub(super) struct Allocation {
    /// The segments of each stage.
    pub(super) stages: Vec<Vec<Vec<Instruction>>>,
    pub(super) column_slots: usize,
    pub(super) scratch_slots: usize,
    pub(super) outputs: Vec<u32>,
}

const NEVER: u32 = u32::MAX;

#[derive(Clone, Copy, Default)]
struct Value {
    register: Option<u8>,
    home: Option<Place>,
    /// The last step that reads it, counted through all stages.
    last_use: u32,
}

/// What a register holds, and the next step of the segment that reads that.
#[derive(Clone, Copy)]
struct Tenant {
    value: u32,
    next_use: u32,
}

struct Allocator {
    values: Vec<Value>,
    registers: Vec<Option<Tenant>>,
    columns: Slots,
    scratch: Slots,
    code: Vec<Instruction>,
    /// Scratch for finding next uses; all [`NEVER`] between segments.
    upcoming: Vec<u32>,
}

pub(super) fn allocate(
    tape: &Tape,
    stages: &[Vec<Step>],
    registers: usize,
    segment: usize,
) -> Allocation {
    let mut values: Vec<Value> = tape
        .last_uses()
        .into_iter()
        .map(|last_use| Value { last_use, ..Value::default() })
        .collect();
    for (number, step) in (0..).zip(stages.iter().flatten()) {
        for &operand in step.operands() {
            let last_use = &mut values[operand as usize].last_use;
            *last_use = if *last_use == FOR_GOOD { FOR_GOOD } else { number };
        }
    }
    (0..)
        .zip(&mut values[..tape.inputs])
        .for_each(|(slot, input)| input.home = Some(Place::Column(slot)));
    let mut allocator = Allocator {
        upcoming: vec![NEVER; values.len()],
        values,
        registers: vec![None; registers],
        columns: Slots { count: tape.inputs as u32, free: Vec::new() },
        scratch: Slots::default(),
        code: Vec::new(),
    };
    let mut done = 0;
    let mut of_stage = |steps: &Vec<Step>| {
        let even = steps.len().div_ceil(steps.len().div_ceil(segment).max(1)).max(1);
        let of_segment = |steps: &[Step]| {
            done += steps.len() as u32;
            allocator.segment(steps, done - steps.len() as u32)
        };
        steps.chunks(even).map(of_segment).collect()
    };
    let stages = stages.iter().map(&mut of_stage).collect();
    let slot = |&output: &u32| match allocator.values[output as usize].home {
        Some(Place::Column(slot)) => slot,
        _ => unreachable!("an output outlives its segment"),
    };
    Allocation {
        stages,
        outputs: tape.outputs.iter().map(slot).collect(),
        column_slots: allocator.columns.count as usize,
        scratch_slots: allocator.scratch.count as usize,
    }
}

impl Allocator {
    fn segment(&mut self, steps: &[Step], first: u32) -> Vec<Instruction> {
        // After each step: the next use of each of its operands, and of its result.
        let mut next_uses = vec![([NEVER; 3], NEVER); steps.len()];
        for (index, step) in steps.iter().enumerate().rev() {
            let of_result = std::mem::replace(&mut self.upcoming[step.result as usize], NEVER);
            next_uses[index] =
                (step.operands.map(|operand| self.upcoming[operand as usize]), of_result);
            step.operands()
                .iter()
                .for_each(|&operand| self.upcoming[operand as usize] = index as u32);
        }
        steps
            .iter()
            .flat_map(Step::operands)
            .for_each(|&operand| self.upcoming[operand as usize] = NEVER);

        for ((number, step), (of_operands, next_use)) in (first..).zip(steps).zip(next_uses) {
            let tenants = std::array::from_fn(|at| Tenant {
                value: step.operands[at],
                next_use: of_operands[at],
            });
            let to = match step.logic {
                Logic::Binary(operator) => self.binary(operator, tenants),
                Logic::Ternary(table) => self.ternary(table, tenants),
            };
            for &operand in step.operands() {
                let value = &mut self.values[operand as usize];
                match value.home.take_if(|_| value.last_use == number) {
                    Some(Place::Column(slot)) => self.columns.free.push(slot),
                    Some(Place::Scratch(slot)) => self.scratch.free.push(slot),
                    _ => {}
                }
            }
            let result = &mut self.values[step.result as usize];
            if result.last_use >= first + steps.len() as u32 {
                let home = *result.home.insert(Place::Column(self.columns.take()));
                self.code.push(Instruction::Store { to: home, from: to });
            }
            self.settle(to, Tenant { value: step.result, next_use });
        }
        std::mem::take(&mut self.code)
    }

    fn place(&self, value: u32) -> Place {
        let Value { register, home, .. } = self.values[value as usize];
        register.map(Place::Register).or(home).expect("a live value is somewhere")
    }

    /// Leaves `tenant` in a register if the segment reads it again.
    fn settle(&mut self, register: u8, tenant: Tenant) {
        let stays = tenant.next_use != NEVER;
        self.registers[usize::from(register)] = stays.then_some(tenant);
        self.values[tenant.value as usize].register = stays.then_some(register);
    }

    /// A free register, or else the one that is needed latest, and when; never one of `spared`.
    fn victim(&self, spared: &[Tenant]) -> (u8, u32) {
        let mut latest = (0, 0);
        for (register, tenant) in (0..).zip(&self.registers) {
            let Some(tenant) = tenant else { return (register, NEVER) };
            if tenant.next_use >= latest.1
                && spared.iter().all(|spared| spared.value != tenant.value)
            {
                latest = (register, tenant.next_use);
            }
        }
        latest
    }

    fn vacate(&mut self, register: u8) -> u8 {
        if let Some(tenant) = self.registers[usize::from(register)].take() {
            let value = &mut self.values[tenant.value as usize];
            value.register = None;
            if value.home.is_none() && tenant.next_use != NEVER {
                let home = *value.home.insert(Place::Scratch(self.scratch.take()));
                self.code.push(Instruction::Store { to: home, from: register });
            }
        }
        register
    }

    /// Brings an operand into a register, beside the step's `operands`.
    fn loaded(&mut self, operand: Tenant, operands: &[Tenant]) -> u8 {
        let from = self.place(operand.value);
        if let Place::Register(register) = from {
            return register;
        }
        let to = self.vacate(self.victim(operands).0);
        self.code.push(Instruction::Load { to, from });
        self.registers[usize::from(to)] = Some(operand);
        self.values[operand.value as usize].register = Some(to);
        to
    }

    /// An operand that may be read from memory, unless it is needed again before another value.
    fn last_operand(&mut self, operand: Tenant, operands: &[Tenant]) -> Place {
        if self.values[operand.value as usize].register.is_none()
            && operand.next_use != NEVER
            && operand.next_use < self.victim(operands).1
        {
            self.loaded(operand, operands);
        }
        self.place(operand.value)
    }

    /// Notes that the operands have been read.
    fn release(&mut self, operands: &[Tenant]) {
        for &operand in operands {
            if let Some(register) = self.values[operand.value as usize].register {
                self.settle(register, operand);
            }
        }
    }

    fn is_in_register(&self, operand: Tenant) -> bool {
        self.values[operand.value as usize].register.is_some()
    }

    /// Returns the register of the result.
    fn binary(&mut self, operator: Operator, [a, b, _]: [Tenant; 3]) -> u8 {
        // Only the second operand can stay in memory, so the one that suits a register goes first.
        let suits = |operand: Tenant| (!self.is_in_register(operand), operand.next_use);
        let operands =
            if operator != Operator::AndNot && suits(b) < suits(a) { [b, a] } else { [a, b] };
        let first = self.loaded(operands[0], &operands);
        let second = self.last_operand(operands[1], &operands);
        self.release(&operands);
        let to = self.vacate(self.victim(&[]).0);
        self.code.push(Instruction::Binary { operator, to, first, second });
        to
    }

    fn ternary(&mut self, table: u8, given: [Tenant; 3]) -> u8 {
        // The first operand is overwritten, so one that is done with goes there.
        let mut order = [0, 1, 2];
        order.sort_by_key(|&at| (given[at].next_use != NEVER, !self.is_in_register(given[at])));
        order[1..].sort_by_key(|&at| (!self.is_in_register(given[at]), given[at].next_use));
        let operands = order.map(|at| given[at]);
        let tables = std::array::from_fn(|at| {
            OPERANDS[order.iter().position(|&own| own == at).expect("a permutation")]
        });
        let table = Logic::Ternary(table).apply(tables);

        let second = self.loaded(operands[1], &operands);
        let third = self.last_operand(operands[2], &operands);
        let to = match self.place(operands[0].value) {
            Place::Register(register) if operands[0].next_use == NEVER => register,
            from => {
                let to = self.vacate(self.victim(&operands).0);
                self.code.push(Instruction::Load { to, from });
                to
            }
        };
        self.release(&operands);
        self.code.push(Instruction::Ternary { table, to, second, third });
        to
    }
}

//! Merging operations into functions of three values, for a CPU that has ternary logic.

use super::{FOR_GOOD, Operator, Tape};

/// The tables of a function's first, second and third operand, as `vpternlog` numbers them.
pub(super) const OPERANDS: [u8; 3] = [0xf0, 0xcc, 0xaa];

/// One instruction's worth of a tape.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) result: u32,
    pub(super) logic: Logic,
    /// The last is repeated if there are only two.
    pub(super) operands: [u32; 3],
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Logic {
    Binary(Operator),
    Ternary(u8),
}

impl Step {
    pub(super) fn operands(&self) -> &[u32] {
        &self.operands[..if matches!(self.logic, Logic::Binary(_)) { 2 } else { 3 }]
    }
}

impl Logic {
    /// Its values, bit by bit.
    pub(super) fn apply(self, [a, b, c]: [u8; 3]) -> u8 {
        match self {
            Self::Binary(Operator::And) => a & b,
            Self::Binary(Operator::AndNot) => !a & b,
            Self::Binary(Operator::Or) => a | b,
            Self::Binary(Operator::Xor) => a ^ b,
            Self::Ternary(table) => (0..8).fold(0, |values, bit| {
                let row = (a >> bit & 1) << 2 | (b >> bit & 1) << 1 | c >> bit & 1;
                values | (table >> row & 1) << bit
            }),
        }
    }
}

/// The steps of each stage, one for each operation.
pub(super) fn unfused(tape: &Tape) -> Vec<Vec<Step>> {
    let step = |index: usize| {
        let ([a, b], operator) = (tape.operations[index].operands, tape.operations[index].operator);
        Step {
            result: (tape.inputs + index) as u32,
            logic: Logic::Binary(operator),
            operands: [a, b, b],
        }
    };
    tape.stages().map(|stage| stage.map(step).collect()).collect()
}

/// The same, where a step takes in an operand's step if that leaves it at most three operands.
/// A step that no other reads any more is dropped.
pub(super) fn fused(tape: &Tape) -> Vec<Vec<Step>> {
    let (mut stages, last_uses) = (unfused(tape), tape.last_uses());
    let mut uses: Vec<u32> = last_uses.iter().map(|&last| u32::from(last == FOR_GOOD)).collect();
    tape.operations
        .iter()
        .flat_map(|operation| operation.operands)
        .for_each(|value| uses[value as usize] += 1);
    for steps in &mut stages {
        let first = steps.first().map_or(0, |step| step.result);
        for index in 0..steps.len() {
            loop {
                let outer = steps[index];
                let inner = outer
                    .operands()
                    .iter()
                    .filter(|&&value| value >= first && uses[value as usize] == 1);
                let mut inner = inner.map(|&value| steps[(value - first) as usize]);
                let Some((inner, both)) =
                    inner.find_map(|inner| Some((inner, merged(outer, inner)?)))
                else {
                    break;
                };
                inner
                    .operands()
                    .iter()
                    .chain(outer.operands())
                    .for_each(|&value| uses[value as usize] -= 1);
                both.operands.iter().for_each(|&value| uses[value as usize] += 1);
                steps[index] = both;
            }
        }
        steps.retain(|step| uses[step.result as usize] > 0);
    }
    stages
}

/// `outer` with `inner` in the place of its result.
fn merged(outer: Step, inner: Step) -> Option<Step> {
    let (mut operands, mut count) = ([inner.operands[0]; 3], 0);
    for &value in inner.operands().iter().chain(outer.operands()) {
        if value != inner.result && !operands[..count].contains(&value) {
            *operands.get_mut(count)? = value;
            count += 1;
        }
    }
    let table_of =
        |value| operands.iter().position(|&operand| operand == value).map(|at| OPERANDS[at]);
    let inside =
        inner.logic.apply(inner.operands.map(|value| table_of(value).expect("listed above")));
    let table = outer.logic.apply(outer.operands.map(|value| table_of(value).unwrap_or(inside)));
    Some(Step { result: outer.result, logic: Logic::Ternary(table), operands })
}

//! The bits of an expression, by Verilog's rules of width: the operands of a bitwise operator are
//! first widened with zeros to the widest of them and of their target.

use crate::error::Result;
use crate::format::circuit::netlist::{Net, Netlist};
use std::mem::take;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Unary {
    Not,
    All,
    NotAll,
    Any,
    None,
    Odd,
    Even,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Binary {
    And,
    Or,
    Xor,
    Xnor,
    Equal,
    Unequal,
    Both,
    Either,
    ShiftLeft,
    ShiftRight,
}

/// Its operands are earlier steps. Bits are listed lowest first.
pub(super) enum Step {
    Bits(Vec<Net>),
    Unary(Unary, usize),
    Binary(Binary, usize, usize),
    Choice(usize, usize, usize),
    /// The parts, highest first, and how many copies there are of them all.
    Joined(Vec<usize>, usize),
}

impl Step {
    /// The operands that are as wide as the step itself.
    fn widened(&self) -> [Option<usize>; 2] {
        use Binary::{And, Or, ShiftLeft, ShiftRight, Xnor, Xor};
        match *self {
            Self::Unary(Unary::Not, a) | Self::Binary(ShiftLeft | ShiftRight, a, _) => {
                [Some(a), None]
            }
            Self::Binary(And | Or | Xor | Xnor, a, b) | Self::Choice(_, a, b) => [Some(a), Some(b)],
            _ => [None, None],
        }
    }
}

#[derive(Default)]
pub(super) struct Expression {
    steps: Vec<Step>,
    widths: Vec<usize>,
    /// The sum of the steps' own widths.
    pub(super) bits: usize,
}

impl Expression {
    pub(super) fn push(&mut self, step: Step) -> usize {
        let width = match &step {
            Step::Bits(bits) => bits.len(),
            Step::Joined(parts, copies) => {
                copies * parts.iter().map(|&part| self.widths[part]).sum::<usize>()
            }
            _ => step.widened().into_iter().flatten().map(|at| self.widths[at]).max().unwrap_or(1),
        };
        self.bits += width;
        self.widths.push(width);
        self.steps.push(step);
        self.steps.len() - 1
    }

    pub(super) fn width(&self, step: usize) -> usize {
        self.widths[step]
    }

    /// Its bits, for a target of `width` bits. There are at least as many.
    pub(super) fn evaluate(self, width: usize, netlist: &mut Netlist) -> Result<Vec<Net>> {
        let Self { steps, mut widths, .. } = self;
        let last = steps.len() - 1;
        widths[last] = widths[last].max(width);
        for (at, step) in steps.iter().enumerate().rev() {
            step.widened().into_iter().flatten().for_each(|operand| widths[operand] = widths[at]);
            if let Step::Binary(Binary::Equal | Binary::Unequal, a, b) = *step {
                let wider = widths[a].max(widths[b]);
                (widths[a], widths[b]) = (wider, wider);
            }
        }
        netlist.reserve(widths.iter().sum())?;
        let mut values: Vec<Vec<Net>> = Vec::with_capacity(steps.len());
        for (step, width) in steps.into_iter().zip(widths) {
            let mut value = |at: usize| take(&mut values[at]);
            let mut bits = match step {
                Step::Bits(bits) => bits,
                Step::Unary(operator, a) => unary(operator, &value(a), netlist),
                Step::Binary(operator, a, b) => binary(operator, value(a), &value(b), netlist)?,
                Step::Choice(select, then, otherwise) => {
                    let select = netlist.any(&value(select));
                    let pairs = value(then).into_iter().zip(value(otherwise));
                    pairs.map(|(then, otherwise)| netlist.choice(select, then, otherwise)).collect()
                }
                Step::Joined(parts, copies) => {
                    parts.into_iter().rev().flat_map(value).collect::<Vec<_>>().repeat(copies)
                }
            };
            bits.resize(width, Net::ZERO);
            values.push(bits);
        }
        Ok(take(&mut values[last]))
    }
}

fn unary(operator: Unary, bits: &[Net], netlist: &mut Netlist) -> Vec<Net> {
    vec![match operator {
        Unary::Not => return bits.iter().map(|&bit| !bit).collect(),
        Unary::All => netlist.all(bits),
        Unary::NotAll => !netlist.all(bits),
        Unary::Any => netlist.any(bits),
        Unary::None => !netlist.any(bits),
        Unary::Odd => netlist.parity(bits),
        Unary::Even => !netlist.parity(bits),
    }]
}

fn binary(operator: Binary, mut a: Vec<Net>, b: &[Net], netlist: &mut Netlist) -> Result<Vec<Net>> {
    let pairs = a.iter().copied().zip(b.iter().copied());
    Ok(match operator {
        Binary::And => pairs.map(|(a, b)| netlist.and(a, b)).collect(),
        Binary::Or => pairs.map(|(a, b)| netlist.or(a, b)).collect(),
        Binary::Xor => pairs.map(|(a, b)| netlist.xor(a, b)).collect(),
        Binary::Xnor => pairs.map(|(a, b)| !netlist.xor(a, b)).collect(),
        Binary::Equal | Binary::Unequal => {
            let differences: Vec<Net> = pairs.map(|(a, b)| netlist.xor(a, b)).collect();
            vec![netlist.any(&differences).negated_if(operator == Binary::Equal)]
        }
        Binary::Both | Binary::Either => {
            let sides = [netlist.any(&a), netlist.any(b)];
            vec![if operator == Binary::Both { netlist.all(&sides) } else { netlist.any(&sides) }]
        }
        Binary::ShiftRight => shifted_down(a, b, netlist)?,
        Binary::ShiftLeft => {
            a.reverse();
            shifted_down(a, b, netlist)?.into_iter().rev().collect()
        }
    })
}

fn shifted_down(mut bits: Vec<Net>, amount: &[Net], netlist: &mut Netlist) -> Result<Vec<Net>> {
    for (power, &select) in amount.iter().enumerate().filter(|&(_, &bit)| bit != Net::ZERO) {
        netlist.reserve(3 * bits.len())?;
        for at in 0..bits.len() {
            let moved = bits.get(at + (1 << power.min(30))).copied().unwrap_or(Net::ZERO);
            bits[at] = netlist.choice(select, moved, bits[at]);
        }
    }
    Ok(bits)
}

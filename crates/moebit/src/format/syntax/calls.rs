//! Gates that are written as calls.

use super::spelling::Call;
use crate::error::{Error, Result};
use crate::format::program::{Gate, Program};

/// Majority and choice repeat an argument, so nesting them doubles the code at each level.
const MOST_REPEATED: usize = 1 << 20;

impl Call {
    /// Appends the gate on these arguments to `program`.
    pub(super) fn apply(self, arguments: &[Program], program: &mut Program) -> Result<()> {
        let mut fold = |gate: Gate| {
            program.append(&arguments[0]);
            for argument in &arguments[1..] {
                program.append(argument);
                program.join(gate);
            }
        };
        match (self, arguments) {
            (Self::And, _) | (Self::Nand, [_, _, ..]) => fold(Gate::And),
            (Self::Or, _) | (Self::Nor, [_, _, ..]) => fold(Gate::Or),
            (Self::Xor, _) | (Self::Xnor, [_, _]) => fold(Gate::Xor),
            (Self::Implies, [premise, conclusion]) => {
                program.append(premise);
                program.not();
                program.append(conclusion);
                program.join(Gate::Or);
            }
            (Self::Majority | Self::Choice, [a, b, c]) => {
                if arguments.iter().any(|argument| argument.len() > MOST_REPEATED) {
                    return Err(Error::limit("these calls nest too deeply"));
                }
                // The choice is c + a·(b + c), and the majority c + (a + c)·(b + c).
                program.append(c);
                for (argument, is_summed) in [(a, self == Self::Majority), (b, true)] {
                    program.append(argument);
                    if is_summed {
                        program.append(c);
                        program.join(Gate::Xor);
                    }
                }
                program.join(Gate::And);
                program.join(Gate::Xor);
            }
            (Self::Majority | Self::Choice, _) => {
                return Err(Error::input("this gate takes three arguments"));
            }
            (Self::Nand | Self::Nor, _) => {
                return Err(Error::input("this gate takes two or more arguments"));
            }
            _ => return Err(Error::input("this gate takes two arguments")),
        }
        if matches!(self, Self::Nand | Self::Nor | Self::Xnor) {
            program.not();
        }
        Ok(())
    }
}

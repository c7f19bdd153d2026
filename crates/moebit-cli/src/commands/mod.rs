//! The commands, one file each.

mod analyze;
mod anf;
mod arithmetic;
mod decompose;
mod degree;
mod inspect;
mod sbox;
mod solve;
mod substitute;
mod table;
mod transform;
mod walsh;
mod weight;

use crate::args::Cli;
use crate::failure::Outcome;
use clap::{CommandFactory, Subcommand};
use std::io::Write;

#[derive(Subcommand)]
pub enum Command {
    Table(table::Table),
    Anf(anf::Anf),
    Transform(transform::Transform),
    Weight(weight::Weight),
    Degree(degree::Degree),
    Solve(solve::Solve),
    Analyze(analyze::Analyze),
    Walsh(walsh::Walsh),
    Sbox(sbox::Sbox),
    Mul(arithmetic::Mul),
    Add(arithmetic::Add),
    Complement(arithmetic::Complement),
    Valuation(inspect::Valuation),
    Minterms(inspect::Minterms),
    Eval(inspect::Eval),
    Restrict(substitute::Restrict),
    Substitute(substitute::Substitute),
    Rename(substitute::Rename),
    Decompose(decompose::Decompose),
    Expand(decompose::Expand),
    /// Print a shell's completion script
    #[command(
        after_help = "Examples:\n  source <(moebit completions bash)\n  moebit completions fish > ~/.config/fish/completions/moebit.fish"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl Command {
    pub fn run(self) -> Outcome {
        match self {
            Self::Table(command) => command.run(),
            Self::Anf(command) => command.run(),
            Self::Transform(command) => command.run(),
            Self::Weight(command) => command.run(),
            Self::Degree(command) => command.run(),
            Self::Solve(command) => command.run(),
            Self::Analyze(command) => command.run(),
            Self::Walsh(command) => command.run(),
            Self::Sbox(command) => command.run(),
            Self::Mul(command) => command.run(),
            Self::Add(command) => command.run(),
            Self::Complement(command) => command.run(),
            Self::Valuation(command) => command.run(),
            Self::Minterms(command) => command.run(),
            Self::Eval(command) => command.run(),
            Self::Restrict(command) => command.run(),
            Self::Substitute(command) => command.run(),
            Self::Rename(command) => command.run(),
            Self::Decompose(command) => command.run(),
            Self::Expand(command) => command.run(),
            Self::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Cli::command(), "moebit", &mut script);
                Ok(std::io::stdout().write_all(&script)?)
            }
        }
    }
}

/// The format for a result in the same form as the input.
fn like(input: moebit::format::Format) -> moebit::format::Format {
    use moebit::format::Format;
    match input {
        Format::Bits
        | Format::Hex
        | Format::HexRows
        | Format::Raw
        | Format::Truth
        | Format::Csv => input,
        _ if input.is_vector() => Format::Bits,
        _ => Format::Poly,
    }
}

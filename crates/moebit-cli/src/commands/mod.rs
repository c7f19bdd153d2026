//! The commands, one file each.

mod analyze;
mod anf;
mod arithmetic;
mod class;
mod cube;
mod decompose;
mod degree;
pub mod help;
mod inspect;
mod minimize;
mod nnf;
mod sbox;
mod solve;
mod substitute;
mod table;
mod transform;
mod walsh;
mod weight;

use crate::failure::Outcome;
use clap::{CommandFactory, Parser, Subcommand};
use std::io::Write;

/// Exact, fast answers about Boolean functions, from a table, a polynomial or a circuit.
#[derive(Parser)]
#[command(
    name = "moebit",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  moebit table -e 'x1 + x1*x2'      the truth table, 0100
  moebit anf -e e8                  the polynomial of a table in hex
  moebit weight f.anf               the number of ones
  moebit cube --help                a command's flags, with examples

Entry k of a table is f(u), where the first variable is the least significant bit of k.
Exit codes: 0 success, 2 wrong call or bad input, 3 refused at a limit, 1 anything else."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    Table(table::Table),
    Anf(anf::Anf),
    Transform(transform::Transform),
    Weight(weight::Weight),
    Degree(degree::Degree),
    Cube(cube::Cube),
    Solve(solve::Solve),
    Analyze(analyze::Analyze),
    Walsh(walsh::Walsh),
    Sbox(sbox::Sbox),
    Minimize(minimize::Minimize),
    Nnf(nnf::Nnf),
    Random(class::Random),
    Census(class::Census),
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
            Self::Cube(command) => command.run(),
            Self::Solve(command) => command.run(),
            Self::Analyze(command) => command.run(),
            Self::Walsh(command) => command.run(),
            Self::Sbox(command) => command.run(),
            Self::Minimize(command) => command.run(),
            Self::Nnf(command) => command.run(),
            Self::Random(command) => command.run(),
            Self::Census(command) => command.run(),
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
        | Format::Npy
        | Format::Truth
        | Format::Csv => input,
        _ if input.is_vector() => Format::Bits,
        _ => Format::Poly,
    }
}

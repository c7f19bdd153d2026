//! The commands, one file each.

mod anf;
mod degree;
mod table;
mod transform;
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
            Self::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Cli::command(), "moebit", &mut script);
                Ok(std::io::stdout().write_all(&script)?)
            }
        }
    }
}

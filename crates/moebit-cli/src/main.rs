//! The `moebit` command.

mod args;
mod commands;
mod failure;
mod findings;
mod on_disk;
mod output;
mod report;
mod results;
mod run;

use clap::FromArgMatches;
use std::process::ExitCode;

fn main() -> ExitCode {
    let cli = commands::Cli::from_arg_matches(&commands::help::grouped().get_matches());
    match cli.unwrap_or_else(|error| error.exit()).command.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}

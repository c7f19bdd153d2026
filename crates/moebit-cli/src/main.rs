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

use clap::Parser;
use std::process::ExitCode;

fn main() -> ExitCode {
    match commands::Cli::parse().command.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}

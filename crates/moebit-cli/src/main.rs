//! The `moebit` command.

mod args;
mod commands;
mod failure;
mod findings;
mod json;
mod numbers;
mod on_disk;
mod output;
mod progress;
mod report;
mod run;
mod staged_file;

use clap::Parser;
use std::process::ExitCode;

fn main() -> ExitCode {
    match args::Cli::parse().command.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}

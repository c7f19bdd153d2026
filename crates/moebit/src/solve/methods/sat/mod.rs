//! Zeros from CryptoMiniSat (Soos, Nohl and Castelluccia, 2009), which runs as a program.
//!
//! With `--maxsol` it prints `s SATISFIABLE` and `v` lines for each model, and forbids that model's
//! values of the variables in `c ind`. When none is left it prints `s UNSATISFIABLE` and exits
//! with 20. Nothing else counts as the end of the zeros.

mod process;
mod team;

use crate::cnf::{Cnf, projection_line};
use crate::error::{Error, Result};
use crate::gf2::{bit, flip};
use crate::runtime::Context;
use process::{Event, Process};
use std::process::Command;
use std::time::{Duration, Instant};
pub(crate) use team::Team;

const PROGRAM: &str = "cryptominisat5";
const UNSATISFIABLE: i32 = 20;
/// `--maxsol` takes 32 bits.
const MOST_MODELS: u64 = i32::MAX as u64;
const BETWEEN_CHECKS: Duration = Duration::from_millis(10);

pub(crate) const INSTALL: &str = "install CryptoMiniSat, so that the program cryptominisat5 is on \
                                  the PATH (the package is cryptominisat in Debian and Homebrew)";

struct Solver<'a> {
    process: Process,
    context: &'a Context,
    inputs: usize,
    input_bytes: usize,
    wanted: u64,
    seen: foldhash::HashSet<Vec<u64>>,
    state: State,
}

enum State {
    Searching,
    /// The inputs' values so far, and which of them were given.
    InModel {
        values: Vec<u64>,
        given: Vec<u64>,
    },
    Exhausted,
}

pub(crate) enum Step {
    /// A new one, as a bit set of the inputs. It has not been checked.
    Zero(Vec<u64>),
    /// There is no other, or as many were found as were wanted.
    Done,
    Pending,
}

pub(crate) fn failure(cause: impl std::fmt::Display) -> Error {
    Error::program(format!("{PROGRAM} failed, so the zeros are not known: {cause}"))
}

impl<'a> Solver<'a> {
    /// Starts a search for up to `limit` values of the first `inputs` variables, which determine
    /// the others. Gives `None` if the program is not installed.
    fn start(
        cnf: &Cnf,
        inputs: usize,
        limit: Option<u64>,
        seed: Option<usize>,
        context: &'a Context,
    ) -> Result<Option<Self>> {
        let (wanted, mut command, mut text) =
            (limit.unwrap_or(u64::MAX), Command::new(PROGRAM), Vec::new());
        command.args(["--verb", "0", "--maxsol", &wanted.min(MOST_MODELS).to_string()]);
        if let Some(seed) = seed {
            command.args(["--random", &seed.to_string()]);
        }
        if let Some(left) = context.time_left() {
            // We stop it first. This is for the case that we die and have no watchdog.
            command.args(["--maxtime", &left.as_secs().saturating_add(5).to_string()]);
        }
        let shown = if wanted > 1 { projection_line("ind", inputs) } else { String::new() };
        cnf.write(&mut text, &shown)?;
        let input_bytes = text.len();
        let process = match Process::start(command, text) {
            Ok(process) => process,
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => return Ok(None),
            Err(error) => return Err(failure(error)),
        };
        let (seen, state) = (Default::default(), State::Searching);
        Ok(Some(Self { process, context, inputs, input_bytes, wanted, seen, state }))
    }

    /// Waits for the next zero, but not past `until`.
    fn next(&mut self, until: Option<Instant>) -> Result<Step> {
        while (self.seen.len() as u64) < self.wanted {
            self.context.check()?;
            if until.is_some_and(|until| Instant::now() >= until) {
                return Ok(Step::Pending);
            }
            match self.process.next(BETWEEN_CHECKS).map_err(failure)? {
                Event::Silence => {}
                Event::Line(line) => {
                    if let Some(zero) = self.read(&line)? {
                        return self.first_sight(zero).map(Step::Zero);
                    }
                }
                Event::Exit(status) => match (&self.state, status.code()) {
                    (State::Exhausted, Some(UNSATISFIABLE)) => break,
                    _ => return Err(failure(format!("it ended early, with {status}"))),
                },
            }
        }
        Ok(Step::Done)
    }

    fn first_sight(&mut self, zero: Vec<u64>) -> Result<Vec<u64>> {
        const ENTRY_BYTES: usize = 80;
        let bytes = (self.seen.len() + 1) * (ENTRY_BYTES + size_of_val(&zero[..]));
        self.context.reserve(bytes as f64, "the zeros found")?;
        if self.seen.insert(zero.clone()) { Ok(zero) } else { Err(failure("it repeated a model")) }
    }

    /// Takes one line of output, and returns the model that it completes.
    fn read(&mut self, line: &str) -> Result<Option<Vec<u64>>> {
        let unexpected =
            || failure(format!("it printed `{:.200}`", line.trim().escape_debug().to_string()));
        let words: Vec<&str> = line.split_whitespace().collect();
        match (&words[..], &mut self.state) {
            ([] | ["c", ..], _) => {}
            (["s", "SATISFIABLE"], State::Searching) => {
                let none = vec![0; self.inputs.div_ceil(64).max(1)];
                self.state = State::InModel { values: none.clone(), given: none };
            }
            (["s", "UNSATISFIABLE"], State::Searching) => self.state = State::Exhausted,
            (["v", literals @ ..], State::InModel { values, given }) => {
                for literal in literals {
                    let literal: i64 = literal.parse().map_err(|_| unexpected())?;
                    let Some(variable) = (literal.unsigned_abs() as usize).checked_sub(1) else {
                        if !(0..self.inputs).all(|input| bit(given, input)) {
                            return Err(failure("it left a variable out of a model"));
                        }
                        let zero = std::mem::take(values);
                        self.state = State::Searching;
                        return Ok(Some(zero));
                    };
                    if variable < self.inputs && !bit(given, variable) {
                        flip(given, variable);
                        if literal > 0 {
                            flip(values, variable);
                        }
                    }
                }
            }
            _ => return Err(unexpected()),
        }
        Ok(None)
    }
}

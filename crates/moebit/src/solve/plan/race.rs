//! The SAT solver, whose time cannot be predicted, against a rival that has a price.

use super::Job;
use crate::cnf::Cnf;
use crate::error::{Error, ErrorKind, Result};
use crate::form::Circuit;
use crate::runtime::price::{Nanos, seconds};
use crate::solve::Method;
use crate::solve::methods::sat::{INSTALL, Step, Team};
use crate::solve::reduce::System;
use num_bigint::BigUint;
use std::time::{Duration, Instant};

/// The solver's share of the price of a rival that is within the time limit.
const SHARE: f64 = 0.1;
/// The rival is not priced before the solver has had this long, or has found this many zeros.
const HEAD_START: Nanos = 5e8;
const MANY_ZEROS: usize = 256;

/// What is known of the rival.
pub(super) struct Rival<'r> {
    /// No less than its price.
    pub(super) bound: Nanos,
    /// Its price. It is told whether the solver has found many zeros.
    pub(super) price: &'r mut dyn FnMut(&Job, bool) -> Result<Nanos>,
}

pub(super) enum Outcome {
    /// The number of zeros, which have been handed out.
    Solved(BigUint),
    /// The rival should run. No zero has been handed out.
    Yielded,
    /// The same, since there is no solver.
    NotInstalled,
}

impl Job<'_, '_> {
    /// Solves `cnf`, whose inputs are the active variables of `system`.
    pub(super) fn race(&mut self, system: &System, cnf: &Cnf, rival: Rival) -> Result<Outcome> {
        // Each zero of the active variables stands for 2^free.
        let free = system.free.len().min(63);
        let wanted = self.wanted().map(|wanted| wanted.div_ceil(1 << free));
        let (start, is_forced) = (Instant::now(), self.options.method == Method::Sat);
        let Some(mut solver) = Team::start(cnf, system.active.len(), wanted, self.clock)? else {
            let refusal = Error::limit(format!("--method sat needs a solver: {INSTALL}"));
            return if is_forced { Err(refusal) } else { Ok(Outcome::NotInstalled) };
        };
        let original = Circuit::of(self.functions, self.context)?;

        // Zeros are held back while the rival may still take over, or they would come twice.
        let mut held = Vec::new();
        if !is_forced {
            let after = |allowance: Nanos| {
                let span = Duration::try_from_secs_f64(seconds(allowance)).ok()?;
                start.checked_add(span)
            };
            let head_start = after(HEAD_START.min(SHARE * rival.bound));
            let mut is_done = collect(&mut solver, &mut held, head_start, MANY_ZEROS);
            if !matches!(is_done, Ok(true)) {
                let price = (rival.price)(self, held.len() >= MANY_ZEROS)?;
                if price.is_finite() && self.context.has_time(price) {
                    if matches!(is_done, Ok(false)) {
                        let until = after(SHARE * price / rayon::current_num_threads() as f64);
                        is_done = collect(&mut solver, &mut held, until, usize::MAX);
                    }
                    match &is_done {
                        Ok(true) => {}
                        Ok(false) => return Ok(self.yielding("it had not finished".into())),
                        Err(error) if error.kind() == ErrorKind::Cancelled => {}
                        Err(error) => return Ok(self.yielding(error.to_string())),
                    }
                }
            }
            is_done.map_err(|error| self.with_account(error))?;
        }

        (self.story.method, self.story.unit) = (Method::Sat.name(), "models");
        self.tell_what_is_left(system);
        let (outlet, mut held) = (self.outlet(system).checking(&original), held.into_iter());
        loop {
            let step = held.next().map_or_else(|| solver.next(None), |zero| Ok(Step::Zero(zero)));
            match step.map_err(|error| self.with_account(error))? {
                Step::Zero(zero) => {
                    self.story.operations += 1;
                    outlet.zeros([&zero[..]].into_iter())?;
                }
                Step::Done => return Ok(Outcome::Solved(outlet.total())),
                Step::Pending => {}
            }
        }
    }

    fn yielding(&mut self, reason: String) -> Outcome {
        self.story.steps.push(format!("the SAT solver was tried and given up: {reason}"));
        Outcome::Yielded
    }

    /// A refusal goes on to say how far the algebra got.
    fn with_account(&self, error: Error) -> Error {
        self.account.iter().fold(error, |error, account| error.advising(&format!("; {account}")))
    }

    /// The rival's refusal, with what the user should know after this `outcome`.
    pub(super) fn refusal_after(&self, outcome: &Outcome, error: Error) -> Error {
        let error = self.with_account(error);
        match outcome {
            Outcome::NotInstalled => {
                error.advising(&format!("; a SAT solver may be far quicker: {INSTALL}"))
            }
            _ => error,
        }
    }
}

/// Adds to `zeros` until there are `most` or the time is up, and says whether the solver is done.
fn collect(
    solver: &mut Team,
    zeros: &mut Vec<Vec<u64>>,
    until: Option<Instant>,
    most: usize,
) -> Result<bool> {
    while zeros.len() < most {
        match solver.next(until)? {
            Step::Zero(zero) => zeros.push(zero),
            Step::Done => return Ok(true),
            Step::Pending => break,
        }
    }
    Ok(false)
}

//! Several solvers with different seeds. The time to a first zero varies a hundredfold with the
//! seed, so the first to finish is usually far ahead.

use super::{BETWEEN_CHECKS, Solver, Step};
use crate::cnf::Cnf;
use crate::error::Result;
use crate::runtime::Context;
use std::time::{Duration, Instant};

/// Most searches end sooner, and then give the same zero on any number of threads.
const ALONE: Duration = Duration::from_secs(1);
const MOST_SOLVERS: usize = 16;
/// A generous guess at a solver's memory.
const BYTES_PER_SOLVER: f64 = 2e8;
const BYTES_PER_INPUT_BYTE: f64 = 200.0;

pub(crate) struct Team<'a> {
    cnf: &'a Cnf,
    leader: Solver<'a>,
    others: Vec<Solver<'a>>,
    /// When the others start, if they are still to. Only a search for one zero can be shared.
    reinforced_at: Option<Instant>,
}

impl<'a> Team<'a> {
    /// As [`Solver::start`].
    pub(crate) fn start(
        cnf: &'a Cnf,
        inputs: usize,
        limit: Option<u64>,
        context: &'a Context,
    ) -> Result<Option<Self>> {
        let reinforced_at = (limit == Some(1)).then(|| Instant::now() + ALONE);
        let leader = Solver::start(cnf, inputs, limit, None, context)?;
        Ok(leader.map(|leader| Self { cnf, leader, others: Vec::new(), reinforced_at }))
    }

    /// Waits for the next zero, but not past `until`.
    pub(crate) fn next(&mut self, until: Option<Instant>) -> Result<Step> {
        let turn = || Some(Instant::now() + BETWEEN_CHECKS);
        while until.is_none_or(|until| Instant::now() < until) {
            if self.reinforced_at.take_if(|at| Instant::now() >= *at).is_some() {
                self.reinforce();
            }
            let mut step = self.leader.next(turn())?;
            for index in (0..self.others.len()).rev() {
                if !matches!(step, Step::Pending) {
                    break;
                }
                match self.others[index].next(turn()) {
                    Ok(Step::Pending) => {}
                    Ok(answer) => (step, self.leader) = (answer, self.others.remove(index)),
                    // The leader goes on, and meets any limit by itself.
                    Err(_) => drop(self.others.remove(index)),
                }
            }
            if !matches!(step, Step::Pending) {
                (self.others, self.reinforced_at) = (Vec::new(), None);
                return Ok(step);
            }
        }
        Ok(Step::Pending)
    }

    fn reinforce(&mut self) {
        let Solver { context, inputs, input_bytes, .. } = self.leader;
        let bytes = BYTES_PER_SOLVER + BYTES_PER_INPUT_BYTE * input_bytes as f64;
        self.others = (1..rayon::current_num_threads().min(MOST_SOLVERS))
            .take_while(|&seed| context.fits((seed + 1) as f64 * bytes))
            .filter_map(|seed| {
                Solver::start(self.cnf, inputs, Some(1), Some(seed), context).ok()?
            })
            .collect();
    }
}

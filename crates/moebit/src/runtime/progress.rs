//! Reporting progress: work holds a share of a stage, and a monitor shows the sum.

use super::Context;
use crate::error::Result;
use crate::kernel::{Host, Kernel};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

/// A part of the current stage. Recursive work divides it further.
#[derive(Clone, Copy)]
pub(crate) struct Share<'a> {
    pub(crate) context: &'a Context,
    steps: f64,
}

impl<'a> Share<'a> {
    pub(super) fn new(context: &'a Context, steps: f64) -> Self {
        Self { context, steps }
    }

    pub(crate) fn part(self, fraction: f64) -> Self {
        Self { steps: self.steps * fraction, ..self }
    }

    /// Reports `count` shares of this size as done, and fails once the work is cancelled.
    pub(crate) fn advance(self, count: u64) -> Result<()> {
        let steps = (self.steps * count as f64) as u64;
        if steps > 0 {
            self.context.monitor().0.done.fetch_add(steps, Relaxed);
        }
        self.context.check()
    }

    /// The same for this share alone.
    pub(crate) fn finish(self) -> Result<()> {
        self.advance(1)
    }

    /// The same for one of `count` equal parts of it.
    pub(crate) fn step(self, count: u64) -> Result<()> {
        self.part(1.0 / count as f64).finish()
    }
}

impl Host for Share<'_> {
    fn kernel(&self) -> Kernel {
        self.context.kernel()
    }

    fn advance(&self, work: u64) -> Result<()> {
        Share::advance(*self, work)
    }
}

/// Follows and cancels the work done under a [`Context`] and its clones.
#[derive(Clone, Debug, Default)]
pub struct Monitor(Arc<Counters>);

#[derive(Debug, Default)]
struct Counters {
    done: AtomicU64,
    total: AtomicU64,
    cancelled: AtomicBool,
}

impl Monitor {
    /// The share of the current stage that is done, from 0 to 1, or `None` between stages.
    pub fn progress(&self) -> Option<f64> {
        let (done, total) = (self.0.done.load(Relaxed), self.0.total.load(Relaxed));
        (done < total).then(|| done as f64 / total as f64)
    }

    /// Makes running and later work end with [`ErrorKind::Cancelled`](crate::ErrorKind).
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }

    pub(super) fn is_cancelled(&self) -> bool {
        self.0.cancelled.load(Relaxed)
    }

    pub(super) fn start(&self, steps: u64) {
        self.0.done.store(0, Relaxed);
        self.0.total.store(steps, Relaxed);
    }
}

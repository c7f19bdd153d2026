//! What a caller controls about any computation: kernel, limits, progress and cancellation.

use crate::error::{Error, Result};
use crate::free_memory::free_memory;
use crate::kernel::{Host, Kernel};
use crate::units;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

/// The settings of a computation. Threads come from the current rayon pool.
///
/// ```
/// let context = moebit::Context::new().with_memory(1 << 20);
/// let polynomial: moebit::Polynomial = "x0*x39".parse()?;
/// let refusal = moebit::Function::from(polynomial).into_table(&context).unwrap_err();
/// assert_eq!(refusal.kind(), moebit::ErrorKind::Limit);
/// # Ok::<(), moebit::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Context {
    kernel: Kernel,
    memory: Arc<OnceLock<u64>>,
    time_limit: Option<Duration>,
    monitor: Monitor,
    /// Set for a step inside a larger one, which reports the progress itself.
    quiet: bool,
}

const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(600);

/// Requests this small are granted without asking the system what is free.
const ALWAYS_FREE: f64 = (4 << 20) as f64;

impl Context {
    /// The default kernel, and as much memory as the machine or its cgroup has free.
    pub fn new() -> Self {
        Self::default()
    }

    /// Forces a kernel.
    #[must_use]
    pub fn with_kernel(self, kernel: Kernel) -> Self {
        Self { kernel, ..self }
    }

    /// Sets the memory budget, in bytes.
    #[must_use]
    pub fn with_memory(self, bytes: u64) -> Self {
        Self { memory: Arc::new(bytes.into()), ..self }
    }

    /// Sets the longest *predicted* time for which a weight or a solution is attempted: ten minutes
    /// by default, and no limit with [`Duration::MAX`]. Work that has begun is not timed.
    #[must_use]
    pub fn with_time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// The handle through which another thread follows or cancels the work.
    pub fn monitor(&self) -> &Monitor {
        &self.monitor
    }

    pub(crate) fn kernel(&self) -> Kernel {
        self.kernel
    }

    pub(crate) fn memory(&self) -> u64 {
        *self.memory.get_or_init(free_memory)
    }

    pub(crate) fn fits(&self, bytes: f64) -> bool {
        (bytes <= ALWAYS_FREE && self.memory.get().is_none()) || bytes <= self.memory() as f64
    }

    /// Refuses `what` if its `bytes` are past the budget.
    pub(crate) fn reserve(&self, bytes: f64, what: impl std::fmt::Display) -> Result<()> {
        if self.fits(bytes) {
            return Ok(());
        }
        Err(Error::limit(format!(
            "{what} would take {}, and the memory budget is {} (--memory sets it)",
            units::bytes(bytes),
            units::bytes(self.memory() as f64),
        )))
    }

    /// Whether work of this many nanoseconds on one thread is within the time limit.
    pub(crate) fn has_time(&self, cost: f64) -> bool {
        let limit = self.time_limit.unwrap_or(DEFAULT_TIME_LIMIT);
        let within = |threads: usize| cost * 1e-9 / threads as f64 <= limit.as_secs_f64();
        limit == Duration::MAX || within(1) || within(rayon::current_num_threads())
    }

    /// Refuses `what` if it is not within the time limit. `advice` goes on after the flag.
    pub(crate) fn allow(&self, cost: f64, what: &str, advice: &str) -> Result<()> {
        if self.has_time(cost) {
            return Ok(());
        }
        let threads = rayon::current_num_threads();
        let estimate = match cost * 1e-9 / threads as f64 {
            seconds if seconds.is_finite() => {
                format!("about {} on {threads} threads", units::duration(seconds))
            }
            _ => "more years than can be estimated".into(),
        };
        let limit = units::duration(self.time_limit.unwrap_or(DEFAULT_TIME_LIMIT).as_secs_f64());
        Err(Error::limit(format!(
            "{what} would take {estimate}, past the limit of {limit}: --force runs it anyway{advice}"
        )))
    }

    /// The same limits and cancellation, with no reports of progress.
    pub(crate) fn quiet(&self) -> Self {
        Self { quiet: true, ..self.clone() }
    }

    /// Starts a stage whose steps are shares of the whole.
    pub(crate) fn share(&self) -> Share<'_> {
        const WHOLE: u64 = 1 << 60;
        self.begin(WHOLE);
        Share { context: self, steps: WHOLE as f64 }
    }

    /// Fails once the work is cancelled.
    pub(crate) fn check(&self) -> Result<()> {
        if self.monitor.0.cancelled.load(Relaxed) { Err(Error::cancelled()) } else { Ok(()) }
    }

    /// Starts a stage of `steps` equal steps.
    pub(crate) fn begin(&self, steps: u64) {
        if !self.quiet {
            self.monitor.0.done.store(0, Relaxed);
            self.monitor.0.total.store(steps, Relaxed);
        }
    }

    /// Reports `steps` of the stage as done, and fails once the work is cancelled.
    pub(crate) fn advance(&self, steps: u64) -> Result<()> {
        if !self.quiet {
            self.monitor.0.done.fetch_add(steps, Relaxed);
        }
        self.check()
    }
}

/// A part of the current stage, for recursive work to divide further.
#[derive(Clone, Copy)]
pub(crate) struct Share<'a> {
    pub(crate) context: &'a Context,
    steps: f64,
}

impl Share<'_> {
    pub(crate) fn part(self, fraction: f64) -> Self {
        Self { steps: self.steps * fraction, ..self }
    }

    /// Reports all of it as done, and fails once the work is cancelled.
    pub(crate) fn finish(self) -> Result<()> {
        self.context.advance(self.steps as u64)
    }

    /// The same for one of `count` equal steps.
    pub(crate) fn step(self, count: u64) -> Result<()> {
        self.part(1.0 / count as f64).finish()
    }
}

impl Host for Context {
    fn kernel(&self) -> Kernel {
        self.kernel()
    }

    fn check(&self) -> Result<()> {
        self.check()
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
}

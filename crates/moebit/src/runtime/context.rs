//! What a caller controls about any computation: kernel, limits, progress and cancellation.

use super::free_memory::free_memory;
use super::price::{self, Nanos};
use super::progress::{Monitor, Share};
use super::units;
use crate::error::{Error, Result};
use crate::kernel::{Host, Kernel};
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

    /// Whether work of this price is within the time limit.
    pub(crate) fn has_time(&self, cost: Nanos) -> bool {
        let limit = self.time_limit.unwrap_or(DEFAULT_TIME_LIMIT);
        let within = |threads: usize| price::seconds(cost) / threads as f64 <= limit.as_secs_f64();
        limit == Duration::MAX || within(1) || within(rayon::current_num_threads())
    }

    /// Refuses `what` if it is not within the time limit. `advice` goes on after the flag.
    pub(crate) fn allow(&self, cost: Nanos, what: &str, advice: &str) -> Result<()> {
        if self.has_time(cost) {
            return Ok(());
        }
        let threads = rayon::current_num_threads();
        let estimate = match price::seconds(cost) / threads as f64 {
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

    /// Fails once the work is cancelled.
    pub(crate) fn check(&self) -> Result<()> {
        if self.monitor.is_cancelled() { Err(Error::cancelled()) } else { Ok(()) }
    }

    /// Starts a stage of `steps` equal steps, and returns the share of one.
    pub(crate) fn begin(&self, steps: u64) -> Share<'_> {
        if !self.quiet {
            self.monitor.start(steps);
        }
        Share::new(self, if self.quiet { 0.0 } else { 1.0 })
    }

    /// Starts a stage, and returns all of it as one share to be divided.
    pub(crate) fn share(&self) -> Share<'_> {
        const FINEST: u64 = 1 << 60;
        self.begin(FINEST).part(FINEST as f64)
    }
}

/// For a loop that is too short to be worth following, and must still stop.
impl Host for Context {
    fn kernel(&self) -> Kernel {
        self.kernel
    }

    fn advance(&self, _: u64) -> Result<()> {
        self.check()
    }
}

//! What a caller controls about any computation: kernel, limits, progress and cancellation.

use super::free_memory::free_memory;
use super::ledger::{Held, Ledger};
use super::price::{self, Nanos};
use super::progress::{Monitor, Share};
use super::units;
use crate::error::{Error, Result};
use crate::kernel::{Host, Kernel};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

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
    ledger: Ledger,
    time_limit: Option<Duration>,
    /// When work that has no price must stop, and how long it was given.
    deadline: Option<(Instant, Duration)>,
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

    /// Sets the time limit: ten minutes by default, and none with [`Duration::MAX`]. Work with a
    /// longer *predicted* time is refused, and is not timed once it has begun. Work that cannot be
    /// predicted, such as multiplying out a circuit, is stopped at the limit.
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
        let bytes = bytes + self.ledger.total() as f64;
        (bytes <= ALWAYS_FREE && self.memory.get().is_none()) || bytes <= self.memory() as f64
    }

    /// Refuses `what` if its `bytes`, with all that is held, are past the budget.
    pub(crate) fn reserve(&self, bytes: f64, what: impl std::fmt::Display) -> Result<()> {
        if self.fits(bytes) {
            return Ok(());
        }
        Err(Error::limit(format!(
            "{what} would take {}, and the memory budget is {} (--memory sets it)",
            units::bytes(bytes + self.ledger.total() as f64),
            units::bytes(self.memory() as f64),
        )))
    }

    /// An account, at first empty, for memory that grows as work goes on.
    pub(crate) fn hold(&self, what: &'static str) -> Held {
        Held::new(self.clone(), what)
    }

    pub(super) fn ledger(&self) -> &Ledger {
        &self.ledger
    }

    /// The same, where `check` fails once the time limit has passed on the clock.
    pub(crate) fn timed(&self) -> Self {
        self.ending_after(self.time_limit.unwrap_or(DEFAULT_TIME_LIMIT))
    }

    /// The same for an attempt that is given up sooner if it takes more than `allowance`.
    pub(crate) fn within(&self, allowance: Nanos) -> Self {
        let allowance = Duration::try_from_secs_f64(price::seconds(allowance));
        self.timed().ending_after(allowance.unwrap_or(Duration::MAX))
    }

    /// The same with a small memory budget, for an attempt that the caller can do without.
    pub(crate) fn frugal(&self) -> Self {
        const MOST_BYTES: u64 = 512 << 20;
        self.clone().with_memory(self.memory().min(MOST_BYTES + self.ledger.total() as u64))
    }

    fn ending_after(&self, span: Duration) -> Self {
        let own = Instant::now().checked_add(span).map(|end| (end, span));
        Self { deadline: own.into_iter().chain(self.deadline).min(), ..self.clone() }
    }

    /// The time until the deadline, if there is one.
    pub(crate) fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|(end, _)| end.saturating_duration_since(Instant::now()))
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

    /// Fails once the work is cancelled, or past its deadline.
    pub(crate) fn check(&self) -> Result<()> {
        match self.deadline {
            _ if self.monitor.is_cancelled() => Err(Error::cancelled()),
            Some((end, span)) if Instant::now() >= end => Err(Error::limit(format!(
                "the work was stopped at the time limit of {} (--time-limit sets it)",
                units::duration(span.as_secs_f64())
            ))),
            _ => Ok(()),
        }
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

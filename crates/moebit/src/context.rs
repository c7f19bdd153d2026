//! What a caller controls about any computation: kernel, limits, progress and cancellation.

use crate::error::{Error, Result};
use crate::free_memory::free_memory;
use crate::kernel::Kernel;
use crate::units;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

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
    memory: OnceLock<u64>,
    monitor: Monitor,
}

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
        Self { memory: bytes.into(), ..self }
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

    /// Fails once the work is cancelled.
    pub(crate) fn check(&self) -> Result<()> {
        if self.monitor.0.cancelled.load(Relaxed) { Err(Error::cancelled()) } else { Ok(()) }
    }

    /// Starts a stage of `steps` equal steps.
    pub(crate) fn begin(&self, steps: u64) {
        self.monitor.0.done.store(0, Relaxed);
        self.monitor.0.total.store(steps, Relaxed);
    }

    /// Reports `steps` of the stage as done, and fails once the work is cancelled.
    pub(crate) fn advance(&self, steps: u64) -> Result<()> {
        self.monitor.0.done.fetch_add(steps, Relaxed);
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

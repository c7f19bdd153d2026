//! The threads that library calls run on.
//!
//! A forked child has none of its parent's threads, and rayon's global pool cannot be made anew. So
//! the extension has none: work runs in a pool of this process, or alone on the calling thread.

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The pools that a call may take, by process and size.
static POOLS: Mutex<BTreeMap<(u32, usize), Vec<&'static ThreadPool>>> = Mutex::new(BTreeMap::new());

/// Python forks only with the interpreter lock, so a lock taken within it is free in the child.
pub fn lock<'a, T>(_: Python<'a>, mutex: &'a Mutex<T>) -> MutexGuard<'a, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Spends rayon's one attempt to start its global pool. Work that strays there then panics in any
/// process, where it would have hung in a forked one. Other extensions have their own rayon.
pub fn forbid_global_pool() {
    let refuse = |_| Err(std::io::Error::other("moebit has no global pool"));
    let _ = ThreadPoolBuilder::new().num_threads(1).spawn_handler(refuse).build_global();
}

/// Runs `work`, with all that it would share out, on the calling thread.
pub fn here<T>(work: impl FnOnce() -> T) -> T {
    if rayon::current_thread_index().is_none() {
        // It starts no thread, so it outlives a fork. Rayon keeps its few kilobytes for good.
        let pool = ThreadPoolBuilder::new().num_threads(1).use_current_thread().build();
        std::mem::forget(pool.expect("this thread is in no pool"));
    }
    work()
}

/// Lends `work` a pool of this many threads, where 0 is all. Calls share a larger pool, but each
/// one-thread call has its own: its caller, such as a Dask worker, runs several at once.
pub fn with_pool<T>(
    py: Python,
    threads: usize,
    work: impl FnOnce(&ThreadPool) -> PyResult<T>,
) -> PyResult<T> {
    let (key, is_shared) = ((std::process::id(), threads), threads != 1);
    let offer = |pool| lock(py, &POOLS).entry(key).or_default().push(pool);
    let idle = lock(py, &POOLS).get_mut(&key).and_then(Vec::pop);
    let pool = idle.map_or_else(|| new_pool(threads), Ok)?;
    if is_shared {
        offer(pool);
    }
    let result = work(pool);
    if !is_shared {
        offer(pool);
    }
    result
}

fn new_pool(threads: usize) -> PyResult<&'static ThreadPool> {
    // Formulas nest deeply, and the planner recurses.
    let builder = ThreadPoolBuilder::new().num_threads(threads).stack_size(16 << 20);
    let pool = builder.build().map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
    Ok(Box::leak(Box::new(pool)))
}

//! Running library calls from Python: settings, threads, Ctrl-C and exceptions.

use moebit::{Context, ErrorKind, Kernel};
use pyo3::exceptions::{PyKeyboardInterrupt, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use rayon::ThreadPool;
use std::collections::BTreeMap;
use std::sync::mpsc::{RecvTimeoutError, sync_channel};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

pyo3::create_exception!(
    moebit,
    LimitError,
    PyRuntimeError,
    "The work is past a limit of size, memory or predicted time."
);

/// How often a waiting call looks for Ctrl-C.
const POLL: Duration = Duration::from_millis(25);

struct Settings {
    /// 0 is all.
    threads: usize,
    memory: Option<u64>,
    kernel: Option<Kernel>,
}

static SETTINGS: Mutex<Settings> = Mutex::new(Settings { threads: 0, memory: None, kernel: None });

/// By process and size: a forked child has none of its parent's threads, so it needs its own pool.
static POOLS: Mutex<BTreeMap<(u32, usize), &'static ThreadPool>> = Mutex::new(BTreeMap::new());

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Sets the threads, the memory budget in bytes, and the kernel of all later calls. One that is
/// left out goes back to its default: all threads, the free memory, the fastest kernel.
#[pyfunction]
#[pyo3(signature = (*, threads=None, memory=None, kernel=None))]
pub fn configure(
    threads: Option<usize>,
    memory: Option<u64>,
    kernel: Option<&str>,
) -> PyResult<()> {
    if threads.is_some_and(|threads| !(1..=4096).contains(&threads)) {
        return Err(PyValueError::new_err("threads is from 1 to 4096"));
    }
    *lock(&SETTINGS) =
        Settings { threads: threads.unwrap_or(0), memory, kernel: kernel.map(parse).transpose()? };
    Ok(())
}

/// The library's messages name the command's flags; these are their keywords in Python.
pub fn in_python_words(message: &str) -> String {
    const KEYWORDS: [(&str, &str); 14] = [
        ("--vars", "variables="),
        ("--from ", "format="),
        ("--to ", "format="),
        ("--caret ", "caret="),
        ("--dont-care ", "dont_care="),
        ("--project", "project=True"),
        ("--coefficients", "coefficients=True"),
        ("--method ", "method="),
        ("--order", "order="),
        ("--force", "force=True"),
        ("--estimate", "estimate()"),
        ("--shard", "shard="),
        ("--memory", "moebit.configure"),
        (" -n ", " variables= "),
    ];
    KEYWORDS.iter().fold(message.into(), |message, (flag, keyword)| message.replace(flag, keyword))
}

pub fn exception(error: moebit::Error) -> PyErr {
    let message = in_python_words(&error.to_string());
    match error.kind() {
        ErrorKind::Limit => LimitError::new_err(message),
        ErrorKind::Cancelled => PyKeyboardInterrupt::new_err(message),
        ErrorKind::Io(kind) => std::io::Error::new(kind, message).into(),
        _ => PyValueError::new_err(message),
    }
}

pub fn parse<T: std::str::FromStr<Err = moebit::Error>>(text: &str) -> PyResult<T> {
    text.parse().map_err(exception)
}

/// How one call is run.
#[derive(Clone, Copy, Default)]
pub struct Call {
    /// The work is over in a moment and uses no threads, so it stays on the calling one.
    pub quick: bool,
    pub threads: Option<usize>,
    /// The longest predicted time in seconds, if not the default.
    pub time_limit: Option<f64>,
}

impl Call {
    pub fn quick_if(quick: bool) -> Self {
        Self { quick, ..Self::default() }
    }

    /// Runs `work` without the interpreter lock, and cancels it on Ctrl-C.
    pub fn run<T: Send>(
        self,
        py: Python,
        work: impl FnOnce(&Context) -> moebit::Result<T> + Send,
    ) -> PyResult<T> {
        let Settings { threads, memory, kernel } = *lock(&SETTINGS);
        let context = memory
            .into_iter()
            .fold(Context::new().with_kernel(kernel.unwrap_or_default()), Context::with_memory);
        let limit = self
            .time_limit
            .map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
        let context = &limit.into_iter().fold(context, Context::with_time_limit);
        if self.quick {
            return py.detach(|| work(context)).map_err(exception);
        }
        let pool = pool(self.threads.unwrap_or(threads))?;
        py.detach(|| {
            let (sender, receiver) = sync_channel(1);
            pool.in_place_scope(|scope| {
                scope.spawn(move |_| drop(sender.send(work(context))));
                loop {
                    match receiver.recv_timeout(POLL) {
                        Ok(result) => return result.map_err(exception),
                        Err(RecvTimeoutError::Disconnected) => {
                            return Err(PyRuntimeError::new_err("the work was lost"));
                        }
                        Err(RecvTimeoutError::Timeout) => {
                            Python::attach(|py| py.check_signals())
                                .inspect_err(|_| context.monitor().cancel())?
                        }
                    }
                }
            })
        })
    }
}

/// [`Call::run`] with the defaults.
pub fn run<T: Send>(
    py: Python,
    work: impl FnOnce(&Context) -> moebit::Result<T> + Send,
) -> PyResult<T> {
    Call::default().run(py, work)
}

fn pool(threads: usize) -> PyResult<&'static ThreadPool> {
    let (mut pools, key) = (lock(&POOLS), (std::process::id(), threads));
    if let Some(pool) = pools.get(&key) {
        return Ok(pool);
    }
    // Formulas nest deeply, and the planner recurses.
    let builder = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(16 << 20);
    let pool = builder.build().map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
    Ok(pools.entry(key).or_insert(Box::leak(Box::new(pool))))
}

//! Running library calls from Python: settings, threads, Ctrl-C and exceptions.

use crate::threads::{here, lock, with_pool};
use moebit::{Context, ErrorKind, Kernel};
use pyo3::exceptions::{PyKeyboardInterrupt, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use rayon::ThreadPool;
use std::sync::Mutex;
use std::sync::mpsc::{RecvTimeoutError, sync_channel};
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
    /// Serves all of [`at_once`], whose work may take less time than making a context.
    shared: Option<Context>,
}

impl Settings {
    fn context(&self) -> Context {
        let context = Context::new().with_kernel(self.kernel.unwrap_or_default());
        self.memory.into_iter().fold(context, Context::with_memory)
    }
}

static SETTINGS: Mutex<Settings> =
    Mutex::new(Settings { threads: 0, memory: None, kernel: None, shared: None });

/// Sets the threads, the memory budget in bytes, and the kernel of all later calls. One that is
/// left out goes back to its default: all threads, the free memory, the fastest kernel.
#[pyfunction]
#[pyo3(signature = (*, threads=None, memory=None, kernel=None))]
pub fn configure(
    py: Python,
    threads: Option<usize>,
    memory: Option<u64>,
    kernel: Option<&str>,
) -> PyResult<()> {
    if threads.is_some_and(|threads| !(1..=4096).contains(&threads)) {
        return Err(PyValueError::new_err("threads is from 1 to 4096"));
    }
    let (threads, kernel) = (threads.unwrap_or(0), kernel.map(parse).transpose()?);
    *lock(py, &SETTINGS) = Settings { threads, memory, kernel, shared: None };
    Ok(())
}

/// The library's messages name the command's flags; these are their keywords in Python.
pub fn in_python_words(message: &str) -> String {
    const KEYWORDS: &[(&str, &str)] = &[
        ("--vars", "variables="),
        ("--from ", "format="),
        ("--to ", "format="),
        ("--caret ", "caret="),
        ("--plus ", "plus="),
        ("--dont-care ", "dont_care="),
        ("--project", "project=True"),
        ("--coefficients", "coefficients=True"),
        ("its size: -n", "its size: input_size="),
        ("--select", "select="),
        ("--set", "set="),
        ("--radix", "radix="),
        ("--des-rows", "des_rows=True"),
        ("--modulus", "modulus="),
        ("--method ", "method="),
        ("--order", "order="),
        ("--force", "force=True"),
        ("--estimate", "estimate()"),
        ("--shard", "shard="),
        ("--sub-cubes", "sub_cubes="),
        ("--tests", "tests="),
        ("--degree", "degree="),
        ("--over", "over="),
        ("--time-limit", "time_limit="),
        ("--memory", "moebit.configure"),
        (" -n ", " variables= "),
    ];
    KEYWORDS.iter().fold(message.into(), |message, (flag, keyword)| message.replace(flag, keyword))
}

pub fn exception(error: moebit::Error) -> PyErr {
    raised(error.kind(), in_python_words(&error.to_string()))
}

pub fn raised(kind: ErrorKind, message: String) -> PyErr {
    match kind {
        ErrorKind::Limit => LimitError::new_err(message),
        ErrorKind::Cancelled => PyKeyboardInterrupt::new_err(message),
        ErrorKind::Io(kind) => std::io::Error::new(kind, message).into(),
        ErrorKind::Program => pyo3::exceptions::PyChildProcessError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

pub fn parse<T: std::str::FromStr<Err = moebit::Error>>(text: &str) -> PyResult<T> {
    text.parse().map_err(exception)
}

/// How long a call may take, which says where it runs.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Length {
    /// Microseconds: see [`at_once`].
    Instant,
    /// A moment: on the calling thread, without the interpreter lock.
    Quick,
    /// In a pool, while the calling thread looks for Ctrl-C.
    #[default]
    Any,
}

/// How one call is run.
#[derive(Clone, Copy, Default)]
pub struct Call<'a> {
    pub length: Length,
    pub threads: Option<usize>,
    /// The longest predicted time in seconds, if not the default.
    pub time_limit: Option<f64>,
    /// Called while the work runs, which stops if it raises.
    pub poll: Option<&'a Py<PyAny>>,
}

impl Call<'_> {
    pub fn quick_if(quick: bool) -> Self {
        Self { length: if quick { Length::Quick } else { Length::Any }, ..Self::default() }
    }

    pub fn instant_if(self, instant: bool) -> Self {
        Self { length: if instant { Length::Instant } else { self.length }, ..self }
    }

    /// Runs `work` as its length asks.
    #[expect(clippy::disallowed_methods)]
    pub fn run<T: Send>(
        self,
        py: Python,
        work: impl FnOnce(&Context) -> moebit::Result<T> + Send,
    ) -> PyResult<T> {
        if self.length == Length::Instant && self.time_limit.is_none() {
            return at_once(py, work);
        }
        let (threads, context) = {
            let settings = lock(py, &SETTINGS);
            (settings.threads, settings.context())
        };
        let limit = self
            .time_limit
            .map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
        let context = &limit.into_iter().fold(context, Context::with_time_limit);
        if self.length != Length::Any {
            return py.detach(|| here(|| work(context))).map_err(exception);
        }
        with_pool(py, self.threads.unwrap_or(threads), |pool| {
            py.detach(|| self.watch(pool, context, work))
        })
    }

    fn watch<T: Send>(
        self,
        pool: &ThreadPool,
        context: &Context,
        work: impl FnOnce(&Context) -> moebit::Result<T> + Send,
    ) -> PyResult<T> {
        let (sender, receiver) = sync_channel(1);
        pool.in_place_scope(|scope| {
            scope.spawn(move |_| drop(sender.send(work(context))));
            loop {
                match receiver.recv_timeout(POLL) {
                    Ok(result) => return result.map_err(exception),
                    Err(RecvTimeoutError::Disconnected) => {
                        return Err(PyRuntimeError::new_err("the work was lost"));
                    }
                    Err(RecvTimeoutError::Timeout) => Python::attach(|py| self.may_go_on(py))
                        .inspect_err(|_| context.monitor().cancel())?,
                }
            }
        })
    }

    fn may_go_on(self, py: Python) -> PyResult<()> {
        py.check_signals()?;
        self.poll.map_or(Ok(()), |poll| poll.call0(py).map(drop))
    }
}

/// Runs work of microseconds, which does not call Python: on this thread, with the interpreter lock.
pub fn at_once<T>(py: Python, work: impl FnOnce(&Context) -> moebit::Result<T>) -> PyResult<T> {
    let mut settings = lock(py, &SETTINGS);
    if settings.shared.is_none() {
        settings.shared = Some(settings.context());
    }
    here(|| work(settings.shared.as_ref().expect("it was just made"))).map_err(exception)
}

/// Runs work that no setting bears on: on this thread, without the interpreter lock.
#[expect(clippy::disallowed_methods)]
pub fn detached<T: Send>(py: Python, work: impl FnOnce() -> T + Send) -> T {
    py.detach(|| here(work))
}

/// Readies the process. What the library makes on first use is made now, since a fork while another
/// thread made it would leave the child waiting for good.
pub fn start() {
    crate::threads::forbid_global_pool();
    std::sync::LazyLock::force(&crate::form::INDEXED);
    let _ = here(|| moebit::format::read_text("0", &Default::default(), &Context::new()));
}

/// [`Call::run`] with the defaults.
pub fn run<T: Send>(
    py: Python,
    work: impl FnOnce(&Context) -> moebit::Result<T> + Send,
) -> PyResult<T> {
    Call::default().run(py, work)
}

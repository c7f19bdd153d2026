//! The progress bar, and notes that share stderr with it.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use moebit::Monitor;
use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

const QUIET_START: Duration = Duration::from_secs(1);
const REFRESH: Duration = Duration::from_millis(100);
const STEPS: u64 = 100_000;

/// Holds the bar until it is stopped, and none if stderr is no terminal.
pub struct Progress(Arc<Mutex<Option<ProgressBar>>>);

fn lock(bar: &Mutex<Option<ProgressBar>>) -> MutexGuard<'_, Option<ProgressBar>> {
    bar.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Progress {
    pub fn start(monitor: &Monitor) -> Self {
        let shared = Arc::new(Mutex::new(None));
        if io::stderr().is_terminal() {
            *lock(&shared) =
                Some(ProgressBar::with_draw_target(Some(STEPS), ProgressDrawTarget::hidden()));
            let (shared, monitor) = (shared.clone(), monitor.clone());
            std::thread::spawn(move || follow(&shared, &monitor));
        }
        Self(shared)
    }

    pub fn stop(&self) {
        lock(&self.0).take().inspect(|bar| bar.finish_and_clear());
    }

    /// Prints a line on stderr, above the bar.
    pub fn say(&self, line: &str) {
        let print = || drop(writeln!(io::stderr(), "{line}"));
        match &*lock(&self.0) {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.stop();
    }
}

fn follow(shared: &Mutex<Option<ProgressBar>>, monitor: &Monitor) {
    let style = |template| ProgressStyle::with_template(template).expect("the template is valid");
    let (measured, unmeasured) = (
        style("{wide_bar} {percent}%, {elapsed} so far, {eta} left"),
        style("{spinner} {elapsed} so far"),
    );
    let start = Instant::now();
    loop {
        std::thread::sleep(REFRESH);
        let Some(bar) = &*lock(shared) else { return };
        let share = monitor.progress();
        let position = (share.unwrap_or(0.0) * STEPS as f64) as u64;
        let new_stage = position < bar.position();
        bar.set_style(if share.is_some() { measured.clone() } else { unmeasured.clone() });
        bar.set_position(position);
        if new_stage {
            bar.reset_eta();
        }
        if start.elapsed() >= QUIET_START && bar.is_hidden() {
            bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        bar.tick();
    }
}

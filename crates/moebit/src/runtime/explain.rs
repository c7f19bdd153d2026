//! A planner's account of what it did.

use super::units;
use std::fmt;

/// Which method ran, what its rivals were expected to take, and the work that was counted.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Explanation {
    /// The method's name, as `--method` takes it.
    pub method: &'static str,
    /// The work done, in `unit`.
    pub operations: u64,
    /// What `operations` counts, such as `bit XORs`.
    pub unit: &'static str,
    /// The predicted seconds on one thread of each method that was weighed.
    pub estimates: Vec<(&'static str, f64)>,
    /// What else was found or decided, for people to read.
    pub steps: Vec<String>,
}

impl Explanation {
    pub(crate) fn new(method: &'static str, operations: u64, unit: &'static str) -> Self {
        Self { method, operations, unit, estimates: Vec::new(), steps: Vec::new() }
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "method: {}\noperations: {} {}", self.method, self.operations, self.unit)?;
        self.steps.iter().try_for_each(|step| write!(f, "\n  {step}"))?;
        if !self.estimates.is_empty() {
            write!(f, "\nestimates, on one thread:")?;
        }
        self.estimates.iter().try_for_each(|&(method, seconds)| {
            write!(f, "\n  {method:<12} {}", units::duration(seconds))
        })
    }
}

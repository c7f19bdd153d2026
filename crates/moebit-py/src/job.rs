//! The options that counting and solving share.

use crate::runtime::{Call, exception, parse};
use moebit::{Shard, solve};
use pyo3::prelude::*;

/// How a weight or a solution is to be found.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Job {
    pub method: String,
    shard: (u32, u32),
    threads: Option<usize>,
    time_limit: Option<f64>,
    poll: Option<Py<PyAny>>,
}

impl Job {
    pub fn call(&self) -> Call<'_> {
        let poll = self.poll.as_ref();
        Call { threads: self.threads, time_limit: self.time_limit, poll, ..Call::default() }
    }

    pub fn shard(&self) -> PyResult<Shard> {
        Shard::new(self.shard.0, self.shard.1).map_err(exception)
    }

    pub fn solving(&self, limit: Option<u64>) -> PyResult<solve::Options> {
        let mut options = solve::Options::default();
        (options.method, options.shard) = (parse(&self.method)?, self.shard()?);
        options.limit = limit;
        Ok(options)
    }
}

//! The sum of the memory that symbolic work holds, whose size is not known beforehand.

use super::Context;
use crate::error::Result;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

/// Shared by a context and its clones.
#[derive(Clone, Debug, Default)]
pub(super) struct Ledger(Arc<AtomicUsize>);

impl Ledger {
    pub(super) fn total(&self) -> usize {
        self.0.load(Relaxed)
    }
}

/// Bytes that count against the budget until this is dropped.
pub(crate) struct Held {
    context: Context,
    what: &'static str,
    bytes: usize,
}

impl Held {
    pub(super) fn new(context: Context, what: &'static str) -> Self {
        Self { context, what, bytes: 0 }
    }

    /// Call it before allocating. A refusal leaves the account as it was.
    pub(crate) fn grow(&mut self, bytes: usize) -> Result<()> {
        self.context.reserve(bytes as f64, self.what)?;
        self.context.ledger().0.fetch_add(bytes, Relaxed);
        self.bytes += bytes;
        Ok(())
    }

    pub(crate) fn shrink(&mut self, bytes: usize) {
        let bytes = bytes.min(self.bytes);
        self.context.ledger().0.fetch_sub(bytes, Relaxed);
        self.bytes -= bytes;
    }

    pub(crate) fn resize(&mut self, bytes: usize) -> Result<()> {
        self.shrink(self.bytes.saturating_sub(bytes));
        if bytes > self.bytes { self.grow(bytes - self.bytes) } else { Ok(()) }
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        self.shrink(self.bytes);
    }
}

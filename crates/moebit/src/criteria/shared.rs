//! A result that several criteria share.

use crate::error::{Error, ErrorKind, Result};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

/// Computed when it is first needed. A refusal is kept too, since it may take seconds to reach.
#[derive(Debug)]
pub(crate) struct Shared<T> {
    value: OnceLock<T>,
    refusal: Mutex<Option<Error>>,
}

impl<T> Default for Shared<T> {
    fn default() -> Self {
        Self { value: OnceLock::new(), refusal: Mutex::new(None) }
    }
}

impl<T> Shared<T> {
    /// No lock is held while it computes: a waiting thread of the pool may take up a second caller.
    pub(crate) fn get(&self, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
        if let Some(value) = self.value.get() {
            return Ok(value);
        }
        if let Some(refusal) = &*self.refusal() {
            return Err(refusal.clone());
        }
        let value = compute().inspect_err(|error| {
            if error.kind() == ErrorKind::Limit {
                *self.refusal() = Some(error.clone());
            }
        })?;
        Ok(self.value.get_or_init(|| value))
    }

    pub(crate) fn is_known(&self) -> bool {
        self.value.get().is_some()
    }

    pub(crate) fn take(&mut self) -> Option<T> {
        std::mem::take(self).value.into_inner()
    }

    pub(crate) fn forget_refusal(&self) {
        *self.refusal() = None;
    }

    fn refusal(&self) -> MutexGuard<'_, Option<Error>> {
        self.refusal.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

//! A large array of integers as a result.

use crate::context::Context;
use crate::error::Result;
use crate::kernel::Buffer;
use std::fmt;
use std::ops::Deref;

/// A spectrum, or an S-box's table row by row. It derefs to a slice of `i32`.
#[derive(Clone)]
pub struct Integers(pub(crate) Buffer<i32>);

impl Integers {
    pub(crate) fn zeroed(len: usize, what: &str, context: &Context) -> Result<Self> {
        context.reserve(4.0 * len as f64, what)?;
        Buffer::zeroed(len).map(Self)
    }
}

impl Deref for Integers {
    type Target = [i32];

    fn deref(&self) -> &[i32] {
        &self.0
    }
}

impl fmt::Debug for Integers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.deref().fmt(f)
    }
}

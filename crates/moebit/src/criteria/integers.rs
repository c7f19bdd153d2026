//! A large array of integers as a result.

use crate::error::Result;
use crate::kernel::Buffer;
use crate::runtime::Context;
use std::cell::Cell;
use std::fmt;
use std::ops::Deref;

/// A spectrum, or an S-box's table row by row. It derefs to a slice of `i32`.
#[derive(Clone)]
pub struct Integers(pub(crate) Buffer<i32>);

/// The longest array that is kept for reuse: 1 MiB.
const MOST_KEPT: usize = 1 << 18;

thread_local! {
    /// The last small array that was dropped. The allocator may hand such memory back to the system
    /// at once, and faulting it in again takes longer than filling an 8-bit S-box's table.
    static SPARE: Cell<Option<Buffer<i32>>> = const { Cell::new(None) };
}

impl Integers {
    pub(crate) fn zeroed(len: usize, what: &str, context: &Context) -> Result<Self> {
        context.reserve(4.0 * len as f64, what)?;
        let Some(mut spare) =
            SPARE.try_with(Cell::take).ok().flatten().filter(|spare| spare.len() == len)
        else {
            return Buffer::zeroed(len).map(Self);
        };
        spare.fill(0);
        Ok(Self(spare))
    }
}

impl Drop for Integers {
    fn drop(&mut self) {
        if self.len() <= MOST_KEPT {
            // This fails only while the thread ends, when there is nothing to keep it for.
            let _ = SPARE.try_with(|spare| {
                spare.set(Some(std::mem::replace(&mut self.0, Buffer::small(0))))
            });
        }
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

//! The paper's two butterflies, a bit at a time, to be read beside it. Each does n·2^(n−1) XORs,
//! and returns their number. `over` is the set of variables to transform over.

use crate::error::Result;
use crate::runtime::Context;

/// Entries between two looks at whether the work is cancelled.
const CHECK_EVERY: usize = 1 << 20;

/// Transforms both halves, then adds the first to the second.
pub(super) fn recursive(a: &mut [bool], over: u64, context: &Context) -> Result<u64> {
    if a.len() == 1 {
        return Ok(0);
    }
    if a.len() >= CHECK_EVERY {
        context.check()?;
    }
    let (a0, a1) = a.split_at_mut(a.len() / 2);
    let mut xors = recursive(a0, over, context)? + recursive(a1, over, context)?;
    if over >> a0.len().ilog2() & 1 == 1 {
        for (high, low) in a1.iter_mut().zip(a0) {
            *high ^= *low;
            xors += 1;
        }
    }
    Ok(xors)
}

/// For each variable i, adds the first half of every block of 2^i entries to its second half. This
/// is also the paper's exclusive product with 1 + X_i, on a vector. The paper prints the offset
/// between the halves as 2^i; it is 2^(i−1).
pub(super) fn iterative(a: &mut [bool], over: u64, context: &Context) -> Result<u64> {
    let n = a.len().ilog2();
    let mut xors = 0;
    for i in (1..=n).filter(|i| over >> (i - 1) & 1 == 1) {
        context.check()?;
        for k in 0..1 << (n - i) {
            for l in 0..1 << (i - 1) {
                a[(k << i) + l + (1 << (i - 1))] ^= a[(k << i) + l];
                xors += 1;
            }
        }
    }
    Ok(xors)
}

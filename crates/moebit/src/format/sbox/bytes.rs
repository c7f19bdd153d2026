//! One byte for each entry, with no header.

use super::entries::{coordinates, in_plain_order, is_permutation};
use crate::error::Result;
use crate::format::entry::{Claim, Entry, Holds};
use crate::format::table::raw::{is_npy, is_text};
use crate::format::text::{decode, is_binary};
use crate::format::{Format, Input, ReadOptions};
use crate::runtime::Context;

pub(in crate::format) const BYTES: Entry = Entry::binary(claim, read).holding(Holds::AnyVector);

/// A longer file is read so only when that is asked for.
pub(in crate::format) const LONGEST_DETECTED: usize = 256;

fn widened(bytes: &[u8]) -> Vec<u32> {
    bytes.iter().map(|&byte| byte.into()).collect()
}

fn claim(bytes: &[u8], options: &ReadOptions) -> Claim {
    let count = bytes.len();
    let fits = options.expects_sbox
        && (4..=LONGEST_DETECTED).contains(&count)
        && count.is_power_of_two()
        && !is_npy(bytes)
        && match options.declared_count() {
            Some(bits) => bits == count.ilog2() as usize,
            None => bytes.iter().all(|&byte| usize::from(byte) < count),
        };
    let is_no_text = || match options.extension {
        Some(Format::Raw) => !is_text(bytes),
        _ => is_binary(bytes) && decode(bytes).is_err(),
    };
    Claim::marked_if(fits && (is_permutation(&widened(bytes)) || is_no_text()))
}

fn read(bytes: &[u8], options: &ReadOptions, context: &Context) -> Result<Input> {
    context.reserve(4.0 * bytes.len() as f64, "these entries")?;
    let mut notes = Vec::new();
    if options.format.is_none() {
        notes.push("read one byte for each entry; --from raw reads packed bits".into());
    }
    let values = in_plain_order(widened(bytes), bytes.len(), options, &mut notes)?;
    Ok(Input { notes, ..coordinates(Format::Bytes, &values, options, context)? })
}

//! Formats that list all values of a function.

pub(super) mod bits;
pub(super) mod csv;
mod digits;
pub(super) mod hex;
pub(super) mod list;
pub(super) mod minterms;
pub(super) mod npy;
pub(super) mod raw;
pub(super) mod truth;
pub(super) mod vector;

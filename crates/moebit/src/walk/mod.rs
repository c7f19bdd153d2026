//! Running through all points of a function without ever holding its table, and cutting them
//! into shards.

mod folding;
mod formula;
mod lanes;
mod shard;
mod sliced;

pub(crate) use folding::Folding;
pub(crate) use formula::{Region, Search};
pub(crate) use lanes::{Column, Lanes, MAX_WALK_VARIABLES, ROW_LEVELS};
pub use shard::Shard;
pub(crate) use sliced::{Slice, Sliced};

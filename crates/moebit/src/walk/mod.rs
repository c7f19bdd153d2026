//! Running through all points of a function without ever holding its table, and cutting them
//! into shards.

mod folding;
mod lanes;
mod search;
mod shard;
mod sliced;

pub(crate) use folding::Folding;
pub(crate) use lanes::{Column, Lanes, MAX_WALK_VARIABLES, ROW_LEVELS};
pub(crate) use search::{Region, Search};
pub use shard::Shard;
pub(crate) use sliced::{Slice, Sliced};

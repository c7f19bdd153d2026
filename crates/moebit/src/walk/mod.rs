//! Running through all points of a function without ever holding its table.

mod folding;
mod formula;
mod lanes;
mod sliced;

pub(crate) use folding::Folding;
pub(crate) use formula::{Region, Search};
pub(crate) use lanes::{Column, Lanes, MAX_WALK_VARIABLES, ROW_LEVELS};
pub(crate) use sliced::{Slice, Sliced};

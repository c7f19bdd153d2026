//! S-boxes as papers and programs print them. A plain list of entries is in `table/list.rs`.

pub(super) mod bit_entries;
pub(super) mod bytes;
mod cells;
pub(super) mod entries;
pub(super) mod field;
mod grid;
pub(super) mod lookup;
pub(super) mod numbers;
mod pairs;

//! The ways to find the zeros of a reduced system, one file each.

pub(super) mod characters;
pub(super) mod enumeration;
pub(super) mod linearization;
pub(super) mod sat;
pub(super) mod search;

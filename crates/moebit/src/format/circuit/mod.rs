//! Formats that hold gates and covers.

pub(super) mod pla;

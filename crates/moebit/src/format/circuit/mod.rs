//! Formats that hold gates and covers.

pub(super) mod aiger;
mod netlist;
pub(super) mod pla;
mod ports;

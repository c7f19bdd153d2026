//! Formats that hold gates and covers.

pub(super) mod aiger;
pub(super) mod bench;
pub(super) mod blif;
pub(super) mod bristol;
mod cells;
pub(super) mod eqn;
pub(super) mod esop;
mod listing;
mod netlist;
pub(super) mod pla;
mod ports;
pub(super) mod slp;
pub(super) mod verilog;

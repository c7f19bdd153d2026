//! Tests of the real binary.

mod basics;
mod cases;
mod counting;
mod criteria;
mod cubes;
mod files;
mod harness;
mod manual;
mod polynomials;
mod relatives;
mod released;
mod settings;
#[cfg(unix)]
mod solving;

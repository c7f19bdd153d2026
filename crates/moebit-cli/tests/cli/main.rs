//! Tests of the real binary.

mod basics;
mod counting;
mod files;
mod harness;
mod polynomials;

//! Tests of the real binary.

mod basics;
mod files;
mod harness;
mod polynomials;

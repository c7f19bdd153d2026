//! Moves Boolean functions between truth table and algebraic normal form (the Möbius transform),
//! exactly and fast.
//!
//! A function has four forms: [`TruthTable`], [`Anf`] (both 2^n bits), [`Polynomial`] (a set of
//! monomials in named variables) and [`Formula`] (an output of a circuit, which a [`CircuitBuilder`]
//! or a reader makes). Entry k of a vector belongs to the point, or the monomial, whose first
//! variable is the least significant bit of k. The zero function has no degree.
//!
//! ```
//! use moebit::{Context, Polynomial};
//!
//! let f: Polynomial = "x0*x1 + x0*x2 + x1*x2".parse()?;
//! let table = f.to_anf(&Context::new())?.into_table();
//! assert_eq!(table.words(), [0xe8]);
//! assert_eq!(table.weight(), 4);
//! # Ok::<(), moebit::Error>(())
//! ```
//!
//! A [`Function`] holds any of them, and the modules answer questions about it: [`transform`],
//! [`weight`], [`degree`], [`cube`], [`solve`], [`criteria`], [`sbox`], [`polarity`] and [`numbers`].
//! [`class`] draws functions, and [`mod@format`] reads and writes. Callers with a
//! buffer of their own use [`transform_in_place`]. A [`Context`] carries the kernel, the limits,
//! progress and cancellation; the library never prints or exits.
#![warn(missing_docs, unreachable_pub)]

#[cfg(not(all(target_endian = "little", target_pointer_width = "64")))]
compile_error!("moebit needs a 64-bit little-endian target");

pub mod class;
mod cnf;
pub mod criteria;
pub mod cube;
pub mod degree;
mod error;
mod form;
pub mod format;
mod gf2;
mod kernel;
pub mod numbers;
pub mod polarity;
mod runtime;
pub mod sbox;
pub mod solve;
pub mod transform;
mod walk;
pub mod weight;

pub use criteria::integers::Integers;
pub use error::{Error, ErrorKind, Result};
pub use form::{
    Anf, CircuitBuilder, Decomposition, Formula, Function, MAX_TABLE_VARIABLES, Monomial,
    Polynomial, RawFile, TruthTable, Variables, Wire,
};
pub use kernel::Kernel;
/// The type of a weight, from the crate `num-bigint` 0.4.
pub use num_bigint::BigUint;
pub use runtime::{Context, Explanation, Monitor};
pub use transform::dense::{transform_batch, transform_in_place};
pub use walk::Shard;

//! Moves Boolean functions between truth table and algebraic normal form (the Möbius transform),
//! exactly and fast.
//!
//! A function has three forms: [`TruthTable`], [`Anf`] (both 2^n bits) and [`Polynomial`] (a set of
//! monomials in named variables). Entry k of a vector belongs to the point, or the monomial, whose
//! first variable is the least significant bit of k. The zero function has no degree.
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
//! [`weight`], [`solve`], [`criteria`] and [`sbox`]; [`mod@format`] reads and writes. Callers with a
//! buffer of their own use [`transform_in_place`]. A [`Context`] carries the kernel, the limits,
//! progress and cancellation; the library never prints or exits.
#![warn(missing_docs, unreachable_pub)]

#[cfg(not(all(target_endian = "little", target_pointer_width = "64")))]
compile_error!("moebit needs a 64-bit little-endian target");

mod context;
pub mod criteria;
mod degree;
mod dense;
mod error;
mod explain;
mod form;
pub mod format;
mod free_memory;
mod function;
mod gf2;
mod integers;
mod kernel;
mod named;
mod positioned;
mod raw_file;
pub mod sbox;
mod shard;
pub mod solve;
pub mod transform;
mod units;
mod walk;
pub mod weight;

pub use context::{Context, Monitor};
pub use dense::{MAX_TABLE_VARIABLES, transform_batch, transform_in_place};
pub use error::{Error, ErrorKind, Result};
pub use explain::Explanation;
pub use form::{Anf, Decomposition, Formula, Monomial, Polynomial, TruthTable, Variables};
pub use function::Function;
pub use integers::Integers;
pub use kernel::Kernel;
/// The type of a weight, from the crate `num-bigint` 0.4.
pub use num_bigint::BigUint;
pub use raw_file::RawFile;
pub use shard::Shard;

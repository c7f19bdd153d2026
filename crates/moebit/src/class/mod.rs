//! Classes of functions by degree and weight: counting them, and drawing from them.
//!
//! ```
//! use moebit::class::{Class, Sampler};
//!
//! let (mut class, context) = (Class::new(8), moebit::Context::new());
//! (class.degree, class.weight) = (Some(3), Some(128));
//! let table = Sampler::new(&class, 1, &context)?.draw(&context)?;
//! assert_eq!((table.degree(), table.weight()), (Some(3), 128));
//! # Ok::<(), moebit::Error>(())
//! ```

mod census;
mod coincident;
mod construct;
mod random;
mod rules;
mod sampler;

pub use census::{Count, census};
pub use sampler::Sampler;

/// The functions that meet all the conditions given.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Class {
    /// The number of variables.
    pub variables: usize,
    /// The exact degree. The zero function has none, and is asked for by its weight.
    pub degree: Option<usize>,
    /// The weight.
    pub weight: Option<u64>,
    /// Only functions that equal their own Möbius transform.
    pub coincident: bool,
}

impl Class {
    /// All functions of this many variables.
    pub fn new(variables: usize) -> Self {
        Self { variables, degree: None, weight: None, coincident: false }
    }
}

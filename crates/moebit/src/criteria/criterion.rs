//! What a criterion is, and what it comes to.

use crate::error::Result;
use crate::form::Polynomial;
use crate::runtime::Context;
use num_bigint::BigUint;

/// One criterion of a subject `S`: a function's [`Analysis`](super::Analysis), or an
/// [S-box's](crate::sbox::Analysis).
#[derive(Debug)]
pub struct Criterion<S> {
    pub(crate) key: &'static str,
    pub(crate) meaning: &'static str,
    pub(crate) is_ready: fn(&S) -> bool,
    pub(crate) find: fn(&S, &Context) -> Result<Value>,
}

impl<S> Criterion<S> {
    /// Its name, such as `algebraic_immunity`.
    pub fn key(&self) -> &'static str {
        self.key
    }

    /// What it says, in one sentence.
    pub fn meaning(&self) -> &'static str {
        self.meaning
    }

    /// Whether it can be read off what `subject` holds, with no threads and no refusal.
    pub fn is_ready(&self, subject: &S) -> bool {
        (self.is_ready)(subject)
    }

    /// Its value for `subject`.
    ///
    /// # Errors
    /// Past the context's limits, or if the work is cancelled.
    pub fn find(&self, subject: &S, context: &Context) -> Result<Value> {
        (self.find)(subject, context)
    }
}

/// The value of a criterion.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// The criterion does not apply.
    None,
    /// Yes or no.
    Flag(bool),
    /// A number. A degree or an order that does not exist is −1.
    Integer(i64),
    /// A number past `i64`.
    Large(BigUint),
    /// Inputs of an S-box.
    Inputs(Vec<u32>),
    /// Points or directions, each with its first variable first.
    Points(Vec<Vec<bool>>),
    /// A polynomial in the subject's variables.
    Polynomial(Polynomial),
    /// One of a few fixed answers.
    Text(&'static str),
}

impl Value {
    pub(crate) fn number<T: Copy + TryInto<i64> + Into<BigUint>>(number: T) -> Self {
        number.try_into().map_or_else(|_| Self::Large(number.into()), Self::Integer)
    }

    pub(crate) fn or_minus_one(number: Option<usize>) -> Self {
        number.map_or(Self::Integer(-1), Self::number)
    }
}

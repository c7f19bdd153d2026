//! One transform of a polynomial, as every method sees it.

use crate::error::Result;
use crate::form::{Bits, Mask, Polynomial, Terms};
use crate::runtime::Context;

pub(crate) struct Job<'a, M> {
    pub(super) terms: Vec<M>,
    pub(super) variables: usize,
    /// The variables to transform over.
    pub(super) over: M,
    /// Whether the caller wants a vector rather than terms.
    pub(super) as_vector: bool,
    pub(super) context: &'a Context,
}

/// Where a method writes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Layout {
    /// To an ANF vector of all the variables.
    Dense,
    /// To a list of terms.
    Sparse,
}

/// The coefficients of the result.
pub(crate) enum Image {
    Dense(Bits),
    Sparse(Terms),
}

impl<'a, M: Mask> Job<'a, M> {
    pub(super) fn new(
        polynomial: &Polynomial,
        over: &[usize],
        as_vector: bool,
        context: &'a Context,
    ) -> Result<Self> {
        let variables = polynomial.variables().len();
        let over = M::of(over.iter().copied(), Terms::width_for(variables));
        Ok(Self {
            terms: polynomial.terms.to_masks(variables, context)?,
            variables,
            over,
            as_vector,
            context,
        })
    }

    /// Words in a term.
    pub(super) fn width(&self) -> usize {
        self.over.as_ref().len()
    }

    /// The variables that the transform of `term` ranges over.
    #[inline]
    pub(super) fn free(&self, term: &M) -> M {
        self.over.without(term)
    }

    /// The variables to transform over that some term lacks. μ leaves the others alone.
    pub(super) fn moving(&self) -> M {
        self.terms.iter().fold(M::of([], self.width()), |moving, term| moving.or(&self.free(term)))
    }

    /// Stops a method whose `terms` terms, at `copies` times their plain size, pass the budget.
    pub(super) fn hold(&self, terms: f64, copies: f64) -> Result<()> {
        self.context.check()?;
        let bytes = terms * copies * (8 * self.width()) as f64;
        self.context.reserve(bytes, format_args!("the transform, at {terms:.2e} terms on the way,"))
    }
}

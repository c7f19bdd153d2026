//! A variable with a sign, as clauses, covers and subcubes have it.

/// A variable or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub(crate) struct Literal(u32);

impl Literal {
    pub(crate) fn new(variable: usize, positive: bool) -> Self {
        Self((variable as u32) << 1 | u32::from(!positive))
    }

    pub(crate) fn variable(self) -> usize {
        self.0 as usize >> 1
    }

    pub(crate) fn negated(self) -> Self {
        Self(self.0 ^ 1)
    }

    pub(crate) fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }
}

impl From<Literal> for super::Wire {
    fn from(literal: Literal) -> Self {
        Self::input(literal.variable()).negated_if(!literal.is_positive())
    }
}

//! A function as it was written, before anything is multiplied out.

mod expand;
mod restrict;
mod table;

use crate::form::Variables;

/// An unexpanded expression: a formula with parentheses, a CNF or a PLA's cover. The readers make
/// one, and a [`Function`](crate::Function) evaluates it in whichever form is cheapest.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formula {
    pub(crate) variables: Variables,
    pub(crate) program: Program,
}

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gate {
    And,
    Or,
    Xor,
}

impl Gate {
    pub(crate) fn apply(self, a: u64, b: u64) -> u64 {
        match self {
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Step<'a> {
    /// Pushes the product of literals; the empty one is 1.
    Cube(&'a [Literal]),
    /// Negates the top of the stack.
    Not,
    /// Joins the top two.
    Join(Gate),
}

/// Postfix code for a stack machine: flat, so that nothing recurses and memory is linear.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Program(Vec<u32>);

const NOT: u32 = 3;
/// A cube is this plus its length, then its literals.
const CUBE: u32 = 4;

impl Program {
    pub(crate) fn of_constant(value: bool) -> Self {
        let mut program = Self::default();
        program.constant(value);
        program
    }

    /// The formula that is true where all of `programs` are false.
    pub(crate) fn all_false(programs: impl IntoIterator<Item = Self>) -> Self {
        let mut all = Self::of_constant(true);
        for program in programs {
            all.append(&program);
            all.not();
            all.join(Gate::And);
        }
        all
    }

    #[inline]
    pub(crate) fn cube(&mut self, literals: &[Literal]) {
        self.0.push(CUBE + u32::try_from(literals.len()).expect("texts are shorter than this"));
        self.0.extend_from_slice(bytemuck::cast_slice(literals));
    }

    pub(crate) fn constant(&mut self, value: bool) {
        self.cube(&[]);
        if !value {
            self.not();
        }
    }

    pub(crate) fn not(&mut self) {
        self.0.push(NOT);
    }

    #[inline]
    pub(crate) fn join(&mut self, gate: Gate) {
        self.0.push(gate as u32);
    }

    pub(crate) fn append(&mut self, other: &Self) {
        self.0.extend_from_slice(&other.0);
    }

    fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }

    /// The size of the code, in units of a literal.
    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub(crate) fn steps(&self) -> impl Iterator<Item = Step<'_>> {
        let mut rest = self.0.as_slice();
        std::iter::from_fn(move || {
            Some(match *rest.split_off_first()? {
                0 => Step::Join(Gate::And),
                1 => Step::Join(Gate::Or),
                2 => Step::Join(Gate::Xor),
                NOT => Step::Not,
                code => Step::Cube(bytemuck::cast_slice(rest.split_off(..(code - CUBE) as usize)?)),
            })
        })
    }

    /// The values at 64 points, where bit k of `value(v)` is variable v at point k.
    pub(crate) fn evaluate(&self, value: impl Fn(usize) -> u64, stack: &mut Vec<u64>) -> u64 {
        let literal = |literal: &Literal| {
            if literal.is_positive() {
                value(literal.variable())
            } else {
                !value(literal.variable())
            }
        };
        for step in self.steps() {
            let mut pop = || stack.pop().expect("programs are well formed");
            let result = match step {
                Step::Cube(literals) => {
                    literals.iter().fold(!0, |product, factor| product & literal(factor))
                }
                Step::Not => !pop(),
                Step::Join(gate) => gate.apply(pop(), pop()),
            };
            stack.push(result);
        }
        stack.pop().expect("programs are well formed")
    }

    pub(crate) fn renumber(&mut self, new_index: &[usize]) {
        let mut rest = self.0.as_mut_slice();
        while let Some(&mut code) = rest.split_off_first_mut() {
            let literals =
                rest.split_off_mut(..code.saturating_sub(CUBE) as usize).unwrap_or_default();
            for literal in bytemuck::cast_slice_mut::<_, Literal>(literals) {
                *literal = Literal::new(new_index[literal.variable()], literal.is_positive());
            }
        }
    }
}

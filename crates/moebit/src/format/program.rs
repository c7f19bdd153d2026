//! What a reader has parsed, before it knows the variables. It becomes a polynomial if it is
//! plainly one, and else a circuit.

use crate::error::Result;
use crate::form::{
    Builder, Formula, Function, Literal, Polynomial, Ring, Terms, TermsBuilder, Variables, Wire,
    ones, product,
};
use crate::runtime::Context;
use crate::runtime::units::pow2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Gate {
    And,
    Or,
    Xor,
}

#[derive(Clone, Copy)]
enum Step<'a> {
    /// Pushes the product of literals; the empty one is 1.
    Cube(&'a [Literal]),
    /// Negates the top of the stack.
    Not,
    /// Joins the top two.
    Join(Gate),
}

/// Postfix code for a stack machine: flat, so that nothing recurses and memory is linear.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Program(Vec<u32>);

const NOT: u32 = 3;
/// A cube is this plus its length, then its literals.
const CUBE: u32 = 4;

impl Program {
    pub(super) fn of_constant(value: bool) -> Self {
        let mut program = Self::default();
        program.constant(value);
        program
    }

    #[inline]
    pub(super) fn cube(&mut self, literals: &[Literal]) {
        self.0.push(CUBE + u32::try_from(literals.len()).expect("texts are shorter than this"));
        self.0.extend_from_slice(bytemuck::cast_slice(literals));
    }

    pub(super) fn constant(&mut self, value: bool) {
        self.cube(&[]);
        if !value {
            self.not();
        }
    }

    pub(super) fn not(&mut self) {
        self.0.push(NOT);
    }

    #[inline]
    pub(super) fn join(&mut self, gate: Gate) {
        self.0.push(gate as u32);
    }

    pub(super) fn append(&mut self, other: &Self) {
        self.0.extend_from_slice(&other.0);
    }

    /// The size of the code, in units of a literal.
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    #[inline]
    fn steps(&self) -> impl Iterator<Item = Step<'_>> {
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

    pub(super) fn renumber(&mut self, new_index: &[usize]) {
        let mut rest = self.0.as_mut_slice();
        while let Some(&mut code) = rest.split_off_first_mut() {
            let literals =
                rest.split_off_mut(..code.saturating_sub(CUBE) as usize).unwrap_or_default();
            for literal in bytemuck::cast_slice_mut::<_, Literal>(literals) {
                *literal = Literal::new(new_index[literal.variable()], literal.is_positive());
            }
        }
    }

    /// A polynomial if multiplying out is linear in the text, and else a formula.
    pub(super) fn into_function(
        self,
        variables: &Variables,
        context: &Context,
    ) -> Result<Function> {
        if self.expansion_bound() <= 4.0 * self.len() as f64 {
            return Ok(
                Polynomial::new(variables.clone(), self.expand(variables.len(), context)?).into()
            );
        }
        Ok(self.into_formula(variables))
    }

    pub(super) fn into_formula(self, variables: &Variables) -> Function {
        let (mut builder, mut stack) = (Builder::unhashed(variables.len()), Vec::<Wire>::new());
        for step in self.steps() {
            let mut pop = || stack.pop().expect("programs are well formed");
            let wire = match step {
                Step::Cube(literals) => literals
                    .iter()
                    .fold(Wire::ONE, |product, &literal| builder.and(product, literal.into())),
                Step::Not => !pop(),
                Step::Join(Gate::And) => builder.and(pop(), pop()),
                Step::Join(Gate::Or) => builder.or(pop(), pop()),
                Step::Join(Gate::Xor) => builder.xor(pop(), pop()),
            };
            stack.push(wire);
        }
        Formula::of_circuit(variables, builder.finish(stack)).remove(0).into()
    }

    /// An upper bound on the terms formed while multiplying out.
    pub(super) fn expansion_bound(&self) -> f64 {
        let mut sizes: Vec<f64> = Vec::new();
        let mut formed = 0.0;
        for step in self.steps() {
            let mut pop = || sizes.pop().expect("programs are well formed");
            let (size, new) = match step {
                Step::Cube(literals) => [pow2(negated(literals).count()); 2].into(),
                Step::Not => (pop() + 1.0, 1.0),
                Step::Join(Gate::Xor) => (pop() + pop(), 0.0),
                Step::Join(Gate::And) => [pop() * pop(); 2].into(),
                Step::Join(Gate::Or) => [(pop() + 1.0) * (pop() + 1.0); 2].into(),
            };
            sizes.push(size);
            formed += new;
        }
        formed
    }

    /// The terms, for a program whose [`Self::expansion_bound`] is small.
    pub(super) fn expand(&self, variables: usize, context: &Context) -> Result<Terms> {
        let mut stack: Vec<TermsBuilder> = Vec::new();
        let mut steps = self.steps().peekable();
        while let Some(step) = steps.next() {
            let mut pop = || stack.pop().expect("programs are well formed");
            match step {
                Step::Cube(literals) => {
                    // A plain sum goes straight into one list.
                    if steps.next_if(|next| matches!(next, Step::Join(Gate::Xor))).is_none() {
                        stack.push(TermsBuilder::new(variables));
                    }
                    let sum = stack.last_mut().expect("programs are well formed");
                    add_cube(sum, literals);
                }
                Step::Not => stack.last_mut().expect("programs are well formed").push([]),
                Step::Join(Gate::Xor) => {
                    let (mut sum, other) = (pop(), pop());
                    sum.append(other);
                    stack.push(sum);
                }
                Step::Join(gate) => {
                    let (a, b) = (pop().finish(), pop().finish());
                    let mut result = TermsBuilder::new(variables);
                    result.extend(&product(&a, &b, variables, Ring::Boolean, context)?);
                    if gate == Gate::Or {
                        result.extend(&a);
                        result.extend(&b);
                    }
                    stack.push(result);
                }
            }
        }
        Ok(stack.pop().expect("programs are well formed").finish())
    }
}

fn negated(literals: &[Literal]) -> impl Iterator<Item = usize> {
    literals.iter().filter(|literal| !literal.is_positive()).map(|literal| literal.variable())
}

/// Adds a cube, where each negated variable is a factor (1 + x).
#[inline]
fn add_cube(sum: &mut TermsBuilder, literals: &[Literal]) {
    let positive = || {
        literals.iter().filter(|literal| literal.is_positive()).map(|literal| literal.variable())
    };
    if negated(literals).next().is_none() {
        sum.push(literals.iter().map(|literal| literal.variable()));
        return;
    }
    let mut optional: Vec<usize> = negated(literals).collect();
    optional.sort_unstable();
    optional.dedup();
    for choice in 0..1u64 << optional.len() {
        sum.push(positive().chain(ones(choice).map(|position| optional[position])));
    }
}

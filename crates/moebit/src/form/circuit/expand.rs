//! Multiplying a formula out.

use super::{Gate, Literal, Program, Step};
use crate::error::{Error, Result};
use crate::form::{Ring, Terms, TermsBuilder, dense_route, product};
use crate::runtime::Context;
use crate::runtime::units::pow2;

/// The bytes of terms that multiplying out may form on the way, beyond the formula's own size.
const EXPANSION_BYTES: f64 = (1u64 << 28) as f64;

impl crate::form::Formula {
    /// Whether multiplying it out may give far more than its own size.
    pub(crate) fn is_large(&self) -> bool {
        self.program.expansion_bound() > 1000.0 + 50.0 * self.program.len() as f64
    }
}

impl Program {
    pub(crate) fn of_terms(terms: &Terms) -> Self {
        let mut program = Self::of_constant(false);
        for term in terms.iter() {
            program.cube(
                &term.variables().map(|variable| Literal::new(variable, true)).collect::<Vec<_>>(),
            );
            program.join(Gate::Xor);
        }
        program
    }

    /// An upper bound on the terms formed while multiplying out.
    pub(crate) fn expansion_bound(&self) -> f64 {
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

    pub(crate) fn expand(&self, variables: usize, context: &Context) -> Result<Terms> {
        let mut allowance = EXPANSION_BYTES + 32.0 * self.len() as f64;
        let mut spend = |bytes: f64| {
            allowance -= bytes;
            if allowance >= 0.0 {
                return context.reserve(2.0 * bytes, "multiplying out this formula");
            }
            Err(Error::limit("multiplying out this formula forms more than 256 MiB of terms"))
        };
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
                    add_cube(sum, literals, variables, &mut spend)?;
                }
                Step::Not => stack.last_mut().expect("programs are well formed").push([]),
                Step::Join(Gate::Xor) => {
                    let (mut sum, other) = (pop(), pop());
                    sum.append(other);
                    stack.push(sum);
                }
                Step::Join(gate) => {
                    let (a, b) = (pop().finish(), pop().finish());
                    spend(match dense_route(&a, &b, variables, Ring::Boolean, context) {
                        Some(projection) => {
                            pow2(projection.len()) / 8.0 + (a.bytes() + b.bytes()) as f64
                        }
                        None => {
                            (a.bytes() as f64 * b.len() as f64 + b.bytes() as f64 * a.len() as f64)
                                / 2.0
                        }
                    })?;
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
fn add_cube(
    sum: &mut TermsBuilder,
    literals: &[Literal],
    variables: usize,
    spend: &mut impl FnMut(f64) -> Result<()>,
) -> Result<()> {
    let positive = || {
        literals.iter().filter(|literal| literal.is_positive()).map(|literal| literal.variable())
    };
    if negated(literals).next().is_none() {
        sum.push(literals.iter().map(|literal| literal.variable()));
        return Ok(());
    }
    let mut optional: Vec<usize> = negated(literals).collect();
    optional.sort_unstable();
    optional.dedup();
    spend(pow2(optional.len()) * (8 * Terms::width_for(variables)).max(literals.len()) as f64)?;
    for choice in 0..1u64 << optional.len() {
        sum.push(positive().chain(crate::form::ones(choice).map(|position| optional[position])));
    }
    Ok(())
}

//! Fixing a variable of a formula.

use super::{Gate, Literal, Program, Step};

/// A value on the stack: a constant, which has no code, or code that starts at an offset.
#[derive(Clone, Copy)]
enum Value {
    Known(bool),
    Code(usize),
}

impl Program {
    /// The formula where `literal` is true, with constants folded.
    pub(crate) fn restricted(&self, literal: Literal) -> Self {
        use Value::{Code, Known};
        let (mut rest, mut stack, mut kept) = (Self::default(), Vec::new(), Vec::new());
        for step in self.steps() {
            let mut pop = || stack.pop().expect("programs are well formed");
            let value = match step {
                Step::Cube(literals)
                    if literals
                        .contains(&Literal::new(literal.variable(), !literal.is_positive())) =>
                {
                    Known(false)
                }
                Step::Cube(literals) if literals.iter().all(|&other| other == literal) => {
                    Known(true)
                }
                Step::Cube(literals) => {
                    kept.clear();
                    kept.extend(literals.iter().filter(|&&other| other != literal));
                    let start = rest.len();
                    rest.cube(&kept);
                    Code(start)
                }
                Step::Not => match pop() {
                    Known(value) => Known(!value),
                    code => {
                        rest.not();
                        code
                    }
                },
                Step::Join(gate) => match (pop(), pop()) {
                    (Known(a), Known(b)) => Known(gate.apply(a.into(), b.into()) == 1),
                    (Code(_), Code(start)) => {
                        rest.join(gate);
                        Code(start)
                    }
                    (Known(value), Code(start)) | (Code(start), Known(value)) => {
                        match (gate, value) {
                            (Gate::And, false) | (Gate::Or, true) => {
                                rest.truncate(start);
                                Known(value)
                            }
                            (Gate::Xor, true) => {
                                rest.not();
                                Code(start)
                            }
                            _ => Code(start),
                        }
                    }
                },
            };
            stack.push(value);
        }
        if let [Known(value)] = stack[..] {
            rest.constant(value);
        }
        rest
    }

    /// The formula where all these literals are true.
    pub(crate) fn on_cube(&self, literals: &[Literal]) -> Self {
        literals.iter().fold(self.clone(), |rest, &literal| rest.restricted(literal))
    }

    /// Whether this is the constant 0 as [`Self::restricted`] writes it.
    pub(crate) fn is_false(&self) -> bool {
        let mut steps = self.steps();
        matches!(
            [steps.next(), steps.next(), steps.next()],
            [Some(Step::Cube([])), Some(Step::Not), None]
        )
    }

    /// How much fixing each variable promises: 0 if it does not occur, most for one in a clause of
    /// its own.
    pub(crate) fn variable_scores(&self, variables: usize) -> Vec<f64> {
        let mut scores = vec![0.0; variables];
        for step in self.steps() {
            if let Step::Cube(literals) = step {
                let score = if literals.len() == 1 {
                    1e3
                } else {
                    1.0 / crate::runtime::units::pow2(2 * literals.len().min(20))
                };
                literals.iter().for_each(|literal| scores[literal.variable()] += score);
            }
        }
        scores
    }
}

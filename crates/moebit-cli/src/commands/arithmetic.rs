//! The ring operations.

use crate::args::{Several, Single, Target};
use crate::failure::{Failure, Outcome};
use moebit::{Context, Polynomial};

/// Multiply polynomials
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  moebit mul -e 'a + b' -e 'a + c'                a*b + a*c + a + b*c
  moebit mul --exclusive -e 'a + b' -e 'a + c'    a*b + a*c + b*c")]
pub struct Mul {
    #[command(flatten)]
    several: Several,
    #[command(flatten)]
    target: Target,
    /// The exclusive product, where X*X = 0, in place of the Boolean one, where x*x = x
    #[arg(long)]
    exclusive: bool,
}

/// Add polynomials
#[derive(clap::Args)]
#[command(after_help = "Example:\n  moebit add -e 'a + b' -e 'b*c + b'    a + b*c")]
pub struct Add {
    #[command(flatten)]
    several: Several,
    #[command(flatten)]
    target: Target,
}

/// Print the monomials that a polynomial lacks (for the negation, add 1)
#[derive(clap::Args)]
#[command(after_help = "Example:\n  moebit complement -e 'a*b + a'    b + 1")]
pub struct Complement {
    #[command(flatten)]
    single: Single,
    #[command(flatten)]
    target: Target,
}

/// Combines all the functions of all the inputs.
fn combine(
    several: &Several,
    target: &Target,
    key: &str,
    operation: impl Fn(&Polynomial, &Polynomial, &Context) -> moebit::Result<Polynomial>,
) -> Outcome {
    let (run, inputs) = several.open()?;
    let mut operands = Vec::new();
    for input in inputs {
        operands.extend(run.polynomials(input)?);
    }
    let Some(last) = operands.pop().filter(|_| !operands.is_empty()) else {
        return Err(Failure::usage(format!("a {key} needs at least two polynomials")));
    };
    let result =
        operands.iter().try_rfold(last, |rest, operand| operation(operand, &rest, &run.context))?;
    run.write_polynomials(target, key, vec![result])
}

impl Mul {
    pub fn run(self) -> Outcome {
        let product =
            if self.exclusive { Polynomial::exclusive_product } else { Polynomial::product };
        combine(&self.several, &self.target, "product", product)
    }
}

impl Add {
    pub fn run(self) -> Outcome {
        combine(&self.several, &self.target, "sum", |a, b, _| Ok(a + b))
    }
}

impl Complement {
    pub fn run(self) -> Outcome {
        let (run, input) = self.single.open()?;
        run.note_guessed_start(&input);
        let complements = run
            .polynomials(input)?
            .into_iter()
            .map(|polynomial| polynomial.complement(&run.context));
        run.write_polynomials(&self.target, "complement", complements.collect::<Result<_, _>>()?)
    }
}

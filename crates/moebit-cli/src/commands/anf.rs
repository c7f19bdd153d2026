use super::transform::How;
use crate::args::{Single, Target};
use crate::failure::Outcome;
use moebit::format::Format;
use moebit::{Function, transform};

/// Print the polynomial, or with --to bits, hex or raw the ANF vector
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  moebit anf -e e8                        x0*x1 + x0*x2 + x1*x2
  moebit anf -e 01010110 --vars x1..x3    x1 + x2*x3
  moebit anf -e '(a + b)*(a + c)'         multiplied out
  moebit anf -e 0100 --to bits            0101")]
pub struct Anf {
    #[command(flatten)]
    single: Single,
    #[command(flatten)]
    target: Target,
    #[command(flatten)]
    how: How,
}

impl Anf {
    pub fn run(self) -> Outcome {
        let (run, mut input) = self.single.open()?;
        let format = self.target.format(run.flags, Format::Poly);
        if format.is_vector() {
            run.note_guessed_start(&input);
        }
        let options = self.how.options(&input.variables, true)?;
        // A format of terms converts by itself, except in JSON, and a netlist does not convert.
        if format.is_vector() {
            input.functions = run.evaluated(input.functions)?;
        } else if run.flags.json && format == Format::Poly {
            input.functions = run.converted(input.functions)?;
        }
        let coefficients = |function| match function {
            Function::Table(table) => {
                let (image, explanation) =
                    transform::run(table.reinterpret().into(), &options, &run.context)?;
                Ok((image, run.explain(&explanation)))
            }
            other if format.is_vector() => {
                Ok((other.into_anf(&run.context)?.into(), run.explain_no_transform()))
            }
            other => Ok((other, run.explain_no_transform())),
        };
        run.output(|out| {
            run.write_each(
                out,
                format,
                &input.variables,
                "anf",
                input.functions.into_iter().map(coefficients),
            )
        })
    }
}

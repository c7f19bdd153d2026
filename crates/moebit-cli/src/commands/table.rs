use super::transform::How;
use crate::args::{Single, Target};
use crate::failure::Outcome;
use moebit::Function;
use moebit::format::Format;
use moebit::transform::{self, Method};

/// Print the truth table
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  moebit table -e 'x1 + x1*x2'                0100
  moebit table -e 'a*b + a*c + b*c' --to hex  e8
  moebit table f.anf -o f.bin                 packed bits, by the extension
  moebit table f.anf -o f.npy                 for numpy.load
  moebit table f.anf --to pla-disjoint        cubes for ABC or Espresso")]
pub struct Table {
    #[command(flatten)]
    single: Single,
    #[command(flatten)]
    target: Target,
    #[command(flatten)]
    how: How,
}

impl Table {
    pub fn run(self) -> Outcome {
        let (run, mut input) = self.single.open()?;
        run.note_guessed_start(&input);
        let format = self.target.format(run.flags, Format::Bits);
        let options = self.how.options(&input.variables, true)?;
        if format.is_vector() && options.method == Method::Auto {
            input.functions = run.evaluated(input.functions)?;
        }
        let table = |function: Function| {
            // A format of terms needs no table, and then takes any number of variables.
            if !format.is_vector() {
                return Ok((function, run.explain_no_transform()));
            }
            if matches!(function, Function::Table(_))
                || (matches!(function, Function::Formula(_)) && options.method == Method::Auto)
            {
                return Ok((function.into_table(&run.context)?.into(), run.explain_no_transform()));
            }
            let (image, explanation) = transform::run(function, &options, &run.context)?;
            Ok((image.into_anf(&run.context)?.reinterpret().into(), run.explain(&explanation)))
        };
        run.output(|out| {
            run.write_each(
                out,
                format,
                &input.variables,
                "table",
                input.functions.into_iter().map(table),
            )
        })
    }
}

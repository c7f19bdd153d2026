use crate::args::Single;
use crate::failure::Outcome;
use moebit::{criteria, numbers};

/// Print the numerical normal form: the 2^n coefficients of the polynomial over the integers
#[derive(clap::Args)]
#[command(after_help = "Example:\n  moebit nnf -e 'a + b'    0 1 1 -2")]
pub struct Nnf {
    #[command(flatten)]
    single: Single,
}

impl Nnf {
    pub fn run(self) -> Outcome {
        let (run, input) = self.single.open()?;
        run.note_guessed_start(&input);
        let is_small = input.variables.len() <= criteria::MAX_SPECTRUM_VARIABLES;
        let functions = if is_small { run.evaluated(input.functions)? } else { input.functions };
        run.output(|out| {
            functions.into_iter().try_for_each(|function| {
                let coefficients = numbers::normal_form(function, &run.context)?;
                run.write_spectrum(
                    out,
                    "nnf",
                    &coefficients,
                    "the butterfly with − for XOR, in entries",
                )
            })
        })
    }
}

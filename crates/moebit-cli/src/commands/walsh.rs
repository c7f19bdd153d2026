use crate::args::Single;
use crate::failure::Outcome;
use moebit::criteria::{self, Autocorrelation};

/// Print the Walsh spectrum, W(a) = Σ (-1)^(f(x) + a·x), one line for each function
#[derive(clap::Args)]
#[command(after_help = "Example:\n  moebit walsh -e e8    0 4 4 0 4 0 0 -4")]
pub struct Walsh {
    #[command(flatten)]
    single: Single,
    /// Print the autocorrelation instead, Σ (-1)^(f(x) + f(x + a))
    #[arg(long)]
    autocorrelation: bool,
}

impl Walsh {
    pub fn run(self) -> Outcome {
        let (run, input) = self.single.open()?;
        run.note_guessed_start(&input);
        let (variables, context) = (input.variables.len(), &run.context);
        criteria::Walsh::check(variables, context)?;
        run.output(|out| {
            for function in run.evaluated(input.functions)? {
                let walsh = criteria::Walsh::new(&function.into_table(context)?, context)?;
                let autocorrelation = self
                    .autocorrelation
                    .then(|| Autocorrelation::new(&walsh, context))
                    .transpose()?;
                let (key, values) = autocorrelation
                    .as_ref()
                    .map_or(("walsh", walsh.values()), |other| ("autocorrelation", other.values()));
                run.write_spectrum(
                    out,
                    key,
                    values,
                    "the fast Walsh–Hadamard transform, in additions",
                )?;
            }
            Ok(())
        })
    }
}

use crate::args::Single;
use crate::failure::Outcome;
use serde_json::json;

/// Print the algebraic degree; -1 for the zero function
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  moebit degree -e e8    2\n  moebit degree t.bin")]
pub struct Degree {
    #[command(flatten)]
    single: Single,
}

impl Degree {
    pub fn run(self) -> Outcome {
        let (run, input) = self.single.open()?;
        run.output(|out| {
            for function in input.functions {
                let (degree, explanation) = function.degree(&run.context)?;
                let degree = degree.map_or(-1, |degree| degree as i64);
                run.write_value(
                    out,
                    degree,
                    json!({"variables": input.variables.len(), "degree": degree}),
                    run.explain(&explanation),
                )?;
            }
            Ok(())
        })
    }
}

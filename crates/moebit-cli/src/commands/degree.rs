use crate::args::Single;
use crate::failure::Outcome;
use moebit::Function;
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
                let degree = match function {
                    Function::Polynomial(polynomial) => polynomial.degree(),
                    other => other.into_anf(&run.context)?.degree(),
                };
                let degree = degree.map_or(-1, |degree| degree as i64);
                match run.flags.json {
                    true => crate::json::line(
                        out,
                        &json!({"variables": input.variables.len(), "degree": degree}),
                    )?,
                    false => writeln!(out, "{degree}")?,
                }
            }
            Ok(())
        })
    }
}

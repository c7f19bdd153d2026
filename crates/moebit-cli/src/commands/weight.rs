use crate::args::Single;
use crate::failure::Outcome;
use serde_json::json;

/// Print the number of points where the function is 1
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  moebit weight -e 'x0*x1 + x2*x3'    6")]
pub struct Weight {
    #[command(flatten)]
    single: Single,
}

impl Weight {
    pub fn run(self) -> Outcome {
        let (run, input) = self.single.open()?;
        if !run.flags.declares_count() {
            run.note_guessed_start(&input);
        }
        let count = input.variables.len();
        run.output(|out| {
            for function in input.functions {
                let weight = function.into_table(&run.context)?.weight();
                match run.flags.json {
                    true => crate::json::line(out, &json!({"variables": count, "weight": weight.to_string(), "probability": weight as f64 / 2f64.powi(count as i32)}))?,
                    false => writeln!(out, "{weight}")?,
                }
            }
            Ok(())
        })
    }
}

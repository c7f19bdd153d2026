use crate::args::{Single, Target};
use crate::failure::Outcome;

/// Apply the Möbius transform: vector to vector, polynomial to polynomial
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  moebit transform -e 0100            0101
  moebit transform -e 'x1 + x1*x2'    x1
  moebit transform t.bin -o a.bin")]
pub struct Transform {
    #[command(flatten)]
    single: Single,
    #[command(flatten)]
    target: Target,
    /// The variables to transform over, such as x1,x3 [default: all]
    #[arg(long, value_name = "NAMES")]
    over: Option<String>,
}

impl Transform {
    pub fn run(self) -> Outcome {
        let (run, input) = self.single.open()?;
        run.note_guessed_start(&input);
        let format = self.target.format(run.flags, input.format);
        let over =
            self.over.as_deref().map(|list| crate::args::variables("--over", list)).transpose()?;
        let over = input.variables.positions(over.as_ref().unwrap_or(&input.variables))?;
        run.output(|out| {
            let mut results = Vec::new();
            for function in input.functions {
                let vector = match function {
                    moebit::Function::Table(table) => table,
                    other => other.into_anf(&run.context)?.reinterpret(),
                };
                results
                    .push((vector.transform_over(&over, &run.context)?.reinterpret().into(), None));
            }
            run.write_functions(out, format, &input.variables, "transform", results)
        })
    }
}

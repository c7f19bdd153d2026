use crate::args::{Single, Target};
use crate::failure::Outcome;
use moebit::format::Format;

/// Print the truth table
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  moebit table -e 'x1 + x1*x2'                0100
  moebit table -e 'a*b + a*c + b*c' --to hex  e8
  moebit table f.anf -o f.bin                 packed bits, by the extension")]
pub struct Table {
    #[command(flatten)]
    single: Single,
    #[command(flatten)]
    target: Target,
}

impl Table {
    pub fn run(self) -> Outcome {
        let (run, input) = self.single.open()?;
        run.note_guessed_start(&input);
        let format = self.target.format(run.flags, Format::Bits);
        run.output(|out| {
            let tables = input
                .functions
                .into_iter()
                .map(|function| Ok((function.into_table(&run.context)?.into(), None)));
            run.write_functions(
                out,
                format,
                &input.variables,
                "table",
                tables.collect::<Outcome<_>>()?,
            )
        })
    }
}

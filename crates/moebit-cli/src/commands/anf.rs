use crate::args::{Single, Target};
use crate::failure::Outcome;
use moebit::format::Format;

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
}

impl Anf {
    pub fn run(self) -> Outcome {
        let (run, input) = self.single.open()?;
        let format = self.target.format(run.flags, Format::Poly);
        if format.is_vector() {
            run.note_guessed_start(&input);
        }
        run.output(|out| {
            let convert = |f: moebit::Function| {
                Ok((if format.is_vector() { f.into_anf(&run.context)?.into() } else { f }, None))
            };
            run.write_functions(
                out,
                format,
                &input.variables,
                "anf",
                input.functions.into_iter().map(convert).collect::<Outcome<_>>()?,
            )
        })
    }
}

//! Changing a function's variables.

use crate::args::{Single, Target, variables};
use crate::failure::{Failure, Outcome};
use crate::run::Run;
use moebit::format::Format;
use moebit::{Function, Polynomial, Variables};

/// Fix variables, and print the function of the others
#[derive(clap::Args)]
#[command(
    mut_arg("set", |set| set.required(true)),
    after_help = "\
Examples:
  moebit restrict -e 'a*b + a*c + d' --set a=1,d=0       b + c
  moebit restrict cipher.aig --set v0..v79=0 -o f.aig    still a circuit"
)]
pub struct Restrict {
    #[command(flatten)]
    single: Single,
    #[command(flatten)]
    target: Target,
}

/// Replace variables with polynomials, all at once
#[derive(clap::Args)]
#[command(mut_arg("set", |set| set.required(true).value_name("NAME=POLYNOMIAL").help(SUBSTITUTION)), after_help = "Example:\n  moebit substitute -e 'a*b + a' --set 'a = b + c'")]
pub struct Substitute {
    #[command(flatten)]
    single: Single,
    #[command(flatten)]
    target: Target,
}

const SUBSTITUTION: &str = "A variable and what replaces it; may be repeated. Bits for several \
    variables, as in v0..v7=0, fix them first";

/// Give the variables other names, by position
#[derive(clap::Args)]
#[command(after_help = "Example:\n  moebit rename -e 'x0*x1 + x2' --names a,b,c    a*b + c")]
pub struct Rename {
    #[command(flatten)]
    single: Single,
    #[command(flatten)]
    target: Target,
    /// The new names, such as a,b,c or y1..y5
    #[arg(long, value_name = "NAMES")]
    names: String,
}

/// The index of the variable on the left of `NAME=…`, and the text on the right.
fn assignment<'a>(text: &'a str, all: &Variables) -> Outcome<(usize, &'a str)> {
    let (name, value) = text
        .split_once('=')
        .ok_or_else(|| Failure::usage(format!("--set {text}: expected NAME=VALUE")))?;
    Ok((all.positions(&Variables::new([name.trim()])?)?[0], value.trim()))
}

/// Whether an item of `--set` has a range or a list, which no replacement has.
fn sets_several(text: &str) -> bool {
    text.split_once('=').is_some_and(|(names, value)| {
        let has_bits_first = value.split_once(',').is_some_and(|(first, rest)| {
            first.trim().bytes().all(|bit| b"01".contains(&bit)) && rest.contains('=')
        });
        has_bits_first
            || names.contains("..")
            || names.parse().is_ok_and(|all: Variables| all.len() > 1)
    })
}

impl Restrict {
    pub fn run(self) -> Outcome {
        let (run, input) = self.single.open()?;
        // A restriction is written by its values, also where the input had coefficients.
        let by_values = |function| match function {
            Function::Anf(_) => function.into_table(&run.context).map(Function::from),
            other => Ok(other),
        };
        let functions = input.functions.into_iter().map(by_values).collect::<Result<_, _>>()?;
        let format = self.target.format(run.flags, super::like(input.format));
        run.write_results(format, &input.variables, "restriction", functions)
    }
}

impl Substitute {
    pub fn run(self) -> Outcome {
        let mut run = Run::new(&self.single.common)?;
        let (settings, replaced): (Vec<_>, Vec<_>) =
            run.flags.set.iter().cloned().partition(|text| sets_several(text));
        run.settings = settings;
        let input = run.read(self.single.source())?;
        let replacement = |text: &String| {
            let (index, value) = assignment(text, &input.variables)?;
            // In the input's own variables if it can be, so that `x2` does not bring an x1 along.
            let mut options = moebit::format::ReadOptions::default();
            (options.format, options.variables) =
                (Some(Format::Poly), Some(input.variables.clone()));
            let within = moebit::format::read_text(value, &options, &run.context)
                .ok()
                .filter(|read| read.functions.len() == 1);
            match within {
                Some(read) => Ok((index, run.polynomials(read)?.remove(0))),
                None => Ok((
                    index,
                    value
                        .parse::<Polynomial>()
                        .map_err(|error| Failure::from(error).reading("--set"))?,
                )),
            }
        };
        let replacements: Vec<_> = replaced.iter().map(replacement).collect::<Outcome<_>>()?;
        let results = run
            .polynomials(input)?
            .into_iter()
            .map(|polynomial| polynomial.substitute(&replacements, &run.context));
        run.write_polynomials(&self.target, "substitution", results.collect::<Result<_, _>>()?)
    }
}

impl Rename {
    pub fn run(self) -> Outcome {
        let (run, input) = self.single.open()?;
        run.note_guessed_start(&input);
        let format = self.target.format(run.flags, Format::Poly);
        run.write_results(format, &variables("--names", &self.names)?, "anf", input.functions)
    }
}

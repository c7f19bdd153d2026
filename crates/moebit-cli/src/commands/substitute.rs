//! Changing a function's variables.

use crate::args::{Single, Target, variables};
use crate::failure::{Failure, Outcome};
use moebit::format::Format;
use moebit::{Function, Polynomial, Variables};

/// Fix variables, and print the function of the others
#[derive(clap::Args)]
#[command(after_help = "Example:\n  moebit restrict -e 'a*b + a*c + d' --set a=1,d=0    b + c")]
pub struct Restrict {
    #[command(flatten)]
    single: Single,
    #[command(flatten)]
    target: Target,
    /// Variables and their values, such as x1=0,x4=1
    #[arg(long, value_name = "NAME=BIT", required = true)]
    set: Vec<String>,
}

/// Replace variables with polynomials, all at once
#[derive(clap::Args)]
#[command(after_help = "Example:\n  moebit substitute -e 'a*b + a' --set 'a = b + c'")]
pub struct Substitute {
    #[command(flatten)]
    single: Single,
    #[command(flatten)]
    target: Target,
    /// A variable and what replaces it; may be repeated
    #[arg(long, value_name = "NAME=POLYNOMIAL", required = true)]
    set: Vec<String>,
}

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

impl Restrict {
    pub fn run(self) -> Outcome {
        let (run, input) = self.single.open()?;
        let mut values = vec![None; input.variables.len()];
        // A comma inside a name such as x[1,2] has no value before it.
        let mut has_value = false;
        let mut ends_item = |c| {
            let ends = has_value && c == ',';
            has_value = !ends && (has_value || c == '=');
            ends
        };
        for text in self.set.join(",").split(&mut ends_item) {
            match assignment(text, &input.variables)? {
                (index, value @ ("0" | "1")) if values[index].is_none() => {
                    values[index] = Some(value == "1")
                }
                _ => {
                    return Err(Failure::usage(format!(
                        "--set {text}: give each variable one value, 0 or 1"
                    )));
                }
            }
        }
        let left = input.variables.names().iter().zip(&values).filter(|(_, value)| value.is_none());
        let left = Variables::new(left.map(|(name, _)| name))?;
        let fixed = || {
            values.iter().enumerate().rev().filter_map(|(index, value)| Some((index, (*value)?)))
        };
        let restrict = |function| match function {
            Function::Table(table) => fixed()
                .try_fold(table, |table, (index, value)| table.restrict(index, value, &run.context))
                .map(Function::from),
            other => fixed()
                .try_fold(other.into_polynomial(&run.context)?, |rest, (index, value)| {
                    rest.restrict(index, value)
                })
                .map(Function::from),
        };
        let format = self.target.format(run.flags, super::like(input.format));
        run.write_results(
            format,
            &left,
            "restriction",
            input.functions.into_iter().map(restrict).collect::<Result<_, _>>()?,
        )
    }
}

impl Substitute {
    pub fn run(self) -> Outcome {
        let (run, input) = self.single.open()?;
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
        let replacements: Vec<_> = self.set.iter().map(replacement).collect::<Outcome<_>>()?;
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

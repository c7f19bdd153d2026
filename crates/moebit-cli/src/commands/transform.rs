use crate::args::{Single, Target, one_of, variables};
use crate::failure::{Failure, Outcome};
use crate::on_disk::{Entries, OnDisk};
use crate::run::Run;
use moebit::format::Format;
use moebit::transform::{self, Method, Options};
use moebit::{Context, Function, Variables};

/// Apply the Möbius transform: vector to vector, polynomial to polynomial
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  moebit transform -e 0100                              0101
  moebit transform t.bin -o a.bin
  moebit transform -e 'x1 + x1*x2' --over x3            also a variable that does not occur
  moebit transform f.anf --method list --explain        the paper's algorithm, and its count")]
pub struct Transform {
    #[command(flatten)]
    single: Single,
    #[command(flatten)]
    target: Target,
    /// The variables to transform over, such as x1,x3 [default: all]
    #[arg(long, value_name = "NAMES")]
    over: Option<String>,
    #[command(flatten)]
    how: How,
}

/// The flags of every command that transforms.
#[derive(clap::Args)]
pub struct How {
    /// The algorithm
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = one_of(Method::ALL, Method::name))]
    method: Method,
    /// For --method list: the variables to take first [default: the commonest first]
    #[arg(long, value_name = "NAMES")]
    order: Option<String>,
}

impl How {
    pub fn options(&self, all: &Variables, as_vector: bool) -> Outcome<Options> {
        let mut options = Options::default();
        options.method = self.method;
        options.as_vector = as_vector;
        if let Some(order) = &self.order {
            options.order = all.positions(&variables("--order", order)?)?;
        }
        Ok(options)
    }
}

impl Transform {
    pub fn run(self) -> Outcome {
        let mut run = Run::new(&self.single.common)?;
        let over = self.over.as_deref().map(|list| variables("--over", list)).transpose()?;
        run.spared = over.clone();
        if let Some(raw) = OnDisk::open(&self.single, Entries::ValuesOrCoefficients)? {
            let mut options = self.how.options(&raw.variables, true)?;
            options.over = over.as_ref().map(|over| raw.variables.positions(over)).transpose()?;
            match OnDisk::plain_output(&run, self.target.format(run.flags, Format::Raw), &options) {
                Some(path) => return raw.transform(&run, path, &options),
                None if raw.table.fits(&run.context) => {}
                None => {
                    return Err(Failure::limit(
                        "this table is past the memory budget, so it goes only by the butterfly to a raw file: add -o FILE.bin",
                    ));
                }
            }
        }
        let mut input = run.read(self.single.source())?;
        let from_terms = !input.format.is_vector();
        let format = self.target.format(run.flags, super::like(input.format));
        if over.is_none() || format.is_vector() {
            run.note_guessed_start(&input);
        }
        if input.functions.iter().all(|function| matches!(function, Function::Formula(_))) {
            // A formula is transformed as its polynomial is, so no table may stand in for it.
            let coefficients = |function| match function {
                Function::Table(_) => function.into_anf(&run.context).map(Function::from),
                other => Ok(other),
            };
            let converted = run.converted(input.functions)?.into_iter();
            input.functions = converted.map(coefficients).collect::<Result<_, _>>()?;
        }
        // A polynomial needs no n: it takes on the variables that it is transformed over.
        if let Some(wider) = over
            .as_ref()
            .map(|over| input.variables.union(over))
            .filter(|all| from_terms && *all != input.variables)
        {
            let widen = |function: Function| {
                function
                    .into_polynomial(&run.context)?
                    .rename(input.variables.clone())?
                    .with_variables(&wider)
                    .map(Function::from)
            };
            input.functions = input.functions.into_iter().map(widen).collect::<Result<_, _>>()?;
            input.variables = wider;
        }
        let mut options = self.how.options(&input.variables, format.is_vector())?;
        options.over = over.map(|over| input.variables.positions(&over)).transpose()?;
        run.output(|out| {
            let transform = |function| {
                let (image, explanation) = transform::run(function, &options, &run.context)?;
                Ok((same_entries(image, format, &run.context)?, run.explain(&explanation)))
            };
            run.write_each(
                out,
                format,
                &input.variables,
                "transform",
                input.functions.into_iter().map(transform),
            )
        })
    }
}

/// `--to` changes how the result's entries are written, and transforms nothing again.
fn same_entries(image: Function, format: Format, context: &Context) -> Outcome<Function> {
    Ok(match image {
        Function::Table(table) if !format.is_vector() => table.reinterpret().into(),
        Function::Table(_) => image,
        coefficients if format.is_vector() => coefficients.into_anf(context)?.reinterpret().into(),
        coefficients => coefficients,
    })
}

use crate::args::{Single, Target, one_of};
use crate::failure::{Failure, Outcome};
use crate::output::json;
use crate::results::explained;
use moebit::format::{self, Format};
use moebit::polarity::{self, Class, Method, Options};
use serde_json::json;

/// Print the Reed–Muller form with the fewest terms, where variables may be negated
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  moebit minimize -e 'a | b | c'              (a + 1)*(b + 1)*(c + 1) + 1
  moebit minimize f.pla --class kronecker     the least of a wider class
  moebit minimize f.pla -o f.qasm             one controlled NOT for each term")]
pub struct Minimize {
    #[command(flatten)]
    single: Single,
    #[command(flatten)]
    target: Target,
    /// The forms to choose from; each class contains the one before it
    #[arg(long, value_name = "NAME", default_value = "fixed", value_parser = one_of(Class::ALL, Class::name))]
    class: Class,
    /// The algorithm
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = one_of(Method::ALL, Method::name))]
    method: Method,
    /// Take this form. A digit for each variable, the first first: 0 plain, 1 negated, 2 both
    #[arg(long, value_name = "DIGITS", conflicts_with_all = ["class", "method"])]
    polarity: Option<String>,
}

impl Minimize {
    pub fn run(self) -> Outcome {
        let (run, input) = self.single.open()?;
        let (format, context) = (self.target.format(run.flags, Format::Poly), &run.context);
        if format.is_vector() || (run.flags.json && format.is_binary()) {
            return Err(Failure::usage(format!(
                "{format} does not show the terms: use poly, pla, verilog or qasm"
            )));
        }
        run.check_target(format)?;
        let mut options = Options::default();
        (options.class, options.method) = (self.class, self.method);
        options.polarity = self.polarity.clone();
        run.output(|out| {
            let (esop, explanation) = polarity::minimize(&input.functions, &options, context)?;
            let explanation = run.explain(&explanation);
            if !esop.is_least() && self.polarity.is_none() {
                let terms = esop.term_count();
                run.note(&format!(
                    "a local search found these {terms} terms; there may be a shorter form"
                ));
            }
            let write = |out: &mut crate::output::Out| {
                Ok(format::write_esop(out, format, &input.variables, &esop, context)?)
            };
            if !run.flags.json {
                return write(out);
            }
            let object = json!({
                "variables": input.variables.len(),
                "names": input.variables.names(),
                "terms": esop.term_count(),
                "polarity": esop.polarity(),
                "least": esop.is_least(),
                "format": format.name(),
            });
            json::line_with_text(out, &explained(object, explanation), "form", write)
        })
    }
}

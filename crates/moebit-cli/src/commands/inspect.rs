//! Small questions about a function.

use crate::args::Single;
use crate::failure::{Failure, Outcome};
use moebit::Function;
use serde_json::json;

/// Print the lowest degree of a term; "none" for the zero function
#[derive(clap::Args)]
#[command(after_help = "Example:\n  moebit valuation -e 'x1 + x2*x3'    1")]
pub struct Valuation {
    #[command(flatten)]
    single: Single,
}

/// Print the points where the function is 1, first variable first
#[derive(clap::Args)]
#[command(after_help = "Example:\n  moebit minterms -e 'a*b + a'    10")]
pub struct Minterms {
    #[command(flatten)]
    single: Single,
}

/// Print the value at a point
#[derive(clap::Args)]
#[command(after_help = "Example:\n  moebit eval -e 'a*b + c' --at 110    1")]
pub struct Eval {
    #[command(flatten)]
    single: Single,
    /// The point as bits, first variable first, for those that --set leaves
    #[arg(long, value_name = "BITS", default_value = "", hide_default_value = true)]
    at: String,
}

impl Valuation {
    pub fn run(self) -> Outcome {
        let (run, input) = self.single.open()?;
        let polynomials = run.polynomials(input)?;
        run.output(|out| {
            polynomials.iter().try_for_each(|polynomial| {
                let valuation = polynomial.valuation();
                let object =
                    json!({"variables": polynomial.variables().len(), "valuation": valuation});
                run.write_value(
                    out,
                    valuation.map_or("none".into(), |degree| degree.to_string()),
                    object,
                    run.explain_no_transform(),
                )
            })
        })
    }
}

impl Minterms {
    pub fn run(self) -> Outcome {
        let (run, input) = self.single.open()?;
        run.note_guessed_start(&input);
        let count = input.variables.len();
        let [function] = <[_; 1]>::try_from(input.functions)
            .map_err(|_| Failure::usage("minterms takes one function"))?;
        let (image, explanation) = match function {
            Function::Table(table) => (table.reinterpret().into(), run.explain_no_transform()),
            other => {
                let (image, explanation) =
                    moebit::transform::run(other, &Default::default(), &run.context)?;
                (image, run.explain(&explanation))
            }
        };
        let minterms = image.into_polynomial(&run.context)?;
        let mut points = minterms.terms().map(|term| {
            (0..count).map(|index| if term.contains(index) { '1' } else { '0' }).collect::<String>()
        });
        run.output(|out| {
            points.try_for_each(|point| {
                run.write_value(out, &point, json!({"point": point}), explanation.clone())
            })
        })
    }
}

impl Eval {
    pub fn run(self) -> Outcome {
        let (run, input) = self.single.open()?;
        run.note_guessed_start(&input);
        let count = input.variables.len();
        if self.at.len() != count || self.at.contains(|c| c != '0' && c != '1') {
            return Err(Failure::usage(format!("--at takes {count} bits, one for each variable")));
        }
        let mut point: Vec<bool> = self.at.bytes().map(|bit| bit == b'1').collect();
        let mut functions = input.functions;
        if matches!(functions[..], [Function::Formula(_), _, ..]) {
            // One pass over the gates leaves each output a constant.
            let values: Vec<_> = point.drain(..).map(Some).collect();
            functions = Function::restrict_together(&functions, &values, &run.context)?;
        }
        run.output(|out| {
            functions.iter().try_for_each(|function| {
                let value = u8::from(function.evaluate(&point));
                run.write_value(
                    out,
                    value,
                    json!({"variables": count, "value": value}),
                    run.explain_no_transform(),
                )
            })
        })
    }
}

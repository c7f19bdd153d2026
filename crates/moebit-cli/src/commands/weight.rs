use crate::args::{Single, one_of};
use crate::failure::Outcome;
use crate::on_disk::{Entries, OnDisk};
use crate::output::Out;
use crate::run::Run;
use moebit::weight::{self, Method, Options};
use moebit::{BigUint, Explanation, Function, Shard};
use serde_json::json;

/// Print the number of points where the function is 1
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  moebit weight -e 'x0*x1 + x2*x3'     6
  moebit weight f.anf --explain        the structure that was found
  moebit weight f.anf --estimate       weight / 2^n by sampling, if the count is out of reach
  moebit weight f.anf --shard 3/16     one of 16 numbers that add up to the weight")]
pub struct Weight {
    #[command(flatten)]
    single: Single,
    /// The algorithm
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = one_of(Method::ALL, Method::name))]
    method: Method,
    /// Count only part K of N of the points
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    /// Sample instead of counting, and print weight / 2^n with a 99% confidence interval
    #[arg(long, conflicts_with_all = ["shard", "method"])]
    estimate: bool,
    /// The number of samples [default: about a second's worth]
    #[arg(long, value_name = "N", requires = "estimate")]
    samples: Option<u64>,
    /// The seed of the samples [default: 0]
    #[arg(long, value_name = "N", requires = "estimate")]
    seed: Option<u64>,
}

impl Weight {
    pub fn run(self) -> Outcome {
        let run = Run::new(&self.single.common)?;
        let only_counts = !self.estimate && matches!(self.method, Method::Auto | Method::Table);
        if let Some(raw) = OnDisk::open(&self.single, Entries::Values)?.filter(|_| only_counts) {
            raw.give_notes(&run);
            return run.output(|out| {
                write_weight(
                    &run,
                    out,
                    raw.variables.len(),
                    raw.table.weight(self.shard.unwrap_or_default(), &run.context)?,
                )
            });
        }
        let input = run.read(self.single.source())?;
        if !run.flags.declares_count() && !self.estimate {
            run.note_guessed_start(&input);
        }
        let mut options = Options::default();
        (options.method, options.shard) = (self.method, self.shard.unwrap_or_default());
        run.output(|out| {
            if self.estimate {
                let mut functions = input.functions.iter();
                return functions.try_for_each(|function| self.write_estimate(&run, out, function));
            }
            for counted in weight::each(&input.functions, &options, &run.context) {
                write_weight(&run, out, input.variables.len(), counted?)?;
            }
            Ok(())
        })
    }

    fn write_estimate(&self, run: &Run, out: &mut Out, function: &Function) -> Outcome {
        let weight::Estimate { probability, interval: (low, high), samples, .. } =
            weight::estimate(function, self.samples, self.seed.unwrap_or(0), &run.context)?;
        // As many digits as the interval's width gives a meaning to, rounded outwards.
        let digits = (1.5 - (high - low).log10()).ceil() as usize;
        let scale = 10f64.powi(digits as i32);
        let (from, to) = ((low * scale).floor() / scale, (high * scale).ceil() / scale);
        let text = format!(
            "estimate: weight / 2^n is about {probability:.digits$} \
             (99% confidence interval {from:.digits$} to {to:.digits$}, {samples} samples)"
        );
        let object = json!({
            "variables": function.variable_count(),
            "weight": null,
            "probability": probability,
            "interval": [low, high],
            "samples": samples,
        });
        run.write_value(
            out,
            text,
            object,
            run.explain_plainly("estimate", samples, "random points were evaluated, 512 at a time"),
        )
    }
}

fn write_weight(
    run: &Run,
    out: &mut Out,
    variables: usize,
    (weight, explanation): (BigUint, Explanation),
) -> Outcome {
    let text = weight.to_string();
    let object = json!({
        "variables": variables,
        "weight": text,
        "probability": weight::probability(&weight, variables),
    });
    run.write_value(out, text, object, run.explain(&explanation))
}

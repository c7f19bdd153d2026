use crate::args::{Target, WithoutInput};
use crate::failure::{Failure, Outcome};
use crate::output::json;
use crate::run::Run;
use moebit::Variables;
use moebit::class::{self, Class, Sampler};
use moebit::format::Format;
use serde_json::json;
use std::hash::{BuildHasher, RandomState};

/// Print random functions of a given degree, weight, or both
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  moebit random -n 8 --degree 3 --weight 128     a balanced cubic
  moebit random -n 6 --coincident --count 10     ten functions that equal their own transform

Exit codes: 2 if no such function exists, and 3 if none was found.")]
pub struct Random {
    #[command(flatten)]
    flags: WithoutInput,
    #[command(flatten)]
    target: Target,
    /// The exact degree; -1 for the zero function
    #[arg(long, value_name = "D", allow_negative_numbers = true, value_parser = clap::value_parser!(i64).range(-1..))]
    degree: Option<i64>,
    /// The number of ones
    #[arg(long, value_name = "W")]
    weight: Option<u64>,
    /// Only functions that equal their own Möbius transform
    #[arg(long)]
    coincident: bool,
    /// How many to draw
    #[arg(long = "count", value_name = "K", default_value_t = 1)]
    draws: u64,
    /// Gives the same functions on every machine [default: a new one, which --explain shows]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
}

impl Random {
    pub fn run(self) -> Outcome {
        let (run, mut class) = (Run::new(&self.flags.common)?, Class::new(self.flags.variables()));
        class.degree = self.degree.and_then(|degree| degree.try_into().ok());
        (class.weight, class.coincident) = (self.weight, self.coincident);
        if self.degree == Some(-1) && *class.weight.get_or_insert(0) != 0 {
            return Err(Failure::usage(
                "no such function exists: only zero has degree -1, and its weight is 0",
            ));
        }
        let seed = self.seed.unwrap_or_else(|| RandomState::new().hash_one(0));
        let mut sampler = Sampler::new(&class, seed, &run.context)?;
        let draw = |_| {
            let was_uniform = sampler.is_uniform();
            let table = sampler.draw(&run.context)?;
            if was_uniform && !sampler.is_uniform() {
                run.note("such functions are too rare to draw, so they are constructed: the draw is not uniform");
            }
            let method = if sampler.is_uniform() { "uniform" } else { "construction" };
            Ok((table.into(), run.explain_plainly(method, 1, &format!("seed {seed}"))))
        };
        let (format, variables) =
            (self.target.format(run.flags, Format::Bits), Variables::indexed(class.variables));
        run.output(|out| {
            run.write_each(out, format, &variables, "table", (0..self.draws).map(draw))
        })
    }
}

/// Print how many functions have each degree and weight, as CSV
#[derive(clap::Args)]
#[command(after_help = "Example:\n  moebit census -n 6 | grep ^3,32,    the balanced cubics")]
pub struct Census {
    #[command(flatten)]
    flags: WithoutInput,
}

impl Census {
    pub fn run(self) -> Outcome {
        let (run, rows) = (Run::new(&self.flags.common)?, class::census(self.flags.variables())?);
        run.explain_plainly(
            "closed-form",
            rows.len() as u64,
            "weight distributions of Reed–Muller codes",
        );
        run.output(|out| {
            if !run.flags.json {
                writeln!(out, "degree,weight,count")?;
            }
            for class::Count { degree, weight, count, .. } in rows {
                let degree = degree.map_or(-1, |degree| degree as i64);
                if run.flags.json {
                    json::line(
                        out,
                        &json!({"degree": degree, "weight": weight, "count": count.to_string()}),
                    )?;
                } else {
                    writeln!(out, "{degree},{weight},{count}")?;
                }
            }
            Ok(())
        })
    }
}

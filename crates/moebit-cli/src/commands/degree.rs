use crate::args::{Single, variables};
use crate::failure::Outcome;
use crate::on_disk::{Entries, OnDisk};
use crate::output::Out;
use crate::run::Run;
use moebit::{Explanation, degree};
use serde_json::json;
use std::time::Duration;

/// Bounds may never meet, and gain little from the ten minutes that other work is given.
const DEFAULT_PATIENCE: Duration = Duration::from_secs(10);

/// Print the algebraic degree (-1 for zero), or proven bounds if it is out of reach
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  moebit degree -e e8                     2
  moebit degree t.bin
  moebit degree z.aig --over v0..v79      in the IV only
  moebit degree z.aig --time-limit 60     tighten the bounds for a minute, not for 10 s")]
pub struct Degree {
    #[command(flatten)]
    single: Single,
    /// Count only these variables, such as v0..v79; --set leaves them free
    #[arg(long, value_name = "NAMES")]
    over: Option<String>,
}

impl Degree {
    pub fn run(self) -> Outcome {
        let mut run = Run::new(&self.single.common)?;
        let over = self.over.as_deref().map(|list| variables("--over", list)).transpose()?;
        run.spared = over.clone();
        if let Some(raw) = OnDisk::open(&self.single, Entries::Values)?.filter(|_| over.is_none()) {
            raw.give_notes(&run);
            return run.output(|out| {
                let (degree, explanation) = raw.table.degree(&run.context)?;
                write_degree(&run, out, raw.variables.len(), [degree; 2], &explanation)
            });
        }
        let input = run.read(self.single.source())?;
        let over = over.map(|over| input.variables.positions(&over)).transpose()?;
        let has_own_limit = run.flags.time_limit.is_some() || run.flags.force;
        let patience = (!has_own_limit).then_some(DEFAULT_PATIENCE);
        run.output(|out| {
            let found = degree::bounds(&input.functions, over.as_deref(), patience, &run.context)?;
            if !has_own_limit && found.iter().any(|(bounds, _)| !bounds.is_exact()) {
                run.note("the exact degree was not reached; --time-limit gives the search longer");
            }
            found.iter().try_for_each(|(bounds, explanation)| {
                let range = [bounds.lower, bounds.upper];
                write_degree(&run, out, input.variables.len(), range, explanation)
            })
        })
    }
}

fn write_degree(
    run: &Run,
    out: &mut Out,
    variables: usize,
    range: [Option<usize>; 2],
    explanation: &Explanation,
) -> Outcome {
    let [lower, upper] = range.map(|degree| degree.map_or(-1, |degree| degree as i64));
    let degree = (lower == upper).then_some(lower);
    let text = match degree {
        Some(degree) => degree.to_string(),
        None => format!("between {lower} and {upper} (proven bounds)"),
    };
    let object = json!({
        "variables": variables,
        "degree": degree,
        "lower": lower,
        "upper": upper,
        "exact": degree.is_some(),
    });
    run.write_value(out, text, object, run.explain(explanation))
}

use crate::args::Single;
use crate::failure::Outcome;
use crate::on_disk::{Entries, OnDisk};
use crate::output::Out;
use crate::run::Run;
use moebit::Explanation;
use serde_json::json;

/// Print the algebraic degree; -1 for the zero function
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  moebit degree -e e8    2\n  moebit degree t.bin")]
pub struct Degree {
    #[command(flatten)]
    single: Single,
}

impl Degree {
    pub fn run(self) -> Outcome {
        let run = Run::new(&self.single.common)?;
        if let Some(raw) = OnDisk::open(&self.single, Entries::Values)? {
            raw.give_notes(&run);
            return run.output(|out| {
                write_degree(&run, out, raw.variables.len(), raw.table.degree(&run.context)?)
            });
        }
        let input = run.read(self.single.source())?;
        let functions = run.converted(input.functions)?;
        run.output(|out| {
            functions.iter().try_for_each(|function| {
                write_degree(&run, out, input.variables.len(), function.degree(&run.context)?)
            })
        })
    }
}

fn write_degree(
    run: &Run,
    out: &mut Out,
    variables: usize,
    (degree, explanation): (Option<usize>, Explanation),
) -> Outcome {
    let degree = degree.map_or(-1, |degree| degree as i64);
    run.write_value(
        out,
        degree,
        json!({"variables": variables, "degree": degree}),
        run.explain(&explanation),
    )
}

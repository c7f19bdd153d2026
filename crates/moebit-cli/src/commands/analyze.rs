use crate::args::Single;
use crate::failure::Outcome;
use crate::findings;
use crate::report::{Page, bars};
use moebit::criteria::Analysis;
use moebit::{Context, Function};
use std::path::PathBuf;
use std::time::Duration;

/// Print the cryptographic criteria of a function
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  moebit analyze f.anf
  moebit analyze f.anf --criteria nonlinearity,algebraic-immunity
  moebit analyze f.anf --report f.html

Correlation immunity does not need balance; resiliency is -1 for an unbalanced function.")]
pub struct Analyze {
    #[command(flatten)]
    single: Single,
    /// Only these criteria, even if they take minutes [default: all that are quick]
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    criteria: Vec<String>,
    /// Also write a self-contained page with charts
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
}

/// The predicted time for which a step runs unasked.
const PATIENCE: Duration = Duration::from_secs(2);

/// The criteria that a circuit gives as it is.
const OF_THE_WEIGHT: [&str; 3] = ["variables", "weight", "balanced"];

impl Analyze {
    pub fn run(self) -> Outcome {
        let criteria = findings::select(Analysis::CRITERIA, &self.criteria)?;
        let (run, mut input) = self.single.open()?;
        run.note_guessed_start(&input);
        let mut page = self
            .report
            .as_deref()
            .map(|path| Page::create(path, &self.single.source().title()))
            .transpose()?;
        let several = input.functions.len() > 1;
        let context = findings::context(&run, &self.criteria, PATIENCE);
        let asked = !self.criteria.is_empty();
        let needs_no_table = |name: &String| OF_THE_WEIGHT.contains(&name.as_str());
        if !asked || !self.criteria.iter().all(needs_no_table) {
            input.functions = Function::convert_together(input.functions, &context)?;
        }
        run.output(|out| {
            for (index, function) in input.functions.into_iter().enumerate() {
                if several && !run.flags.json {
                    writeln!(out, "{}function {}", if index > 0 { "\n" } else { "" }, index + 1)?;
                }
                let analysis = Analysis::new(function, input.variables.clone())?;
                let found = findings::gather(&run, out, &analysis, &context, &criteria, asked)?;
                if let Some(page) = page.as_mut().filter(|page| !page.has_room()) {
                    page.cut_short(&run);
                } else if let Some(page) = &mut page {
                    let heading =
                        if several { format!("Function {}", index + 1) } else { "Criteria".into() };
                    page.criteria(&heading, &format!("Variables: {}", input.variables), &found);
                    add_charts(page, &analysis, &context);
                }
            }
            page.map_or(Ok(()), Page::save)
        })
    }
}

/// A chart whose data is past a limit is left out: the table above it says so.
fn add_charts(page: &mut Page, analysis: &Analysis, context: &Context) {
    let mut charts = Vec::new();
    if let Ok(walsh) = analysis.walsh(context) {
        charts.push(bars(
            "Walsh spectrum",
            "The number of masks a with each |W(a)|.",
            &walsh.distribution(),
        ));
    }
    if let Ok(autocorrelation) = analysis.autocorrelation(context) {
        charts.push(bars(
            "Autocorrelation",
            "The number of directions with each absolute value.",
            &autocorrelation.distribution(),
        ));
    }
    if let Ok(counts) = analysis.terms_by_degree(context) {
        let used = counts.iter().rposition(|&count| count > 0).unwrap_or(0);
        charts.push(bars(
            "Terms",
            "The number of terms of each degree.",
            &(0..).zip(counts).take(used + 1).collect::<Vec<_>>(),
        ));
    }
    page.figures(&charts);
}

use crate::args::Single;
use crate::failure::Outcome;
use crate::findings::{self, Criterion, once, or_minus_one};
use crate::report::{Page, bars};
use moebit::criteria::{self, Autocorrelation, Immunity, Walsh};
use moebit::{BigUint, Context, Function, Result, TruthTable, Variables};
use serde_json::Value;
use std::cell::OnceCell;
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

/// A function, with what several criteria share, each computed once.
struct Subject {
    function: Function,
    variables: Variables,
    context: Context,
    weight: OnceCell<Result<BigUint>>,
    table: OnceCell<Result<TruthTable>>,
    walsh: OnceCell<Result<Walsh>>,
    autocorrelation: OnceCell<Result<Autocorrelation>>,
    immunity: OnceCell<Result<Immunity>>,
}

impl Subject {
    fn weight(&self) -> Result<&BigUint> {
        once(&self.weight, || {
            Ok(moebit::weight::exact(&self.function, &Default::default(), &self.context)?.0)
        })
    }

    /// The table, which is not built for a function too large for a spectrum.
    fn table(&self) -> Result<&TruthTable> {
        if let Function::Table(table) = &self.function {
            return Ok(table);
        }
        once(&self.table, || {
            if self.variables.len() > criteria::MAX_SPECTRUM_VARIABLES {
                Walsh::check(self.variables.len(), &self.context)?;
            }
            self.function.clone().into_table(&self.context)
        })
    }

    fn walsh(&self) -> Result<&Walsh> {
        once(&self.walsh, || Walsh::new(self.table()?, &self.context))
    }

    fn autocorrelation(&self) -> Result<&Autocorrelation> {
        once(&self.autocorrelation, || Autocorrelation::new(self.walsh()?, &self.context))
    }

    fn immunity(&self) -> Result<&Immunity> {
        once(&self.immunity, || criteria::algebraic_immunity(self.table()?, &self.context))
    }

    fn terms_by_degree(&self) -> Result<Vec<u64>> {
        let Function::Polynomial(polynomial) = &self.function else {
            return Ok(self.function.clone().into_anf(&self.context)?.term_counts());
        };
        let mut counts = vec![0; polynomial.degree().map_or(1, |degree| degree + 1)];
        polynomial.terms().for_each(|term| counts[term.degree()] += 1);
        Ok(counts)
    }

    fn annihilator(&self) -> Result<Value> {
        let polynomial = self.immunity()?.annihilator.to_polynomial(&self.context)?;
        Ok(polynomial.rename(self.variables.clone())?.to_string().into())
    }

    fn linear_structures(&self) -> Result<Value> {
        let spell = |direction: u64| {
            (0..self.variables.len())
                .map(|index| if direction >> index & 1 == 1 { '1' } else { '0' })
                .collect::<String>()
        };
        Ok(self.autocorrelation()?.linear_structures().into_iter().map(spell).collect())
    }
}

/// A JSON number if it fits 64 bits, and else a decimal string.
fn number(value: &BigUint) -> Value {
    u64::try_from(value).map_or_else(|_| value.to_string().into(), Value::from)
}

/// In the order of their cost, so that the quick ones never wait.
#[rustfmt::skip]
const CRITERIA: &[Criterion<Subject>] = &[
    Criterion { key: "variables", meaning: "The number of inputs, n.",
        find: |f| Ok(f.variables.len().into()) },
    Criterion { key: "weight", meaning: "The number of inputs at which f is 1.",
        find: |f| f.weight().map(number) },
    Criterion { key: "balanced", meaning: "Whether f is 1 at exactly half of the inputs.",
        find: |f| Ok((f.weight()? << 1 == BigUint::from(1u8) << f.variables.len()).into()) },
    Criterion { key: "degree", meaning: "The most variables in one term of its polynomial.",
        find: |f| Ok(or_minus_one(f.function.degree(&f.context)?.0)) },
    Criterion { key: "terms", meaning: "The number of terms in its polynomial.",
        find: |f| Ok(f.terms_by_degree()?.iter().sum::<u64>().into()) },
    Criterion { key: "symmetric", meaning: "Whether f depends only on how many inputs are 1.",
        find: |f| Ok(f.table()?.is_symmetric().into()) },
    Criterion { key: "coincident", meaning: "Whether f equals its own Möbius transform.",
        find: |f| Ok(f.table()?.is_coincident().into()) },
    Criterion { key: "nonlinearity", meaning: "The distance to the nearest affine function.",
        find: |f| Ok(f.walsh()?.nonlinearity().into()) },
    Criterion { key: "correlation_immunity", meaning: "Any this many inputs together say nothing about the output.",
        find: |f| Ok(f.walsh()?.correlation_immunity().into()) },
    Criterion { key: "resiliency", meaning: "The correlation immunity if f is balanced, and else −1.",
        find: |f| Ok(or_minus_one(f.walsh()?.resiliency())) },
    Criterion { key: "bent", meaning: "Whether f is equally far from all affine functions, up to complement.",
        find: |f| Ok(f.walsh()?.is_bent().into()) },
    Criterion { key: "plateaued", meaning: "Whether all Walsh values other than 0 have one magnitude.",
        find: |f| Ok(f.walsh()?.is_plateaued().into()) },
    Criterion { key: "absolute_indicator", meaning: "The largest autocorrelation in a direction other than 0.",
        find: |f| Ok(f.autocorrelation()?.absolute_indicator().into()) },
    Criterion { key: "sum_of_squares", meaning: "The sum of the squared autocorrelations; lower is better.",
        find: |f| Ok(number(&f.autocorrelation()?.sum_of_squares().into())) },
    Criterion { key: "propagation_criterion", meaning: "Flipping up to this many inputs flips the output half the time.",
        find: |f| Ok(f.autocorrelation()?.propagation_criterion().into()) },
    Criterion { key: "linear_structures", meaning: "A basis of the input changes that always or never flip f, first variable first.",
        find: Subject::linear_structures },
    Criterion { key: "algebraic_immunity", meaning: "The least degree of a nonzero g with f·g = 0 or (f + 1)·g = 0.",
        find: |f| Ok(f.immunity()?.degree.into()) },
    Criterion { key: "annihilator", meaning: "Such a g.",
        find: Subject::annihilator },
    Criterion { key: "annihilates", meaning: "Which of f and f + 1 that g annihilates.",
        find: |f| Ok(if f.immunity()?.of_complement { "f + 1" } else { "f" }.into()) },
];

impl Analyze {
    pub fn run(self) -> Outcome {
        let criteria = findings::select(CRITERIA, &self.criteria)?;
        let (run, input) = self.single.open()?;
        run.note_guessed_start(&input);
        let mut page = self
            .report
            .as_deref()
            .map(|path| Page::create(path, &self.single.source().title()))
            .transpose()?;
        let several = input.functions.len() > 1;
        run.output(|out| {
            for (index, function) in input.functions.into_iter().enumerate() {
                if several && !run.flags.json {
                    writeln!(out, "{}function {}", if index > 0 { "\n" } else { "" }, index + 1)?;
                }
                let (variables, context) =
                    (input.variables.clone(), findings::context(&run, &self.criteria, PATIENCE));
                let (weight, table, walsh, autocorrelation, immunity) = Default::default();
                let subject = Subject {
                    function,
                    variables,
                    context,
                    weight,
                    table,
                    walsh,
                    autocorrelation,
                    immunity,
                };
                let found =
                    findings::gather(&run, out, &subject, &criteria, !self.criteria.is_empty())?;
                if let Some(page) = page.as_mut().filter(|page| !page.has_room()) {
                    page.cut_short(&run);
                } else if let Some(page) = &mut page {
                    let heading =
                        if several { format!("Function {}", index + 1) } else { "Criteria".into() };
                    page.criteria(&heading, &format!("Variables: {}", input.variables), &found);
                    add_charts(page, &subject);
                }
            }
            page.map_or(Ok(()), Page::save)
        })
    }
}

/// A chart whose data is past a limit is left out: the table above it says so.
fn add_charts(page: &mut Page, subject: &Subject) {
    let mut charts = Vec::new();
    if let Ok(walsh) = subject.walsh() {
        charts.push(bars(
            "Walsh spectrum",
            "The number of masks a with each |W(a)|.",
            &walsh.distribution(),
        ));
    }
    if let Ok(autocorrelation) = subject.autocorrelation() {
        charts.push(bars(
            "Autocorrelation",
            "The number of directions with each absolute value.",
            &autocorrelation.distribution(),
        ));
    }
    if let Ok(counts) = subject.terms_by_degree() {
        let used = counts.iter().rposition(|&count| count > 0).unwrap_or(0);
        charts.push(bars(
            "Terms",
            "The number of terms of each degree.",
            &(0..).zip(counts).take(used + 1).collect::<Vec<_>>(),
        ));
    }
    page.figures(&charts);
}

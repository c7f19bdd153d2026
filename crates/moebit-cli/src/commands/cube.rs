use crate::args::{Single, Target, one_of, variables};
use crate::failure::Outcome;
use crate::run::Run;
use moebit::cube::{self, Estimate, EstimateOptions, Method, Options, Sum};
use moebit::format::{Format, Input};
use moebit::{Polynomial, Shard, Variables};
use serde_json::{Value, json};

/// Print the superpoly: the sum over some variables, as a polynomial in the others
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  moebit cube -e 'a*b*c + a*b + a*d' --over a,b           c + 1
  moebit cube z.aig --set v0..v79=0 --over v2,v13,v20     exact, in the key
  moebit cube z.aig --set v0..v79=0 --over v0..v19 --estimate --sub-cubes 16
                                                          likely superpolys of many cubes at once")]
pub struct Cube {
    #[command(flatten)]
    single: Single,
    #[command(flatten)]
    target: Target,
    /// The cube's variables, such as v2,v13 or v0..v11; --set leaves them free
    #[arg(long, value_name = "NAMES")]
    over: String,
    /// The algorithm
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = one_of(Method::ALL, Method::name))]
    method: Method,
    /// Sum only part K of N; `moebit add` gives the whole from the N results
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    /// A line for each sub-cube of at least SIZE variables, with the cube's others at 0
    #[arg(long, value_name = "SIZE", conflicts_with = "to")]
    sub_cubes: Option<usize>,
    /// Guess a superpoly of low degree from sums, and test it on random keys
    #[arg(long, conflicts_with_all = ["shard", "method", "to"])]
    estimate: bool,
    /// The highest degree that is tried: 0, 1 or 2 [default: 2]
    #[arg(long, value_name = "D", requires = "estimate", value_parser = clap::value_parser!(u8).range(0..=2))]
    degree: Option<u8>,
    /// The number of random keys that an estimate must agree on
    #[arg(long, value_name = "N", requires = "estimate", default_value_t = EstimateOptions::default().tests)]
    tests: usize,
    /// The seed of the keys [default: 0]
    #[arg(long, value_name = "N", requires = "estimate")]
    seed: Option<u64>,
    /// Also list the sub-cubes whose estimate is constant, or that have none
    #[arg(long, requires = "estimate", requires = "sub_cubes")]
    all: bool,
}

impl Cube {
    pub fn run(self) -> Outcome {
        let mut run = Run::new(&self.single.common)?;
        let over = variables("--over", &self.over)?;
        run.spared = Some(over.clone());
        let input = run.read(self.single.source())?;
        if self.estimate {
            self.write_estimates(&run, &input, &over)
        } else {
            self.write_sums(&run, &input, &over)
        }
    }

    fn write_sums(&self, run: &Run, input: &Input, over: &Variables) -> Outcome {
        let mut options = Options::default();
        (options.method, options.shard) = (self.method, self.shard.unwrap_or_default());
        options.sub_cubes = self.sub_cubes;
        let format = self.target.format(run.flags, Format::Poly);
        if format.is_vector() {
            run.note_guessed_start(input);
        }
        run.output(|out| {
            let (sums, explanation) =
                cube::superpolys(&input.functions, &input.variables, over, &options, &run.context)?;
            let explanation = run.explain(&explanation);
            if self.shard.is_none() {
                let whole = sums.iter().filter(|sum| sum.cube.len() == over.len());
                let zeros = whole.filter(|sum| is_zero(&sum.superpoly));
                note_zeros(run, input, "is", zeros.map(|sum| sum.function));
            }
            if self.sub_cubes.is_none() {
                let rest = sums[0].superpoly.variables().clone();
                let facts = json!({"cube": sums[0].cube.names(), "exact": true});
                let results =
                    sums.into_iter().map(|sum| Ok((sum.superpoly.into(), explanation.clone())));
                return run.write_each_with(out, format, &rest, "superpoly", &facts, results);
            }
            sums.iter().try_for_each(|Sum { function, cube, superpoly, .. }| {
                let text = format_args!("{}{superpoly}", self.heading(input, *function, cube));
                let object = run.flags.json.then(|| {
                    json!({
                        "function": function,
                        "cube": cube.names(),
                        "exact": true,
                        "superpoly": superpoly.to_string(),
                    })
                });
                run.write_value(out, text, object.unwrap_or_default(), explanation.clone())
            })
        })
    }

    fn write_estimates(&self, run: &Run, input: &Input, over: &Variables) -> Outcome {
        let mut options = EstimateOptions::default();
        (options.sub_cubes, options.tests) = (self.sub_cubes, self.tests);
        options.degree = self.degree.map_or(options.degree, usize::from);
        options.seed = self.seed.unwrap_or(options.seed);
        run.output(|out| {
            let (mut estimates, explanation) =
                cube::estimate(&input.functions, &input.variables, over, &options, &run.context)?;
            let explanation = run.explain(&explanation);
            let whole = estimates.iter().filter(|found| found.cube.len() == over.len());
            let zeros = whole.filter(|found| found.superpoly.as_ref().is_some_and(is_zero));
            note_zeros(run, input, "is estimated to be", zeros.map(|found| found.function));
            if self.sub_cubes.is_some() && !self.all {
                keep_informative(run, &mut estimates, options.degree);
            }
            estimates.iter().try_for_each(|found| {
                let heading = self.heading(input, found.function, &found.cube);
                let text = format_args!("{heading}estimate: {}", in_words(found, options.degree));
                run.write_value(out, text, as_object(found), explanation.clone())
            })
        })
    }

    /// What a line is about, where its place does not say so.
    fn heading(&self, input: &Input, function: usize, cube: &Variables) -> String {
        let names = if cube.is_empty() { "(none)".into() } else { cube.names().join(",") };
        match (self.sub_cubes, input.functions.len()) {
            (None, _) => String::new(),
            (_, 1) => format!("{names}: "),
            _ => format!("{} over {names}: ", label(input, function)),
        }
    }
}

fn is_zero(polynomial: &Polynomial) -> bool {
    polynomial.terms().len() == 0
}

/// As `--select` takes it.
fn label(input: &Input, function: usize) -> String {
    input.name(function).map_or_else(|| function.to_string(), String::from)
}

/// Names the outputs that an integral distinguisher can use.
fn note_zeros(run: &Run, input: &Input, verb: &str, zeros: impl Iterator<Item = usize>) {
    let zeros: Vec<_> = zeros.map(|function| label(input, function)).collect();
    match (zeros.len(), input.functions.len()) {
        (0, _) | (_, 1) => {}
        (count, all) if count == all => {
            run.note(&format!("the sum {verb} 0 for all {all} outputs"))
        }
        (count, all) => {
            run.note(&format!("the sum {verb} 0 for {count} of {all} outputs: {}", zeros.join(",")))
        }
    }
}

/// Drops the estimates that say nothing about the key, and counts them in a note.
fn keep_informative(run: &Run, estimates: &mut Vec<Estimate>, degree: usize) {
    let all = estimates.len();
    estimates.retain(|found| found.superpoly.is_some());
    let fitted = estimates.len();
    estimates.retain(|found| found.superpoly.as_ref().and_then(Polynomial::degree) > Some(0));
    if estimates.len() < all {
        run.note(&format!(
            "left out {} of {all} sums: {} seem constant, and {} have a degree above {degree}; \
             --all lists them",
            all - estimates.len(),
            fitted - estimates.len(),
            all - fitted,
        ));
    }
}

fn in_words(found: &Estimate, degree: usize) -> String {
    let Some(superpoly) = &found.superpoly else {
        let tried = ["not constant", "neither constant nor linear"].get(degree);
        return tried.copied().unwrap_or("none of constant, linear or quadratic").into();
    };
    let percent = (found.error_bound() * 1e4).ceil() / 1e2;
    format!(
        "{superpoly} ({} tests; wrong on at most {percent}% of keys, with 99% confidence)",
        found.tests
    )
}

fn as_object(found: &Estimate) -> Value {
    json!({
        "function": found.function,
        "cube": found.cube.names(),
        "exact": false,
        "superpoly": found.superpoly.as_ref().map(Polynomial::to_string),
        "tests": found.tests,
        "error_bound": found.superpoly.is_some().then(|| found.error_bound()),
    })
}

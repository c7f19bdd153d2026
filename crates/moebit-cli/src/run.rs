//! What every command does: set up, read its input, and write functions.

use crate::args::{Common, Several, Single, Target};
use crate::failure::{Failure, Outcome};
use crate::output::progress::Progress;
use crate::output::{self, Out, json};
use moebit::format::{self, Format, Input};
use moebit::{Context, Explanation, Function, Polynomial, Variables};
use serde_json::{Map, Value, json};
use std::fmt::Display;
use std::io::{self, IsTerminal};
use std::path::Path;

pub struct Run<'a> {
    pub flags: &'a Common,
    pub context: Context,
    pub progress: Progress,
    pub expects_sbox: bool,
    pub expects_system: bool,
    /// The items of `--set` that fix variables.
    pub settings: Vec<String>,
    /// The variables that `--set` leaves free, since the command works over them.
    pub spared: Option<Variables>,
}

#[derive(Clone, Copy)]
pub enum Source<'a> {
    Text(&'a str),
    Path(&'a Path),
}

impl Source<'_> {
    /// What a report calls the input.
    pub fn title(self) -> String {
        match self {
            Self::Text(text) => text.chars().take(80).collect(),
            Self::Path(path) if path.as_os_str() == "-" => "stdin".into(),
            Self::Path(path) => path.file_name().unwrap_or_default().to_string_lossy().into(),
        }
    }
}

impl Single {
    pub fn source(&self) -> Source<'_> {
        match (&self.text, &self.input) {
            (Some(text), _) => Source::Text(text),
            (None, path) => Source::Path(path.as_deref().expect("clap requires one of the two")),
        }
    }

    pub fn open(&self) -> Outcome<(Run<'_>, Input)> {
        let run = Run::new(&self.common)?;
        let input = run.read(self.source())?;
        Ok((run, input))
    }
}

impl Several {
    /// The inputs: the files, then the texts.
    pub fn open(&self) -> Outcome<(Run<'_>, Vec<Input>)> {
        let run = Run::new(&self.common)?;
        let sources = self
            .inputs
            .iter()
            .map(|path| Source::Path(path))
            .chain(self.text.iter().map(|text| Source::Text(text)));
        let mut inputs: Vec<_> =
            sources.map(|source| run.read_selected(source)).collect::<Outcome<_>>()?;
        run.fix_variables(&mut inputs)?;
        Ok((run, inputs))
    }
}

impl<'a> Run<'a> {
    pub fn new(flags: &'a Common) -> Outcome<Self> {
        if let Some(threads) = flags.threads {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into());
            let pool = if threads == 1 { pool.use_current_thread() } else { pool };
            pool.build_global().map_err(io::Error::other)?;
        }
        let context = Context::new().with_kernel(flags.kernel.unwrap_or_default());
        let context = flags.memory.into_iter().fold(context, Context::with_memory);
        let time_limit = flags.time_limit.or(flags.force.then_some(std::time::Duration::MAX));
        let context = time_limit.into_iter().fold(context, Context::with_time_limit);
        Ok(Self {
            flags,
            progress: Progress::start(context.monitor()),
            context,
            expects_sbox: false,
            expects_system: false,
            settings: flags.set.clone(),
            spared: None,
        })
    }

    /// The input, after `--select` and `--set`.
    pub fn read(&self, source: Source) -> Outcome<Input> {
        let mut input = self.read_selected(source)?;
        self.fix_variables(std::slice::from_mut(&mut input))?;
        Ok(input)
    }

    /// A variable that is set need only be one of some input.
    fn fix_variables(&self, inputs: &mut [Input]) -> Outcome {
        if self.settings.is_empty() {
            return Ok(());
        }
        let all = inputs
            .iter()
            .fold(inputs[0].variables.clone(), |all, input| all.union(&input.variables));
        let mut values = format::parse_settings(&self.settings.join(","), &all)
            .map_err(|error| Failure::from(error).reading("--set"))?;
        for name in self.spared.iter().flat_map(Variables::names) {
            if let Ok(found) = all.positions(&Variables::new([name])?) {
                values[found[0]] = None;
            }
        }
        for input in inputs {
            let own: Vec<_> =
                all.positions(&input.variables)?.into_iter().map(|at| values[at]).collect();
            input.restrict(&own, &self.context)?;
        }
        Ok(())
    }

    fn read_selected(&self, source: Source) -> Outcome<Input> {
        let mut options = self.flags.read_options()?;
        options.expects_sbox = self.expects_sbox;
        options.expects_system = self.expects_system;
        let (name, input) = match source {
            Source::Text(text) => ("-e".into(), format::read_text(text, &options, &self.context)),
            Source::Path(path) if path.as_os_str() == "-" => {
                if io::stdin().is_terminal() {
                    self.progress.stop();
                }
                ("stdin".into(), format::read_stream(io::stdin().lock(), &options, &self.context))
            }
            Source::Path(path) => {
                (path.to_string_lossy(), format::read_file(path, &options, &self.context))
            }
        };
        let mut input = input.map_err(|error| Failure::from(error).reading(name))?;
        let selected = match &self.flags.select[..] {
            [] => Ok(()),
            lists => input.select(&lists.join(",")),
        };
        input.notes.iter().for_each(|note| self.note(note));
        selected.map_err(|error| Failure::from(error).reading("--select"))?;
        Ok(input)
    }

    pub fn note(&self, note: &str) {
        self.progress.say(&format!("note: {note}"));
    }

    /// For commands whose result depends on where the variables start.
    pub fn note_guessed_start(&self, input: &Input) {
        if input.guessed_start && !self.settings.is_empty() {
            self.note("took the variables to start from index 1; --vars can say otherwise");
        } else if input.guessed_start {
            self.note(&format!(
                "took the variables to be {}, from index 1; --vars can say otherwise",
                input.variables
            ));
        }
    }

    pub fn output(&self, produce: impl FnOnce(&mut Out) -> Outcome) -> Outcome {
        output::write_to(self.flags.output(), &self.progress, produce)
    }

    /// With `--explain`, prints the explanation and returns it for JSON.
    pub fn explain(&self, explanation: &Explanation) -> Option<Value> {
        self.flags.explain.then(|| {
            self.progress.say(&explanation.to_string());
            let Explanation { method, operations, unit, estimates, steps, .. } = explanation;
            let estimates: Map<_, _> = estimates
                .iter()
                .map(|&(method, seconds)| (method.into(), json!(seconds)))
                .collect();
            json!({
                "method": method,
                "operations": operations,
                "unit": unit,
                "estimates": estimates,
                "steps": steps,
            })
        })
    }

    /// The same for work that involves no choice of method.
    pub fn explain_plainly(&self, method: &str, operations: u64, remark: &str) -> Option<Value> {
        self.flags.explain.then(|| {
            self.progress.say(&format!("method: {method}\n  {remark}"));
            json!({"method": method, "operations": operations, "steps": [remark]})
        })
    }

    pub fn explain_no_transform(&self) -> Option<Value> {
        self.explain_plainly(
            "none",
            0,
            "no transform method was chosen: the result is read off or evaluated from the input",
        )
    }

    /// Writes one result: `text`, or with `--json` the object.
    pub fn write_value(
        &self,
        out: &mut Out,
        text: impl Display,
        object: Value,
        explanation: Option<Value>,
    ) -> Outcome {
        if self.flags.json {
            json::line(out, &explained(object, explanation))
        } else {
            Ok(writeln!(out, "{text}")?)
        }
    }

    /// Writes functions in `format`, or as JSON under `key`, each with its explanation.
    pub fn write_each(
        &self,
        out: &mut Out,
        format: Format,
        variables: &Variables,
        key: &str,
        results: impl Iterator<Item = Outcome<(Function, Option<Value>)>>,
    ) -> Outcome {
        self.write_each_with(out, format, variables, key, &json!({}), results)
    }

    /// The same, where each JSON object starts with `facts`.
    pub fn write_each_with(
        &self,
        out: &mut Out,
        format: Format,
        variables: &Variables,
        key: &str,
        facts: &Value,
        results: impl Iterator<Item = Outcome<(Function, Option<Value>)>>,
    ) -> Outcome {
        if self.flags.json && format.is_binary() {
            return Err(Failure::usage(format!(
                "{format} bytes do not go into JSON: use --to hex"
            )));
        }
        if format.is_binary() && self.flags.output().is_none() && io::stdout().is_terminal() {
            let advice = "use -o FILE or a pipe";
            return Err(Failure::usage(format!("{format} output is not for a terminal: {advice}")));
        }
        if format == Format::Pla {
            self.note(
                "this PLA is an ESOP, which ABC's read_pla misreads as a sum of products; \
                 --to pla-disjoint is right either way",
            );
        }
        let write = |out: &mut Out, functions| {
            Ok(format::write(out, format, variables, functions, &self.context)?)
        };
        let one_a_line =
            matches!(format, Format::Bits | Format::BitRows | Format::Hex | Format::HexRows);
        let mut together = Vec::new();
        for result in results {
            let (function, explanation) = result?;
            if self.flags.json {
                let mut object = facts.clone();
                object["variables"] = variables.len().into();
                object["names"] = variables.names().into();
                object["format"] = format.name().into();
                json::line_with_text(out, &explained(object, explanation), key, |text| {
                    write(text, vec![function])
                })?;
            } else if one_a_line {
                write(out, vec![function])?;
            } else {
                together.push(function);
            }
        }
        if together.is_empty() { Ok(()) } else { write(out, together) }
    }

    /// The functions, with a circuit's outputs as tables or polynomials, from one pass over it.
    pub fn converted(&self, functions: Vec<Function>) -> Outcome<Vec<Function>> {
        Ok(Function::convert_together(functions, &self.context)?)
    }

    /// The input's functions as polynomials in its variables.
    pub fn polynomials(&self, input: Input) -> Outcome<Vec<Polynomial>> {
        let named = |function: Function| {
            function.into_polynomial(&self.context)?.rename(input.variables.clone())
        };
        Ok(self.converted(input.functions)?.into_iter().map(named).collect::<Result<_, _>>()?)
    }

    /// Writes functions that came from no transform, where there is at least one.
    pub fn write_results(
        &self,
        format: Format,
        variables: &Variables,
        key: &str,
        functions: Vec<Function>,
    ) -> Outcome {
        let functions = if format.is_vector() { self.converted(functions)? } else { functions };
        let results =
            functions.into_iter().map(|function| Ok((function, self.explain_no_transform())));
        self.output(|out| self.write_each(out, format, variables, key, results))
    }

    /// Writes polynomials of the same variables, where there is at least one.
    pub fn write_polynomials(
        &self,
        target: &Target,
        key: &str,
        polynomials: Vec<Polynomial>,
    ) -> Outcome {
        let variables = polynomials[0].variables().clone();
        self.write_results(
            target.format(self.flags, Format::Poly),
            &variables,
            key,
            polynomials.into_iter().map(Function::from).collect(),
        )
    }
}

fn explained(mut object: Value, explanation: Option<Value>) -> Value {
    if let Some(explanation) = explanation {
        object["explain"] = explanation;
    }
    object
}

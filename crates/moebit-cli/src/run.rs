//! What every command does first: set up, and read its input.

use crate::args::{Common, Several, Single};
use crate::failure::{Failure, Outcome};
use crate::output::progress::Progress;
use crate::output::{self, Out};
use moebit::format::{self, Input};
use moebit::{Context, Explanation, Function, Polynomial, Variables};
use serde_json::{Map, Value, json};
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

    /// The functions, with a circuit's outputs as tables or polynomials, from one pass over it.
    pub fn converted(&self, functions: Vec<Function>) -> Outcome<Vec<Function>> {
        Ok(Function::convert_together(functions, &self.context)?)
    }

    /// The same before vectors are taken.
    pub fn evaluated(&self, functions: Vec<Function>) -> Outcome<Vec<Function>> {
        Ok(Function::evaluate_together(functions, &self.context)?)
    }

    /// The input's functions as polynomials in its variables.
    pub fn polynomials(&self, input: Input) -> Outcome<Vec<Polynomial>> {
        let named = |function: Function| {
            function.into_polynomial(&self.context)?.rename(input.variables.clone())
        };
        Ok(self.converted(input.functions)?.into_iter().map(named).collect::<Result<_, _>>()?)
    }
}

//! What every command does: set up, read its input, and write functions.

use crate::args::{Common, Single};
use crate::failure::{Failure, Outcome};
use crate::json;
use crate::output::{self, Out};
use crate::progress::Progress;
use moebit::format::{self, Format, Input};
use moebit::{Context, Function, Variables};
use serde_json::{Value, json};
use std::io::{self, IsTerminal};
use std::path::Path;

pub struct Run<'a> {
    pub flags: &'a Common,
    pub context: Context,
    pub progress: Progress,
}

#[derive(Clone, Copy)]
pub enum Source<'a> {
    Text(&'a str),
    Path(&'a Path),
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

impl<'a> Run<'a> {
    pub fn new(flags: &'a Common) -> Outcome<Self> {
        if let Some(threads) = flags.threads {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into());
            let pool = if threads == 1 { pool.use_current_thread() } else { pool };
            pool.build_global().map_err(io::Error::other)?;
        }
        let context = Context::new().with_kernel(flags.kernel.unwrap_or_default());
        let context = flags.memory.into_iter().fold(context, Context::with_memory);
        Ok(Self { flags, progress: Progress::start(context.monitor()), context })
    }

    pub fn read(&self, source: Source) -> Outcome<Input> {
        let options = self.flags.read_options()?;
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
        let input = input.map_err(|error| Failure::from(error).reading(name))?;
        input.notes.iter().for_each(|note| self.note(note));
        Ok(input)
    }

    pub fn note(&self, note: &str) {
        self.progress.say(&format!("note: {note}"));
    }

    /// For commands whose result depends on where the variables start.
    pub fn note_guessed_start(&self, input: &Input) {
        if input.guessed_start {
            self.note(&format!(
                "took the variables to be {}, from index 1; --vars can say otherwise",
                input.variables
            ));
        }
    }

    pub fn output(&self, produce: impl FnOnce(&mut Out) -> Outcome) -> Outcome {
        output::write_to(self.flags.output(), &self.progress, produce)
    }

    /// Writes functions in `format`, or as JSON under `key` with each one's `extras`.
    pub fn write_functions(
        &self,
        out: &mut Out,
        format: Format,
        variables: &Variables,
        key: &str,
        results: Vec<(Function, Option<Value>)>,
    ) -> Outcome {
        if !self.flags.json {
            if format == Format::Raw && self.flags.output().is_none() && io::stdout().is_terminal()
            {
                return Err(Failure::usage(
                    "raw output is not for a terminal: use -o FILE or a pipe",
                ));
            }
            let functions = results.into_iter().map(|(function, _)| function).collect();
            return Ok(format::write(out, format, variables, functions, &self.context)?);
        }
        if format == Format::Raw {
            return Err(Failure::usage("raw bytes do not go into JSON: use --to hex"));
        }
        for (function, explanation) in results {
            let mut object = json!({"variables": variables.len(), "names": variables.names(), "format": format.name()});
            explanation.into_iter().for_each(|explanation| object["explain"] = explanation);
            json::line_with_text(out, &object, key, |text| {
                Ok(format::write(text, format, variables, vec![function], &self.context)?)
            })?;
        }
        Ok(())
    }
}

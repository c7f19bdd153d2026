//! Raw tables that are worked on in their files, whatever their size.

use crate::args::Single;
use crate::failure::{Failure, Outcome};
use crate::output::staged_file::{StagedFile, is_stream};
use crate::run::{Run, Source};
use moebit::format::{self, Format};
use moebit::transform::{Method, Options};
use moebit::{RawFile, Variables};
use std::path::Path;

/// What a command can take a raw file to hold.
#[derive(Clone, Copy, PartialEq)]
pub enum Entries {
    Values,
    ValuesOrCoefficients,
}

pub struct OnDisk {
    pub table: RawFile,
    pub variables: Variables,
    notes: Vec<String>,
}

impl OnDisk {
    /// The input, if it is the whole of a raw file.
    pub fn open(single: &Single, entries: Entries) -> Outcome<Option<Self>> {
        let (Source::Path(path), options) = (single.source(), single.common.read_options()?) else {
            return Ok(None);
        };
        if !single.common.set.is_empty() || !single.common.select.is_empty() {
            return Ok(None);
        }
        let is_raw = options.format.or_else(|| Format::of_path(path)) == Some(Format::Raw);
        if !is_raw || !path.is_file() || (options.coefficients && entries == Entries::Values) {
            return Ok(None);
        }
        let reading = |error| Failure::from(error).reading(path.display());
        let Some(notes) = format::packed_notes(path, &options).map_err(reading)? else {
            return Ok(None);
        };
        let table = RawFile::open(path).map_err(reading)?;
        let variables =
            options.variables.unwrap_or_else(|| Variables::indexed(table.variable_count()));
        // The reader in memory reports a wrong count.
        let agrees = variables.len() == table.variable_count()
            && options.variable_count.is_none_or(|count| count == variables.len());
        Ok(agrees.then_some(Self { table, variables, notes }))
    }

    /// Says what reading the file into memory would say.
    pub fn give_notes(&self, run: &Run) {
        self.notes.iter().for_each(|note| run.note(note));
    }

    /// The output, if the result is to be a raw file by the butterfly.
    pub fn plain_output<'a>(run: &'a Run, format: Format, options: &Options) -> Option<&'a Path> {
        let is_plain = format == Format::Raw
            && !run.flags.json
            && matches!(options.method, Method::Auto | Method::Butterfly)
            && options.order.is_empty();
        run.flags.output().filter(|path| is_plain && !is_stream(path))
    }

    /// Transforms file to file. The output is staged, so a kill or a full disk harms neither.
    pub fn transform(&self, run: &Run, path: &Path, options: &Options) -> Outcome {
        self.give_notes(run);
        let written = || {
            let staged = StagedFile::create(path)?;
            run.explain(&self.table.transform(
                &staged.file,
                options.over.as_deref(),
                &run.context,
            )?);
            Ok(staged.commit()?)
        };
        written().map_err(|failure: Failure| failure.writing(path.display()))
    }
}

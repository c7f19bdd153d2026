//! What a DIMACS file says beside its clauses: projection sets, weights and a preprocessor's factor.

use super::dimacs::{Header, is_annotation, is_integer};
use super::projection;
use crate::error::Result;
use crate::form::Variables;
use crate::format::text::lines;
use crate::format::{Input, ReadOptions};
use crate::runtime::Context;

const WEIGHTS_NOTE: &str = "the file gives weights to literals, which were not applied: each model \
                            counts 1; use a weighted model counter, or weigh what `solve` lists";
const AFTER_END_NOTE: &str = "a line with % ends the clauses, and what follows it was not read; \
                              start the line with c if it is a comment";

#[derive(Default)]
pub(super) struct Annotations {
    /// The variables of all projection lines, if there is such a line.
    shown: Option<Vec<usize>>,
    notes: Vec<String>,
}

impl Annotations {
    pub(super) fn read(text: &str, header: &Header) -> Result<Self> {
        let (mut found, mut has_ended) = (Self::default(), false);
        for line in lines(text).map(str::trim) {
            if is_annotation(line) {
                found.take(line, header)?;
            } else if has_ended && !matches!(line, "" | "0") {
                found.note(AFTER_END_NOTE);
            }
            has_ended |= line.starts_with('%');
        }
        Ok(found)
    }

    fn take(&mut self, line: &str, header: &Header) -> Result<()> {
        let words: Vec<&str> = line.split_whitespace().collect();
        let is = |word: &str, wanted: &str| word.eq_ignore_ascii_case(wanted);
        match words[..] {
            ["c", "p", "show", ref set @ ..] | ["vp", ref set @ ..] => self.show(set, header)?,
            ["c", "ind", first, ..] if is_integer(first) => self.show(&words[2..], header)?,
            ["w", ..] | ["c", "p", "weight", ..] => self.note(WEIGHTS_NOTE),
            ["c", "t", kind, ..] if kind.contains('w') && kind.ends_with("mc") => {
                self.note(WEIGHTS_NOTE)
            }
            ["c", "w" | "weight" | "weights", first, ..] if first.parse::<f64>().is_ok() => {
                self.note(WEIGHTS_NOTE)
            }
            ["c", must, multiply, _, factor, ..]
                if is(must, "must")
                    && is(multiply, "multiply")
                    && !matches!(factor, "1" | "2**0") =>
            {
                let factor: String = factor.chars().take(60).collect();
                self.note(&format!(
                    "a preprocessor left the factor {factor}, which was not applied: multiply a \
                     count by it to get that of the original formula"
                ));
            }
            _ => {}
        }
        Ok(())
    }

    fn show(&mut self, set: &[&str], header: &Header) -> Result<()> {
        let shown = self.shown.get_or_insert_default();
        for token in set {
            shown.extend(header.literal(token)?.map(|literal| literal.variable()));
        }
        Ok(())
    }

    fn note(&mut self, note: &str) {
        const MOST_NOTES: usize = 8;
        if self.notes.len() < MOST_NOTES && !self.notes.iter().any(|known| known == note) {
            self.notes.push(note.into());
        }
    }

    pub(super) fn apply(
        self,
        mut input: Input,
        options: &ReadOptions,
        context: &Context,
    ) -> Result<Input> {
        input.notes.extend(self.notes);
        let named = |mut shown: Vec<usize>| {
            shown.sort_unstable();
            shown.dedup();
            Variables::new(shown.iter().map(|&variable| &input.variables.names()[variable]))
        };
        let shown = self.shown.map(named).transpose()?;
        projection::apply(input, shown.as_ref(), options, context)
    }
}

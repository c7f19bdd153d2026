//! The keywords of a PLA, and the lines of cubes between them.

use crate::error::{Error, Result};
use crate::form::MAX_VARIABLES;

const MAX_OUTPUTS: usize = 1 << 16;
const TYPES: [&str; 7] = ["f", "fd", "fr", "fdr", "r", "dr", "esop"];

#[derive(Default)]
pub(super) struct Sheet<'a> {
    pub(super) inputs: Option<usize>,
    pub(super) outputs: Option<usize>,
    pub(super) names: Option<Vec<&'a str>>,
    pub(super) kind: Option<&'a str>,
    pub(super) cubes: Vec<&'a str>,
    /// The number of cubes, as `.p` gives it.
    promised: Option<usize>,
    /// `#.phase`, by which Espresso says which outputs it has complemented.
    phase: Option<&'a str>,
    /// Whether `.phase` asks a minimiser to complement some.
    asks_for_phase: bool,
    unknown: Option<&'a str>,
    /// The text after `.e`, if there is that keyword.
    after_end: Option<&'a str>,
    unread: &'a str,
}

fn is_cube(line: &str) -> bool {
    line.bytes().all(|byte| b"01234-~?| \t\r".contains(&byte))
}

fn before_comment(line: &str) -> &str {
    line[..memchr::memchr(b'#', line.as_bytes()).unwrap_or(line.len())].trim()
}

impl<'a> Sheet<'a> {
    pub(super) fn read(text: &'a str) -> Result<Self> {
        let mut sheet = Self { unread: text.trim_start(), ..Self::default() };
        while !sheet.unread.is_empty() && sheet.after_end.is_none() {
            let start = sheet.unread;
            if start.starts_with('.') {
                sheet.take_keyword().map_err(|error| error.at_part(text, start))?;
            } else {
                sheet.take_line();
            }
            sheet.unread = sheet.unread.trim_start();
        }
        Ok(sheet)
    }

    fn peek_line(&self) -> &'a str {
        let end = memchr::memchr(b'\n', self.unread.as_bytes());
        &self.unread[..end.unwrap_or(self.unread.len())]
    }

    fn line(&mut self) -> &'a str {
        let line = self.peek_line();
        self.unread = &self.unread[line.len()..];
        line
    }

    /// The next word, on whatever line, up to a comment.
    fn word(&mut self) -> &'a str {
        let rest = self.unread.trim_start();
        let end = rest.find(|c: char| c.is_whitespace() || c == '#').unwrap_or(rest.len());
        self.unread = &rest[end..];
        &rest[..end]
    }

    /// A comment, a title or cubes.
    fn take_line(&mut self) {
        let line = self.line();
        if let Some(phase) = line.strip_prefix("#.phase") {
            self.phase = Some(before_comment(phase));
        }
        let code = before_comment(line);
        let has_size = self.inputs.is_some() && self.outputs.is_some();
        if !code.is_empty() && (has_size || is_cube(code)) {
            self.cubes.push(code);
        }
    }

    fn size(&mut self, keyword: &str, most: usize) -> Result<usize> {
        let word = self.word();
        if word.is_empty() || !word.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(Error::input(format!("expected a number after {keyword}")));
        }
        let size = word.parse().ok().filter(|&size| size <= most);
        size.ok_or_else(|| Error::limit(format!("{keyword} is at most {most}")))
    }

    fn take_keyword(&mut self) -> Result<()> {
        let keyword = self.word();
        let set = |known: &mut Option<usize>, size| match known.replace(size) {
            Some(earlier) if earlier != size => {
                Err(Error::input(format!("{keyword} contradicts the size given before")))
            }
            _ => Ok(()),
        };
        match keyword {
            ".i" | ".o" => {
                let is_inputs = keyword == ".i";
                let size =
                    self.size(keyword, if is_inputs { MAX_VARIABLES } else { MAX_OUTPUTS })?;
                set(if is_inputs { &mut self.inputs } else { &mut self.outputs }, size)?;
            }
            ".mv" => {
                let all = self.size(keyword, MAX_VARIABLES)?;
                let binary = self.size(keyword, MAX_VARIABLES)?;
                if all != binary + 1 {
                    return Err(Error::input(".mv declares inputs that are not binary"));
                }
                let outputs = self.size(keyword, MAX_OUTPUTS)?;
                set(&mut self.inputs, binary)?;
                set(&mut self.outputs, outputs)?;
            }
            ".kiss" | ".symbolic" | ".symbolic-output" | ".s" | ".r" => {
                let message = "belongs to states or symbolic values, and only bits can be read";
                return Err(Error::input(format!("{keyword} {message}")));
            }
            ".ilb" => self.names = Some(self.labels(self.inputs.unwrap_or(0))),
            ".ob" => drop(self.labels(self.outputs.unwrap_or(0))),
            ".type" => {
                let kind = Some(self.word()).filter(|kind| TYPES.contains(kind));
                let unknown = || Error::input(format!("the types are {}", TYPES.join(", ")));
                self.kind = Some(kind.ok_or_else(unknown)?);
            }
            ".p" if self.peek_line().trim_start().starts_with(|c: char| c.is_ascii_digit()) => {
                self.promised = self.word().parse().ok()
            }
            ".e" | ".end" => self.after_end = Some(self.unread),
            ".phase" => self.asks_for_phase = before_comment(self.line()).contains('0'),
            ".p" | ".pair" | ".label" | ".model" | ".name" => _ = self.line(),
            _ => {
                self.unknown.get_or_insert(keyword);
                self.line();
            }
        }
        Ok(())
    }

    /// Names may hold `#`, and go on over lines until there are as many as `wanted`.
    fn labels(&mut self, wanted: usize) -> Vec<&'a str> {
        let mut labels = Vec::new();
        loop {
            for word in self.line().split_whitespace() {
                if word == "#" || (word.starts_with('#') && labels.len() >= wanted) {
                    break;
                }
                labels.extend(Some(word).filter(|&word| word != "\\"));
            }
            self.unread = self.unread.trim_start();
            let next = self.peek_line();
            let is_other = next.starts_with('.')
                || next.starts_with("#.phase")
                || (!next.starts_with('#') && is_cube(before_comment(next)));
            if labels.len() >= wanted || is_other {
                return labels;
            }
        }
    }

    /// For each output, whether the cubes are those of its complement.
    pub(super) fn complemented(&self, text: &str, outputs: usize) -> Result<Vec<bool>> {
        match self.phase {
            None => Ok(vec![false; outputs]),
            Some(phase) if phase.len() == outputs && phase.bytes().all(|bit| bit | 1 == b'1') => {
                Ok(phase.bytes().map(|bit| bit == b'0').collect())
            }
            Some(phase) => {
                Err(Error::input("#.phase has a 0 or 1 for each output").at_part(text, phase))
            }
        }
    }

    /// What the user should hear of, given that `found` cubes were read.
    pub(super) fn notes(&self, found: usize) -> Vec<String> {
        let mut notes = Vec::new();
        let mut note_if = |applies: bool, note: &str| notes.extend(applies.then(|| note.into()));
        note_if(
            self.phase.is_some_and(|phase| phase.contains('0')),
            "complemented the outputs with a 0 in `#.phase`, as Espresso means it; delete that \
             line to take the cubes as they stand",
        );
        note_if(
            self.asks_for_phase,
            "`.phase` is a request to a minimiser, and changes no output; write `#.phase` if the \
             cubes are those of the complements",
        );
        note_if(
            self.after_end.is_none() && self.promised.is_none(),
            "the PLA has neither `.p` nor `.e`, so it may be cut off; end it with `.e` if it is whole",
        );
        note_if(
            self.after_end
                .is_some_and(|rest| rest.lines().any(|line| !before_comment(line).is_empty())),
            "the text after `.e` was not read; give each PLA a file of its own",
        );
        if let Some(promised) = self.promised.filter(|&promised| promised != found) {
            notes.push(format!(
                "`.p` declares {promised} cubes, and the file has {found}: it may be cut off; \
                 correct `.p` if it is whole"
            ));
        }
        if let Some(keyword) = self.unknown {
            let keyword: String = keyword.chars().take(40).collect();
            notes.push(format!(
                "skipped the line with the unknown keyword {keyword}, as Espresso does; correct \
                 it or delete it"
            ));
        }
        notes
    }
}

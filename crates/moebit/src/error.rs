//! The library's one error type.

use std::fmt;

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// What sort of failure an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input or the arguments are wrong.
    Input,
    /// The work was refused, or stopped, at a limit of size, memory or time.
    Limit,
    /// [`Monitor::cancel`](crate::Monitor::cancel) was called.
    Cancelled,
    /// Reading or writing failed.
    Io(std::io::ErrorKind),
    /// Another program, the SAT solver, crashed or gave an answer that cannot be right.
    Program,
}

/// A failure, with a message that names its place and cause.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    spot: Option<Spot>,
}

#[derive(Clone, Debug)]
struct Spot {
    line: usize,
    column: usize,
    before: String,
    after: String,
}

/// Characters shown on each side of a spot: lines of polynomials run to megabytes.
const EXCERPT: usize = 36;

impl Error {
    fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, message: message.into(), spot: None }))
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    pub(crate) fn program(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Program, message)
    }

    pub(crate) fn cancelled() -> Self {
        Self::new(ErrorKind::Cancelled, "cancelled")
    }

    /// Points the error at a byte offset of `text`, unless it points somewhere already.
    pub(crate) fn at(mut self, text: &str, offset: usize) -> Self {
        let (head, tail) = text.split_at(text.floor_char_boundary(offset));
        let start_of_line = head.rsplit('\n').next().unwrap_or("");
        let column = start_of_line.chars().count();
        let shown = |c: char| if c.is_control() { ' ' } else { c };
        let skipped = column.saturating_sub(EXCERPT);
        let ellipsis = (skipped > 0).then_some('…');
        let rest = tail.chars().take_while(|&c| c != '\n' && c != '\r');
        self.0.spot.get_or_insert(Spot {
            line: 1 + memchr::memchr_iter(b'\n', head.as_bytes()).count(),
            column: column + 1,
            before: ellipsis
                .into_iter()
                .chain(start_of_line.chars().skip(skipped).map(shown))
                .collect(),
            after: rest.take(EXCERPT).map(shown).collect(),
        });
        self
    }

    /// Points the error at the start of `part`, which is a slice of `text`.
    pub(crate) fn at_part(self, text: &str, part: &str) -> Self {
        self.at(text, (part.as_ptr() as usize).saturating_sub(text.as_ptr() as usize))
    }

    /// A refusal at a limit goes on with `advice`; any other error stays as it is.
    pub(crate) fn advising(mut self, advice: &str) -> Self {
        if self.0.kind == ErrorKind::Limit {
            self.0.message += advice;
        }
        self
    }

    /// What sort of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The line and column of the fault in a text, both from 1.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.0.spot.as_ref().map(|spot| (spot.line, spot.column))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(Spot { line, column, before, after }) = &self.0.spot else {
            return f.write_str(&self.0.message);
        };
        let indent = " ".repeat(before.chars().count());
        write!(f, "line {line}, column {column}: {}", self.0.message)?;
        write!(f, "\n  {before}{after}\n  {indent}^")
    }
}

impl std::error::Error for Error {}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::new(ErrorKind::Io(error.kind()), error.to_string())
    }
}

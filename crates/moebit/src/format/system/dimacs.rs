//! What DIMACS CNF and WDSat's ANF share: the `p cnf` line, comments and literals.

use crate::error::{Error, Result};
use crate::form::{Function, Literal, Variables};
use crate::format::{Format, Input, ReadOptions, text};

pub(super) const UNENDED_NOTE: &str =
    "a clause has no closing 0, so the file may be cut off; add the 0 if it is whole";

/// Whether a trimmed line is a comment, a weight (`w`) or a projection set (`vp`).
pub(super) fn is_annotation(line: &str) -> bool {
    matches!(
        line.as_bytes(),
        [b'c' | b'#', ..] | [b'w', b' ' | b'\t', ..] | [b'v', b'p', b' ' | b'\t', ..]
    )
}

/// The header and the clauses. SATLIB's files end at a `%`, with a stray `0` after it.
pub(super) fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text::lines(text)
        .map(str::trim)
        .filter(|line| !line.is_empty() && !is_annotation(line))
        .take_while(|line| !line.starts_with('%'))
}

/// The lines after the header, if there is one.
pub(super) fn clause_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    lines(text).skip(usize::from(has_header(text)))
}

/// Whether the first line is `p cnf`, or that of a relative such as `p wcnf`.
pub(super) fn has_header(text: &str) -> bool {
    let mut words = lines(text).next().unwrap_or("").split_whitespace();
    words.next() == Some("p")
        && words.next().is_some_and(|kind| {
            kind == "cnf" || (kind.ends_with("nf") && words.next().is_some_and(is_integer))
        })
}

pub(super) fn is_integer(token: &str) -> bool {
    token.parse::<i64>().is_ok()
}

/// Whether a sum has a product or a constant, as only WDSat's have.
pub(super) fn has_terms(text: &str) -> bool {
    lines(text).any(|line| line.starts_with('x') && line.contains(['.', 'T']))
}

pub(super) struct Header<'a> {
    text: &'a str,
    pub(super) variables: Variables,
    /// The number of clauses, if a `p` line gives it.
    clauses: Option<usize>,
}

impl<'a> Header<'a> {
    pub(super) fn read(text: &'a str, options: &ReadOptions) -> Result<Self> {
        let line = lines(text).next().ok_or_else(|| Error::input("the file has no clause"))?;
        let (count, clauses) = if has_header(text) {
            let (count, clauses) = counts(line).map_err(|error| error.at_part(text, line))?;
            (count, Some(clauses))
        } else {
            (highest_variable(text).max(options.declared_count().unwrap_or(0)), None)
        };
        Variables::check_count(count).map_err(|error| error.at_part(text, line))?;
        let variables = options.name_columns(Variables::range(b'x', 1, count))?;
        Ok(Self { text, variables, clauses })
    }

    /// A signed variable number, or `None` for the 0 that ends a line.
    pub(super) fn literal(&self, token: &str) -> Result<Option<Literal>> {
        let count = self.variables.len();
        match token.parse::<i64>().map(|number| (number.unsigned_abs() as usize, number > 0)) {
            Ok((0, _)) => Ok(None),
            Ok((number, positive)) if number <= count => {
                Ok(Some(Literal::new(number - 1, positive)))
            }
            _ => Err(self.no_literal(token)),
        }
    }

    #[cold]
    fn no_literal(&self, token: &str) -> Error {
        let count = self.variables.len();
        let message = match token {
            "a" | "e" | "d" | "r" => "quantifiers (QDIMACS) cannot be read; `c p show` with \
                                      --project quantifies the other variables by \"exists\""
                .into(),
            "h" => "hard and soft clauses (WCNF) cannot be read".into(),
            "p" => "a file has one `p` line, before its clauses".into(),
            _ if self.clauses.is_none() => format!("expected a variable from 1 to {count}"),
            _ => format!("expected a variable from 1 to {count}, as the header says"),
        };
        Error::input(message).at_part(self.text, token)
    }

    pub(super) fn finish(self, format: Format, functions: Vec<Function>, found: usize) -> Input {
        let count = self.variables.len();
        let input = Input::new(format, self.variables, functions);
        match self.clauses {
            Some(declared) if declared == found => input,
            Some(declared) => input.noting(format!(
                "the header declares {declared} lines, and the file has {found}: it may be damaged"
            )),
            None => input.noting(format!(
                "read clauses with no `p cnf` line, in {count} variables; -n gives their number"
            )),
        }
    }
}

/// The numbers of variables and clauses in a `p` line.
fn counts(line: &str) -> Result<(usize, usize)> {
    let number = |word: &str| {
        word.bytes().all(|byte| byte.is_ascii_digit()).then(|| word.parse().unwrap_or(usize::MAX))
    };
    let counts = match line.split_whitespace().take(6).collect::<Vec<_>>()[..] {
        // A `pcnf` also counts the variables of its projection set.
        [_, "cnf" | "pcnf", variables, clauses] | [_, "pcnf", variables, clauses, _] => {
            number(variables).zip(number(clauses))
        }
        [_, kind, ..] if !matches!(kind, "cnf" | "pcnf") => {
            let meaning = match kind {
                "wcnf" => "has weights",
                "dnf" => "is a sum of products, as a PLA can hold",
                _ => "is another kind of problem",
            };
            return Err(Error::input(format!("`p {kind}` {meaning}; only `p cnf` can be read")));
        }
        _ => None,
    };
    counts.ok_or_else(|| Error::input("expected `p cnf VARIABLES CLAUSES`"))
}

fn highest_variable(text: &str) -> usize {
    let tokens = lines(text).flat_map(|line| line.trim_start_matches('x').split_whitespace());
    let numbers = tokens.filter_map(|token| token.parse::<i64>().ok());
    numbers.map(|number| number.unsigned_abs() as usize).max().unwrap_or(0)
}

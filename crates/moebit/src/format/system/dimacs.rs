//! What DIMACS CNF and WDSat's ANF share: the `p cnf` line, comments and literals.

use crate::error::{Error, Result};
use crate::form::{Function, Literal, Variables};
use crate::format::{Format, Input, ReadOptions};

/// The lines that are not comments. SATLIB's files end at a `%`, with a stray `0` after it.
pub(super) fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    crate::format::text::lines(text)
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with(['c', '#']))
        .take_while(|line| !line.starts_with('%'))
}

pub(super) fn has_header(text: &str) -> bool {
    lines(text).next().is_some_and(|line| line.split_whitespace().take(2).eq(["p", "cnf"]))
}

pub(super) struct Header<'a> {
    text: &'a str,
    pub(super) variables: Variables,
    lines: usize,
}

impl<'a> Header<'a> {
    pub(super) fn read(text: &'a str, options: &ReadOptions) -> Result<Self> {
        let line = lines(text).next().unwrap_or(text);
        let number = |word: &str| {
            word.bytes()
                .all(|byte| byte.is_ascii_digit())
                .then(|| word.parse().unwrap_or(usize::MAX))
        };
        let counts = match line.split_whitespace().take(5).collect::<Vec<_>>()[..] {
            ["p", "cnf", variables, lines] => number(variables).zip(number(lines)),
            _ => None,
        };
        let (count, lines) = counts.ok_or_else(|| {
            Error::input("expected `p cnf VARIABLES CLAUSES`").at_part(text, line)
        })?;
        Variables::check_count(count).map_err(|error| error.at_part(text, line))?;
        Ok(Self { text, variables: options.name_columns(Variables::range(b'x', 1, count))?, lines })
    }

    /// A signed variable number, or `None` for the 0 that ends a line.
    pub(super) fn literal(&self, token: &str) -> Result<Option<Literal>> {
        let count = self.variables.len();
        match token.parse::<i64>().map(|number| (number.unsigned_abs() as usize, number > 0)) {
            Ok((0, _)) => Ok(None),
            Ok((number, positive)) if number <= count => {
                Ok(Some(Literal::new(number - 1, positive)))
            }
            _ => Err(Error::input(format!(
                "expected a variable from 1 to {count}, as the header says"
            ))
            .at_part(self.text, token)),
        }
    }

    pub(super) fn finish(self, format: Format, functions: Vec<Function>, found: usize) -> Input {
        let input = Input::new(format, self.variables, functions);
        if found == self.lines {
            input
        } else {
            input.noting(format!(
                "the header declares {} lines, and the file has {found}: it may be damaged",
                self.lines
            ))
        }
    }
}

//! The two formats under a `p cnf` line: DIMACS CNF with XOR lines, and WDSat's ANF.

use super::poly::function_of;
use super::read::check_function_count;
use super::{Format, Input, ReadOptions, projection};
use crate::error::{Error, Result};
use crate::form::{Formula, Function, Gate, Literal, Program, Variables};
use crate::runtime::Context;

/// The lines that are not comments. SATLIB's files end at a `%`, with a stray `0` after it.
fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    super::decode::lines(text)
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with(['c', '#']))
        .take_while(|line| !line.starts_with('%'))
}

/// Which of the two a text is, if either.
pub(super) fn detect(text: &str) -> Option<Format> {
    let mut lines = lines(text);
    lines.next().filter(|line| line.split_whitespace().take(2).eq(["p", "cnf"]))?;
    Some(if lines.any(|line| line.starts_with('x') && line.contains(['.', 'T'])) {
        Format::Wdsat
    } else {
        Format::Cnf
    })
}

struct Header<'a> {
    text: &'a str,
    variables: Variables,
    lines: usize,
}

impl<'a> Header<'a> {
    fn read(text: &'a str, options: &ReadOptions) -> Result<Self> {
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
    fn literal(&self, token: &str) -> Result<Option<Literal>> {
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

    fn finish(self, format: Format, functions: Vec<Function>, found: usize) -> Input {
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

/// One function, true on the models. It stays a formula: its polynomial may be huge.
pub(super) fn read_cnf(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let header = Header::read(text, options)?;
    let (mut program, mut literals, mut is_xor, mut found) =
        (Program::default(), Vec::<Literal>::new(), false, 0);
    program.constant(true);
    let mut close = |literals: &mut Vec<Literal>, is_xor: &mut bool| {
        if std::mem::take(is_xor) {
            program.constant(false);
            for literal in literals.iter() {
                program.cube(&[*literal]);
                program.join(Gate::Xor);
            }
        } else {
            literals.iter_mut().for_each(|literal| *literal = literal.negated());
            program.cube(literals);
            program.not();
        }
        program.join(Gate::And);
        literals.clear();
        found += 1;
    };
    for line in lines(text).skip(1) {
        let rest = line.strip_prefix('x').filter(|_| literals.is_empty());
        is_xor |= rest.is_some();
        for token in rest.unwrap_or(line).split_whitespace() {
            match header.literal(token)? {
                Some(literal) => literals.push(literal),
                None => close(&mut literals, &mut is_xor),
            }
        }
    }
    if !literals.is_empty() {
        close(&mut literals, &mut is_xor);
    }

    let sets = super::decode::lines(text).filter_map(|line| {
        ["c p show ", "c ind "].iter().find_map(|mark| line.trim_start().strip_prefix(mark))
    });
    let sets = sets.filter(|set| set.trim_start().starts_with(|c: char| c.is_ascii_digit()));
    let mut shown = sets
        .clone()
        .flat_map(str::split_whitespace)
        .filter_map(|token| header.literal(token).transpose())
        .collect::<Result<Vec<_>>>()?;
    shown.sort_unstable();
    shown.dedup();
    let function = Function::Formula(Formula { variables: header.variables.clone(), program });
    let input = header.finish(Format::Cnf, vec![function], found);
    if sets.count() == 0 {
        return Ok(input);
    }
    let shown =
        Variables::new(shown.iter().map(|literal| &input.variables.names()[literal.variable()]))?;
    projection::apply(input, &shown, true, options, context)
}

/// Each line asserts that a sum is 1, so its polynomial is that sum plus 1.
pub(super) fn read_wdsat(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let (header, mut functions) = (Header::read(text, options)?, Vec::new());
    for line in lines(text).skip(1) {
        check_function_count(functions.len() + 1)?;
        let fault = |message: &str, part| Error::input(message).at_part(text, part);
        let mut tokens = line
            .strip_prefix('x')
            .ok_or_else(|| fault("a WDSat line starts with x", line))?
            .split_whitespace()
            .peekable();
        let mut program = Program::of_constant(true);
        while let Some(first) = tokens.peek().copied().filter(|&token| token != "0") {
            let degree = match tokens.next_if(|token| *token == "T" || token.starts_with('.')) {
                Some("T") => 0,
                Some(mark) => {
                    mark[1..].parse().map_err(|_| fault("expected a degree such as .2", mark))?
                }
                None => 1,
            };
            let factors: Vec<Literal> = tokens
                .by_ref()
                .take(degree)
                .filter_map(|token| header.literal(token).transpose())
                .collect::<Result<_>>()?;
            if factors.len() < degree {
                return Err(fault("this product has too few variables", first));
            }
            program.cube(&factors);
            program.join(Gate::Xor);
        }
        if let Some(extra) = tokens.nth(1) {
            return Err(fault("the line goes on after its 0", extra));
        }
        functions.push(function_of(program, &header.variables, context)?);
    }
    match functions.len() {
        0 => Err(Error::input("the file has no equation")),
        found => Ok(header.finish(Format::Wdsat, functions, found)),
    }
}

//! Bosphorus's polynomials, among comments that start with `c`.

use super::projection;
use crate::error::Result;
use crate::form::Variables;
use crate::form::name::Indexed;
use crate::format::entry::{Claim, Entry, Output};
use crate::format::syntax::Dialect;
use crate::format::terms::{Spelling, write_lines};
use crate::format::text::data_lines;
use crate::format::{Format, Input, ReadOptions, syntax};
use crate::runtime::Context;

pub(in crate::format) const BOSPHORUS: Entry =
    Entry::text(|text, options| Claim::possible_if(is_bosphorus(text, options)), read)
        .written_by(write);

/// Lines that start with `c`, among lines that have only Bosphorus's variables.
fn is_bosphorus(text: &str, options: &ReadOptions) -> bool {
    let is_comment = |line: &str| line == "c" || line.starts_with("c ") || line.starts_with("c\t");
    let others = data_lines(text).filter(|line| !line.starts_with('c'));
    let is_equation = |line: &str| {
        line.bytes().all(|byte| byte.is_ascii_digit() || b"xX()+*, \t".contains(&byte))
    };
    !options.declares("c")
        && data_lines(text).any(is_comment)
        && others.clone().all(|line| is_equation(line) && !line.starts_with("0x"))
        && (others.clone().any(|line| line.contains(['x', 'X'])) || text.starts_with("c vars"))
}

fn read(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let (mut code, mut options, mut notes, mut shown) =
        (String::with_capacity(text.len()), options.clone(), Vec::new(), None);
    for line in text.split_inclusive('\n') {
        let comment = line.trim().strip_prefix('c').map(str::trim_start);
        let names = |list: &str| {
            list.trim_end_matches("END")
                .to_lowercase()
                .parse::<Variables>()
                .map_err(|error| error.at_part(text, line))
        };
        match comment
            .map(|comment| (comment, comment.strip_prefix("vars"), comment.strip_prefix("p show")))
        {
            Some((_, Some(list), _)) if options.declared_count().is_none() => {
                options.variables = names(list).ok()
            }
            Some((_, _, Some(list))) => shown = Some(names(list)?),
            Some((comment, ..)) if comment.starts_with(['+', '*']) && notes.is_empty() => {
                notes.push("read lines that start with c as Bosphorus comments; --from poly reads them as polynomials".into());
            }
            _ => {}
        }
        // What follows a comma names a monomial for Bosphorus's own use, and is not in the equation.
        code +=
            if comment.is_some() { "" } else { line.trim_end().split(',').next().unwrap_or("") };
        code.push('\n');
    }
    let mut input = syntax::read(
        &code.replace('X', "x"),
        Dialect { format: Format::Bosphorus, start: 0 },
        &options,
        context,
    )?;
    input.notes.extend(notes);
    let Some(shown) = shown else { return Ok(input) };
    projection::apply(input, &shown, &options, context)
}

/// Other names than x with an index are replaced, and a comment says what they stand for.
fn write(output: Output) -> Result<()> {
    let given = output.variables;
    let is_x = |name: &String| Indexed::of(name).is_some_and(|indexed| indexed.letter == b'x');
    let variables = if given.names().iter().all(is_x) {
        Variables::new(given.plain_names())?
    } else {
        Variables::indexed(given.len())
    };
    let mut header = format!("c vars {variables}\n");
    if variables != *given {
        header += &format!("c in that order, they stand for {given}\n");
    }
    write_lines(output, Spelling { header: Some(header), ..Spelling::plain(variables) })
}

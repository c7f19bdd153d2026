//! Espresso's PLA: covers of cubes, with one column for each output.

mod keywords;
mod write;

use crate::error::{Error, Result};
use crate::form::{Literal, Variables};
use crate::format::entry::{Claim, Entry, Holds};
use crate::format::input::{DONT_CARE_NOTE, column_names};
use crate::format::program::{Gate, Program};
use crate::format::text::data_lines;
use crate::format::{DontCare, Format, Input, ReadOptions};
use crate::runtime::Context;
use keywords::Sheet;
use std::time::Duration;
pub(super) use write::write_sizes;

pub(in crate::format) const PLA: Entry =
    Entry::text(|text, _| Claim::marked_if(is_pla(text)), read)
        .with_extensions(&["pla", "esop"])
        .written_by(write::esop);

pub(in crate::format) const DISJOINT: Entry =
    Entry::text(Claim::never, read).holding(Holds::Values).written_by(write::disjoint);

/// A cube is stored once for each output that it drives; this bounds the literals in all.
const MAX_LITERALS: usize = 1 << 28;
/// Lines of title that may stand above `.i`.
const MOST_ABOVE: usize = 12;

fn is_pla(text: &str) -> bool {
    let is_keyword =
        |line: &str| line.starts_with('.') && line[1..].starts_with(char::is_alphabetic);
    let gives_size = |line: &str| matches!(line.split_whitespace().next(), Some(".i" | ".mv"));
    data_lines(text).next().is_some_and(is_keyword)
        || data_lines(text).take(MOST_ABOVE).any(|line| line.starts_with('.') && gives_size(line))
}

/// One output's cubes with each symbol, joined; `None` where there is none.
#[derive(Default, Clone)]
struct Covers {
    on: Option<Program>,
    off: Option<Program>,
    open: Option<Program>,
}

fn joined(left: Option<Program>, gate: Gate, right: Option<Program>) -> Program {
    let [mut left, right] =
        [left, right].map(|side| side.unwrap_or_else(|| Program::of_constant(false)));
    left.append(&right);
    left.join(gate);
    left
}

fn negated(cover: Option<Program>) -> Option<Program> {
    let mut cover = cover.unwrap_or_else(|| Program::of_constant(false));
    cover.not();
    Some(cover)
}

fn read(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let sheet = Sheet::read(text)?;
    let (Some(inputs), Some(outputs @ 1..)) = (sheet.inputs, sheet.outputs) else {
        return Err(Error::input(
            "a PLA needs `.i INPUTS` and `.o OUTPUTS`, with at least one output",
        ));
    };
    let (kind, mut notes) = (sheet.kind.unwrap_or("fd"), Vec::new());
    let own = match &sheet.names {
        Some(names) if names.len() == inputs => column_names(names, &mut notes)?,
        Some(names) => {
            return Err(Error::input(format!(
                ".ilb has {} names for {inputs} inputs",
                names.len()
            )));
        }
        None => Variables::indexed(inputs),
    };
    let variables = options.name_columns(own)?;
    let (covers, found) = cubes(text, &sheet.cubes, (inputs, outputs), kind)?;

    let (has_on, has_off, _) = listed_sets(kind);
    if options.dont_care.is_none()
        && (kind == "fr" || covers.iter().any(|covers| covers.open.is_some()))
    {
        notes.push(DONT_CARE_NOTE.into());
    }
    notes.extend(sheet.notes(found));
    let complemented = sheet.complemented(text, outputs)?;
    let function = |(output, Covers { on, off, open }): (usize, Covers)| {
        let as_one = (options.dont_care == Some(DontCare::One)) != complemented[output];
        if on.is_some() && off.is_some() {
            check_disjoint(
                joined(on.clone(), Gate::And, off.clone()),
                &variables,
                output,
                context,
            )?;
        }
        let listed = if has_on && !(as_one && has_off) { on } else { negated(off) };
        let mut program = match open {
            None => listed.unwrap_or_else(|| Program::of_constant(false)),
            open if as_one => joined(listed, Gate::Or, open),
            open => joined(listed, Gate::And, negated(open)),
        };
        if complemented[output] {
            program.not();
        }
        program.into_function(&variables, context)
    };
    let functions = covers.into_iter().enumerate().map(function).collect::<Result<_>>()?;
    Ok(Input { notes, ..Input::new(Format::Pla, variables, functions) })
}

/// Whether a PLA of this `.type` lists its ones, its zeros and its don't-cares.
fn listed_sets(kind: &str) -> (bool, bool, bool) {
    (kind.contains('f') || kind == "esop", kind.contains('r'), kind.contains('d'))
}

/// Counts characters, not fields: spaces and `|` are decoration, and a cube may run over lines.
/// Returns each output's covers, and the number of cubes.
fn cubes(
    text: &str,
    lines: &[&str],
    (inputs, outputs): (usize, usize),
    kind: &str,
) -> Result<(Vec<Covers>, usize)> {
    let (mut covers, mut literals, mut column, mut stored) =
        (vec![Covers::default(); outputs], Vec::new(), 0, 0);
    let (gate, mut cube_start) = (if kind == "esop" { Gate::Xor } else { Gate::Or }, text);
    let (has_on, has_off, has_open) = listed_sets(kind);
    let (mut found, mut is_void) = (0, false);
    for line in lines {
        if column > 0
            && line.bytes().filter(|byte| !b" \t|".contains(byte)).count()
                > inputs + outputs - column
        {
            break;
        }
        for (at, symbol) in
            line.char_indices().filter(|&(_, symbol)| !symbol.is_whitespace() && symbol != '|')
        {
            cube_start = if column == 0 { &line[at..] } else { cube_start };
            let cover = match (column.checked_sub(inputs).map(|output| &mut covers[output]), symbol)
            {
                (None, '0' | '1') => {
                    literals.push(Literal::new(column, symbol == '1'));
                    None
                }
                // An input that is neither 0 nor 1 leaves the cube with no point.
                (None, '?') => {
                    is_void = true;
                    None
                }
                (None, '-' | '2') | (Some(_), '~' | '3') => None,
                (Some(covers), '1' | '4') => has_on.then_some(&mut covers.on),
                (Some(covers), '0') => has_off.then_some(&mut covers.off),
                (Some(covers), '-' | '2') => has_open.then_some(&mut covers.open),
                _ => {
                    return Err(Error::input(format!("{symbol:?} has no meaning here in a cube"))
                        .at_part(text, &line[at..]));
                }
            };
            if let Some(cover) = cover.filter(|_| !is_void) {
                stored += literals.len() + 2;
                if stored > MAX_LITERALS {
                    return Err(Error::limit(format!(
                        "the outputs of a PLA have at most {MAX_LITERALS} literals in all"
                    )));
                }
                let cover = cover.get_or_insert_with(|| Program::of_constant(false));
                cover.cube(&literals);
                cover.join(gate);
            }
            column = (column + 1) % (inputs + outputs);
            if column == 0 {
                literals.clear();
                (found, is_void) = (found + 1, false);
            }
        }
    }
    if column > 0 {
        return Err(Error::input(format!(
            "this cube has {column} of its {} characters",
            inputs + outputs
        ))
        .at_part(text, cube_start));
    }
    Ok((covers, found))
}

/// A cover too hard to check quickly is taken as it is.
fn check_disjoint(
    both: Program,
    variables: &Variables,
    output: usize,
    context: &Context,
) -> Result<()> {
    let both = both.into_formula(variables);
    match crate::weight::exact(
        &both,
        &Default::default(),
        &context.quiet().with_time_limit(Duration::from_secs(1)),
    ) {
        Ok((count, _)) if count.bits() > 0 => Err(Error::input(format!(
            "output {} is listed as both 1 and 0 at {count} points",
            output + 1
        ))),
        _ => context.check(),
    }
}

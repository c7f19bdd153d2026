//! Truth tables as rows: input columns, then output columns, as spreadsheets save them.

mod faults;
mod layout;
mod markup;
mod write;

use crate::error::{Error, Result};
use crate::form::{Bits, MAX_TABLE_VARIABLES, TruthTable, Variables, variables_of_length};
use crate::format::entry::{Claim, Entry, Holds};
use crate::format::input::{DONT_CARE_NOTE, column_names};
use crate::format::{DontCare, Format, Input, ReadOptions};
use crate::runtime::Context;
use layout::{
    OPEN, cells, cells_before_remarks, input_columns, is_csv, is_lone_header, is_separator,
    marked_inputs, parts, row_values, titles,
};

pub(in crate::format) const CSV: Entry = Entry::text(claim, read)
    .holding(Holds::Values)
    .with_extensions(&["csv"])
    .written_by(write::write);

fn claim(text: &str, options: &ReadOptions) -> Claim {
    let plain = markup::plain(text);
    // To `sbox`, a line such as `001 -> 110` is two numbers, whose last digits count least.
    let has_pairs =
        || parts(&plain).is_some_and(|(.., mut rows)| rows.all(|row| cells(row).count() == 2));
    if options.expects_sbox && plain != text && has_pairs() {
        return Claim::No;
    }
    Claim::possible_if(
        is_csv(&plain) || (options.extension == Some(Format::Csv) && is_lone_header(text)),
    )
}

fn read(original: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let text = &*markup::plain(original);
    let placed = |error: Error, part: &str| {
        error.at(original, part.as_ptr() as usize - text.as_ptr() as usize)
    };
    let (header, numbered, rows) = parts(text).ok_or_else(|| faults::no_rows(text))?;
    let first = rows.clone().next().unwrap_or(text);
    let before_remarks = cells_before_remarks(rows.clone());
    let (mut values, mut columns) = (Vec::new(), None);
    for row in rows.clone() {
        let start = values.len();
        row_values(cells(row).take(before_remarks).skip(numbered), &mut values)
            .map_err(|cell| placed(faults::no_value(cell), cell))?;
        let (found, expected) =
            (values.len() - start, *columns.get_or_insert(values.len() - start));
        if found != expected || found == 0 {
            let (error, part) = faults::uneven((first, expected), (row, found));
            return Err(placed(error, part));
        }
    }
    let columns = columns.unwrap_or(1);
    if rows.clone().all(|row| !row.trim_matches(is_separator).contains(is_separator))
        && !values.contains(&OPEN)
    {
        let vector = Bits::from_fn(
            variables_of_length(values.len() as u64, "values", 0)?,
            context,
            |index| values[index as usize] == 1,
        )?;
        let input = Input::of_vectors(Format::Csv, vec![vector], options)?;
        return Ok(if header.is_some() {
            input.noting("skipped the text above the values")
        } else {
            input
        });
    }

    let mut notes = Vec::new();
    let mut names = header.map_or(Vec::new(), |header| titles(header, columns, numbered));
    if numbered > 0 && header.is_none() {
        notes.push("read the first column as row numbers; --from list reads all as values".into());
    }
    if before_remarks < usize::MAX {
        notes.push("left out the columns of text after the outputs".into());
        names.truncate(columns + usize::from(numbered > 0 && names.len() > before_remarks + 1));
    }
    if names.len() > columns + numbered {
        notes.push(format!(
            "the header has {} titles for {columns} columns, so its last were taken; --vars names \
             the inputs",
            names.len()
        ));
    }
    names.drain(..names.len().saturating_sub(columns));
    // The inputs come first, unless the first title plainly names the output.
    let is_output = |title: &&str| {
        ["f", "out", "output", "result"].contains(
            &title
                .split('(')
                .next()
                .unwrap_or("")
                .trim_end_matches(|c: char| c == '_' || c.is_ascii_digit())
                .to_ascii_lowercase()
                .as_str(),
        )
    };
    if names.len() == columns && is_output(&names[0]) && !is_output(&names[columns - 1]) {
        notes.push(format!("read the first column, {}, as the output", names[0]));
        names.rotate_left(1);
        values.chunks_mut(columns).for_each(|row| row.rotate_left(1));
    }
    let names = Some(names).filter(|names| names.len() == columns);
    let inputs = options.declared_count().unwrap_or_else(|| {
        let marked = marked_inputs(first, numbered);
        let inputs = input_columns(&values, columns).max(marked.unwrap_or(0));
        if marked != Some(inputs) && (columns > inputs + 1 || names.is_none()) {
            notes.push(format!(
                "read {inputs} input columns and {} output columns; -n gives the number of inputs",
                columns.saturating_sub(inputs)
            ));
        }
        inputs
    });
    let (order, variables) = arrange(names.as_deref(), inputs, columns, options, &mut notes)?;
    let (inputs, outputs) = order.split_at(variables.len());
    Bits::reserve(inputs.len(), outputs.len() + 1, context)?;
    let mut tables = (0..=outputs.len())
        .map(|_| Bits::zeroed(inputs.len(), context))
        .collect::<Result<Vec<_>>>()?;
    let mut seen = tables.pop().expect("one more than the outputs");
    let spell = |point: u64| {
        variables
            .names()
            .iter()
            .enumerate()
            .map(|(bit, name)| format!("{name}={}", point >> bit & 1))
            .collect::<Vec<_>>()
            .join(" ")
    };
    for (row, line) in values.chunks(columns).zip(rows) {
        if inputs.iter().any(|&column| row[column] == OPEN) {
            return Err(placed(
                Error::input("an input must be 0 or 1; a PLA can hold cubes"),
                line,
            ));
        }
        let point =
            inputs.iter().rev().fold(0, |point, &column| point << 1 | u64::from(row[column]));
        for (table, &column) in tables.iter_mut().zip(outputs) {
            if table.get(point)
                != (row[column] == 1
                    || (row[column] == OPEN && options.dont_care == Some(DontCare::One)))
            {
                if seen.get(point) {
                    let message = format!(
                        "this row contradicts an earlier one for {} (-n gives the number of input \
                         columns)",
                        spell(point)
                    );
                    return Err(placed(Error::input(message), line));
                }
                table.flip(point);
            }
        }
        seen.words_mut()[(point / 64) as usize] |= 1 << (point % 64);
    }
    seen.invert();
    if let Some(point) = seen.ones().next() {
        let missing = seen.count_ones(context.kernel());
        return Err(Error::input(format!(
            "the row for {} is missing ({missing} of {} rows are)",
            spell(point),
            seen.len()
        )));
    }
    if values.contains(&OPEN) && options.dont_care.is_none() {
        notes.push(DONT_CARE_NOTE.into());
    }
    let title = |&column: &usize| names.as_ref().map(|names| names[column].to_owned());
    Ok(Input {
        notes,
        labels: outputs.iter().map(title).collect(),
        ..Input::new(
            Format::Csv,
            variables,
            tables.into_iter().map(|table| TruthTable(table).into()).collect(),
        )
    })
}

/// The columns in the order inputs, outputs; and the variables of the inputs.
fn arrange(
    names: Option<&[&str]>,
    inputs: usize,
    columns: usize,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<(Vec<usize>, Variables)> {
    if inputs >= columns || inputs > MAX_TABLE_VARIABLES {
        return Err(Error::input(format!(
            "{columns} columns cannot hold {inputs} inputs and an output"
        )));
    }
    let all = names.and_then(|names| column_names(names, &mut Vec::new()).ok());
    // Declared variables that the header has are found by name.
    if let Some((declared, chosen)) = options
        .variables
        .as_ref()
        .and_then(|declared| Some((declared, all.as_ref()?.positions(declared).ok()?)))
    {
        let others = (0..columns).filter(|column| !chosen.contains(column));
        return Ok((chosen.iter().copied().chain(others).collect(), declared.clone()));
    }
    let own = names.map_or_else(
        || Ok(Variables::indexed(inputs)),
        |names| column_names(&names[..inputs], notes),
    )?;
    Ok(((0..columns).collect(), options.name_columns(own)?))
}

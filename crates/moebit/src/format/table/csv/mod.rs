//! Truth tables as rows: input columns, then output columns, as spreadsheets save them.

mod layout;
mod write;

use crate::error::{Error, Result};
use crate::form::{Bits, MAX_TABLE_VARIABLES, TruthTable, Variables, variables_of_length};
use crate::format::entry::{Claim, Entry, Holds};
use crate::format::input::{DONT_CARE_NOTE, column_names};
use crate::format::{DontCare, Format, Input, ReadOptions};
use crate::runtime::Context;
use layout::{
    OPEN, cells, cells_of_row, header_cells, input_columns, is_csv, is_separator, parts, row_values,
};

pub(in crate::format) const CSV: Entry =
    Entry::text(|text, _| Claim::possible_if(is_csv(text)), read)
        .holding(Holds::Values)
        .with_extensions(&["csv"])
        .written_by(write::write);

fn read(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let (header, numbered, rows) =
        parts(text).ok_or_else(|| Error::input("found no row of 0 and 1"))?;
    let before_remarks = rows.clone().next().and_then(cells_of_row).unwrap_or(usize::MAX);
    let (mut values, mut columns) = (Vec::new(), None);
    for row in rows.clone() {
        let start = values.len();
        row_values(cells(row).take(before_remarks).skip(numbered), &mut values)
            .map_err(|cell| Error::input("expected 0, 1, TRUE or FALSE").at_part(text, cell))?;
        let (found, expected) =
            (values.len() - start, *columns.get_or_insert(values.len() - start));
        if found != expected || found == 0 {
            return Err(Error::input(format!(
                "this row has {found} values, and the first has {expected}"
            ))
            .at_part(text, row));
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
    let mut names = header.map_or(Vec::new(), header_cells);
    if before_remarks < usize::MAX {
        notes.push("left out the columns of text after the outputs".into());
        names.truncate(columns + usize::from(numbered > 0 && names.len() > before_remarks + 1));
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
    let (order, variables) = arrange(names.as_deref(), &values, columns, options, &mut notes)?;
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
            return Err(
                Error::input("an input must be 0 or 1; a PLA can hold cubes").at_part(text, line)
            );
        }
        let point =
            inputs.iter().rev().fold(0, |point, &column| point << 1 | u64::from(row[column]));
        for (table, &column) in tables.iter_mut().zip(outputs) {
            if table.get(point)
                != (row[column] == 1
                    || (row[column] == OPEN && options.dont_care == Some(DontCare::One)))
            {
                if seen.get(point) {
                    return Err(Error::input(format!("this row contradicts an earlier one for {} (-n gives the number of input columns)", spell(point))).at_part(text, line));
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
    Ok(Input {
        notes,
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
    values: &[u8],
    columns: usize,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<(Vec<usize>, Variables)> {
    let inputs = options.declared_count().unwrap_or_else(|| input_columns(values, columns));
    if inputs >= columns || inputs > MAX_TABLE_VARIABLES {
        return Err(Error::input(format!(
            "{columns} columns cannot hold {inputs} inputs and an output"
        )));
    }
    if options.declared_count().is_none() && (columns - inputs > 1 || names.is_none()) {
        notes.push(format!(
            "read {inputs} input columns and {} output columns; -n gives the number of inputs",
            columns - inputs
        ));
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

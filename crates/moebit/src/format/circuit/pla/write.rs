//! Writing a PLA: as an ESOP, or as disjoint cubes, whose OR and XOR are the same.

use crate::error::Result;
use crate::form::{Bits, Variables};
use crate::format::entry::Output;
use crate::format::terms::{each_term, term_count};
use crate::runtime::Context;
use std::io::Write;

/// The variables that index the bits of a word.
const WORD_VARIABLES: usize = 6;

pub(in crate::format) fn write_sizes(
    out: &mut dyn Write,
    variables: &Variables,
    outputs: usize,
) -> Result<()> {
    writeln!(out, ".i {}\n.o {outputs}", variables.len())?;
    if !variables.is_empty() {
        writeln!(out, ".ilb {}", variables.names().join(" "))?;
    }
    Ok(())
}

/// The line of a cube with no literals that drives one output.
fn blank_cube(inputs: usize, outputs: usize, output: usize) -> Vec<u8> {
    let mut line = [vec![b'-'; inputs], vec![b' '], vec![b'0'; outputs], vec![b'\n']].concat();
    line[inputs + 1 + output] = b'1';
    line
}

/// Writes an ESOP, with one cube for each term of each polynomial or ANF vector.
pub(super) fn esop(mut output: Output) -> Result<()> {
    let functions = output.take_coefficients()?;
    let Output { out, variables, context, .. } = output;
    let (inputs, outputs) = (variables.len(), functions.len());
    write_sizes(out, variables, outputs)?;
    writeln!(out, ".p {}\n.type esop", functions.iter().map(term_count).sum::<u64>())?;
    for (output, function) in functions.iter().enumerate() {
        let mut line = blank_cube(inputs, outputs, output);
        each_term(function, context, |term| {
            line[..inputs].fill(b'-');
            term.variables().for_each(|variable| line[variable] = b'1');
            Ok(out.write_all(&line)?)
        })?;
    }
    Ok(writeln!(out, ".e")?)
}

pub(super) fn disjoint(mut output: Output) -> Result<()> {
    Bits::reserve(output.variables.len(), output.functions.len() + 1, output.context)?;
    let tables = output.take_vectors().collect::<Result<Vec<_>>>()?;
    let Output { out, variables, context, .. } = output;
    // Finding the cubes twice costs less than keeping them.
    let mut count = 0u64;
    for table in &tables {
        each_disjoint_cube(table, context, |_, _| {
            count += 1;
            Ok(())
        })?;
    }
    write_sizes(out, variables, tables.len())?;
    writeln!(out, ".p {count}")?;
    for (output, table) in tables.iter().enumerate() {
        let mut line = blank_cube(variables.len(), tables.len(), output);
        each_disjoint_cube(table, context, |point, free| {
            for (bit, symbol) in line[..variables.len()].iter_mut().enumerate() {
                *symbol = if free >> bit & 1 == 1 { b'-' } else { b'0' + (point >> bit & 1) as u8 };
            }
            Ok(out.write_all(&line)?)
        })?;
    }
    Ok(writeln!(out, ".e")?)
}

fn submasks(mask: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(mask), move |&part| Some(part.checked_sub(1)? & mask))
}

/// Grows the lowest point that is left into a cube, one variable after another, and takes the cube
/// away. Visits each cube's lowest point and its free variables.
fn each_disjoint_cube(
    table: &Bits,
    context: &Context,
    mut visit: impl FnMut(usize, usize) -> Result<()>,
) -> Result<()> {
    let mut left = table.words().to_vec();
    for word in 0..left.len() {
        while left[word] != 0 {
            context.check()?;
            let bit = left[word].trailing_zeros() as usize;
            let point = word << WORD_VARIABLES | bit;
            // The cube is `entries` in each word that differs from this one in free variables only.
            let (mut entries, mut free) = (1u64 << bit, 0);
            for variable in (0..table.variables()).filter(|variable| point >> variable & 1 == 0) {
                let step = 1usize << variable;
                let other = if variable < WORD_VARIABLES { entries << step } else { entries };
                let base = word | step >> WORD_VARIABLES;
                if submasks(free >> WORD_VARIABLES).all(|part| left[base | part] & other == other) {
                    (entries, free) = (entries | other, free | step);
                }
            }
            submasks(free >> WORD_VARIABLES).for_each(|part| left[word | part] &= !entries);
            visit(point, free)?;
        }
    }
    Ok(())
}

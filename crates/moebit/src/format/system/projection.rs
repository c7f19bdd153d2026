//! Projection sets: counting or listing solutions on some of the variables only.

use crate::error::Result;
use crate::form::{Bits, Circuit, TruthTable, Variables, each_run, ones};
use crate::format::{Format, Input, ReadOptions};
use crate::runtime::Context;
use crate::walk::Search;
use std::sync::Mutex;

/// With `options.project`, turns the input into one function of the variables `shown` that tells
/// where a solution exists; else says that the set was not used. A solution is where a CNF's
/// function is 1, and else where all are 0; the result keeps that sense.
pub(super) fn apply(
    input: Input,
    shown: Option<&Variables>,
    options: &ReadOptions,
    context: &Context,
) -> Result<Input> {
    let Some(shown) = shown else {
        let note = "--project did nothing, since the file names no projection set; a line \
                    `c p show …` names one";
        return Ok(if options.project { input.noting(note) } else { input });
    };
    if !options.project {
        return Ok(input.noting(format!(
            "the file names a projection set ({}), which was not applied; --project applies it",
            shown.brief()
        )));
    }
    let is_cnf = input.format == Format::Cnf;
    let mut bit_of = vec![0u64; input.variables.len()];
    let table = Mutex::new(Bits::zeroed(shown.len(), context)?);
    input
        .variables
        .positions(shown)?
        .into_iter()
        .enumerate()
        .for_each(|(position, variable)| bit_of[variable] = 1 << position);
    let circuit = Circuit::of(&input.functions, context)?;
    let circuit = if is_cnf { circuit } else { circuit.all_zero() };

    let search = Search { context };
    context.allow(search.cost(&circuit, Search::PATIENCE), "the projection", "")?;
    search.run(circuit, context.share(), &|region| {
        let set_of = |literals: &mut dyn Iterator<Item = usize>| {
            literals.fold(0, |set, variable| set | bit_of[variable])
        };
        let known = set_of(
            &mut region
                .fixed
                .iter()
                .map(|literal| literal.variable())
                .chain(region.support.iter().copied()),
        );
        let fixed = set_of(
            &mut region
                .fixed
                .iter()
                .filter(|literal| literal.is_positive())
                .map(|literal| literal.variable()),
        );
        let mut table = table.lock().expect("no visit panics");
        for point in region.table.ones() {
            let set = fixed | set_of(&mut ones(point).map(|position| region.support[position]));
            each_run(table.words_mut(), set, known & !set, |run, entries| {
                run.iter_mut().for_each(|word| *word |= entries)
            });
        }
        Ok(())
    })?;
    let mut table = table.into_inner().expect("no visit panics");
    if is_cnf {
        table.trim()
    } else {
        table.invert()
    }
    let projected = Input {
        variables: shown.clone(),
        functions: vec![TruthTable(table).into()],
        guessed_start: false,
        ..input
    };
    Ok(projected.noting(format!("projected on {}", shown.brief())))
}

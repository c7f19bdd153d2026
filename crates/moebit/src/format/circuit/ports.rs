//! The names of a netlist's inputs and outputs, when it is read and when it is written.

use crate::error::{Error, Result};
use crate::form::{Circuit, Formula, Function, Variables, Wire};
use crate::format::entry::Output;
use crate::format::input::{check_function_count, column_names};
use crate::format::{Format, Input, ReadOptions};
use foldhash::HashSet;
use std::borrow::Cow;

pub(super) const LATCH: &str = "a latch holds state, and only combinational circuits are read: \
     ABC's `comb` turns latches into inputs and outputs, and `frames` unrolls them";

/// The names that a file gives.
#[derive(Default)]
pub(super) struct Ports<'a> {
    pub(super) inputs: Vec<Option<Cow<'a, str>>>,
    pub(super) outputs: Vec<Option<Cow<'a, str>>>,
}

impl Ports<'_> {
    pub(super) fn into_input(
        self,
        circuit: Circuit,
        format: Format,
        options: &ReadOptions,
    ) -> Result<Input> {
        if self.outputs.is_empty() {
            return Err(Error::input("the circuit has no outputs"));
        }
        check_function_count(self.outputs.len())?;
        Variables::check_count(self.inputs.len())?;
        let has_names = self.inputs.iter().all(Option::is_some);
        let titles: Vec<Cow<str>> = (self.inputs.into_iter().enumerate())
            .map(|(index, name)| name.unwrap_or_else(|| format!("x{index}").into()))
            .collect();
        let mut notes = Vec::new();
        let own =
            column_names(&titles.iter().map(|title| &**title).collect::<Vec<_>>(), &mut notes)?;
        let variables = options.name_columns(own.clone())?;
        // A list of the file's own names reorders the inputs, and any other list renames them.
        let listed = options.variables.as_ref().filter(|_| has_names);
        let circuit = match listed.map(|listed| listed.positions(&own)) {
            Some(Ok(positions)) => circuit.rewired(own.len(), |at| Wire::input(positions[at])),
            _ => circuit,
        };
        if options.variables.is_some() {
            notes.clear();
        }
        let named = Formula::of_circuit(&variables, circuit).into_iter().zip(self.outputs);
        let functions = named
            .map(|(formula, name)| Formula { name: name.map(Into::into), ..formula }.into())
            .collect();
        Ok(Input { notes, ..Input::new(format, variables, functions) })
    }
}

pub(super) fn name_of(function: &Function) -> Option<&str> {
    function.as_formula()?.name.as_deref()
}

/// The circuit that a writer writes.
pub(super) fn circuit_of(output: &Output) -> Result<Circuit> {
    if output.functions.is_empty() {
        return Err(Error::input("a circuit needs at least one output"));
    }
    Circuit::of(&output.functions, output.context)
}

/// The outputs' names, `y0`, … where they have none, distinct and not among `taken`.
pub(super) fn output_names(
    functions: &[Function],
    taken: &[String],
    cleaned: impl Fn(&str) -> String,
) -> Vec<String> {
    let mut taken: HashSet<String> = taken.iter().cloned().collect();
    let distinct = |(index, function)| {
        let mut name = name_of(function).map_or_else(|| format!("y{index}"), &cleaned);
        while !taken.insert(name.clone()) {
            name += &format!("_{index}");
        }
        name
    };
    functions.iter().enumerate().map(distinct).collect()
}

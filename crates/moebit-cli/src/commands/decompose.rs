//! The Shannon and Reed–Muller decompositions, and their inverses.

use crate::args::{Several, Single, Target};
use crate::failure::{Failure, Outcome};
use moebit::{
    CircuitBuilder, Context, Decomposition, Function, Polynomial, TruthTable, Variables, Wire,
};

/// Split on a variable x, and print f0 and f1, where f = (1 + x)*f0 + x*f1
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  moebit decompose -e 'a*b + a + c' --in a                  c, then b + c + 1
  moebit decompose -e 'a*b + a + c' --in a --reed-muller    c, then b + 1")]
pub struct Decompose {
    #[command(flatten)]
    single: Single,
    #[command(flatten)]
    target: Target,
    /// The variable [default: the last]
    #[arg(long = "in", value_name = "NAME")]
    variable: Option<String>,
    #[command(flatten)]
    kind: Kind,
}

/// Join f0 and f1 with a new variable x, and print (1 + x)*f0 + x*f1
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  moebit expand -e 01 -e 11                            0111
  moebit expand -e c -e 'b + 1' --from poly --in a --at 0 --reed-muller")]
pub struct Expand {
    #[command(flatten)]
    several: Several,
    #[command(flatten)]
    target: Target,
    /// The new variable [default: x with the next index]
    #[arg(long = "in", value_name = "NAME")]
    variable: Option<String>,
    /// Its position, from 0 [default: the last]
    #[arg(long, value_name = "INDEX")]
    at: Option<usize>,
    #[command(flatten)]
    kind: Kind,
}

#[derive(clap::Args)]
struct Kind {
    /// The Reed–Muller form, f = f0 + x*f1, in place of Shannon's
    #[arg(long)]
    reed_muller: bool,
}

impl Kind {
    fn get(&self) -> Decomposition {
        if self.reed_muller { Decomposition::ReedMuller } else { Decomposition::Shannon }
    }
}

impl Decompose {
    pub fn run(self) -> Outcome {
        let (run, input) = self.single.open()?;
        let mut names = input.variables.names().to_vec();
        let index = match &self.variable {
            Some(name) => input.variables.positions(&Variables::new([name])?)?[0],
            None => names
                .len()
                .checked_sub(1)
                .ok_or_else(|| Failure::usage("a constant has no variable to split on"))?,
        };
        names.remove(index);
        let (left, kind) = (Variables::new(names)?, self.kind.get());
        let parts = if input.functions.iter().all(|f| matches!(f, Function::Formula(_))) {
            parts_of_circuit(&input.functions, kind, index, &left, &run.context)?
        } else {
            parts_of_each(input.functions, kind, index, &run.context)?
        };
        let format = self.target.format(run.flags, super::like(input.format));
        run.write_results(format, &left, "part", parts)
    }
}

fn parts_of_each(
    functions: Vec<Function>,
    kind: Decomposition,
    index: usize,
    context: &Context,
) -> Outcome<Vec<Function>> {
    let mut parts = Vec::new();
    for function in functions {
        parts.extend(match function {
            Function::Table(table) => table.decompose(kind, index, context)?.map(Function::from),
            other => other.into_polynomial(context)?.decompose(kind, index)?.map(Function::from),
        });
    }
    Ok(parts)
}

/// The parts as outputs of one circuit in the variables that are `left`.
fn parts_of_circuit(
    functions: &[Function],
    kind: Decomposition,
    index: usize,
    left: &Variables,
    context: &Context,
) -> Outcome<Vec<Function>> {
    let mut builder = CircuitBuilder::new(left.clone());
    let mut restricted = |value: Wire| {
        let mut wires = builder.inputs();
        wires.insert(index, value);
        builder.apply(functions, &wires, context)
    };
    let (lows, highs) = (restricted(Wire::ZERO)?, restricted(Wire::ONE)?);
    let mut parts = Vec::new();
    for (low, high) in lows.into_iter().zip(highs) {
        let is_shannon = kind == Decomposition::Shannon;
        parts.extend([low, if is_shannon { high } else { builder.xor(low, high) }]);
    }
    Ok(builder.finish(&parts).into_iter().map(Function::from).collect())
}

impl Expand {
    pub fn run(self) -> Outcome {
        if !self.several.inputs.is_empty() && !self.several.text.is_empty() {
            return Err(Failure::usage(
                "give both parts as files or both with -e, so that their order is plain",
            ));
        }
        let (run, inputs) = self.several.open()?;
        let format = self.target.format(run.flags, super::like(inputs[0].format));
        let known = inputs
            .iter()
            .fold(inputs[0].variables.clone(), |all, input| all.union(&input.variables));
        let parts: Vec<_> = inputs
            .into_iter()
            .flat_map(|input| {
                input.functions.into_iter().map(move |part| (part, input.variables.clone()))
            })
            .collect();
        let Ok([low, high]) = <[_; 2]>::try_from(parts) else {
            return Err(Failure::usage("expand takes exactly two functions"));
        };
        let mut names = known.names().to_vec();
        let next_free =
            || (names.len()..).map(|index| format!("x{index}")).find(|name| !names.contains(name));
        let name = self.variable.clone().or_else(next_free).unwrap_or_default();
        let at = self.at.unwrap_or(names.len());
        let whole: Function = match (low, high) {
            ((Function::Table(low), a), (Function::Table(high), b)) if a == b => {
                TruthTable::expand(self.kind.get(), [&low, &high], at, &run.context)?.into()
            }
            (low, high) => {
                let named = |(part, variables): (Function, _)| {
                    part.into_polynomial(&run.context)?.rename(variables)?.with_variables(&known)
                };
                Polynomial::expand(self.kind.get(), [&named(low)?, &named(high)?], at, &name)?
                    .into()
            }
        };
        names.insert(at, name);
        run.write_results(format, &Variables::new(names)?, "expansion", vec![whole])
    }
}

//! Exact sums by running a circuit at all values of the cube and of the free inputs that it reads.

use super::sub_cubes::{Part, others};
use super::terms::{Layout, interleaved};
use crate::error::{Error, Result};
use crate::form::{Bits, Circuit, MAX_SWEEP_VARIABLES, Sweep, Terms, TermsBuilder};
use crate::runtime::price::Nanos;
use crate::runtime::units::pow2;
use crate::runtime::{Context, Held, Share};

const PER_COEFFICIENT: Nanos = 2.0;

pub(super) struct Evaluation<'a> {
    part: &'a Part<'a>,
    /// Its inputs are the free ones, and then the cube's.
    circuit: Circuit,
    /// The index in the superpoly of each free input.
    places: Vec<usize>,
}

/// The inputs outside `cube` that a circuit reads, and the index of each among all those outside.
pub(super) fn free_inputs(circuit: &Circuit, cube: &[usize]) -> (Vec<usize>, Vec<usize>) {
    let support = circuit.support();
    others(circuit.inputs, cube)
        .zip(0..)
        .filter(|(at, _)| support.binary_search(at).is_ok())
        .unzip()
}

impl<'a> Evaluation<'a> {
    /// Refuses what is too large to run in any time.
    pub(super) fn new(part: &'a Part, circuit: &Circuit, context: &Context) -> Result<Self> {
        let (mut inputs, places) = free_inputs(circuit, &part.cube);
        let (free, outputs) = (inputs.len(), circuit.outputs.len());
        inputs.extend(&part.cube);
        if inputs.len() > MAX_SWEEP_VARIABLES {
            return Err(Error::limit(format!(
                "a cube of {} with {free} free variables has too many points to evaluate",
                part.cube.len()
            )));
        }
        let mut circuit = circuit.keeping(&inputs, |_| false);
        if part.omissions.len() > 1 {
            Bits::reserve(inputs.len(), outputs, context)?;
        } else if free > 0 {
            Bits::reserve(free, outputs, context)?;
            circuit = circuit.ordered_for_sums(free, context);
        }
        Ok(Self { part, circuit, places })
    }

    fn has_sub_cubes(&self) -> bool {
        self.part.omissions.len() > 1
    }

    pub(super) fn sweep(&self, context: &Context) -> Sweep<'_> {
        if self.places.is_empty() && !self.has_sub_cubes() {
            Sweep::for_weights(&self.circuit, context)
        } else {
            Sweep::for_tables(&self.circuit, context)
        }
    }

    pub(super) fn points(&self) -> u64 {
        1 << self.circuit.inputs
    }

    /// The price of turning what the sweep gives into terms.
    pub(super) fn reading_cost(&self) -> Nanos {
        let sums = self.part.omissions.len() * self.circuit.outputs.len();
        PER_COEFFICIENT * sums as f64 * pow2(self.places.len())
    }

    pub(super) fn describe(&self) -> String {
        let (cube, free) = (self.part.cube.len(), self.places.len());
        match (self.part.omissions.len(), free) {
            (1, 0) => format!("the sum over {cube} variables is the parity of the weight"),
            (1, _) => format!("sums over {cube} variables fill a table of the {free} free ones"),
            (count, _) => format!(
                "one table of {cube} cube and {free} free variables is transformed for {count} cubes"
            ),
        }
    }

    pub(super) fn run(&self, sweep: &Sweep, held: &mut Held, share: Share) -> Result<Vec<Terms>> {
        let (context, outside) = (share.context.quiet(), self.part.outside());
        let free: Vec<usize> = (0..self.places.len()).collect();
        let (tables, cube) = if self.has_sub_cubes() {
            (sweep.tables(share)?, (free.len()..self.circuit.inputs).collect())
        } else if free.is_empty() {
            let zero = TermsBuilder::new(outside).finish();
            let parity =
                |weight| if weight % 2 == 1 { zero.plus_one(outside) } else { zero.clone() };
            return Ok(sweep.weights(share)?.into_iter().map(parity).collect());
        } else {
            (sweep.sums(free.len(), share)?, Vec::new())
        };
        let mut of_tables = context.hold("the tables of these sums");
        of_tables.grow(tables.iter().map(|table| size_of_val(table.words())).sum())?;
        let layout = Layout { cube: &cube, free: &free, places: Some(&self.places) };
        let read = |table: Bits| {
            let anf = table.transformed(&context)?;
            layout.read(&anf, &self.part.omissions, outside, held, &context)
        };
        tables.into_iter().map(read).collect::<Result<_>>().map(interleaved)
    }
}

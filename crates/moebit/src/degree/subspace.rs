//! Lower bounds on a circuit's degree: that of its table on a random affine subspace.
//!
//! A function of degree d keeps it on more than a quarter of the subspaces of dimension d.

use super::table::of_table;
use crate::error::Result;
use crate::form::{Bits, Builder, Circuit, Sweep, Wire};
use crate::runtime::Context;
use crate::runtime::price::Nanos;
use fastrand::Rng;

/// A circuit on a subspace of its counted inputs, with random values for the others.
fn restricted(circuit: &Circuit, counted: &[usize], dimension: usize, rng: &mut Rng) -> Circuit {
    // A coefficient that is a long product of key bits shows only under a lopsided key.
    let ones = [0.5, 0.5, 0.9, 0.1][rng.usize(..4)];
    let mut wires: Vec<Wire> = (0..circuit.inputs).map(|_| (rng.f64() < ones).into()).collect();
    let (mut builder, mut order) = (Builder::new(dimension), counted.to_vec());
    rng.shuffle(&mut order);
    for (rank, &input) in order.iter().enumerate() {
        wires[input] = if rank < dimension {
            Wire::input(rank)
        } else {
            let terms = (0..dimension).filter(|_| rng.bool()).map(Wire::input);
            terms.fold(wires[input], |sum, term| builder.xor(sum, term))
        };
    }
    let outputs = builder.copy(circuit, &circuit.outputs, |input| wires[input]);
    builder.finish(outputs)
}

/// Reports outputs with lower bounds on their degrees, from the tables that `allowance` pays for.
/// Past `highest`, more dimensions are of no use.
pub(super) fn lower_bounds(
    circuit: &Circuit,
    counted: &[usize],
    highest: usize,
    allowance: Nanos,
    rng: &mut Rng,
    context: &Context,
    report: &mut dyn FnMut(usize, i32),
) -> Result<()> {
    /// One gate at one point, at best.
    const PER_GATE_AND_POINT: Nanos = 3e-4;
    const PER_GATE_RESTRICTED: Nanos = 200.0;
    const SPARE_DIMENSIONS: usize = 2;
    const MOST_TRIES: usize = 16;
    let gates = (circuit.gates.len() + 8 * circuit.inputs + 32 * circuit.outputs.len()) as f64;
    let affordable = (allowance / 2.0 / (gates * PER_GATE_AND_POINT)).log2().max(0.0) as usize;
    let mut dimension = affordable.min(counted.len()).min(highest + SPARE_DIMENSIONS);
    while dimension > 0 && Bits::reserve(dimension, 4 * circuit.outputs.len(), context).is_err() {
        dimension -= 1;
    }
    let mut spent = 0.0;
    for _ in 0..MOST_TRIES {
        let circuit = restricted(circuit, counted, dimension, rng);
        let sweep = Sweep::for_tables(&circuit, context);
        for (output, table) in sweep.tables(context.share())?.iter().enumerate() {
            report(output, of_table(table, context)?.0.map_or(-1, |degree| degree as i32));
        }
        spent += sweep.cost + PER_GATE_RESTRICTED * gates;
        if spent > allowance {
            break;
        }
    }
    Ok(())
}

//! Exact superpolys with any number of free variables. Neither method's time can be predicted.

mod coefficients;
mod occurring;
mod symbols;

use crate::degree::trails::{Depth, PER_STEP, Products, Trails, node_of};
use crate::error::{ErrorKind, Result};
use crate::form::{Builder, Circuit, Terms, Wire};
use crate::runtime::price::Nanos;
use crate::runtime::units::pow2;
use crate::runtime::{Context, Explanation};
use coefficients::Coefficients;

/// The forward pass of the coefficients, for one gate and one monomial.
const PER_GATE_AND_MONOMIAL: Nanos = 1.0;

/// The superpoly of each output, in the inputs outside the sorted `cube`.
pub(super) fn superpolys(
    circuit: &Circuit,
    cube: &[usize],
    context: &Context,
) -> Result<(Vec<Terms>, Explanation)> {
    let (gates, size) = (circuit.gates.len() as f64, cube.len());
    if size > occurring::MAX_VARIABLES || !context.fits(gates * pow2(size) / 2.0) {
        return by_trails(circuit, cube, context);
    }
    // A low degree settles a cube sooner than a bit for each monomial can be written.
    match by_trails(circuit, cube, &context.within(PER_GATE_AND_MONOMIAL * gates * pow2(size))) {
        Err(error) if error.kind() == ErrorKind::Limit => by_coefficients(circuit, cube, context),
        outcome => outcome,
    }
}

fn explained(operations: u64, unit: &'static str, step: &str) -> Explanation {
    Explanation { steps: vec![step.into()], ..Explanation::new("symbolic", operations, unit) }
}

fn by_coefficients(
    circuit: &Circuit,
    cube: &[usize],
    context: &Context,
) -> Result<(Vec<Terms>, Explanation)> {
    let mut coefficients = Coefficients::new(circuit, cube, context)?;
    let whole = (1 << cube.len()) - 1;
    let superpolys = circuit.outputs.iter().map(|&output| coefficients.of(output, whole));
    let superpolys = superpolys.collect::<Result<_>>()?;
    let step = "from the outputs back, only the coefficients that may occur were computed";
    Ok((superpolys, explained(coefficients.computed, "coefficients", step)))
}

/// Searches with more and more steps, half of which go to the bounds on the gates.
fn by_trails(
    circuit: &Circuit,
    cube: &[usize],
    context: &Context,
) -> Result<(Vec<Terms>, Explanation)> {
    const FIRST_ROUND: Nanos = 1e6;
    let mut trails = Trails::new(circuit, cube, context)?;
    let (mut allowed, mut taken) = ((FIRST_ROUND / PER_STEP) as u64, 0);
    let mut held = context.hold("the products of gates");
    let mut found: Vec<Products> = Vec::new();
    while let Some(&output) = circuit.outputs.get(found.len()) {
        let mut steps = allowed;
        match trails.terms_from(cube.len() as i32, output, Depth::KeyGates, &mut steps, context)? {
            Some(products) => {
                /// A factor in the list, and as a gate with its place in a hash table.
                const FACTOR_BYTES: usize = 64;
                held.grow(FACTOR_BYTES * products.words())?;
                found.push(products);
            }
            None => {
                allowed *= 4;
                trails.tighten_gates(allowed / circuit.gates.len() as u64, context)?;
            }
        }
        taken += allowed - steps;
    }
    let superpolys = in_the_key(circuit, cube, &found).expand(context)?;
    let step = "only the products of gates that may reach the cube's degree were followed";
    Ok((superpolys, explained(taken, "products of gates", step)))
}

/// The sums of products as a circuit. Each product is the whole cube times gates of the key.
fn in_the_key(circuit: &Circuit, cube: &[usize], sums: &[Products]) -> Circuit {
    let sums: Vec<Vec<&[u32]>> = sums.iter().map(Products::survivors).collect();
    let mut ids: Vec<u32> = sums.iter().flatten().flat_map(|product| *product).copied().collect();
    ids.sort_unstable();
    ids.dedup();
    let wires: Vec<Wire> = ids.iter().map(|&id| Wire::of_node(node_of(id))).collect();
    let mut builder = Builder::new(circuit.inputs - cube.len());
    let copies = builder.copy(circuit, &wires, |input| {
        cube.binary_search(&input).map_or_else(|before| Wire::input(input - before), |_| Wire::ONE)
    });
    let copy = |id: &u32| copies[ids.binary_search(id).expect("it is listed")];
    let mut sum = |products: &Vec<&[u32]>| {
        products.iter().fold(Wire::ZERO, |sum, factors| {
            let product =
                factors.iter().fold(Wire::ONE, |product, id| builder.and(product, copy(id)));
            builder.xor(sum, product)
        })
    };
    let outputs = sums.iter().map(&mut sum).collect();
    builder.finish(outputs)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::form::TermsBuilder;
    use crate::kernel::Kernel;

    /// Operands come from the last few wires, so products share factors and terms cancel.
    fn random_circuit(rng: &mut fastrand::Rng, inputs: usize, gates: usize) -> Circuit {
        let (mut builder, mut wires) = (Builder::unhashed(inputs), vec![Wire::ONE]);
        wires.extend((0..inputs).map(Wire::input));
        for _ in 0..gates {
            let recent = wires.len().saturating_sub(2 * inputs);
            let [a, b] =
                [(); 2].map(|()| wires[rng.usize(recent..wires.len())].negated_if(rng.bool()));
            wires.push(if rng.u8(..3) == 0 { builder.and(a, b) } else { builder.xor(a, b) });
        }
        builder.finish(wires.iter().rev().take(3).map(|wire| wire.negated_if(rng.bool())).collect())
    }

    /// The sum over the cube at each key, and the transform of that by its definition.
    fn by_definition(circuit: &Circuit, cube: &[usize]) -> Vec<Terms> {
        let keys: Vec<usize> = (0..circuit.inputs).filter(|input| !cube.contains(input)).collect();
        let mut sums = vec![vec![false; 1 << keys.len()]; circuit.outputs.len()];
        for point in 0..1u64 << circuit.inputs {
            let key = keys.iter().rev().fold(0, |key, input| key << 1 | point >> input & 1);
            for (sums, value) in sums.iter_mut().zip(circuit.evaluate(|input| [point >> input])) {
                sums[key as usize] ^= value[0] & 1 == 1;
            }
        }
        let terms = |sums: &Vec<bool>| {
            let mut terms = TermsBuilder::new(keys.len());
            for (term, key) in
                (0..sums.len()).flat_map(|term| (0..=term).map(move |key| (term, key)))
            {
                if key & term == key && sums[key] {
                    terms.push(crate::form::ones(term as u64));
                }
            }
            terms.finish()
        };
        sums.iter().map(terms).collect()
    }

    #[test]
    fn both_methods_follow_the_definition() {
        let (mut rng, mut nonzero) = (fastrand::Rng::with_seed(15), [0; 2]);
        for (round, kernel) in (0..300).zip(Kernel::available().into_iter().cycle()) {
            let (inputs, context) = (rng.usize(1..=11), Context::new().with_kernel(kernel));
            let is_deep = round % 2 == 1;
            let gates = if is_deep { rng.usize(100..300) } else { rng.usize(..40) };
            let circuit = random_circuit(&mut rng, inputs, gates);
            let mut cube = rng.choose_multiple(0..inputs, inputs.saturating_sub(round % 7));
            cube.sort_unstable();
            let expected = by_definition(&circuit, &cube);
            assert_eq!(by_coefficients(&circuit, &cube, &context).unwrap().0, expected, "{round}");
            if !is_deep {
                assert_eq!(by_trails(&circuit, &cube, &context).unwrap().0, expected, "{round}");
            }
            nonzero[round % 2] += expected.iter().filter(|terms| terms.len() > 0).count();
        }
        assert!(nonzero.iter().all(|&count| count > 50), "{nonzero:?}");
    }
}

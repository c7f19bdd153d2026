//! Circuits against their gates, evaluated one by one.

use crate::reference::*;
use fastrand::Rng;
use moebit::{
    CircuitBuilder, Context, Function, Shard, TruthTable, Variables, Wire, solve, weight,
};

/// Outputs of a random circuit, and their tables. Gates mostly read recent ones, so that it is deep
/// and much of it cancels.
pub fn random_circuit(
    rng: &mut Rng,
    variables: usize,
    gates: usize,
    outputs: usize,
) -> (Vec<Function>, Vec<TruthTable>) {
    let mut builder = CircuitBuilder::new(Variables::indexed(variables));
    let table = |input: usize| {
        TruthTable::from_fn(variables, |point| point >> input & 1 == 1).unwrap().words().to_vec()
    };
    let mut wires = vec![(Wire::ZERO, vec![0u64; 1 << variables.saturating_sub(6)])];
    wires.extend(builder.inputs().into_iter().zip((0..variables).map(table)));
    let pick = |rng: &mut Rng, wires: &[(Wire, Vec<u64>)]| {
        let reach = [3, 10, wires.len()][rng.usize(..3)].min(wires.len());
        let (wire, words) = wires[wires.len() - 1 - rng.usize(..reach)].clone();
        if rng.bool() { (!wire, words.iter().map(|word| !word).collect()) } else { (wire, words) }
    };
    for _ in 0..gates {
        let ((a, left), (b, right)) = (pick(rng, &wires), pick(rng, &wires));
        let (wire, gate): (_, fn(u64, u64) -> u64) = match rng.usize(..4) {
            0 => (builder.and(a, b), |a, b| a & b),
            1 => (builder.or(a, b), |a, b| a | b),
            _ => (builder.xor(a, b), |a, b| a ^ b),
        };
        wires.push((wire, left.into_iter().zip(right).map(|(a, b)| gate(a, b)).collect()));
    }
    let (outputs, words): (Vec<_>, Vec<_>) = (0..outputs).map(|_| pick(rng, &wires)).unzip();
    let tables = words.iter().map(|words| TruthTable::from_words(words, variables).unwrap());
    (builder.finish(&outputs).into_iter().map(Function::from).collect(), tables.collect())
}

#[test]
fn random_circuits_agree_in_every_form() {
    let mut rng = Rng::with_seed(142);
    for (round, context) in (0..240).zip(contexts().collect::<Vec<_>>().into_iter().cycle()) {
        let variables = if round % 16 == 0 { rng.usize(17..=20) } else { rng.usize(..=14) };
        let gates = [4, 30, 400][round % 3];
        let (functions, tables) = random_circuit(&mut rng, variables, gates, 3);
        let together = Function::convert_together(functions.clone(), &context).unwrap();
        for ((function, converted), table) in functions.into_iter().zip(together).zip(tables) {
            assert!(function.clone().into_table(&context).unwrap() == table, "round {round}");
            assert!(table_of(converted) == table, "round {round}");
            let point = rng.u64(..1 << variables);
            let bits: Vec<bool> = (0..variables).map(|bit| point >> bit & 1 == 1).collect();
            assert_eq!(function.evaluate(&bits), table.evaluate(point));
            assert_eq!(function.degree(&context).unwrap().0, table.degree());
            let mut options = weight::Options::default();
            let of_shard = |number| {
                options.shard = Shard::new(number, 3).unwrap();
                weight::exact(&function, &options, &context).unwrap().0
            };
            assert_eq!((1..=3).map(of_shard).sum::<moebit::BigUint>(), table.weight().into());
            let zeros = solve::count(&[function], &Default::default(), &context).unwrap().0;
            assert_eq!(zeros, ((1 << variables) - table.weight()).into());
        }
    }
}

#[test]
fn any_function_can_be_wired_in() {
    let (mut rng, context) = (Rng::with_seed(143), Context::new());
    for variables in (0..=9).cycle().take(60) {
        let (polynomial, table) =
            (any_polynomial(&mut rng, variables), random_table(&mut rng, variables));
        let (mut functions, mut expected) = random_circuit(&mut rng, variables, 20, 2);
        functions.extend([polynomial.clone().into(), table.clone().into()]);
        expected.extend([table_of(polynomial), table]);
        let mut builder = CircuitBuilder::new(Variables::indexed(variables));
        let outputs = builder.apply(&functions, &builder.inputs(), &context).unwrap();
        assert_eq!(
            builder.finish(&outputs).into_iter().map(table_of).collect::<Vec<_>>(),
            expected
        );
    }
}

#[test]
fn equal_gates_are_one_and_hidden_sums_are_found() {
    let mut builder = CircuitBuilder::new(Variables::indexed(2));
    let [a, b] = builder.inputs()[..] else { unreachable!() };
    let neither = !builder.or(a, b);
    let (only_b, only_a) = (!builder.or(a, neither), !builder.or(b, neither));
    assert_eq!(builder.or(only_a, only_b), builder.xor(b, a));
    assert_eq!(builder.and(neither, a).value(), Some(false));
}

/// A multiplier is compiled anew for each value of some inputs.
#[test]
fn a_multiplier_multiplies() {
    const BITS: usize = 12;
    let mut builder = CircuitBuilder::new(Variables::indexed(2 * BITS));
    let (inputs, mut sum) = (builder.inputs(), vec![Wire::ZERO; 2 * BITS]);
    for row in 0..BITS {
        let mut carry = Wire::ZERO;
        for column in 0..BITS {
            let term = builder.and(inputs[column], inputs[BITS + row]);
            let half = builder.xor(sum[row + column], term);
            let (both, carried) = (builder.and(sum[row + column], term), builder.and(half, carry));
            (sum[row + column], carry) = (builder.xor(half, carry), builder.or(both, carried));
        }
        sum[row + BITS] = carry;
    }
    let outputs: Vec<Function> = builder.finish(&sum).into_iter().map(Function::from).collect();
    let product = |point: u64| (point % (1 << BITS)) * (point >> BITS);
    let middle = TruthTable::from_fn(2 * BITS, |point| product(point) >> 14 & 1 == 1).unwrap();
    for context in contexts() {
        assert_eq!(
            weight::exact(&outputs[14], &Default::default(), &context).unwrap().0,
            middle.weight().into()
        );
        let mut tables = Function::evaluate_together(outputs.clone(), &context).unwrap();
        assert!(table_of(tables.remove(14)) == middle);
    }
}

#[test]
fn a_long_chain_needs_no_stack() {
    let mut builder = CircuitBuilder::new(Variables::indexed(8));
    let (mut state, mut values) =
        (builder.inputs(), [true, false, true, true, false, false, true, false]);
    let point = values;
    for step in 0..500_000 {
        let [a, b, c] = [0, 3, 7].map(|offset| (step + offset) % 8);
        let product = builder.and(state[b], !state[c]);
        (state[a], values[a]) =
            (builder.xor(state[a], product), values[a] ^ (values[b] & !values[c]));
    }
    let last = Function::from(builder.finish(&state[..1]).remove(0));
    assert_eq!(last.evaluate(&point), values[0]);
    // Each step is a permutation, so each bit is balanced.
    assert_eq!(table_of(last).weight(), 128);
}

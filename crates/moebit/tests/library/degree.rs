//! The degree of a table against that of its polynomial.

use crate::circuits::random_circuit;
use crate::reference::*;
use fastrand::Rng;
use moebit::{CircuitBuilder, Context, Function, Variables, Wire, degree};
use std::time::Duration;

#[test]
fn every_degree_at_sizes_around_each_step() {
    let mut rng = Rng::with_seed(60);
    for (variables, context) in [15, 16, 17, 19, 22]
        .into_iter()
        .flat_map(|count| contexts().map(move |context| (count, context)))
    {
        for degree in 0..=variables {
            // One top term, anywhere, above a crowd of lower ones.
            let lower = random_polynomial(
                &mut rng,
                variables,
                if degree > 0 { 50 } else { 0 },
                0..=degree.saturating_sub(1),
            );
            let table =
                table_of(&lower + &random_polynomial(&mut rng, variables, 1, degree..=degree));
            let context =
                if degree % 2 == 0 { context.clone().with_memory(20_000) } else { context.clone() };
            assert_eq!(
                Function::from(table).degree(&context).unwrap().0,
                Some(degree),
                "{variables} variables"
            );
        }
        assert_eq!(moebit::TruthTable::from_fn(variables, |_| false).unwrap().degree(), None);
    }
}

#[test]
fn a_random_table_takes_one_pass() {
    let table = random_table(&mut Rng::with_seed(61), 20);
    let (degree, explanation) =
        Function::from(table.clone()).degree(&moebit::Context::new()).unwrap();
    assert_eq!((degree, explanation.operations), (table.into_anf().degree(), 1 << 14));
}

#[test]
fn a_table_of_low_degree_takes_two_passes() {
    let mut rng = Rng::with_seed(62);
    for (degree, context) in
        (1..=4).flat_map(|degree| contexts().map(move |context| (degree, context)))
    {
        let table = table_of(random_polynomial(&mut rng, 24, 201, degree..=degree));
        let (found, explanation) = Function::from(table).degree(&context).unwrap();
        assert_eq!((found, explanation.operations), (Some(degree), 2 << 18));
    }
}

fn degree_over(function: Function, over: &[usize]) -> Option<usize> {
    let polynomial = function.into_polynomial(&Context::new()).unwrap();
    polynomial.terms().map(|term| term.variables().filter(|at| over.contains(at)).count()).max()
}

#[test]
fn the_degree_in_some_variables_of_every_form() {
    let (mut rng, context) = (Rng::with_seed(61), Context::new());
    for round in 0..100 {
        let variables = rng.usize(..=11);
        let (formulas, tables) = random_circuit(&mut rng, variables, 40, 1);
        let over: Vec<usize> = (0..variables).rev().filter(|_| rng.bool()).collect();
        let table = Function::from(tables[0].clone());
        let expected = degree_over(table.clone(), &over);
        let anf = table.clone().into_anf(&context).unwrap();
        let polynomial = table.clone().into_polynomial(&context).unwrap();
        let forms = [formulas[0].clone(), table, anf.into(), polynomial.into()];
        for (bounds, _) in degree::bounds(&forms, Some(&over), None, &context).unwrap() {
            assert_eq!(bounds.exact().unwrap(), expected, "round {round}");
        }
        assert!(degree::bounds(&forms, Some(&[variables]), None, &context).is_err());
    }
}

/// Each variable becomes a sum of six, which keeps every degree and puts a table out of reach.
#[test]
fn bounds_hold_past_the_reach_of_a_table() {
    const COPIES: usize = 6;
    let (mut rng, context) = (Rng::with_seed(62), Context::new());
    let (mut exact, mut methods) = (0, std::collections::BTreeSet::new());
    for round in 0..120 {
        let (variables, gates) = (12, [15, 60, 200][round % 3]);
        let (formulas, tables) = random_circuit(&mut rng, variables, gates, 3);
        let mut builder = CircuitBuilder::new(Variables::indexed(COPIES * variables));
        let inputs = builder.inputs();
        let mut sum = |parts: &[Wire]| parts.iter().fold(Wire::ZERO, |a, &b| builder.xor(a, b));
        let sums: Vec<Wire> = inputs.chunks(COPIES).map(&mut sum).collect();
        let outputs = builder.apply(&formulas, &sums, &context).unwrap();
        let wide: Vec<Function> = builder.finish(&outputs).into_iter().map(Into::into).collect();
        let over: Vec<usize> = (0..variables).filter(|_| round % 2 == 0 || rng.bool()).collect();
        let wide_over: Vec<usize> =
            (0..inputs.len()).filter(|at| over.contains(&(at / COPIES))).collect();
        let patience = Some(Duration::from_millis(20));
        let found = degree::bounds(&wide, Some(&wide_over), patience, &context).unwrap();
        for ((bounds, explanation), table) in found.into_iter().zip(tables) {
            let expected = degree_over(table.into(), &over);
            assert!(bounds.lower <= expected && expected <= bounds.upper, "{round}: {bounds:?}");
            exact += usize::from(bounds.is_exact());
            methods.insert(explanation.method);
        }
    }
    assert!(exact > 0 && methods.contains("bounds"), "{exact} {methods:?}");
}

#[test]
fn a_wide_adder_has_an_exact_degree() {
    let mut builder = CircuitBuilder::new(Variables::indexed(600));
    let carry = builder.inputs().chunks(2).fold(Wire::ZERO, |carry, pair| {
        let (both, half) = (builder.and(pair[0], pair[1]), builder.xor(pair[0], pair[1]));
        let carried = builder.and(half, carry);
        builder.xor(both, carried)
    });
    let carry = Function::from(builder.finish(&[carry]).remove(0));
    assert_eq!(
        carry.degree(&Context::new().with_time_limit(Duration::from_secs(20))).unwrap().0,
        Some(301)
    );
}

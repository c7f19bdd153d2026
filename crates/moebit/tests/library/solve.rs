//! Every solving method against brute force.

use crate::reference::*;
use fastrand::Rng;
use moebit::solve::{self, Method, Options};
use moebit::{BigUint, Context, Function, Polynomial, Shard, Variables};

pub fn zeros(system: &[Function], method: Method, shard: Shard, context: &Context) -> Vec<u64> {
    let (mut options, mut zeros) = (Options::default(), Vec::new());
    (options.method, options.shard) = (method, shard);
    let mut collect = |zero: &[u64]| {
        zeros.push(zero[0]);
        Ok(())
    };
    solve::each(system, &options, context, &mut collect).unwrap();
    assert_eq!(solve::count(system, &options, context).unwrap().0, zeros.len().into(), "{method}");
    zeros.sort_unstable();
    zeros
}

pub fn brute_force(system: &[Function]) -> Vec<u64> {
    let tables: Vec<_> = system.iter().cloned().map(table_of).collect();
    (0..1 << system[0].variable_count())
        .filter(|&point| tables.iter().all(|table| !table.evaluate(point)))
        .collect()
}

/// Random equations that all vanish at one point.
pub fn planted(
    rng: &mut Rng,
    variables: usize,
    equations: usize,
    terms: usize,
    degree: usize,
) -> Vec<Function> {
    let point: Vec<bool> = (0..variables).map(|_| rng.bool()).collect();
    let equation = |_| {
        let f = random_polynomial(rng, variables, terms, 0..=degree);
        let constant =
            Polynomial::from_terms(f.variables().clone(), f.evaluate(&point).then_some([]))
                .unwrap();
        (&f + &constant).into()
    };
    (0..equations).map(equation).collect()
}

#[test]
fn every_method_agrees_with_brute_force() {
    let mut rng = Rng::with_seed(80);
    let contexts: Vec<Context> = contexts().collect();
    for round in 0..400 {
        let (variables, degree, context) =
            (round % 14, [1, 2, 2, 3, 9][round % 5], &contexts[round % contexts.len()]);
        let (equations, terms) = ([1, 2, 5, 17, 70][rng.usize(..5)], rng.usize(1..30));
        let mut system = planted(&mut rng, variables, equations, terms, degree);
        if round % 9 == 0 {
            system.push(random_polynomial(&mut rng, variables, 3, 0..=degree).into());
        }
        let expected = brute_force(&system);
        for method in [Method::Auto, Method::Enumeration, Method::Search, Method::Linearization] {
            if method != Method::Linearization || degree <= 2 {
                assert_eq!(
                    zeros(&system, method, Shard::default(), context),
                    expected,
                    "{method}, round {round}"
                );
            }
        }
        let mut options = Options::default();
        options.method = Method::Weights;
        if equations <= 5 {
            assert_eq!(solve::count(&system, &options, context).unwrap().0, expected.len().into());
        }
        let tables: Vec<Function> =
            system.iter().map(|function| table_of(function.clone()).into()).collect();
        for system in [system, tables] {
            let mut joined: Vec<u64> = (1..=3)
                .flat_map(|number| {
                    zeros(&system, Method::Auto, Shard::new(number, 3).unwrap(), context)
                })
                .collect();
            joined.sort_unstable();
            assert_eq!(joined, expected);
        }
    }
}

#[test]
fn linearization_agrees_with_enumeration_at_every_width() {
    let mut rng = Rng::with_seed(81);
    for (context, equations) in contexts().flat_map(|context| {
        [12, 16, 20, 24, 30, 37, 45, 54, 64, 90].map(|count| (context.clone(), count))
    }) {
        let mut system = planted(&mut rng, 28, equations, 500, 2);
        // Repeated equations must not weaken the filter or hide a zero.
        system.extend_from_within(..equations % 5);
        let expected = zeros(&system, Method::Enumeration, Shard::default(), &context);
        assert!(!expected.is_empty());
        assert!(
            zeros(&system, Method::Linearization, Shard::default(), &context) == expected,
            "{equations} equations"
        );
    }
}

#[test]
fn structure_reaches_past_enumeration() {
    let context = Context::new();
    let all = Variables::indexed(200);
    let equation = |terms: Vec<Vec<usize>>| {
        Function::from(Polynomial::from_terms(all.clone(), terms).unwrap())
    };
    let count =
        |system: &[Function]| solve::count(system, &Options::default(), &context).unwrap().0;
    let chain: Vec<_> = (0..198)
        .map(|i| equation(vec![vec![i, i + 1], vec![i + 2], vec![]]))
        .chain([equation(vec![vec![0], vec![1]])])
        .collect();
    assert_eq!(count(&chain), 2u8.into());
    let bent = equation((0..100).map(|i| vec![i, 100 + i]).collect());
    assert_eq!(count(&[bent]), (BigUint::from(1u8) << 199) + (BigUint::from(1u8) << 99));
}

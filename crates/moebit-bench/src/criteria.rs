//! Spectra, algebraic immunity, S-box tables and degrees, on one thread.

use crate::baseline::read;
use crate::timing::{on_threads, race, rival, with_words};
use algebraic_immunity::boolean_function::BooleanFunction;
use moebit::criteria::{Walsh, algebraic_immunity};
use moebit::sbox::{SBox, Table};
use moebit::{Anf, Context, TruthTable};
use serde_json::json;
use std::hint::black_box;

/// Past this, the peer takes hours.
const PEER_IMMUNITY_MOST: usize = 12;

fn random_table(variables: usize) -> TruthTable {
    with_words(1 << (variables - 6), |words| TruthTable::from_words(words, variables))
        .expect("a whole table")
}

fn report<T: Send>(
    variables: usize,
    mut state: T,
    rivals: Vec<crate::timing::Rival<T>>,
    seconds: f64,
) {
    println!(
        "{}",
        json!({"n": variables, "times": on_threads(1, || race(&mut state, rivals, seconds))})
    );
}

pub fn walsh(variables: usize) {
    let (table, context) = (random_table(variables), Context::new());
    let rivals = vec![
        rival("fresh", |_| drop(black_box(Walsh::new(&table, &context)))),
        rival("reused", |kept: &mut Option<Walsh>| {
            *kept = kept.take().and_then(|old| old.recompute(&table, &context).ok())
        }),
    ];
    report(variables, Some(Walsh::new(&table, &context).expect("it fits")), rivals, 1.0);
}

pub fn immunity(variables: usize) {
    let (table, context) = (random_table(variables), Context::new());
    let degree = || algebraic_immunity(&table, &context).expect("it is in reach").degree;
    let mut rivals = vec![rival("moebit", |expected: &mut usize| assert_eq!(degree(), *expected))];
    if variables <= PEER_IMMUNITY_MOST {
        let peer = BooleanFunction::from_truth_table(
            (0..1 << variables).map(|point| table.evaluate(point).into()).collect(),
        );
        rivals.push(rival("algebraic_immunity", move |expected: &mut usize| {
            assert_eq!(peer.algebraic_immunity(), *expected)
        }));
    }
    report(variables, degree(), rivals, 1.0);
}

pub fn tables(bits: usize) {
    let mut values: Vec<u32> = (0..1 << bits).collect();
    fastrand::Rng::with_seed(1).shuffle(&mut values);
    let (sbox, context) = (&SBox::new(values, None).expect("a permutation"), &Context::new());
    let rivals = Table::ALL.iter().map(|&table| {
        rival(table, move |()| drop(black_box(sbox.table(table, context).expect("it fits"))))
    });
    report(bits, (), rivals.collect(), 1.0);
}

pub fn degree(variables: usize) {
    let mut rng = fastrand::Rng::with_seed(1);
    let [cubic, octic] = [3, 8].map(|degree| {
        let anf = Anf::from_fn(variables, |monomial| monomial.count_ones() <= degree && rng.bool());
        anf.expect("it fits").into_table()
    });
    let random = random_table(variables);
    let rivals = vec![
        rival("read", |_| _ = black_box(read(random.words()))),
        rival("random", |_| assert!(random.degree() >= Some(variables - 2))),
        rival("copy and transform", |copy: &mut [u64]| {
            copy.copy_from_slice(cubic.words());
            moebit::transform_in_place(copy, variables).expect("a whole table");
        }),
        rival("cubic", |_| assert_eq!(cubic.degree(), Some(3))),
        rival("of degree 8", |_| assert_eq!(octic.degree(), Some(8))),
    ];
    with_words(cubic.words().len(), |copy| {
        println!("{}", json!({"n": variables, "times": on_threads(1, || race(copy, rivals, 3.0))}));
    });
}

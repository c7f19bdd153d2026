//! The degree of a table against that of its polynomial.

use crate::reference::*;
use fastrand::Rng;
use moebit::Function;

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

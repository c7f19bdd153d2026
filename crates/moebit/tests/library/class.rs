//! The census against brute force and published counts, and draws against their class.

use moebit::class::{Class, Sampler, census};
use moebit::{BigUint, Context, ErrorKind, TruthTable};
use std::collections::BTreeMap;

fn class(variables: usize, degree: Option<usize>, weight: Option<u64>, coincident: bool) -> Class {
    let mut class = Class::new(variables);
    (class.degree, class.weight, class.coincident) = (degree, weight, coincident);
    class
}

fn holds(class: &Class, table: &TruthTable) -> bool {
    class.weight.is_none_or(|weight| weight == table.weight())
        && (!class.coincident || table.clone().into_anf().words() == table.words())
        && (class.degree.is_none() || class.degree == table.clone().into_anf().degree())
}

fn all_tables(variables: usize) -> impl Iterator<Item = TruthTable> {
    (0..1u64 << (1 << variables))
        .map(move |word| TruthTable::from_words(&[word], variables).unwrap())
}

/// Whether the draws were uniform.
fn drawn(class: &Class, count: usize) -> Result<bool, ErrorKind> {
    let context = Context::new();
    let mut sampler = Sampler::new(class, 7, &context).map_err(|error| error.kind())?;
    for _ in 0..count {
        assert!(holds(class, &sampler.draw(&context).map_err(|error| error.kind())?), "{class:?}");
    }
    Ok(sampler.is_uniform())
}

#[test]
fn the_census_agrees_with_brute_force() {
    for variables in 0..=4 {
        let mut counts: BTreeMap<_, BigUint> = BTreeMap::new();
        for table in all_tables(variables) {
            *counts.entry((table.clone().into_anf().degree(), table.weight())).or_default() += 1u8;
        }
        let rows =
            census(variables).unwrap().into_iter().map(|row| ((row.degree, row.weight), row.count));
        assert_eq!(Vec::from_iter(rows), Vec::from_iter(counts));
    }
    assert_eq!(census(8).unwrap_err().kind(), ErrorKind::Limit);
}

/// The weight distributions of RM(2, 5), RM(3, 6) and RM(3, 7); the last is by Sugino, Ienaga,
/// Tokura and Kasami (1971).
#[test]
fn the_census_agrees_with_published_codes() {
    for (variables, degree, counts) in [
        (5, 2, &[(8, 620u64), (12, 13888), (16, 36518)][..]),
        (
            6,
            3,
            &[
                (8, 11160),
                (10, 0),
                (12, 1749888),
                (14, 22855680),
                (16, 232081500),
                (32, 874731154374),
            ],
        ),
        (
            7,
            3,
            &[
                (16, 94488),
                (24, 74078592),
                (28, 3128434688),
                (32, 312335197020),
                (64, 5193595576952890822),
            ],
        ),
    ] {
        let rows = census(variables).unwrap();
        assert_eq!(
            rows.iter().map(|row| &row.count).sum::<BigUint>(),
            BigUint::from(1u8) << (1 << variables)
        );
        for &(weight, count) in counts {
            let within =
                rows.iter().filter(|row| row.degree <= Some(degree) && row.weight == weight);
            assert_eq!(
                within.map(|row| &row.count).sum::<BigUint>(),
                count.into(),
                "{variables}, {weight}"
            );
        }
    }
}

#[test]
fn a_small_class_is_drawn_from_exactly_if_it_has_a_function() {
    for (variables, coincident) in
        (0..=4).flat_map(|variables| [(variables, false), (variables, true)])
    {
        let members = all_tables(variables)
            .filter(|table| holds(&class(variables, None, None, coincident), table));
        let pairs: std::collections::BTreeSet<_> =
            members.map(|table| (table.degree(), table.weight())).collect();
        for degree in (0..variables + 2).map(Some).chain([None]) {
            for weight in (0..(1 << variables) + 2).map(Some).chain([None]) {
                let exists = pairs.iter().any(|pair| {
                    (degree.is_none() || degree == pair.0) && weight.is_none_or(|w| w == pair.1)
                });
                let class = class(variables, degree, weight, coincident);
                assert_eq!(
                    drawn(&class, 2),
                    if exists { Ok(true) } else { Err(ErrorKind::Input) },
                    "{class:?}"
                );
            }
        }
    }
}

#[test]
fn nothing_that_the_census_counts_is_ruled_out() {
    for row in (5..=7).flat_map(|n| census(n).unwrap().into_iter().map(move |row| (n, row))) {
        if row.1.weight <= 1 << (row.0 - 2) {
            let class = class(row.0, row.1.degree, Some(row.1.weight), false);
            assert!(Sampler::new(&class, 0, &Context::new()).is_ok(), "{class:?}");
        }
    }
}

#[test]
fn large_classes_are_drawn_from_or_constructed() {
    for (variables, degree, weight, coincident, outcome) in [
        (14, Some(3), Some(8192), false, Ok(true)),
        (12, Some(2), Some(2048 + 64), false, Ok(true)),
        (12, Some(10), Some(100), false, Ok(true)),
        (16, Some(4), Some(4096), false, Ok(true)),
        (16, None, Some(50_000), false, Ok(true)),
        (10, Some(7), None, true, Ok(true)),
        (16, Some(15), None, true, Ok(true)),
        (12, Some(4), Some(448), false, Ok(false)),
        (16, Some(9), None, true, Ok(false)),
        (16, Some(5), Some(5120), false, Ok(false)),
        (12, Some(4), Some(260), false, Err(ErrorKind::Input)),
        (12, Some(3), Some(2052), false, Err(ErrorKind::Input)),
        (12, Some(5), None, true, Err(ErrorKind::Input)),
        (60, None, None, false, Err(ErrorKind::Limit)),
    ] {
        let class = class(variables, degree, weight, coincident);
        assert_eq!(drawn(&class, 2), outcome, "{class:?}");
    }
}

#[test]
fn draws_pass_a_chi_square_test() {
    let context = Context::new();
    for class in [
        class(4, Some(2), Some(6), false),
        class(4, Some(2), Some(8), false),
        class(4, Some(3), Some(12), false),
        class(3, None, Some(3), false),
        class(3, Some(2), None, false),
        class(4, None, None, true),
    ] {
        let members = all_tables(class.variables).filter(|table| holds(&class, table));
        let mut counts: BTreeMap<u64, f64> = members.map(|table| (table.words()[0], 0.0)).collect();
        let mut sampler = Sampler::new(&class, 11, &context).unwrap();
        for _ in 0..20 * counts.len() {
            *counts.get_mut(&sampler.draw(&context).unwrap().words()[0]).unwrap() += 1.0;
        }
        let statistic: f64 = counts.values().map(|count| (count - 20.0).powi(2) / 20.0).sum();
        let freedom = counts.len() as f64 - 1.0;
        assert!(
            (statistic - freedom).abs() < 4.0 * (2.0 * freedom).sqrt(),
            "{class:?}: {statistic}"
        );
    }
}

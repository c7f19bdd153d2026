//! The criteria of a function against their definitions.

use crate::reference::*;
use fastrand::Rng;
use moebit::criteria::{Autocorrelation, Walsh, algebraic_immunity, annihilator};
use moebit::{Context, TruthTable};

pub fn sign(bits: usize) -> i32 {
    1 - 2 * (bits.count_ones() % 2) as i32
}

fn walsh_at(values: &[bool], mask: usize) -> i32 {
    values.iter().enumerate().map(|(x, &value)| sign(x & mask) * sign(value.into())).sum()
}

fn autocorrelation_at(values: &[bool], direction: usize) -> i32 {
    (0..values.len()).map(|x| sign((values[x] ^ values[x ^ direction]).into())).sum()
}

/// Random tables, and those of low degree or few terms, which have the rarer properties.
fn samples(seed: u64, most_variables: usize) -> impl Iterator<Item = TruthTable> {
    let mut rng = Rng::with_seed(seed);
    (0..240).map(move |round| match (round % (most_variables + 1), rng.usize(..3)) {
        (variables, 0) => random_table(&mut rng, variables),
        (variables, 1) => table_of(random_polynomial(&mut rng, variables, 9, 0..=2)),
        (variables, _) => table_of(any_polynomial(&mut rng, variables)),
    })
}

#[test]
fn spectra_and_what_is_read_off_them() {
    let contexts: Vec<Context> = contexts().collect();
    for (table, context) in samples(90, 9).zip(contexts.iter().cycle()) {
        let (values, n) = (entries(&table), table.variable_count());
        let spectrum: Vec<i32> = (0..1 << n).map(|mask| walsh_at(&values, mask)).collect();
        let deltas: Vec<i32> =
            (0..1 << n).map(|direction| autocorrelation_at(&values, direction)).collect();
        let order = |values: &[i32]| {
            (0..=n)
                .rfind(|&t| (1..1usize << n).all(|a| a.count_ones() as usize > t || values[a] == 0))
                .unwrap()
        };
        let walsh = Walsh::new(&table, context).unwrap();
        let autocorrelation = Autocorrelation::new(&walsh, context).unwrap();
        assert_eq!((walsh.values(), autocorrelation.values()), (&spectrum[..], &deltas[..]));

        let distance =
            |mask: usize| (0..1 << n).filter(|&x| values[x] != (sign(x & mask) < 0)).count();
        let nonlinearity =
            (0..1 << n).map(|mask| distance(mask).min((1 << n) - distance(mask))).min().unwrap();
        assert_eq!(
            (walsh.nonlinearity(), walsh.correlation_immunity()),
            (nonlinearity as u64, order(&spectrum))
        );
        assert_eq!(walsh.resiliency().is_some(), 2 * table.weight() == 1 << n);
        assert_eq!(walsh.is_bent(), deltas[1..].iter().all(|&delta| delta == 0));
        assert_eq!(
            walsh.is_plateaued(),
            walsh.distribution().iter().filter(|(value, _)| *value > 0).count() == 1
        );
        assert_eq!(
            walsh.distribution().iter().map(|(value, count)| value * value * count).sum::<u64>(),
            1 << (2 * n)
        );
        assert_eq!(autocorrelation.propagation_criterion(), order(&deltas));
        assert_eq!(
            autocorrelation.absolute_indicator(),
            deltas[1..].iter().map(|delta| delta.unsigned_abs().into()).max().unwrap_or(0)
        );
        assert_eq!(
            autocorrelation.sum_of_squares(),
            deltas.iter().map(|&delta| (delta * delta) as u128).sum()
        );
        let mut span = autocorrelation
            .linear_structures()
            .iter()
            .fold(vec![0], |span, basis| span.iter().flat_map(|a| [*a, a ^ basis]).collect());
        span.sort_unstable();
        assert_eq!(
            span,
            (0..1 << n).filter(|&a| deltas[a as usize].abs() == 1 << n).collect::<Vec<u64>>()
        );

        let direction = spectrum.len() * 5 / 7;
        assert_eq!(
            entries(&table.derivative(direction as u64).unwrap()),
            (0..1 << n).map(|x| values[x] ^ values[x ^ direction]).collect::<Vec<_>>()
        );
        assert_eq!(
            table.is_symmetric(),
            (0..1usize << n).all(|x| values[x] == values[(1 << x.count_ones()) - 1])
        );
        assert_eq!(
            table.is_coincident(),
            table.words() == transformed(table.words(), (1 << n) - 1)
        );
    }
}

#[test]
fn spectra_are_exact_past_the_narrow_lanes_and_across_threads() {
    let mut rng = Rng::with_seed(91);
    for variables in [14, 15, 16, 17, 18, 19, 20, 23] {
        let mask = rng.usize(..1 << variables);
        let (random, linear) = (
            random_table(&mut rng, variables),
            TruthTable::from_fn(variables, |x| sign(x as usize & mask) < 0).unwrap(),
        );
        let values = entries(&random);
        let expected = [mask, !mask % (1 << variables)]
            .map(|at| (at, walsh_at(&values, at), autocorrelation_at(&values, at)));
        for context in contexts() {
            let walsh = Walsh::new(&linear, &context).unwrap();
            assert!(walsh.values()[mask] == 1 << variables && walsh.distribution().len() == 2);
            let walsh = walsh.recompute(&random, &context).unwrap();
            let autocorrelation = Autocorrelation::new(&walsh, &context).unwrap();
            assert_eq!(
                expected.map(|(at, _, _)| (at, walsh.values()[at], autocorrelation.values()[at])),
                expected
            );
            assert_eq!(
                walsh.values().iter().map(|&value| i64::from(value).pow(2)).sum::<i64>(),
                1 << (2 * variables)
            );
        }
    }
}

/// Whether the monomials up to this degree are dependent on the points where f has this value.
fn has_annihilator(values: &[bool], side: bool, degree: usize) -> bool {
    let mut basis: Vec<Vec<bool>> = Vec::new();
    (0..values.len()).filter(|monomial| monomial.count_ones() as usize <= degree).any(|monomial| {
        let mut row: Vec<bool> =
            (0..values.len()).map(|x| values[x] == side && x & monomial == monomial).collect();
        for known in &basis {
            if row[known.iter().position(|&entry| entry).unwrap()] {
                row.iter_mut().zip(known).for_each(|(entry, known)| *entry ^= known);
            }
        }
        basis.push(row.clone());
        !row.contains(&true)
    })
}

fn assert_immunity(table: &TruthTable, expected: usize, context: &Context) {
    let immunity = algebraic_immunity(table, context).unwrap();
    assert_eq!((immunity.degree, immunity.annihilator.degree()), (expected, Some(expected)));
    let witness = entries(&immunity.annihilator.into_table());
    assert!(
        entries(table).iter().zip(witness).all(|(&value, g)| !g || value == immunity.of_complement)
    );
}

#[test]
fn annihilators_and_immunity() {
    let contexts: Vec<Context> = contexts().collect();
    for (table, context) in samples(92, 8).zip(contexts.iter().cycle()) {
        let values = entries(&table);
        for degree in 0..=table.variable_count() {
            assert_eq!(
                annihilator(&table, degree, context).unwrap().is_some(),
                has_annihilator(&values, true, degree),
                "{table:?}"
            );
        }
        let expected = (0..).find(|&degree| {
            has_annihilator(&values, true, degree) || has_annihilator(&values, false, degree)
        });
        assert_immunity(&table, expected.unwrap(), context);
    }
    // The majority function has the greatest immunity there is.
    for (variables, context) in [11, 12, 13].into_iter().zip(contexts.iter().cycle()) {
        assert_immunity(
            &TruthTable::from_fn(variables, |x| 2 * x.count_ones() as usize > variables).unwrap(),
            variables.div_ceil(2),
            context,
        );
    }
}

#[test]
fn constants_have_immunity_zero_and_one_has_no_annihilator() {
    let context = Context::new();
    for (variables, value) in [(0, false), (0, true), (4, false), (4, true)] {
        let table = TruthTable::from_fn(variables, |_| value).unwrap();
        assert_immunity(&table, 0, &context);
        assert_eq!(annihilator(&table, 9, &context).unwrap().is_none(), value);
    }
}

#[test]
fn coincident_and_symmetric_functions_of_many_variables() {
    let table = random_table(&mut Rng::with_seed(93), 14);
    let sum: Vec<u64> =
        table.words().iter().zip(table.clone().into_anf().words()).map(|(a, b)| a ^ b).collect();
    assert!(TruthTable::from_words(&sum, 14).unwrap().is_coincident() && !table.is_coincident());
    assert!(
        TruthTable::from_fn(14, |x| x.count_ones() % 3 == 1).unwrap().is_symmetric()
            && !table.is_symmetric()
    );
}

//! The weight by covers and by symmetric blocks, against the definition.

use crate::reference::*;
use crate::weight::{brute_force, by, shuffled};
use fastrand::Rng;
use moebit::weight::{self, Method, Options};
use moebit::{BigUint, Context, Shard};
use std::ops::Range;

type Terms = Vec<Vec<usize>>;

/// Each product of `degree` of these variables.
fn products(variables: Range<usize>, degree: usize) -> Terms {
    if degree == 0 {
        return vec![Vec::new()];
    }
    let end = variables.end;
    variables
        .flat_map(|first| times(&[vec![first]], &products(first + 1..end, degree - 1)))
        .collect()
}

fn times(a: &[Vec<usize>], b: &[Vec<usize>]) -> Terms {
    a.iter().flat_map(|a| b.iter().map(move |b| [&a[..], b].concat())).collect()
}

/// Terms with at most two factors past the first `cover` variables.
fn covered(rng: &mut Rng, cover: usize, variables: usize, terms: usize) -> Terms {
    let term = |_| {
        let (inside, outside) = (rng.usize(..4), rng.usize(..6).min(2));
        [rng.choose_multiple(0..cover, inside), rng.choose_multiple(cover..variables, outside)]
            .concat()
    };
    (0..terms).map(term).collect()
}

/// Sparse forms have every rank, and dense ones need every kind of pivot.
#[test]
fn covers_of_every_size_agree_with_brute_force() {
    let mut rng = Rng::with_seed(180);
    for _ in 0..150 {
        let (variables, count) = (rng.usize(8..23), 4 << rng.usize(..8));
        let cover = rng.usize(..=variables.min(15));
        let terms = covered(&mut rng, cover, variables, count);
        let polynomial = shuffled(&mut rng, variables, terms);
        let expected = brute_force(&polynomial);
        for context in contexts() {
            let weight = by(polynomial.clone(), Method::Cover, &context).unwrap();
            assert_eq!(weight, expected, "{polynomial}");
        }
    }
}

#[test]
fn wide_covered_forms_agree_with_their_quadratics() {
    let mut rng = Rng::with_seed(181);
    for (variables, count) in [(40, 90), (41, 900), (72, 200), (73, 3000), (215, 2000)] {
        let terms = covered(&mut rng, 7, variables, count);
        let at = |point: usize| {
            let holds = |term: &&Vec<usize>| term.iter().all(|&v| v >= 7 || point >> v & 1 == 1);
            let rest = |term: &Vec<usize>| term.iter().filter_map(|v| v.checked_sub(7)).collect();
            let left = terms.iter().filter(holds).map(rest).collect();
            by(shuffled(&mut rng, variables - 7, left), Method::Quadratic, &Context::new()).unwrap()
        };
        let expected: BigUint = (0..1 << 7).map(at).sum();
        let polynomial = shuffled(&mut rng, variables, terms);
        for context in contexts() {
            assert_eq!(by(polynomial.clone(), Method::Cover, &context).unwrap(), expected);
        }
    }
}

#[test]
fn symmetric_blocks_agree_with_brute_force() {
    let (mut rng, context) = (Rng::with_seed(182), Context::new());
    for round in 0..200 {
        let mut bounds = vec![rng.usize(..4)];
        let blocks = 1 + round % 3;
        (0..blocks).for_each(|block| bounds.push(bounds[block] + rng.usize(4..=14 / blocks + 1)));
        let (variables, mut terms) = (bounds[blocks], Vec::new());
        for _ in 0..rng.usize(1..6) {
            let mut orbit = vec![(0..bounds[0]).filter(|_| rng.bool()).collect()];
            for block in bounds.windows(2) {
                let degree = rng.usize(..=block[1] - block[0]);
                orbit = times(&orbit, &products(block[0]..block[1], degree));
            }
            terms.extend(orbit);
        }
        terms.extend((0..rng.usize(..3)).map(|_| rng.choose_multiple(0..variables, 2)));
        let polynomial = shuffled(&mut rng, variables, terms);
        let expected = brute_force(&polynomial);
        for method in [Method::Symmetric, Method::Auto] {
            assert_eq!(by(polynomial.clone(), method, &context).unwrap(), expected, "{polynomial}");
        }
    }
}

#[test]
fn like_blocks_are_told_apart_in_every_shard() {
    let (a, b) = (|degree| products(0..35, degree), |degree| products(35..70, degree));
    let terms = [a(3), b(3), times(&a(1), &b(1))].concat();
    let function = shuffled(&mut Rng::with_seed(183), 70, terms).into();
    let binomial = |n: u128, k: u128| (0..k).fold(1, |c, i| c * n.saturating_sub(i) / (i + 1));
    let expected: u128 = (0..=35)
        .flat_map(|u| (0..=35).map(move |v| (u, v)))
        .filter(|&(u, v)| (binomial(u, 3) + binomial(v, 3) + u * v) % 2 == 1)
        .map(|(u, v)| binomial(35, u) * binomial(35, v))
        .sum();
    let of_shard = |number, count| {
        let mut options = Options::default();
        options.shard = Shard::new(number, count).unwrap();
        let (weight, explanation) = weight::exact(&function, &options, &Context::new()).unwrap();
        assert_eq!(explanation.method, "symmetric");
        assert!(count > 1 || explanation.to_string().contains("[35, 35] and 0"), "{explanation}");
        weight
    };
    for count in [1, 3] {
        let total: BigUint = (1..=count).map(|number| of_shard(number, count)).sum();
        assert_eq!(total, expected.into());
    }
}

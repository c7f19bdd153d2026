//! Wide linear systems, sparse and dense, against plain elimination.

use fastrand::Rng;
use moebit::{BigUint, Context, Function, Polynomial, Variables, solve};

fn rank(mut rows: Vec<BigUint>) -> usize {
    let mut rank = 0;
    while let Some(row) = rows.pop() {
        let Some(pivot) = row.trailing_zeros() else { continue };
        rows.iter_mut().filter(|other| other.bit(pivot)).for_each(|other| *other ^= &row);
        rank += 1;
    }
    rank
}

#[test]
fn wide_systems_have_the_zeros_that_their_rank_says() {
    let (mut rng, context) = (Rng::with_seed(160), Context::new());
    for round in 0..90 {
        let (count, length) = (rng.usize(70..200), [2, 3, 5, 12, 60][round % 5]);
        let (all, planted) =
            (Variables::indexed(count), Vec::from_iter((0..count).map(|_| rng.bool())));
        let sums: Vec<Vec<usize>> = (0..count - 4 + rng.usize(..30))
            .map(|_| rng.choose_multiple(0..count, length + round % 2))
            .collect();
        let equation = |mut terms: Vec<Vec<usize>>, is_wrong: bool| {
            let ones = terms.iter().filter(|term| term.iter().all(|&at| planted[at])).count();
            terms.extend(((ones % 2 == 1) != is_wrong).then(Vec::new));
            Function::from(Polynomial::from_terms(all.clone(), terms).unwrap())
        };
        let linear =
            |sum: &[usize], is_wrong| equation(sum.iter().map(|&at| vec![at]).collect(), is_wrong);
        let mut system: Vec<Function> = sums.iter().map(|sum| linear(sum, false)).collect();
        let zeros =
            |system: &[Function]| solve::count(system, &Default::default(), &context).unwrap().0;
        let rows = sums.iter().map(|sum| sum.iter().map(|&at| BigUint::from(1u8) << at).sum());
        let free = count - rank(rows.collect());
        assert_eq!(zeros(&system), BigUint::from(1u8) << free, "round {round}");

        if free <= 8 {
            let points = |system: &[Function]| {
                let mut points = Vec::new();
                let mut visit = |zero: &[u64]| {
                    points.push(Vec::from_iter(
                        (0..count).map(|at| zero[at / 64] >> (at % 64) & 1 == 1),
                    ));
                    Ok(())
                };
                solve::each(system, &Default::default(), &context, &mut visit).unwrap();
                points.sort();
                points
            };
            let mut expected = points(&system);
            assert!(expected.iter().all(|point| system.iter().all(|f| !f.evaluate(point))));
            let products = (0..40).map(|_| rng.choose_multiple(0..count, 2)).collect();
            system.push(equation(products, false));
            expected.retain(|point| !system[system.len() - 1].evaluate(point));
            assert!(expected.contains(&planted) && points(&system) == expected, "round {round}");
        }
        system.push(linear(&[&sums[0][..], &sums[1], &sums[2]].concat(), true));
        assert_eq!(zeros(&system), BigUint::ZERO, "round {round}");
    }
}

#[test]
fn a_long_chain_needs_no_matrix() {
    let (all, context) = (Variables::indexed(30_000), Context::new().with_memory(8 << 20));
    let link = |at| Polynomial::from_terms(all.clone(), [[at], [at + 1], [at + 2]]).unwrap().into();
    let chain: Vec<Function> = (0..29_998).map(link).collect();
    assert_eq!(solve::count(&chain, &Default::default(), &context).unwrap().0, 4u8.into());
}

//! Sums over subsets against their definition.

use crate::reference::*;
use fastrand::Rng;
use moebit::numbers::{Number, Over, mobius, normal_form, zeta};
use moebit::{Context, TruthTable};

fn summed(values: &[i128], entry: usize, length: usize, over: Over) -> i128 {
    let (run, own) = (&values[entry / length * length..][..length], entry % length);
    let counts = |&other: &usize| own & other == if over == Over::Subsets { other } else { own };
    (0..length).filter(counts).map(|other| run[other]).sum()
}

fn check<T: Number + Copy + PartialEq + std::fmt::Debug>(rng: &mut Rng, of: fn(i128) -> T) {
    for (context, variables) in
        contexts().flat_map(|context| [0, 1, 3, 4, 5, 7, 10, 14, 18].map(|n| (context.clone(), n)))
    {
        let (length, over) = (1 << variables, [Over::Subsets, Over::Supersets][rng.usize(..2)]);
        let plain: Vec<i128> = (0..length * rng.usize(1..=3)).map(|_| rng.i128(-9..10)).collect();
        let (skew, given) = (rng.usize(..4), Vec::from_iter(plain.iter().copied().map(of)));
        let mut memory = [&vec![of(0); skew][..], &given].concat();
        let values = &mut memory[skew..];
        zeta(values, variables, over, &context).unwrap();
        for entry in [0, length - 1].into_iter().chain((0..12).map(|_| rng.usize(..plain.len()))) {
            assert_eq!(values[entry], of(summed(&plain, entry, length, over)), "{variables}");
        }
        mobius(values, variables, over, &context).unwrap();
        assert!(*values == given);
    }
}

#[test]
fn every_type_follows_the_definition() {
    let mut rng = Rng::with_seed(173);
    check(&mut rng, |value| value as i32);
    check(&mut rng, |value| value as i64);
    check(&mut rng, |value| value as f32);
    check(&mut rng, |value| value as f64);
    assert!(zeta(&mut [1, 2, 3], 1, Over::Subsets, &Context::new()).is_err());
}

#[test]
fn large_arrays_round_as_a_plain_loop_does() {
    let mut rng = Rng::with_seed(176);
    let given: Vec<f64> = std::iter::repeat_with(|| rng.f64()).take(1 << 21).collect();
    for over in [Over::Subsets, Over::Supersets] {
        let mut expected = given.clone();
        for half in (0..21).map(|level| 1 << level) {
            for (low, high) in expected.chunks_mut(2 * half).map(|run| run.split_at_mut(half)) {
                let (taker, giver) = if over == Over::Subsets { (high, low) } else { (low, high) };
                taker.iter_mut().zip(giver).for_each(|(taker, giver)| *taker += *giver);
            }
        }
        let mut memory = vec![0.0; given.len() + 16];
        for (context, skew) in contexts().flat_map(|context| [(context.clone(), 0), (context, 3)]) {
            let start = memory.as_ptr().align_offset(64) + skew;
            let values = &mut memory[start..][..given.len()];
            values.copy_from_slice(&given);
            zeta(values, 21, over, &context).unwrap();
            assert!(*values == expected, "{over:?} at {skew}, {context:?}");
        }
    }
}

#[test]
fn only_a_result_that_does_not_fit_is_refused() {
    let (mut rng, context, mut refused) = (Rng::with_seed(174), Context::new(), 0);
    let edges = [0, 0, 1, -1, i64::MAX, i64::MIN, i64::MAX / 2 + 1, i64::MIN / 2];
    for _ in 0..2000 {
        let given = [(); 4].map(|()| edges[rng.usize(..edges.len())]);
        let expected = [0, 1, 2, 3].map(|entry| {
            i64::try_from(summed(&given.map(Into::into), entry, 4, Over::Subsets)).ok()
        });
        let mut values = given;
        if zeta(&mut values, 2, Over::Subsets, &context).is_ok() {
            assert_eq!(values.map(Some), expected);
        } else {
            assert!(expected.contains(&None) && values == given);
            refused += 1;
        }
    }
    assert!((200..1800).contains(&refused));
    assert!(mobius(&mut [i32::MIN, 0], 1, Over::Subsets, &context).is_err());
}

#[test]
fn the_numerical_normal_form_has_the_values() {
    let mut rng = Rng::with_seed(175);
    for variables in 0..10 {
        let table = TruthTable::from_fn(variables, |_| rng.bool()).unwrap();
        let form = normal_form(table.clone().into(), &Context::new()).unwrap();
        let form: Vec<i128> = form.iter().map(|&value| value.into()).collect();
        for point in 0..1 << variables {
            assert_eq!(
                summed(&form, point, form.len(), Over::Subsets),
                table.evaluate(point as u64).into()
            );
        }
    }
}

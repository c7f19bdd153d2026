//! The planner takes high degrees only for systems that are too large to check by brute force.

use super::monomials::up_to;
use super::*;
use crate::kernel::Kernel;
use fastrand::Rng;
use std::sync::Mutex;

fn value(terms: &[u64], point: u64) -> bool {
    terms.iter().filter(|&term| term & !point == 0).count() % 2 == 1
}

/// Equations with a common zero, in which each of the `allowed` terms has one chance in `odds`.
fn planted(rng: &mut Rng, count: usize, allowed: &[u64], odds: usize) -> Vec<Vec<u64>> {
    let zero = rng.u64(..);
    let equation = |_| {
        let mut terms: Vec<u64> =
            allowed.iter().copied().filter(|&term| term != 0 && rng.usize(..odds) == 0).collect();
        terms.extend(value(&terms, zero).then_some(0));
        terms
    };
    (0..count).map(equation).collect()
}

fn quadratics(variables: usize, equations: &[Vec<u64>], kernel: Kernel) -> Quadratics {
    Quadratics::new(variables, equations.iter().map(|terms| terms.iter().copied()), kernel)
}

fn zeros(equations: &[Vec<u64>], system: &Quadratics, plan: Plan, kernel: Kernel) -> Vec<u64> {
    let tested = equations.iter().take(TESTED).enumerate();
    let terms = tested.flat_map(|(at, terms)| terms.iter().map(move |&term| (term, 1 << at)));
    let found = Mutex::new(Vec::new());
    let hand_in = |points: &mut Vec<u64>| {
        let passes = |&point: &u64| equations.iter().skip(TESTED).all(|f| !value(f, point));
        found.lock().unwrap().extend(points.drain(..).filter(passes));
        Ok(())
    };
    let tester = Tester::new(system.variables, &terms.collect::<Vec<_>>());
    let context = Context::new().with_kernel(kernel);
    Solver { tester, hand_in: &hand_in }.solve(system, plan, 0, context.share()).unwrap();
    let mut found = found.into_inner().unwrap();
    found.sort_unstable();
    found
}

#[test]
fn every_plan_finds_the_zeros_of_brute_force() {
    let mut rng = Rng::with_seed(1);
    for round in 0..150 {
        let variables = round % 15;
        let (count, odds) = ([0, 1, 3, 8, 14, 30, 70][rng.usize(..7)], [2, 2, 20][rng.usize(..3)]);
        let unused = if round % 4 == 0 { rng.u64(..) & rng.u64(..) } else { 0 };
        let allowed: Vec<u64> = up_to(variables, 2).filter(|term| term & unused == 0).collect();
        let mut equations = planted(&mut rng, count, &allowed, odds);
        equations.extend_from_within(..rng.usize(..=count));
        if round % 7 == 0 {
            equations.extend(planted(&mut rng, 2, &allowed, odds));
        }
        let expected: Vec<u64> = (0..1 << variables)
            .filter(|&point| equations.iter().all(|f| !value(f, point)))
            .collect();
        for kernel in Kernel::available() {
            let system = quadratics(variables, &equations, kernel);
            for degree in 2..=MAX_DEGREE {
                let kept = rng.usize(..=variables);
                let fixed = rng.usize(..=2).min(variables - kept);
                let plan = Plan::new(&system, degree, kept, fixed, kernel);
                assert!(zeros(&equations, &system, plan, kernel) == expected, "{round}: {plan:?}");
            }
        }
    }
}

#[test]
fn narrow_and_wide_systems_of_degree_4_agree_with_brute_force() {
    let (mut rng, variables) = (Rng::with_seed(4), 21);
    let equations = planted(&mut rng, 45, &up_to(variables, 2).collect::<Vec<_>>(), 2);
    let expected: Vec<u64> =
        (0..1 << variables).filter(|&point| equations.iter().all(|f| !value(f, point))).collect();
    for (kernel, kept) in Kernel::available().into_iter().flat_map(|k| [(k, 13), (k, 14)]) {
        let system = quadratics(variables, &equations, kernel);
        let plan = Plan::new(&system, 4, kept, 0, kernel);
        assert_eq!(zeros(&equations, &system, plan, kernel), expected, "{plan:?}");
    }
}

#[test]
fn random_equations_give_the_sums_that_are_predicted() {
    let (mut rng, context) = (Rng::with_seed(2), Context::new());
    for (variables, count, degree, kept) in [(30, 400, 2, 23), (26, 52, 3, 12), (22, 22, 4, 9)] {
        let equations = planted(&mut rng, count, &up_to(variables, 2).collect::<Vec<_>>(), 2);
        let system = quadratics(variables, &equations, context.kernel());
        let plan = Plan::new(&system, degree, kept, 0, context.kernel());
        let sums = Sums::new(&system, degree, kept, context.share()).unwrap();
        assert!(plan.sampled(&sums, context.kernel()).unwrap().survivors < plan.check, "{plan:?}");
        for kernel in Kernel::available() {
            assert!(!zeros(&equations, &system, plan, kernel).is_empty());
        }
    }
}

#[test]
fn a_part_that_falls_short_is_planned_again() {
    let (mut rng, kernel) = (Rng::with_seed(3), Kernel::default());
    let equations = planted(&mut rng, 24, &up_to(26, 2).collect::<Vec<_>>(), 2);
    let system = quadratics(26, &equations, kernel);
    let sound = Plan::new(&system, 2, 5, 0, kernel);
    let hopeful =
        Plan { survivors: 0.0, setup: WORTH_A_SAMPLE, ..Plan::new(&system, 3, 14, 1, kernel) };
    assert_eq!(
        zeros(&equations, &system, hopeful, kernel),
        zeros(&equations, &system, sound, kernel)
    );
}

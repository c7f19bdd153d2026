//! Quadratic systems that are large enough for the planner to go past degree 2.

use crate::reference::*;
use crate::solve::zeros;
use fastrand::Rng;
use moebit::solve::{self, Method, Options};
use moebit::{Context, ErrorKind, Function, Polynomial, Shard, Variables};

/// Equations that vanish at `zero`. Equation e may have the product of variables i ≤ j if
/// `allowed(e, i, j)`.
fn planted(
    variables: usize,
    equations: usize,
    zero: u64,
    allowed: impl Fn(usize, usize, usize) -> bool,
) -> Vec<Function> {
    let mut rng = Rng::with_seed(zero);
    let equation = |index| {
        let pairs = (0..variables).flat_map(|j| (0..=j).map(move |i| (i, j)));
        let mut terms: Vec<Vec<usize>> = pairs
            .filter(|&(i, j)| allowed(index, i, j) && rng.bool())
            .map(|(i, j)| if i == j { vec![i] } else { vec![i, j] })
            .collect();
        let ones = terms.iter().filter(|term| term.iter().all(|&at| zero >> at & 1 == 1)).count();
        terms.extend((ones % 2 == 1).then(Vec::new));
        Polynomial::from_terms(Variables::indexed(variables), terms).unwrap().into()
    };
    (0..equations).map(equation).collect()
}

fn plan(system: &[Function], context: &Context) -> String {
    solve::count(system, &Options::default(), context).unwrap().1.steps.join("\n")
}

#[test]
fn degenerate_systems_have_the_zeros_that_enumeration_finds() {
    let mut repeated = planted(28, 20, 1, |_, _, _| true);
    repeated.extend_from_within(..);
    let systems = [
        repeated,
        planted(28, 14, 2, |_, _, _| true),
        planted(28, 30, 3, |e, i, j| (i < 14) == (e % 2 == 0) && (j < 14) == (e % 2 == 0)),
        planted(28, 28, 4, |_, i, j| i == j || (i < 14 && j >= 14)),
        planted(28, 50, 5, |e, i, _| e < 4 || i >= 12),
        planted(28, 50, 6, |e, _, j| e < 8 || j < 10),
        planted(28, 500, 7, |e, _, j| e >= 490 || j < 12),
    ];
    for (index, system) in systems.iter().enumerate() {
        let expected = zeros(system, Method::Enumeration, Shard::default(), &Context::new());
        for context in contexts() {
            let found = zeros(system, Method::Linearization, Shard::default(), &context);
            assert!(found == expected, "system {index}");
        }
    }
}

#[test]
fn the_plan_follows_the_memory_budget_and_shards_add_up() {
    let zero = 0x2_9d3c_51a7;
    let system = planted(34, 68, zero, |_, _, _| true);
    let (roomy, tight) = (Context::new(), Context::new().with_memory(200_000));
    assert!(plan(&system, &roomy).contains("crossbred at degree 3"));
    assert_ne!(plan(&system, &tight), plan(&system, &roomy));
    for context in [roomy, tight] {
        let shard = |number| zeros(&system, Method::Auto, Shard::new(number, 3).unwrap(), &context);
        assert_eq!((1..=3).flat_map(shard).collect::<Vec<_>>(), [zero]);
    }
}

#[test]
fn a_long_search_reports_progress_and_stops() {
    let system = planted(46, 46, 8, |_, _, _| true);
    let context = Context::new().with_time_limit(std::time::Duration::MAX);
    let outcome = std::thread::scope(|scope| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
        let (system, context) = (&system, &context);
        let work = scope
            .spawn(move || pool.install(|| solve::count(system, &Options::default(), context)));
        while !work.is_finished() && context.monitor().progress().is_none_or(|done| done == 0.0) {
            std::thread::sleep(std::time::Duration::from_millis(5));
        }
        context.monitor().cancel();
        work.join().unwrap()
    });
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Cancelled);
}

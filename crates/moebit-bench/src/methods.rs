//! The transform methods against each other, and the planner against the best of them.

use crate::timing::{on_threads, race, rival};
use moebit::transform::{self, Method, Options};
use moebit::{Context, Polynomial, Variables};
use serde_json::json;
use std::collections::BTreeSet;
use std::hint::black_box;

/// A method is left out where it is predicted to take this many seconds more than the best.
const HOPELESS: f64 = 0.005;
/// Cells whose best method is predicted to take longer than this are left out.
const LONGEST: f64 = 0.03;

/// `count` distinct monomials of one degree, if there are plenty of them.
fn polynomial(variables: usize, count: usize, degree: usize) -> Option<Polynomial> {
    let available: f64 =
        (0..degree).map(|index| (variables - index) as f64 / (index + 1) as f64).product();
    let (mut rng, mut terms) = (fastrand::Rng::with_seed(1), BTreeSet::new());
    while terms.len() < count && available >= 1.2 * count as f64 {
        terms
            .insert(rng.choose_multiple(0..variables, degree).into_iter().collect::<BTreeSet<_>>());
    }
    (terms.len() == count).then(|| {
        Polynomial::from_terms(Variables::indexed(variables), terms).expect("indices are in range")
    })
}

/// A grid of term counts and degrees, with the paper's own case, 2^(n/2) terms of degree n/2.
pub fn grid(variables: usize) {
    let context = Context::new().with_memory(1 << 28);
    let counts: BTreeSet<usize> =
        [0, 3, 6, 9, 12, 15, variables / 2].into_iter().filter(|&log| log <= 15).collect();
    let degrees: BTreeSet<usize> =
        (1..8).map(|eighth| variables * eighth / 8).chain([variables - 2]).collect();
    for (log_count, degree, as_vector) in counts.iter().flat_map(|&count| {
        degrees.iter().flat_map(move |&degree| [false, true].map(|goal| (count, degree, goal)))
    }) {
        let Some(polynomial) = polynomial(variables, 1 << log_count, degree) else { continue };
        let run = |method| {
            let mut options = Options::default();
            (options.method, options.as_vector) = (method, as_vector);
            let (image, explanation) =
                transform::run(polynomial.clone().into(), &options, &context)?;
            match as_vector {
                true => drop(black_box(image.into_anf(&context)?)),
                false => drop(black_box(image.into_polynomial(&context)?)),
            }
            Ok::<_, moebit::Error>(explanation)
        };
        // The result alone would take too long.
        if 2f64.powi((variables - degree + log_count).min(variables) as i32) > 4e6
            && !(as_vector && variables <= 30)
        {
            continue;
        }
        let Ok(chosen) = run(Method::Auto) else { continue };
        if chosen.estimates[0].1 > LONGEST {
            continue;
        }
        let predicted = |method: Method| {
            chosen
                .estimates
                .iter()
                .find(|(name, _)| *name == method.name())
                .map(|&(_, seconds)| seconds)
        };
        let stand_in = predicted(Method::Direct).unwrap_or(0.0);
        let hopeful = |&method: &Method| {
            method == Method::Auto
                || predicted(method).unwrap_or(stand_in) < 3.0 * chosen.estimates[0].1 + HOPELESS
        };
        let forced = [
            Method::Auto,
            Method::Butterfly,
            Method::Direct,
            Method::ClosedForm,
            Method::List,
            Method::Exclusive,
        ];
        let mut methods: Vec<Method> =
            forced.into_iter().filter(hopeful).filter(|&method| run(method).is_ok()).collect();
        let seconds = (6.0 * chosen.estimates[0].1).max(0.05);
        let mut times = serde_json::Map::new();
        // Whoever follows a method that frees much memory pays for fresh pages, so both orders run.
        for _ in 0..2 {
            let rivals = methods.iter().map(|&method| rival(method, move |()| drop(run(method))));
            for (name, time) in on_threads(1, || race(&mut (), rivals.collect(), seconds)) {
                if times.get(&name).is_none_or(|best| time.as_f64() < best.as_f64()) {
                    times.insert(name, time);
                }
            }
            methods.reverse();
        }
        let estimates: serde_json::Map<_, _> =
            chosen.estimates.iter().map(|&(name, seconds)| (name.into(), json!(seconds))).collect();
        println!(
            "{}",
            json!({"n": variables, "terms": 1 << log_count, "degree": degree, "as_vector": as_vector, "chosen": chosen.method, "estimates": estimates, "times": times})
        );
    }
}

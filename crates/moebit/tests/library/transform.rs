//! Every transform method against the definition, and the planner's choices.

use crate::reference::*;
use fastrand::Rng;
use moebit::transform::{self, Method, Options};
use moebit::{Context, ErrorKind, Explanation, Function, Polynomial, Variables};

pub fn run(
    polynomial: &Polynomial,
    method: Method,
    set: impl FnOnce(&mut Options),
) -> (Polynomial, Explanation) {
    let (mut options, context) = (Options::default(), Context::new());
    options.method = method;
    set(&mut options);
    let (image, explanation) =
        transform::run(polynomial.clone().into(), &options, &context).unwrap();
    (
        image.into_polynomial(&context).unwrap().rename(polynomial.variables().clone()).unwrap(),
        explanation,
    )
}

/// μ_X(P⁰ + X·P¹) = P⁰ + X·(P⁰ + P¹), for each variable in turn.
fn by_definition(polynomial: &Polynomial, over: &[usize]) -> TermSet {
    let mut terms = term_set(polynomial);
    for variable in over {
        for term in terms.clone().into_iter().filter(|term| !term.contains(variable)) {
            toggle(&mut terms, [term, vec![*variable]].concat());
        }
    }
    terms
}

#[test]
fn all_methods_agree_with_the_definition() {
    let mut rng = Rng::with_seed(30);
    for round in 0..500 {
        let variables = round % 11;
        let mut polynomial = any_polynomial(&mut rng, variables);
        if round % 7 == 0 {
            polynomial = polynomial.complement(&Context::new()).unwrap();
        }
        let over: Vec<usize> = (0..variables).filter(|_| round % 2 == 0 || rng.bool()).collect();
        let expected = by_definition(&polynomial, &over);
        for &method in Method::ALL {
            let (image, _) = run(&polynomial, method, |options| {
                (options.over, options.as_vector) = (Some(over.clone()), round % 3 == 0)
            });
            assert_eq!(term_set(&image), expected, "{method} over {over:?} of {polynomial}");
        }
    }
}

#[test]
fn all_methods_agree_on_wide_polynomials() {
    let mut rng = Rng::with_seed(31);
    for variables in [40, 64, 65, 130, 256, 300, 2000] {
        // Low degrees over a few variables; and over all, high degrees that differ in a few.
        let few = rng.choose_multiple(0..variables, 9);
        let low = (0..40)
            .map(|_| {
                [rng.choose_multiple(few.iter().copied(), 2), vec![rng.usize(..variables) & 1]]
                    .concat()
            })
            .collect::<Vec<_>>();
        let high = (0..40)
            .map(|_| (0..variables).filter(|index| !few.contains(index) || rng.bool()).collect())
            .collect::<Vec<_>>();
        for (terms, over) in [(low, few.clone()), (high, (0..variables).collect())] {
            let polynomial = Polynomial::from_terms(Variables::indexed(variables), terms).unwrap();
            let expected = by_definition(&polynomial, &few);
            for &method in Method::ALL {
                let (image, _) =
                    run(&polynomial, method, |options| options.over = Some(over.clone()));
                assert!(term_set(&image) == expected, "{method} on {variables} variables");
            }
        }
    }
}

#[test]
fn all_methods_take_vectors_and_every_kernel() {
    let mut rng = Rng::with_seed(32);
    for (variables, context) in
        [0, 3, 6, 12].into_iter().flat_map(|count| contexts().map(move |context| (count, context)))
    {
        let table = random_table(&mut rng, variables);
        for &method in Method::ALL {
            let mut options = Options::default();
            options.method = method;
            let (Function::Table(image), _) =
                transform::run(table.clone().into(), &options, &context).unwrap()
            else {
                panic!("a table gives a table");
            };
            assert_eq!(image.words(), transformed(table.words(), (1 << variables) - 1), "{method}");
        }
    }
}

#[test]
fn zero_blocks_are_skipped_safely() {
    let mut rng = Rng::with_seed(33);
    for (variables, degree) in [(22, 1), (25, 2)] {
        let low = random_polynomial(&mut rng, 17, 300, 0..=3)
            .with_variables(&Variables::indexed(variables))
            .unwrap();
        let polynomial = &low + &random_polynomial(&mut rng, variables, 4, degree..=degree);
        let (mut options, context) = (Options::default(), Context::new());
        options.as_vector = true;
        let (image, explanation) =
            transform::run(polynomial.clone().into(), &options, &context).unwrap();
        assert!(
            explanation.method == "butterfly"
                && explanation.operations < (variables as u64) << (variables - 1)
        );
        assert!(
            image.into_anf(&context).unwrap().words()
                == transformed(polynomial.to_anf(&context).unwrap().words(), (1 << variables) - 1)
        );
    }
}

#[test]
fn single_variables_commute_and_are_involutions() {
    let (mut rng, context) = (Rng::with_seed(34), Context::new());
    for variables in [2, 5, 9, 70, 300].into_iter().cycle().take(60) {
        let polynomial = any_polynomial(&mut rng, variables);
        let (i, j) = (rng.usize(..variables), rng.usize(..variables));
        let mu = |polynomial: &Polynomial, variable| {
            polynomial.mobius(Some(&[variable]), &context).unwrap()
        };
        assert_eq!(mu(&mu(&polynomial, i), j), mu(&mu(&polynomial, j), i));
        assert_eq!(mu(&mu(&polynomial, i), i), polynomial);
        let factor =
            Polynomial::from_terms(polynomial.variables().clone(), [vec![], vec![i]]).unwrap();
        assert_eq!(polynomial.exclusive_product(&factor, &context).unwrap(), mu(&polynomial, i));
    }
}

#[test]
fn the_planner_follows_the_input() {
    let mut rng = Rng::with_seed(35);
    let chosen = |polynomial: Polynomial| run(&polynomial, Method::Auto, |_| ()).1.method;
    assert_eq!(chosen(random_polynomial(&mut rng, 18, 3000, 0..=6)), "butterfly");
    assert_eq!(chosen(random_polynomial(&mut rng, 30, 20, 26..=28)), "direct");
    assert_eq!(chosen(random_polynomial(&mut rng, 200, 100, 194..=196)), "direct");
}

#[test]
fn results_that_cannot_fit_are_refused() {
    let refusal = |polynomial: Polynomial, method, context: Context| {
        let mut options = Options::default();
        options.method = method;
        let error = transform::run(polynomial.into(), &options, &context).map(drop).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
        error.to_string()
    };
    for &method in Method::ALL {
        assert!(
            refusal(poly("x0*x99 + x5"), method, Context::new()).contains("at least 2^98 terms")
        );
        // No bound shows this one, so the work stops at the budget.
        refusal(
            random_polynomial(&mut Rng::with_seed(36), 100, 500, 88..=88),
            method,
            Context::new().with_memory(1 << 20),
        );
    }
}

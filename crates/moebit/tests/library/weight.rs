//! Every weight method and rule against brute force, and against each other past its reach.

use crate::reference::*;
use fastrand::Rng;
use moebit::weight::{self, Method, Options};
use moebit::{BigUint, Context, ErrorKind, Function, Polynomial, Shard, Variables};
use std::time::Duration;

pub fn by(
    function: impl Into<Function>,
    method: Method,
    context: &Context,
) -> moebit::Result<BigUint> {
    let mut options = Options::default();
    options.method = method;
    Ok(weight::exact(&function.into(), &options, context)?.0)
}

pub fn brute_force(polynomial: &Polynomial) -> BigUint {
    let anf = polynomial.to_anf(&Context::new()).unwrap();
    let variables = anf.variable_count();
    let table = transformed(anf.words(), (1 << variables) - 1);
    table.iter().map(|word| u64::from(word.count_ones())).sum::<u64>().into()
}

/// Terms on shuffled variables, so that structure must be found.
pub fn shuffled(rng: &mut Rng, variables: usize, terms: Vec<Vec<usize>>) -> Polynomial {
    let mut order: Vec<usize> = (0..variables).collect();
    rng.shuffle(&mut order);
    Polynomial::from_terms(
        Variables::indexed(variables),
        terms.iter().map(|term| term.iter().map(|&index| order[index])),
    )
    .unwrap()
}

fn band(rng: &mut Rng, variables: usize, width: usize) -> Polynomial {
    let terms = (0..3 * variables)
        .map(|step| (0..3).map(|_| (step / 3 + rng.usize(..width)).min(variables - 1)).collect())
        .collect();
    shuffled(rng, variables, terms)
}

#[test]
fn every_method_agrees_with_brute_force() {
    let mut rng = Rng::with_seed(70);
    let contexts: Vec<Context> =
        contexts().map(|context| context.with_time_limit(Duration::from_millis(20))).collect();
    let mut runs = vec![0; Method::ALL.len()];
    for round in 0..900 {
        let polynomial = any_polynomial(&mut rng, round % 13);
        let expected = BigUint::from(values(&polynomial).iter().filter(|&&value| value).count());
        for (&method, runs) in Method::ALL.iter().zip(&mut runs) {
            match by(
                polynomial.clone(),
                method,
                &contexts[round / 13 % contexts.len()].clone().with_time_limit(
                    if method == Method::ClosedForm {
                        Duration::from_millis(5)
                    } else {
                        Duration::MAX
                    },
                ),
            ) {
                Ok(weight) => assert_eq!(
                    weight,
                    expected,
                    "{method} on {polynomial}, {} variables",
                    round % 13
                ),
                Err(_) if method == Method::Quadratic && polynomial.degree() > Some(2) => continue,
                Err(error) if method == Method::ClosedForm && error.kind() == ErrorKind::Limit => {
                    continue;
                }
                Err(error) => panic!("{method} on {polynomial}: {error}"),
            }
            *runs += 1;
        }
    }
    assert!(runs.iter().all(|&runs| runs > 400), "{runs:?}");
}

#[test]
fn methods_agree_across_jobs_and_threads() {
    let mut rng = Rng::with_seed(71);
    for (context, variables) in
        contexts().flat_map(|context| [(context.clone(), 17), (context, 26)])
    {
        for polynomial in [
            random_polynomial(&mut rng, variables, 150, 1..=3),
            random_polynomial(&mut rng, variables, 25, 2..=6),
            band(&mut rng, variables, 17),
        ] {
            for method in [Method::Auto, Method::Enumeration, Method::Cover, Method::Elimination] {
                assert_eq!(
                    by(polynomial.clone(), method, &context).unwrap(),
                    brute_force(&polynomial),
                    "{method}"
                );
            }
        }
    }
}

/// A few high terms beside many quadratic ones: every case of the affine rule comes up.
#[test]
fn the_affine_rule_composes_with_the_others() {
    let mut rng = Rng::with_seed(72);
    for _ in 0..400 {
        let (variables, core) = (rng.usize(6..19), rng.usize(3..7) * 2);
        let core = core.min(variables);
        let high = (0..rng.usize(1..9))
            .map(|_| rng.clone().choose_multiple(0..core, rng.usize(3..=core)))
            .collect::<Vec<_>>();
        let reach = if rng.bool() { core } else { variables };
        let low = (0..rng.usize(..40))
            .map(|_| vec![rng.usize(..variables), rng.usize(..reach)])
            .collect();
        let polynomial = shuffled(&mut rng, variables, [high, low].concat());
        assert_eq!(
            polynomial.weight(&Context::new()).unwrap(),
            brute_force(&polynomial),
            "{polynomial}"
        );
    }
}

#[test]
fn a_hidden_maiorana_mcfarland_function_is_bent() {
    let mut rng = Rng::with_seed(73);
    // x·π(y) + g(y), where π is linear, triangular and dense, and g has no constant term.
    let linear = (0..70)
        .flat_map(|i| (i..70).map(move |j| vec![i, 70 + j]))
        .filter(|pair| pair[1] - pair[0] == 70 || rng.bool())
        .collect::<Vec<_>>();
    let high = (3..60).map(|degree| rng.choose_multiple(70..140, degree)).collect();
    let weight = shuffled(&mut rng, 140, [linear, high].concat()).weight(&Context::new()).unwrap();
    assert_eq!(weight, (BigUint::from(1u8) << 139) - (BigUint::from(1u8) << 69));
}

#[test]
fn unrelated_methods_agree_on_hundreds_of_variables() {
    let (mut rng, context) = (Rng::with_seed(74), Context::new());
    let agree = |polynomial: Polynomial, methods: &[Method]| {
        let expected = polynomial.weight(&context).unwrap();
        methods.iter().for_each(|&method| {
            assert_eq!(by(polynomial.clone(), method, &context).unwrap(), expected, "{method}")
        });
    };
    for variables in [70, 100, 90] {
        agree(band(&mut rng, variables, 5), &[Method::Elimination, Method::Isolated]);
    }
    for _ in 0..6 {
        let path = (0..299)
            .flat_map(|i| [vec![i, i + 1], vec![i, (i + rng.usize(..6)).min(299)]])
            .collect();
        agree(
            shuffled(&mut rng, 300, path),
            &[Method::Elimination, Method::Quadratic, Method::Cover],
        );
        let covered =
            (0..900).map(|_| vec![rng.usize(..5), rng.usize(..90), rng.usize(..90)]).collect();
        agree(shuffled(&mut rng, 90, covered), &[Method::Cover, Method::Branch]);
    }
    agree(
        random_polynomial(&mut rng, 300, 12, 290..=296),
        &[Method::Direct, Method::Isolated, Method::ClosedForm],
    );
    agree(random_polynomial(&mut rng, 500, 12, 3..=200), &[Method::Isolated, Method::ClosedForm]);
}

/// Long monomials cancel little, so the sums are far wider than a word.
#[test]
fn elimination_carries_across_many_words() {
    // Three chains that meet in one term, so that wide tables are multiplied too.
    let chains = (0..3).flat_map(|chain| {
        (0..85).map(move |i| (260 * chain + 3 * i..).take(7).collect::<Vec<_>>())
    });
    let terms = chains.chain([vec![120, 380, 640]]);
    let polynomial = Polynomial::from_terms(Variables::indexed(806), terms).unwrap();
    let context = Context::new();
    assert_eq!(
        by(polynomial.clone(), Method::Elimination, &context).unwrap(),
        by(polynomial, Method::Isolated, &context).unwrap()
    );
}

#[test]
fn changes_of_variables_keep_the_weight() {
    let (mut rng, context) = (Rng::with_seed(75), Context::new());
    let inner = random_polynomial(&mut rng, 14, 120, 1..=4);
    let sum =
        |i: usize| (i, poly(&format!("x{i} + x{}*x{} + x{}", 14 + 3 * i, 15 + 3 * i, 16 + 3 * i)));
    let wide = inner.substitute(&(0..14).map(sum).collect::<Vec<_>>(), &context).unwrap();
    let (weight, explanation) = weight::exact(&wide.into(), &Options::default(), &context).unwrap();
    assert_eq!(weight, brute_force(&inner) << 42);
    assert!(explanation.to_string().contains("changes of variables"), "{explanation}");
}

#[test]
fn the_papers_weight_formulas() {
    let two = |exponent: usize| BigUint::from(1u8) << exponent;
    for (text, expected) in [
        ("x0x1x2", two(97)),
        ("x99 + x0x1 + x2x3x4", two(99)),
        ("x0 + x1 + x2 + x3", two(99)),
        ("x0x1(x2 + x3 + x4)", two(97)),
        ("(x0x1 + x2x3x4)(x5 + x6)", two(97) + two(96) - two(95)),
        ("x0(x1x2 + x3x4x5)", two(94) * (4u8 + 8 - 2)),
    ] {
        assert_eq!(
            by(poly(&format!("# vars x0..x99\n{text}")), Method::ClosedForm, &Context::new())
                .unwrap(),
            expected,
            "{text}"
        );
    }
}

#[test]
fn shards_add_up_in_every_form() {
    let mut rng = Rng::with_seed(76);
    for (variables, count) in [(0, 3), (2, 7), (9, 1), (9, 4), (12, 5), (22, 3)] {
        let polynomial = random_polynomial(&mut rng, variables, 40, 0..=4);
        for function in [polynomial.clone().into(), table_of(polynomial.clone()).into()] {
            let part = |number| {
                let mut options = Options::default();
                options.shard = Shard::new(number, count).unwrap();
                let parts: Vec<BigUint> = contexts()
                    .map(|context| weight::exact(&function, &options, &context).unwrap().0)
                    .collect();
                assert!(parts.iter().all(|part| *part == parts[0]));
                parts[0].clone()
            };
            assert_eq!((1..=count).map(part).sum::<BigUint>(), brute_force(&polynomial));
        }
    }
}

#[test]
fn intervals_hold_the_true_probability() {
    let (mut rng, context) = (Rng::with_seed(77), Context::new());
    let mut misses = 0;
    for seed in 0..300 {
        let polynomial = any_polynomial(&mut rng, 10);
        let truth = weight::probability(&brute_force(&polynomial), 10);
        let function = if seed % 5 == 0 { table_of(polynomial).into() } else { polynomial.into() };
        let (low, high) =
            weight::estimate(&function, Some(1 << 14), seed, &context).unwrap().interval;
        assert!(high - low < 0.021);
        misses += usize::from(truth < low || truth > high);
    }
    assert!(misses <= 8, "{misses} of 300");
}

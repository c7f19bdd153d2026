//! The examples and propositions of Barbier, Cheballah and Le Bars, and each place where the printed
//! paper is wrong.

use crate::reference::*;
use crate::transform::run;
use fastrand::Rng;
use moebit::transform::Method;
use moebit::{Context, Decomposition, Polynomial, TruthTable, Variables};

pub const ACHTERBAHN: &str = include_str!("../../../../examples/achterbahn128.anf");

/// A polynomial in x1 to xn.
fn within(n: usize, text: &str) -> Polynomial {
    poly(&format!("# vars x1..x{n}\n{text}"))
}

fn mu(polynomial: &Polynomial) -> Polynomial {
    polynomial.mobius(None, &Context::new()).unwrap()
}

fn times(a: &Polynomial, b: &Polynomial) -> Polynomial {
    a.exclusive_product(b, &Context::new()).unwrap()
}

fn samples() -> impl Iterator<Item = Polynomial> {
    let mut rng = Rng::with_seed(50);
    (0..40).map(move |_| any_polynomial(&mut rng, 5).rename("x1..x5".parse().unwrap()).unwrap())
}

const ALL_FIVE: &str = "(1+x1)(1+x2)(1+x3)(1+x4)(1+x5)";

/// The closed form gives this transform, with one flip for each of its `weight` terms.
fn assert_closed_form(n: usize, text: &str, transform: &str, weight: usize) {
    let polynomial = within(n, text);
    let (image, explanation) = run(&polynomial, Method::ClosedForm, |_| ());
    assert_eq!(image, within(n, transform));
    assert_eq!(values(&polynomial).iter().filter(|&&value| value).count(), weight);
    assert_eq!((image.terms().len(), explanation.operations), (weight, weight as u64));
}

#[test]
fn one_polynomial_has_a_table_for_each_n() {
    for (n, anf, table) in [
        (2, "0101", "0100"),
        (3, "01010000", "01000100"),
        (4, "0101000000000000", "0100010001000100"),
    ] {
        let vector = within(n, "x1 + x1*x2").to_anf(&Context::new()).unwrap();
        assert_eq!(bit_string(vector.words(), n), anf);
        assert_eq!(bit_string(vector.into_table().words(), n), table);
    }
}

#[test]
fn the_transform_of_the_running_example() {
    for (n, expected) in [(2, "x1"), (3, "x1 + x1x3"), (4, "x1 + x1x3 + x1x4 + x1x3x4")] {
        assert_eq!(mu(&within(n, "x1 + x1x2")), within(n, expected));
    }
    let after_x1 = times(&poly("x1 + x1x2"), &poly("1 + x1"));
    assert_eq!(after_x1, poly("x1 + x1x2"));
    assert_eq!(times(&after_x1, &poly("1 + x2")), within(2, "x1"));
}

#[test]
fn weight_and_degree_follow_the_decompositions() {
    for f in samples() {
        let [s0, s1] = f.decompose(Decomposition::Shannon, 4).unwrap();
        let [r0, r1] = f.decompose(Decomposition::ReedMuller, 4).unwrap();
        assert_eq!((&r0, &r1), (&s0, &(&s0 + &s1)));
        assert_eq!(f.degree(), r0.degree().max(r1.degree().map(|degree| degree + 1)));
        assert_eq!(table_of(f).weight(), table_of(s0).weight() + table_of(s1).weight());
    }
}

#[test]
fn erratum_the_part_with_x_is_the_second() {
    let [p0, p1] = poly("x1*x2 + x3").decompose(Decomposition::ReedMuller, 0).unwrap();
    assert_eq!([p0.to_string(), p1.to_string()], ["x3", "x2"]);
}

#[test]
fn erratum_the_transform_and_the_reed_muller_parts() {
    for f in samples() {
        let [r0, r1] = f.decompose(Decomposition::ReedMuller, 4).unwrap();
        assert_eq!(
            mu(&f),
            &times(&mu(&r0), &within(5, "1 + x5")) + &times(&mu(&r1), &within(5, "x5"))
        );
        let halves = [table_of(r0.clone()), table_of(&r0 + &r1)];
        assert_eq!(
            table_of(f),
            TruthTable::expand(Decomposition::Shannon, halves.each_ref(), 4, &Context::new())
                .unwrap()
        );
    }
}

#[test]
fn the_diagram_commutes_and_the_transform_is_an_involution() {
    for f in samples() {
        assert_eq!(mu(&f).to_anf(&Context::new()).unwrap().words(), table_of(f.clone()).words());
        assert_eq!(mu(&mu(&f)), f);
        let over_some = |f: &Polynomial| f.mobius(Some(&[0, 3]), &Context::new()).unwrap();
        assert_eq!(over_some(&over_some(&f)), f);
    }
}

#[test]
fn erratum_a_minterm_keeps_its_monomial() {
    let minterm = within(4, "x1x3(1 + x2)(1 + x4)");
    assert_eq!(mu(&within(4, "x1x3")), minterm);
    assert_eq!(minterm.minterms(&Context::new()).unwrap(), within(4, "x1x3"));
}

#[test]
fn the_exclusive_product_is_the_ring_where_squares_vanish() {
    assert_eq!(times(&poly("x1"), &poly("x1")).degree(), None);
    for (f, g) in samples().zip(samples().skip(1)) {
        assert_eq!(times(&f, &g), times(&g, &f));
        assert_eq!(
            times(&f, &within(5, "x2x4")),
            times(&times(&f, &within(5, "x2")), &within(5, "x4"))
        );
        assert_eq!(
            times(&times(&f, &within(5, "1 + x1")), &within(5, "1 + x3")),
            times(&f, &within(5, "(1 + x1)(1 + x3)"))
        );
        assert_eq!(times(&f, &within(5, ALL_FIVE)), mu(&f));
    }
}

#[test]
fn the_transform_of_a_complement() {
    let (one, context) = (within(5, "1"), Context::new());
    for f in samples() {
        let complement = f.complement(&context).unwrap();
        assert_eq!(&f + &complement, within(5, ALL_FIVE));
        assert_eq!(mu(&complement), &mu(&f) + &one);
        assert_eq!(mu(&(&f + &one)), mu(&f).complement(&context).unwrap());
    }
    let dense = poly("x1x2x3x4x5").complement(&context).unwrap();
    assert_eq!(run(&dense, Method::List, |_| ()).1.operations, 0);
}

/// With the printed offset or the printed membership test, none of these would be the transform.
#[test]
fn errata_the_algorithms_and_the_table_of_counts() {
    let (f, expected) = (poly("x3 + x1*x2 + x1*x3"), poly("x3 + x1x2 + x2x3 + x1x2x3"));
    for (method, order, operations) in [
        (Method::Butterfly, vec![], 12),
        (Method::Recursive, vec![], 12),
        (Method::Iterative, vec![], 12),
        (Method::Exclusive, vec![], 3),
        (Method::List, vec![], 3),
        (Method::List, vec![0, 1, 2], 3),
        (Method::List, vec![1, 0, 2], 5),
    ] {
        let (image, explanation) = run(&f, method, |options| options.order = order);
        assert_eq!((&image, explanation.operations), (&expected, operations), "{method}");
    }
}

#[test]
fn erratum_the_lengths_of_the_lists_only_bound_the_modifications() {
    for f in samples() {
        let lengths: usize = (0..5)
            .map(|done| {
                f.mobius(Some(&[0, 1, 2, 3][..done]), &Context::new()).unwrap().terms().len()
            })
            .sum();
        assert!(run(&f, Method::Exclusive, |_| ()).1.operations <= lengths as u64);
    }
}

#[test]
fn erratum_zero_has_no_valuation() {
    assert_eq!(
        ["x1 + x2x3", "1 + x2x3 + x1x2x3", "0"].map(|text| poly(text).valuation()),
        [Some(1), Some(0), None]
    );
}

#[test]
fn erratum_half_degree_monomials_cost_two_to_the_n() {
    let mut rng = Rng::with_seed(51);
    let terms: TermSet = std::iter::repeat_with(|| {
        let mut term = rng.choose_multiple(0..12, 6);
        term.sort_unstable();
        term
    })
    .take(200)
    .collect();
    let f = Polynomial::from_terms(Variables::indexed(12), terms.into_iter().take(64)).unwrap();
    assert_eq!(run(&f, Method::Direct, |_| ()).1.operations, 1 << 12);
}

#[test]
fn closed_forms_of_a_monomial_and_of_sums_of_variables() {
    assert_closed_form(5, "x1x4", "x1x4(1+x2)(1+x3)(1+x5)", 8);
    assert_closed_form(3, "x1 + x2 + x3", "x1 + x2 + x3 + x1x2x3", 4);
    assert_closed_form(3, "x3 + x1x2", "x1x2 + x3(1 + x1 + x2)", 4);
}

#[test]
fn closed_forms_of_a_monomial_times_a_sum() {
    assert_closed_form(5, "x1x2(x4 + x5)", "x1x2(1 + x3)(x4 + x5)", 4);
    assert_closed_form(5, "x1x2(x3 + x4 + x5)", "x1x2(x3 + x4 + x5 + x3x4x5)", 4);
    assert_closed_form(
        5,
        "x1x2x3(x4 + x5) + x2x4(x1 + x3 + x5)",
        "x1x2x3(x4 + x5) + x2x4(x1 + x3 + x5 + x1x3x5)",
        6,
    );
    // Erratum: the sum must not be empty.
    assert_closed_form(5, "x1x2(0)", "0", 0);
}

#[test]
fn closed_forms_of_several_monomials_times_a_sum() {
    assert_closed_form(
        8,
        "(x1x2 + x3x4x5)(x6 + x7)",
        "(x6 + x7)(1 + x8)(x1x2(1+x3)(1+x4)(1+x5) + x3x4x5(1+x1)(1+x2))",
        32 + 16 - 8,
    );
    let three_sets = "(x1x2 + x3x4 + x5x6)(x7 + x8)";
    assert_closed_form(
        8,
        three_sets,
        &mu(&within(8, three_sets)).to_string(),
        3 * 32 - 2 * 3 * 8 + 4 * 2,
    );
}

#[test]
fn errata_the_top_monomial_of_two_cancels() {
    let transform = "x1(x2x3(1+x4)(1+x5)(1+x6) + x4x5x6(1+x2)(1+x3))";
    assert_closed_form(6, "x1(x2x3 + x4x5x6)", transform, 4 + 8 - 2);
    assert_closed_form(
        8,
        "x1(x2x3 + x4x5x6)",
        &format!("(1+x7)(1+x8){transform}"),
        4 * (4 + 8 - 2),
    );
}

#[test]
fn erratum_achterbahn_factors_better_than_printed() {
    let f = poly(ACHTERBAHN);
    let (by_butterfly, by_shapes) =
        (run(&f, Method::Butterfly, |_| ()), run(&f, Method::ClosedForm, |_| ()));
    assert_eq!((by_butterfly.1.operations, &by_butterfly.0), (53_248, &by_shapes.0));
    assert!(by_shapes.1.operations <= 40_960, "{}", by_shapes.1);
}

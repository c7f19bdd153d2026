//! The three forms agree with each other and with the definitions.

use crate::reference::*;
use fastrand::Rng;
use moebit::{Context, Polynomial, Variables};

#[test]
fn values_weight_and_degree_agree() {
    let mut rng = Rng::with_seed(10);
    for round in 0..330 {
        let variables = round % 11;
        let polynomial = any_polynomial(&mut rng, variables);
        let expected = values(&polynomial);
        let anf = polynomial.to_anf(&Context::new()).unwrap();
        let table = anf.clone().into_table();
        assert_eq!(entries(&table), expected);
        for point in (0..20).map(|_| rng.usize(..1 << variables)) {
            let bits: Vec<bool> = (0..variables).map(|index| point >> index & 1 == 1).collect();
            let found = [
                polynomial.evaluate(&bits),
                anf.evaluate(point as u64),
                table.evaluate(point as u64),
            ];
            assert_eq!(found, [expected[point]; 3]);
        }
        let weight = expected.iter().filter(|&&value| value).count() as u64;
        assert_eq!([table.weight(), anf.weight()], [weight; 2]);
        let degree = term_set(&polynomial).iter().map(Vec::len).max();
        assert_eq!([polynomial.degree(), anf.degree(), table.degree()], [degree; 3]);
        assert_eq!(table.into_anf().to_polynomial(&Context::new()).unwrap(), polynomial);
    }
}

/// Lexicographic, where a term comes before its own prefixes.
fn is_in_sage_order(polynomial: &Polynomial) -> bool {
    polynomial
        .terms()
        .map(|term| term.variables().chain([usize::MAX]).collect::<Vec<_>>())
        .is_sorted_by(|a, b| a < b)
}

#[test]
fn terms_come_in_sage_order_at_every_density() {
    assert_eq!(
        poly("1 + x2 + x1*x2 + x0 + x0*x2 + x0*x1").to_string(),
        "x0*x1 + x0*x2 + x0 + x1*x2 + x2 + 1"
    );
    let mut rng = Rng::with_seed(11);
    for (variables, one_in) in [(13, 2), (15, 2), (16, 9), (21, 300), (22, 5000)] {
        let anf = moebit::Anf::from_fn(variables, |_| rng.u32(..one_in) == 0).unwrap();
        let polynomial = anf.to_polynomial(&Context::new()).unwrap();
        assert!(is_in_sage_order(&polynomial));
        assert_eq!(polynomial.to_anf(&Context::new()).unwrap(), anf);
    }
}

#[test]
fn sums_cancel_and_sort_at_every_width() {
    let mut rng = Rng::with_seed(12);
    for variables in [1, 63, 64, 65, 128, 129, 256, 257, 3000] {
        for degree in [2, 9, variables] {
            let pool: Vec<Vec<usize>> = (0..60)
                .map(|_| {
                    (0..rng.usize(..=degree))
                        .map(|_| rng.usize(..variables).min(rng.usize(..variables)))
                        .collect()
                })
                .collect();
            let terms: Vec<Vec<usize>> = (0..150).map(|_| pool[rng.usize(..60)].clone()).collect();
            let mut expected = TermSet::new();
            terms.iter().for_each(|term| toggle(&mut expected, term.clone()));
            let polynomial = Polynomial::from_terms(Variables::indexed(variables), terms).unwrap();
            assert_eq!(term_set(&polynomial), expected);
            assert!(is_in_sage_order(&polynomial));
        }
    }
}

#[test]
fn lists_of_variables() {
    let list = |text: &str| text.parse::<Variables>();
    assert_eq!(
        list("s08..s10, k[2]..k[1] x[1,2]").unwrap().names(),
        ["s08", "s09", "s10", "k[2]", "k[1]", "x[1,2]"]
    );
    assert_eq!(list("x1, ..., x3").unwrap().to_string(), "x1..x3");
    for wrong in ["x1,x_1", "x1..y3", "1a", "a..c", "<b>", "x0..x99999999999"] {
        assert!(list(wrong).is_err(), "{wrong}");
    }
    let union = |a, b| list(a).unwrap().union(&list(b).unwrap()).to_string();
    assert_eq!(
        [union("x1,x2", "x5"), union("a,c", "b"), union("c,a", "b,a")],
        ["x1..x5", "a,b,c", "c,a,b"]
    );
}

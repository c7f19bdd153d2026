//! Products, substitution and the decompositions against their definitions.

use crate::reference::*;
use fastrand::Rng;
use moebit::{Context, Decomposition, Polynomial, TruthTable, Variables};

#[test]
fn both_products_by_pairs_and_through_tables() {
    let (mut rng, context) = (Rng::with_seed(40), Context::new());
    for (variables, used, terms) in
        [(0, 0, 1), (5, 5, 4), (9, 9, 120), (70, 8, 90), (70, 70, 30), (400, 7, 90), (400, 400, 30)]
    {
        for _ in 0..4 {
            let chosen = rng.choose_multiple(0..variables, used);
            let mut factor = || {
                let term = |_| {
                    chosen.iter().copied().filter(|_| rng.usize(..used) < 4).collect::<Vec<_>>()
                };
                Polynomial::from_terms(Variables::indexed(variables), (0..terms).map(term)).unwrap()
            };
            let (a, b) = (factor(), factor());
            let (mut boolean, mut exclusive) = (TermSet::new(), TermSet::new());
            for (left, right) in term_set(&a)
                .iter()
                .flat_map(|left| term_set(&b).into_iter().map(move |right| (left, right)))
            {
                toggle(&mut boolean, [&left[..], &right].concat());
                if !left.iter().any(|variable| right.contains(variable)) {
                    toggle(&mut exclusive, [&left[..], &right].concat());
                }
            }
            assert_eq!(term_set(&a.product(&b, &context).unwrap()), boolean);
            assert_eq!(term_set(&a.exclusive_product(&b, &context).unwrap()), exclusive);
            assert_eq!(term_set(&(&a + &b)), &term_set(&a) ^ &term_set(&b));
        }
    }
}

#[test]
fn operands_are_matched_by_name() {
    assert_eq!((&poly("# vars c,a\na*c") + &poly("a*b + c")).to_string(), "c*a + c + a*b");
    assert!(poly("a*b").with_variables(&"a,c".parse().unwrap()).is_err());
}

#[test]
fn substitution_is_composition() {
    let mut rng = Rng::with_seed(41);
    for _ in 0..60 {
        let [f, g, h] = [(); 3].map(|()| any_polynomial(&mut rng, 6));
        let composed = f.substitute(&[(1, g.clone()), (4, h.clone())], &Context::new()).unwrap();
        let (f, g, h) = (values(&f), values(&g), values(&h));
        let expected: Vec<bool> = (0..64)
            .map(|x| f[x & 0b101101 | usize::from(g[x]) << 1 | usize::from(h[x]) << 4])
            .collect();
        assert_eq!(values(&composed), expected);
    }
}

#[test]
fn decompositions_in_every_variable() {
    let (mut rng, context) = (Rng::with_seed(42), Context::new());
    for (variables, x) in (1..=9).flat_map(|count| (0..count).map(move |x| (count, x))) {
        let table = random_table(&mut rng, variables);
        let polynomial = table.clone().into_anf().to_polynomial(&context).unwrap();
        let side = |bit| {
            entries(&table)
                .into_iter()
                .enumerate()
                .filter(|(index, _)| index >> x & 1 == bit)
                .map(|(_, value)| value)
                .collect::<Vec<_>>()
        };
        let derivative = side(0).iter().zip(side(1)).map(|(a, b)| a ^ b).collect();
        for (kind, expected) in [
            (Decomposition::Shannon, [side(0), side(1)]),
            (Decomposition::ReedMuller, [side(0), derivative]),
        ] {
            let tables = table.decompose(kind, x, &context).unwrap();
            let parts = polynomial.decompose(kind, x).unwrap();
            assert_eq!(
                (tables.each_ref().map(entries), parts.each_ref().map(values)),
                (expected.clone(), expected)
            );
            assert_eq!(TruthTable::expand(kind, tables.each_ref(), x, &context).unwrap(), table);
            assert_eq!(
                Polynomial::expand(kind, parts.each_ref(), x, &format!("x{x}")).unwrap(),
                polynomial
            );
        }
    }
}

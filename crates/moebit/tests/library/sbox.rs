//! S-boxes against the definitions, and the cases that other tools got wrong.

use crate::criteria::sign;
use crate::reference::*;
use fastrand::Rng;
use moebit::Context;
use moebit::sbox::{SBox, Table};

fn entry(sbox: &SBox, table: Table, a: usize, b: usize) -> i32 {
    let (s, inputs) = (|x: usize| sbox.values()[x] as usize, 0..sbox.values().len());
    let back = |y: usize| sbox.values().iter().position(|&value| value as usize == y).unwrap();
    match table {
        Table::Ddt => inputs.filter(|&x| s(x) ^ s(x ^ a) == b).count() as i32,
        Table::Lat => {
            inputs.clone().filter(|&x| sign(a & x) == sign(b & s(x))).count() as i32
                - inputs.len() as i32 / 2
        }
        Table::Bct => inputs.filter(|&x| back(s(x) ^ b) ^ back(s(x ^ a) ^ b) == a).count() as i32,
        _ => inputs.map(|x| sign(b & (s(x) ^ s(x ^ a)))).sum(),
    }
}

fn times(a: u32, b: u32, modulus: u32) -> u32 {
    let product = (0..16).filter(|bit| b >> bit & 1 == 1).fold(0, |sum, bit| sum ^ a << bit);
    (0..16).rev().fold(product, |rest, shift| {
        if rest >> (modulus.ilog2() + shift) & 1 == 1 { rest ^ modulus << shift } else { rest }
    })
}

/// The S-box of AES (Daemen and Rijmen), from its definition.
fn aes() -> SBox {
    let inverse = |x| (0..256).find(|&y| times(x, y, 0x11b) == 1).unwrap_or(0) as u8;
    SBox::new(
        (0..256)
            .map(|x| (0..5).fold(0x63, |sum, turn| sum ^ inverse(x).rotate_left(turn)).into())
            .collect(),
        None,
    )
    .unwrap()
}

#[test]
fn tables_and_criteria_follow_their_definitions() {
    let mut rng = Rng::with_seed(100);
    for (round, context) in (0..54).zip(contexts().collect::<Vec<_>>().into_iter().cycle()) {
        let (n, kind) = (1 + round / 9, round / 3 % 3);
        let m = if kind == 0 { rng.usize(1..=7) } else { n };
        let mut values: Vec<u32> =
            (0..1 << n).map(|x| if kind == 0 { rng.u32(..1 << m) } else { x }).collect();
        // A permutation that is nearly linear has the large classes that take the other route.
        if kind == 1 {
            rng.shuffle(&mut values)
        } else {
            values.swap(0, rng.usize(..1 << n))
        }
        let sbox = SBox::new(values, Some(m)).unwrap();
        let pairs = || (0..1usize << n).flat_map(|a| (0..1usize << m).map(move |b| (a, b)));
        let expected = |table| pairs().map(|(a, b)| entry(&sbox, table, a, b)).collect::<Vec<_>>();
        for &table in
            Table::ALL.iter().filter(|&&table| table != Table::Bct || sbox.is_permutation())
        {
            assert_eq!(
                sbox.table(table, &context).unwrap()[..],
                expected(table),
                "{table} of {sbox:?}"
            );
            assert_eq!(
                sbox.table_rows(table, 1..1 << n, &context).unwrap()[..],
                expected(table)[1 << m..]
            );
        }
        let entries = |table, keep: fn(usize, usize) -> bool| {
            pairs().zip(expected(table)).filter(move |&((a, b), entry)| keep(a, b) && entry != 0)
        };
        let largest = |table, keep| {
            entries(table, keep).map(|(_, entry)| u64::from(entry.unsigned_abs())).max().unwrap()
        };
        let branch = |table, keep| {
            entries(table, keep)
                .map(|((a, b), _)| (a.count_ones() + b.count_ones()) as usize)
                .min()
                .unwrap()
        };
        let (differential, linear) =
            (sbox.differential(&context).unwrap(), sbox.linear(&context).unwrap());
        assert_eq!(
            (differential.uniformity, differential.branch_number),
            (largest(Table::Ddt, |a, _| a > 0), branch(Table::Ddt, |a, _| a > 0))
        );
        assert_eq!(
            (linear.linearity, linear.branch_number),
            (2 * largest(Table::Lat, |_, b| b > 0), branch(Table::Lat, |_, b| b > 0))
        );
        assert_eq!(
            sbox.boomerang_uniformity(&context).ok(),
            sbox.is_permutation().then(|| largest(Table::Bct, |a, b| a > 0 && b > 0))
        );
        let degrees = || (1..1 << m).map(|mask| sbox.component(mask).unwrap().into_anf().degree());
        assert_eq!(sbox.degrees(), (degrees().min().unwrap(), degrees().max().unwrap()));
    }
}

#[test]
fn large_tables_agree_at_sampled_entries() {
    let mut rng = Rng::with_seed(101);
    let mut values: Vec<u32> = (0..1024).collect();
    rng.shuffle(&mut values);
    let sbox = SBox::new(values, None).unwrap();
    for (context, &table) in
        contexts().flat_map(|context| Table::ALL.iter().map(move |table| (context.clone(), table)))
    {
        let entries = sbox.table(table, &context).unwrap();
        for (a, b) in (0..12).map(|_| (rng.usize(..1024), rng.usize(..1024))) {
            assert_eq!(entries[1024 * a + b], entry(&sbox, table, a, b), "{table}");
        }
    }
}

#[test]
fn three_bits_to_two() {
    let (sbox, context) = (SBox::new(vec![0, 0, 0, 1, 0, 0, 1, 3], None).unwrap(), Context::new());
    let rows = [
        [8, 0, 0, 0],
        [4, 2, 2, 0],
        [2, 4, 0, 2],
        [2, 4, 0, 2],
        [4, 2, 2, 0],
        [6, 0, 0, 2],
        [2, 4, 0, 2],
        [2, 4, 0, 2],
    ];
    assert_eq!(&sbox.table(Table::Ddt, &context).unwrap()[..], rows.as_flattened());
    assert_eq!(
        sbox.component(3).unwrap().into_anf().to_polynomial(&context).unwrap(),
        poly("x0*x1 + x1*x2")
    );
}

#[test]
fn aes_has_its_published_figures() {
    let (sbox, context) = (aes(), Context::new());
    let equations = sbox.equations(2, &context).unwrap();
    assert_eq!(equations.len(), 39);
    for (x, &y) in sbox.values().iter().enumerate() {
        let point: Vec<bool> = (0..16).map(|bit| (x | (y as usize) << 8) >> bit & 1 == 1).collect();
        assert!(equations.iter().all(|equation| !equation.evaluate(&point)));
    }
    let terms = sbox.interpolate(Some(0x11b), &context).unwrap().1;
    assert_eq!((terms.len(), terms[0], terms[8]), (9, (254, 0x05), (0, 0x63)));
    assert_eq!(
        (
            sbox.differential(&context).unwrap().uniformity,
            sbox.linear(&context).unwrap().nonlinearity
        ),
        (4, 112)
    );
    assert_eq!(
        (sbox.boomerang_uniformity(&context).unwrap(), sbox.inverse().unwrap().values()[0x63]),
        (6, 0)
    );
}

#[test]
fn interpolation_gives_the_values_back() {
    let (mut rng, context) = (Rng::with_seed(102), Context::new());
    for n in 1..=9 {
        let sbox = SBox::new((0..1 << n).map(|_| rng.u32(..1 << n)).collect(), Some(n)).unwrap();
        let (modulus, terms) = sbox.interpolate(None, &context).unwrap();
        let coefficient =
            |exponent| terms.iter().find(|term| term.0 == exponent).map_or(0, |term| term.1);
        for x in [0, 1, rng.u32(..1 << n), (1 << n) - 1] {
            assert_eq!(
                (0..1 << n)
                    .rev()
                    .fold(0, |sum, exponent| times(sum, x, modulus) ^ coefficient(exponent)),
                sbox.values()[x as usize]
            );
        }
    }
    assert!(aes().interpolate(Some(0x101), &context).is_err());
    let cube =
        SBox::new((0..32).map(|x| times(x, times(x, x, 0x25), 0x25)).collect(), None).unwrap();
    assert!(
        cube.differential(&context).unwrap().is_apn
            && cube.linear(&context).unwrap().is_almost_bent
    );
}

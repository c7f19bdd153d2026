//! What a released commit wrote reads back, and its shards keep their points.

use crate::harness::*;

const WRITTEN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/released/0a45653");

#[test]
fn files_read_back() {
    let paths = std::fs::read_dir(WRITTEN).unwrap().map(|entry| entry.unwrap().path());
    let functions: Vec<_> = paths.filter(|path| path.file_stem().unwrap() == "f").collect();
    assert_eq!(functions.len(), 11);
    for path in functions {
        let line = format!("moebit anf '{}'", path.display());
        assert_eq!(ok(&line), "x0*x1*x3 + x1*x4 + x2 + 1", "{line}");
    }
}

/// Checks each shard's number of solutions and the sum of their indices, as 0a45653 gave them.
fn assert_solutions(input: &str, shards: &[(usize, u64)]) {
    let index =
        |point: &str| point.bytes().rev().fold(0, |index, bit| 2 * index + u64::from(bit == b'1'));
    for (number, &expected) in (1..).zip(shards) {
        let line = format!("moebit solve -e '{input}' --shard {number}/{}", shards.len());
        let points: Vec<u64> = ok(&line).lines().map(index).collect();
        assert_eq!((points.len(), points.iter().sum()), expected, "{line}");
    }
}

/// Checks each shard's weight, as 0a45653 gave it.
fn assert_weights(input: &str, shards: &[u64]) {
    for (number, weight) in (1..).zip(shards) {
        let line = format!("moebit weight -e '{input}' --shard {number}/{}", shards.len());
        assert_eq!(ok(&line), weight.to_string(), "{line}");
    }
}

#[test]
fn shards_of_a_polynomial() {
    let input = "x0*x1*x2 + x0*x3*x8 + x0*x4*x5*x6 + x1*x3*x7 + x2*x7 + x5*x8 + x4 + x6*x1";
    assert_solutions(input, &[(64, 16128), (64, 16384), (68, 16676), (68, 18492)]);
    assert_weights(input, &[64, 64, 60, 60]);
    assert_solutions(input, &[(84, 18656), (90, 22494), (90, 26530)]);
    assert_weights(input, &[84, 82, 82]);
    assert_solutions(input, &[(52, 10808), (48, 12776), (53, 13065), (55, 13383), (56, 17648)]);
    assert_weights(input, &[50, 54, 49, 47, 48]);
}

#[test]
fn shards_of_a_system() {
    let input = "x0*x1*x2 + x3*x4 + x7; x1*x5*x6 + x1*x2*x8 + x0; x2*x3*x5 + x4*x8 + x6 + 1";
    assert_solutions(input, &[(16, 3776), (16, 3814), (16, 3712), (16, 4520)]);
    assert_solutions(input, &[(18, 3916), (24, 5258), (22, 6648)]);
    assert_solutions(input, &[(14, 3064), (11, 1998), (14, 3308), (10, 2978), (15, 4474)]);
}

#[test]
fn shards_of_a_table() {
    let input = "0x9e3779b97f4a7c15f39cc0605cedc8341082276bf3a27251f86c6a11d0c18e95";
    assert_solutions(input, &[(35, 1052), (36, 3527), (34, 5352), (26, 5749)]);
    assert_weights(input, &[29, 28, 30, 38]);
    assert_solutions(input, &[(47, 1935), (48, 6221), (36, 7524)]);
    assert_weights(input, &[37, 38, 50]);
    assert_solutions(input, &[(30, 774), (23, 1710), (31, 3889), (28, 4941), (19, 4366)]);
    assert_weights(input, &[21, 28, 20, 23, 33]);
}

#[test]
fn shards_of_a_cnf() {
    let input = "p cnf 9 5\n1 -2 3 0\n-1 4 9 0\n2 -5 -8 0\n1 6 7 0\n-3 -7 8 0\n";
    assert_solutions(input, &[(44, 2664), (48, 9544), (68, 21240), (72, 32432)]);
    assert_weights(input, &[44, 48, 68, 72]);
    assert_solutions(input, &[(53, 4028), (92, 24000), (87, 37852)]);
    assert_weights(input, &[53, 92, 87]);
    assert_solutions(input, &[(37, 1872), (33, 5298), (54, 14139), (46, 16085), (62, 28486)]);
    assert_weights(input, &[37, 33, 54, 46, 62]);
}

#[test]
fn shards_of_a_large_formula() {
    let input = "!((x0 | x1) & (x2 | x3) & (x4 | x5) & (x6 | x7) & (x8 | x9) & (x10 | x11) & \
        (x12 | x13) & (x14 | x15) & (x16 | x17) & (x18 | x19) & (x20 | x21) & (x22 | \
        x23 & x0) & (x21 | x3 | x17))";
    assert_solutions(
        input,
        &[(0, 0), (170586, 1199792171592), (113724, 1276854475824), (170586, 2630771255880)],
    );
    assert_weights(input, &[4194304, 4023718, 4080580, 4023718]);
    assert_solutions(input, &[(0, 0), (223074, 1746728871408), (231822, 3360689031888)]);
    assert_weights(input, &[5505024, 5413022, 5404274]);
    assert_solutions(
        input,
        &[
            (0, 0),
            (59049, 356024831166),
            (123201, 959034283506),
            (102060, 1161587532744),
            (170586, 2630771255880),
        ],
    );
    assert_weights(input, &[3342336, 3283287, 3219135, 3240276, 3237286]);
}

#[test]
fn shards_of_a_small_formula_with_parentheses() {
    let input = "(x0 + x1)*(x2 + x3*x4) + x0*x5*(x6 + x7 + 1) + x8*x1";
    assert_solutions(input, &[(128, 32512), (64, 16384), (64, 16288), (64, 12352)]);
    assert_weights(input, &[0, 64, 64, 64]);
    assert_solutions(input, &[(148, 36680), (86, 22178), (86, 18678)]);
    assert_weights(input, &[20, 86, 86]);
    assert_solutions(input, &[(102, 24864), (62, 15848), (52, 13776), (52, 11932), (52, 11116)]);
    assert_weights(input, &[0, 40, 50, 50, 52]);
}

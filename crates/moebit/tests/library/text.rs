//! Bits, hex, raw and polynomial text, in and out.

use crate::reference::*;
use fastrand::Rng;
use moebit::format::{self, Format, Input, ReadOptions};
use moebit::{Context, ErrorKind, Function, Variables};

pub fn read_with(text: &str, set: impl FnOnce(&mut ReadOptions)) -> moebit::Result<Input> {
    let mut options = ReadOptions::default();
    set(&mut options);
    format::read_stream(text.as_bytes(), &options, &Context::new())
}

pub fn read(text: &str) -> Input {
    read_with(text, |_| ()).unwrap_or_else(|error| panic!("{text}: {error}"))
}

pub fn refusal(text: &str) -> String {
    read_with(text, |_| ()).expect_err(text).to_string()
}

/// The tables of an input, as bits with spaces between.
pub fn tables(input: Input) -> String {
    let bits = |function| bit_string(table_of(function).words(), input.variables.len());
    input.functions.iter().cloned().map(bits).collect::<Vec<_>>().join(" ")
}

pub fn written(format: Format, variables: &Variables, functions: Vec<Function>) -> Vec<u8> {
    let mut bytes = Vec::new();
    format::write(&mut bytes, format, variables, functions, &Context::new()).unwrap();
    bytes
}

#[test]
fn the_conventions() {
    assert_eq!(tables(read("x1 + x1*x2")), "0100");
    assert_eq!(tables(read("e8")), "00010111");
    assert_eq!(tables(read("0x10")), "00001000");
    assert_eq!(tables(read("10")), "10");
    assert_eq!(tables(read("1")), "1");
    assert_eq!(tables(read_with("1", |options| options.variable_count = Some(2)).unwrap()), "1111");
    assert_eq!(tables(read_with("0101", |options| options.coefficients = true).unwrap()), "0100");
    assert_eq!(written(Format::Raw, &Variables::indexed(4), read("1234").functions), [0x34, 0x12]);
}

#[test]
fn the_rules_for_variables() {
    let found = |text, count| {
        let input = read_with(text, |options| options.variable_count = count).unwrap();
        (input.variables.to_string(), input.guessed_start)
    };
    assert_eq!(found("x0 + x3", None), ("x0..x3".into(), false));
    assert_eq!(found("y2 + y3", None), ("y1..y3".into(), true));
    assert_eq!(found("x2", Some(4)), ("x1..x4".into(), true));
    assert_eq!(found("x4", Some(4)), ("x1..x4".into(), false));
    assert_eq!(found("k10 + k2*iv", None), ("iv,k2,k10".into(), false));
    assert_eq!(found("# vars x3..x1\nx1", None), ("x3..x1".into(), false));
    let flag = read_with("# vars x1..x3\nx1", |options| options.variables = "x1,x0".parse().ok());
    assert_eq!(flag.unwrap().variables.to_string(), "x1..x0");
    assert!(refusal("# vars a,b\na + c").contains("line 2, column 5: c is not among"));
    assert!(read_with("x0 + x3", |options| options.variable_count = Some(3)).is_err());
}

#[test]
fn a_vars_line_appears_only_where_needed() {
    let printed = |text, names: &str| {
        let input = read_with(text, |options| options.variables = names.parse().ok()).unwrap();
        String::from_utf8(written(Format::Poly, &input.variables, input.functions)).unwrap()
    };
    assert_eq!(printed("01010110", "x1..x3"), "x1 + x2*x3\n");
    assert_eq!(printed("0011", "x0,x1"), "# vars x0..x1\nx1\n");
    assert_eq!(printed("0001", "b,a"), "# vars b,a\nb*a\n");
    assert_eq!(printed("0001", "r1k2,s"), "# vars r1k2,s\nr1k2*s\n");
    assert_eq!(printed("01", "a"), "# format poly\na\n");
}

#[test]
fn vectors_read_back_in_every_format() {
    let mut rng = Rng::with_seed(20);
    for variables in (0..=3).cycle().take(80).chain(4..=18) {
        let table = random_table(&mut rng, variables);
        for format in [Format::Poly, Format::Bits, Format::Hex, Format::Raw] {
            if format == Format::Raw && variables < 3 {
                continue;
            }
            let bytes = written(format, &Variables::indexed(variables), vec![table.clone().into()]);
            let mut options = ReadOptions::default();
            options.format = matches!(format, Format::Hex | Format::Raw).then_some(format);
            options.variable_count = (format == Format::Hex && variables < 2).then_some(variables);
            let input = format::read_stream(&bytes[..], &options, &Context::new()).unwrap();
            assert_eq!(
                input.functions.into_iter().map(table_of).collect::<Vec<_>>(),
                std::slice::from_ref(&table),
                "{format}"
            );
        }
    }
}

#[test]
fn wide_polynomials_read_back() {
    let mut rng = Rng::with_seed(21);
    for (variables, degree) in [(40, 30), (70, 3), (200, 190), (700, 4), (700, 600)] {
        let polynomial = random_polynomial(&mut rng, variables, 2500, 0..=degree);
        let text = written(Format::Poly, polynomial.variables(), vec![polynomial.clone().into()]);
        assert!(poly(std::str::from_utf8(&text).unwrap()) == polynomial);
    }
}

#[test]
fn errors_name_place_and_cause() {
    assert_eq!(
        refusal("x0 + x1\nx2 + * x3"),
        "line 2, column 6: expected a variable, 0, 1 or `(`\n  x2 + * x3\n       ^"
    );
    assert!(refusal("x0*(x1 + x2").contains("column 4: this parenthesis is never closed"));
    assert!(refusal("x0 + 2").contains("0 and 1"));
    assert!(refusal("010101").contains("4 (2 variables) and 8 (3 variables)"));
    assert!(refusal(" \n").contains("empty"));
    let long = refusal(&format!("{}?", "x1 + ".repeat(1000)));
    assert!(long.contains("column 5001") && long.len() < 200);
    assert_eq!(read_with("x99999999999", |_| ()).unwrap_err().kind(), ErrorKind::Limit);
}

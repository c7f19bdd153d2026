//! Formulas as people type them.

use crate::reference::*;
use crate::text::*;
use fastrand::Rng;
use moebit::format::Caret;
use moebit::{Context, ErrorKind, Function, solve, weight};

#[test]
fn every_spelling_gives_the_same_polynomial() {
    for text in [
        "x1 + x2*x3",
        "x_1 \\oplus x_{2} \\cdot x_{3}",
        "$x_1 \\oplus x_2x_3$",
        "x₁ ⊕ x₂x₃",
        "x[1] + x[2]·x[3];",
        "x(1) + x(2)x(3)",
        "x1 ^ x2 & x3",
        "x1 xor x2 and x3",
        "x1\u{a0}+\u{a0}x2 x3",
        "f(x1,x2,x3) = x1 + x2x3",
        "f(x_1, \\ldots, x_3) = x_1 + x_2 x_3.",
        "f(x) := x1^2 + x2**3*x3^1",
        "g = x1 +\n\n  x2*x3",
        "x1 # linear\n  + x2*\nx3 = 0",
        "x1 = x2x3",
        "x1² + (x2 + x1)(x3 + 1) + x1x3 + x2 + x1",
        "~x1 + !(x2x3)",
        "x1 + ¬(¬x2 | ¬x3)",
        "[x1 + x2*x3]",
        "X1 + x2*X3",
    ] {
        assert_eq!(
            read(text)
                .functions
                .into_iter()
                .map(|f| f.into_polynomial(&Context::new()).unwrap())
                .collect::<Vec<_>>(),
            [poly("x1 + x2*x3")],
            "{text}"
        );
    }
    assert_eq!(poly("X1 + X2X3").to_string(), "X1 + X2*X3");
    assert_eq!(poly("a ^ ~(a ^ b ^ ~b)").to_string(), "0");
    assert_eq!(poly("(a + b)(c + d)").to_string(), "a*c + a*d + b*c + b*d");
    assert_eq!(poly("f(a,b,c) = ab + c").to_string(), "a*b + c");
    assert_eq!(poly("c + 1").to_string(), "c + 1");
}

#[test]
fn what_is_ambiguous_names_the_flag_that_settles_it() {
    assert!(refusal("x1 ^ 1").contains("--caret"));
    assert_eq!(
        tables(read_with("x1 ^ 1", |options| options.caret = Some(Caret::Xor)).unwrap()),
        "10"
    );
    assert_eq!([tables(read("x1 ^ x2 ^ 1")), tables(read("x1^1 + x2^2"))], ["1001", "0110"]);
    assert!(refusal("ab + bc + ac").contains("--vars"));
    assert!(read("ab + c").notes[0].contains("--vars"));
    assert!(refusal("Combining function\nx1 + x2").contains("prose"));
    assert!(read("a'b + ab'").notes[0].contains("--plus or"));
}

#[test]
fn a_label_is_a_name_or_a_variable() {
    assert_eq!(tables(read("y0 = x0\ny1 = x0 + x1")), "0101 0110");
    assert_eq!(tables(read("a = b\nb = 1")), "0110 1100");
    assert_eq!(tables(read("x0 = 1")), "10");
}

/// A formula's text, with its value at each point of `variables` variables.
fn random_formula(rng: &mut Rng, variables: usize, depth: usize) -> (String, Vec<u64>) {
    if depth == 0 {
        let variable = rng.usize(..variables);
        let table =
            moebit::TruthTable::from_fn(variables, |point| point >> variable & 1 == 1).unwrap();
        return (format!("x{variable}"), table.words().to_vec());
    }
    let shallower = rng.usize(depth / 2..depth);
    let ((a, left), (b, right)) =
        (random_formula(rng, variables, depth - 1), random_formula(rng, variables, shallower));
    let (text, gate): (_, fn(u64, u64) -> u64) = match rng.usize(..5) {
        0 => (format!("({a})({b})"), |a, b| a & b),
        1 => (format!("({a}) | ~({b})"), |a, b| a | !b),
        2 => (format!("~({a}) & ({b})*1"), |a, b| !a & b),
        _ => (format!("({a}) + 1 + ({b})"), |a, b| !(a ^ b)),
    };
    (text, left.iter().zip(right).map(|(&a, b)| gate(a, b)).collect())
}

#[test]
fn formulas_agree_in_every_form() {
    let mut rng = Rng::with_seed(110);
    for (round, context) in (0..45).zip(contexts().collect::<Vec<_>>().into_iter().cycle()) {
        let variables = [6, 9, 12, 18, 19][round % 5];
        let (text, expected) = random_formula(&mut rng, variables, 2 + round % 7);
        let function = read(&format!("# vars x0..x{}\n{text}", variables - 1)).functions.remove(0);
        let table = function.clone().into_table(&context).unwrap();
        assert!(table.words() == expected, "{text}");
        assert!(table_of(function.clone().into_polynomial(&context).unwrap()) == table, "{text}");
        assert_eq!(
            weight::exact(&function, &Default::default(), &context).unwrap().0,
            table.weight().into()
        );
        let shard = |number| {
            crate::solve::zeros(
                std::slice::from_ref(&function),
                solve::Method::Auto,
                moebit::Shard::new(number, 3).unwrap(),
                &context,
            )
        };
        let mut zeros = [shard(1), shard(2), shard(3)].concat();
        zeros.sort_unstable();
        assert!(zeros.into_iter().eq((0..1 << variables).filter(|&point| !table.evaluate(point))));
    }
}

#[test]
fn a_product_of_thirty_sums_is_not_multiplied_out() {
    let sums: String = (0..30)
        .map(|i| {
            format!("(x{} + x{} + x{} + x{} + 1)", i % 20, (i + 1) % 20, (i + 3) % 20, (i + 7) % 20)
        })
        .collect();
    let function = read(&sums).functions.remove(0);
    assert!(matches!(function, Function::Formula(_)));
    // Room for the table, and none for the terms.
    let table = function.into_table(&Context::new().with_memory(200_000)).unwrap();
    assert!(table.evaluate(0) && table.evaluate((1 << 20) - 1) && !table.evaluate(1));
}

#[test]
fn limits_are_refusals() {
    let kind = |text: &str| text.parse::<moebit::Polynomial>().unwrap_err().kind();
    let nested = |depth| format!("{}x1{}", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(poly(&nested(1000)).to_string(), "x1");
    assert_eq!(kind(&nested(1001)), ErrorKind::Limit);
    assert_eq!(kind(&(0..60).map(|i| format!("~x{i}")).collect::<String>()), ErrorKind::Limit);
    for header in ["p cnf 99999999999 1\n1 0", ".i 99999999999\n.o 1", ".i 1\n.o 99999999999"] {
        assert_eq!(read_with(header, |_| ()).unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn a_long_name_in_italics_reads_back() {
    let name = "kä".repeat(200);
    let set: moebit::Polynomial = format!("\\mathit{{{name}\\_a}} \\oplus b").parse().unwrap();
    assert_eq!(set, format!("{name}_a + b").parse().unwrap());
}

//! The formats of circuits.

use crate::circuits::random_circuit;
use crate::reference::*;
use fastrand::Rng;
use moebit::format::{self, Format, Input, ReadOptions};
use moebit::{Context, ErrorKind, Function, Variables};

const WRITERS: [Format; 4] = [Format::Aiger, Format::Aag, Format::Blif, Format::Verilog];

fn read(bytes: impl AsRef<[u8]>) -> moebit::Result<Input> {
    format::read_stream(bytes.as_ref(), &ReadOptions::default(), &Context::new())
}

fn written(format: Format, variables: &Variables, functions: &[Function]) -> Vec<u8> {
    let mut bytes = Vec::new();
    format::write(&mut bytes, format, variables, functions.to_vec(), &Context::new()).unwrap();
    bytes
}

#[test]
fn any_form_reads_back_from_each_writer() {
    let mut rng = Rng::with_seed(143);
    let names = ["n0", "wire", "key[3]", "y0", "x_1", "é", "s[1,2]", "n_9", "_", "y1"];
    for round in 0..300 {
        let count = rng.usize(..=names.len());
        let (mut functions, tables) = random_circuit(&mut rng, count, [2, 30, 400][round % 3], 3);
        if round % 4 == 0 {
            functions[1] = tables[1].clone().into();
        }
        let named = Variables::new(names[..count].iter().copied()).unwrap();
        let variables = if rng.bool() { named } else { Variables::indexed(count) };
        for format in WRITERS {
            let bytes = written(format, &variables, &functions);
            let text = String::from_utf8_lossy(&bytes);
            let input = read(&bytes).unwrap_or_else(|error| panic!("{text}{error}"));
            assert_eq!(input.variables, variables, "{text}");
            assert!(input.functions.into_iter().map(table_of).eq(tables.clone()), "{text}");
        }
    }
}

/// A text, its format, its variables, and its tables.
#[rustfmt::skip]
const SAMPLES: &[(&str, Format, &str, &str)] = &[
    ("aag 9 2 0 3 2\n18\n4\n7\n1\n19\n6 8 18\n8 5 1\ni1 b\no0 y z\nc\n# i0 a\n", Format::Aiger, "x0,b", "1011 1111 1010"),
    ("aig 3 2 0 1 1 0 0\n7\n\x01\x03i0 a\ni1 b\nc\0", Format::Aiger, "a,b", "1011"),
    (".model m\n.inputs b \\\n a\n.outputs y z 1 0 a\n.names t y\n0 1\n.names b a t # c\n1- 0\n-0 0\n.names 1\n1\n.names 0\n.subckt $_ANDNOT_ B=b A=a Y=z\n.exdc\n.names a y\n1 1\n.end\n", Format::Blif, "b,a", "1101 0010 1111 0000 0011"),
    ("# c\nINPUT(1)\nINPUT(2)\nOUTPUT(y)\nOUTPUT(z)\nOUTPUT(k)\ny = nand(t, 2, k)\nt = NOT(1)\nz = LUT 0x2 ( 1, 2 )\nk = vdd\n", Format::Bench, "v_1,v_2", "1101 0100 1111"),
    ("y = XNOR(a, b)\nOUTPUT(y)\nINPUT(a)\nINPUT(b)\n", Format::Bench, "a,b", "1001"),
    ("INORDER = a b\n c;\nOUTORDER = y z;\ny = a + !t * c; t = !(!b + 0);\nz = !(a + b) * 1;", Format::Eqn, "a,b,c", "01011101 10001000"),
    ("4 9\n2 2 1\n1 3\n\n4 2 0 1 2 2 3 4 MAND\n2 1 3 4 6 XOR\n1 1 1 7 EQ\n1 1 0 8 EQW\n", Format::Bristol, "x0..x2", "00000110 11111111 01010101"),
    ("2 4\n1 1 1\n\n2 1 2 1 3 AND\n1 1 0 2 INV\n", Format::Bristol, "x0,x1", "0010"),
    ("begin circuit c\nInputs: U0:U1 k\nOutputs: S1:S0\nInternal: t\nGateSyntax: GateName Output Inputs\nbegin SLP\nAND S0 t k\nXNOR t U0 U1\nNOT S1 k\nend SLP\nend circuit", Format::Slp, "U0,U1,k", "11110000 00001001"),
    ("`timescale 1ns/1ps\n(* a = \"*)\" *) module m(y, \\b , a); /* c */ input a, b; output y; // d\n nand #1 g(y, t, b), (t, a, a); endmodule", Format::Verilog, "b,a", "1011"),
    ("module m(input wire [0:1] a, output [2:1] y, output z); assign {z, y[2:1]} = {a[0], ~a}; endmodule", Format::Verilog, "a[1],a[0]", "1010 1100 0011"),
    ("module m(input a, b, s, output y); wire [1:0] u = 2'bx; \\$_MUX_ g(.S(s), .A(a), .B(b), .Y(y)); endmodule", Format::Verilog, "a,b,s", "01010011"),
];

fn tables(input: Input) -> String {
    let bytes = written(Format::Bits, &input.variables, &input.functions);
    String::from_utf8(bytes).unwrap().trim().replace('\n', " ")
}

#[test]
fn the_samples() {
    for &(text, format, variables, expected) in SAMPLES {
        let input = read(text).unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert_eq!((input.format, &input.variables), (format, &variables.parse().unwrap()));
        assert_eq!(tables(input), expected, "{text}");
    }
}

#[test]
fn verilog_has_its_own_precedence_and_widths() {
    for (expression, expected) in [
        ("a | b ^ a & ~b", "0111 0000"),
        ("~a", "1010 1111"),
        ("{~a}", "1010 0000"),
        ("a ~^ b", "1001 1111"),
        ("~a == 0", "0000 0000"),
        ("~a == 1'b0", "0101 0000"),
        ("a & b == b", "0101 0000"),
        ("!a || b && 0", "1010 0000"),
        ("a ? 2 : b ? 1 : 'h0", "0010 0101"),
        ("{~&{a, b}, ^{2{a}}}", "0000 1110"),
        ("a << b", "0100 0001"),
        ("4 'b01_10 >> {b, a}", "0110 1100"),
    ] {
        let text =
            format!("module m(input a, b, output [1:0] y); assign y = {expression}; endmodule");
        assert_eq!(tables(read(text).unwrap()), expected, "{expression}");
    }
}

#[test]
fn refusals_name_their_line() {
    let module = |body| format!("module m(input a, output y);\n{body}\nendmodule");
    let model = |body| format!(".model m\n.inputs a\n.outputs y\n{body}\n.end");
    let bench = |body| format!("INPUT(a)\nOUTPUT(y)\n{body}");
    for (text, line, cause) in [
        ("aag 2 1 1 1 0\n2\n4 2\n4\n".into(), 3, "latch"),
        ("aag 1 1 0 0 0 1\n2\n2\n".into(), 1, "bad states"),
        ("aag 3 1 0 1 2\n2\n4\n4 6 2\n6 4 2\n".into(), 5, "cycle"),
        ("aag 3 1 0 1 1\n2\n4\n4 7 2\n".into(), 4, "wire 6 is undriven"),
        ("aig 4000000000 1 0 1 3999999999\n2\n".into(), 1, "claims more"),
        ("4000000000 9\n1 1\n1 1\n1 1 0 8 INV".into(), 1, "claims"),
        ("1 9\n1 1\n1 1\n1 1 5 8 INV".into(), 4, "wire 5 is undriven"),
        (model(".latch a y 0"), 4, "latch"),
        (model(".subckt half a=a y=y"), 4, "unknown cell"),
        (model(".names a y\n1 1\n0 0"), 6, "not both"),
        (model(".names a y\n11 1"), 5, "expected 1 of"),
        (model(".names a\n.names y"), 4, "is an input"),
        (model(".names y\n.end\n.model n"), 6, "one model"),
        (bench("y = DFF(a)"), 3, "latch"),
        (bench("y = MUX(a, a, a)"), 3, "not a known gate"),
        (bench("y = LUT 0x4 (a)"), 3, "too long"),
        (bench("y = NOT(a)\ny = BUF(a)"), 4, "driven twice"),
        (bench(""), 2, "y is undriven"),
        ("INORDER = a;\nOUTORDER = y;\ny = a ^ a;".into(), 3, "expected *, + or ;"),
        ("Inputs: a\nOutputs: y\nbegin SLP\nNOT y a\n".into(), 4, "cut short"),
        (module("always @(*) y = a;"), 2, "behavioural"),
        (module("assign y = a + a;"), 2, "structural"),
        (module("assign y = a & y;"), 2, "cycle"),
        (module("assign y = a[1];"), 2, "these bits"),
        (module("assign y = 1'bx;"), 2, "undriven"),
        (module("wire [3:0] w;\nassign y = w[2];"), 3, "w[2] is undriven"),
        (module("NAND2X1 g(.A(a), .Y(y));"), 2, "unknown cell"),
    ] {
        let error = read(String::as_bytes(&text)).expect_err(&text);
        assert!(error.to_string().contains(cause), "{text}\n{error}");
        assert_eq!(error.position().unwrap().0, line, "{text}\n{error}");
    }
}

#[test]
fn declared_names_reorder_or_rename() {
    let table = |list: &str| {
        let mut options = ReadOptions::default();
        options.variables = Some(list.parse().unwrap());
        let text = "INORDER = a b; OUTORDER = y; y = a * !b;";
        format::read_text(text, &options, &Context::new()).map(tables).ok()
    };
    assert_eq!(["b,a", "q,p", "a"].map(table), [Some("0010".into()), Some("0100".into()), None]);
}

#[test]
fn outputs_keep_their_names_as_text() {
    let text = "aag 2 2 0 5 0\n2\n4\n2\n3\n4\n5\n1\ni0 a\ni1 b\no0 a\no1 b\no2 sum\no3 sum\no4 .x; #*/\\\n";
    let input = read(text).unwrap();
    let blif =
        String::from_utf8(written(Format::Blif, &input.variables, &input.functions)).unwrap();
    assert!(blif.contains(".outputs a b_1 sum sum_3 _.x____/_\n"), "{blif}");
    for format in WRITERS {
        let again = read(written(format, &input.variables, &input.functions)).unwrap();
        assert_eq!(tables(again), "0101 1010 0011 1100 1111");
    }
}

#[test]
fn long_chains_and_deep_brackets_spare_the_stack() {
    let gates = (1..=100_000).rev().map(|at| format!("t{at} = NAND(t{}, a)\n", at - 1));
    let reversed = format!("INPUT(t0)\nINPUT(a)\nOUTPUT(t100000)\n{}", gates.collect::<String>());
    assert_eq!(tables(read(reversed).unwrap()), "1101");
    let module = |value| format!("module m(input a, b, output y); assign y = {value}; endmodule");
    for link in ["a ^ ", "~", "b ? b : "] {
        let expected = if link.contains('?') { "0111" } else { "0101" };
        assert_eq!(tables(read(module(link.repeat(50_000) + "a")).unwrap()), expected);
    }
    for depth in [1000, 1001] {
        let nested = |open: &str, close: &str| open.repeat(depth) + "a" + &close.repeat(depth);
        let eqn = format!("INORDER = a; OUTORDER = y; y = {};", nested("(", ")"));
        for text in [eqn, module(nested("(", ")")), module(nested("{", "}"))] {
            let fault = read(text).err().map(|error| error.kind());
            assert_eq!(fault, (depth > 1000).then_some(ErrorKind::Limit));
        }
    }
}

#[test]
fn damaged_netlists_never_panic() {
    let mut rng = Rng::with_seed(144);
    let pieces =
        "0 1 9 - a y , ; : ( ) [ ] { } ~ ? ' \\ \n = . # \" é 0x 99999 18446744073709551615";
    let pieces: Vec<&str> = pieces.split(' ').chain([" ", ""]).collect();
    let context = Context::new().with_memory(1 << 20);
    for round in 0..40_000 {
        let (text, format, ..) = SAMPLES[round % SAMPLES.len()];
        let mut bytes = text.as_bytes().to_vec();
        for _ in 0..rng.usize(1..4) {
            let start = rng.usize(..=bytes.len());
            let end = (start + rng.usize(..4)).min(bytes.len());
            bytes.splice(start..end, pieces[rng.usize(..pieces.len())].bytes());
        }
        let mut options = ReadOptions::default();
        options.format = rng.bool().then_some(format);
        if let Ok(input) = format::read_stream(&bytes[..], &options, &context) {
            assert!(!input.functions.is_empty());
            assert!(input.functions.iter().all(|f| f.variable_count() == input.variables.len()));
        }
    }
}

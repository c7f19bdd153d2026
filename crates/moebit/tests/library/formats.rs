//! Other tools' files, tables as they are saved, and the writers.

use crate::reference::*;
use crate::text::*;
use fastrand::Rng;
use moebit::format::{self, DontCare, Format, ReadOptions};
use moebit::{Context, Function, Variables};
use std::time::Duration;

/// A text in each format, the format that it is, and its tables.
#[rustfmt::skip]
const SAMPLES: &[(&str, Format, &str)] = &[
    ("c a comment: x(2) + 1\nc\nc + 1\n(x0 + x1)*x2\nx(0) + X1,x0\n", Format::Bosphorus, "00000110 01100110"),
    ("# names\nc,a\n\nc + 1\n# planted\na*c\n", Format::Libfes, "1010 0001"),
    ("x[1],  y[1,2]\nx[1] +y[1,2]*x[1]", Format::Bracketed, "0100"),
    ("Base field: Finite Field of size 2\nModulus: x + 1\nx0*x1 + 1\n", Format::Sage, "1110"),
    ("p cnf 2 2\nx .2 1 2 T 0\nx 1 2 0\n", Format::Wdsat, "0001 1001"),
    ("x3+x2x3+x1x2\n1+x1x3+x1x2x3\n", Format::Vbf, "11111011 01000111"),
    ("\n 3 5\n 3\n 3 5 7\n", Format::Superpoly, "10111010"),
    ("(1)\n(k1)*(k2+k1k2)\n(k2)", Format::SuperpolyFactored, "1100"),
    ("Galois Field : GF(2)\nNumber of variables (n) : 2\nNumber of equations (m) : 1\n\n*****\n1 1 0 0 1 1 ;\n", Format::Mq, "1000"),
    ("\n.i 2\n.o 2\n.ilb b a\n1-|1 0\n-1 1\n~\n11 01\n.e\n", Format::Pla, "0111 0001"),
    (".i 2\n.o 1\n.type esop\n1- 1\n-0 1\n", Format::Pla, "1001"),
    (".i 2\n.o 1\n.type r\n11 0\n", Format::Pla, "1110"),
    ("c x\np cnf 3  2 \n1 -2\n -2 0\nx-1 3 0\n%\n0\n", Format::Cnf, "10000101"),
    ("p cnf 0 1\n0\n", Format::Cnf, "0"),
    ("0001 0111\n", Format::Bits, "00010111"),
    ("000\n101\n11", Format::Bits, "00010111"),
    ("0\n0\n0\n1\n", Format::Bits, "0001"),
    ("0001\n0110\n1000\n", Format::BitRows, "0001 0110 1000"),
    ("0X6A", Format::Hex, "01010110"),
    ("[0, 0,\n 0, 1,\n 0, 1,\n 1, 1]", Format::List, "00010111"),
    ("array([0, 0, 0, 1], dtype=uint8)", Format::List, "0001"),
    ("[0. 0. 0. 1.]", Format::List, "0001"),
    ("(False, False, False, True)", Format::List, "0001"),
    ("1 1 +1 -1", Format::List, "0001"),
    ("{1: 2, 0: 3, 3: 1, 2: 0}", Format::Lookup, "1001 1100"),
    ("x & 0 & 1 & 2 & 3 \\\\\nS(x) & 3 & 2 & 0 & 1", Format::Lookup, "1001 1100"),
    ("   _0 _1\n0_ 3 2\n1_ 0 1\n", Format::Lookup, "1001 1100"),
    ("0 1\n3 2\n", Format::List, "0110 0011"),
    ("0 3\n1 2\n2 0\n3 1\n", Format::List, "1001 1100"),
    ("/* S */ static const uint8_t s[4] = {\n 0x00, 0x1, // low\n 0x03u, 2,\n};\n", Format::List, "0110 0011"),
    ("Gate, first try\n\n\"a\";\"b\";\"f(a,b)\"\n1;1;0\n;;\n0;0;0\n0;1;0\n1;0;TRUE\n", Format::Csv, "0100"),
    ("a\tb\ts\tc\n0\t0\t0\t0\n0\t1\t1\t0\n1\t0\t1\t0\n1\t1\t0\t1\n", Format::Csv, "0110 0001"),
    (",a,b,f\n0,0,0,0\n1,1,0,1\n2,0,1,0\n3,1,1,0\n", Format::Csv, "0100"),
    ("| a | b | f |\n|---|---|---|\n| 0 | 0 | 0 |\n| 0 | 1 | 0 |\n| 1 | 0 | 1 |\n| 1 | 1 | 0 |\n", Format::Csv, "0100"),
    ("000 0\n001 0\n010 0\n011 1\n100 1\n101 1\n110 1\n111 0\n", Format::Csv, "01010110"),
    ("f,a,b,Remarks\n0,0E+00,0,a remark\n1,1.0,0,\n0,0,1,\n0,1,1,\n", Format::Csv, "0100"),
    ("output\n0\n1\n0\n0\n", Format::Csv, "0100"),
];

fn read_bytes(bytes: &[u8]) -> moebit::Result<format::Input> {
    format::read_stream(
        bytes,
        &ReadOptions::default(),
        &Context::new().with_memory(1 << 26).with_time_limit(Duration::from_millis(50)),
    )
}

#[test]
fn each_format_is_detected_in_each_encoding() {
    for &(text, format, expected) in SAMPLES {
        let utf16 = |text: &str, big| {
            text.encode_utf16()
                .flat_map(|unit| if big { unit.to_be_bytes() } else { unit.to_le_bytes() })
                .collect::<Vec<u8>>()
        };
        let marked = format!("\u{feff}{text}");
        let (windows, old_mac) = (text.replace('\n', "\r\n"), text.replace('\n', "\r"));
        for bytes in [
            text.into(),
            text.trim_end().into(),
            windows.into(),
            old_mac.into(),
            marked.clone().into(),
            utf16(&marked, false),
            utf16(&marked, true),
            utf16(text, false),
        ] {
            let input = read_bytes(&bytes).unwrap_or_else(|error| panic!("{text}\n{error}"));
            assert_eq!((input.format, tables(input).as_str()), (format, expected), "{text}");
        }
    }
    assert_eq!(tables(read_bytes(b"# caf\xe9\nx0\xb7x1\xa0+ \xacx0").unwrap()), "1011");
}

#[test]
fn the_truth_format_has_the_last_entry_first() {
    assert_eq!(
        tables(read_with("1000\n1100\n", |options| options.format = Some(Format::Truth)).unwrap()),
        "0001 0011"
    );
}

#[test]
fn dont_cares_are_mentioned_and_can_be_chosen() {
    for (kind, zero, one) in [
        ("fd", "1000", "1101"),
        ("fr", "1100", "1101"),
        ("fdr", "1000", "1101"),
        ("dr", "1000", "1101"),
    ] {
        let text = format!(".i 2\n.o 1\n.type {kind}\n-0 1\n1- -\n01 0\n");
        assert!(read(&text).notes[0].contains("--dont-care"));
        assert_eq!(
            [
                tables(read(&text)),
                tables(
                    read_with(&text, |options| options.dont_care = Some(DontCare::One)).unwrap()
                )
            ],
            [zero, one],
            "{kind}"
        );
    }
}

#[test]
fn projection_sets_are_mentioned_and_can_be_applied() {
    for (text, expected) in [
        ("p cnf 3 2\nc p show 1 3 0\n1 2 0\n-2 3 0\n", "0111"),
        ("c p show x0 END\nx0*x1 + 1\n", "10"),
    ] {
        assert!(read(text).notes[0].contains("--project"));
        assert_eq!(tables(read_with(text, |options| options.project = true).unwrap()), expected);
    }
}

#[test]
fn faults_are_named() {
    for (text, words) in [
        ("a,b,f\n0,0,0\n0,1,1\n1,1,0\n", "a=1 b=0 is missing"),
        (
            "a,b,f\n0,0,0\n0,1,1\n1,1,0\n1,0,0\n0,1,0\n",
            "line 6, column 1: this row contradicts an earlier one for a=0 b=1",
        ),
        ("a,b,f\n0,0,0\n0,1,2\n", "line 3, column 5"),
        ("0001\n0110\n", "--from bit-rows"),
        ("Galois Field : GF(2)[x] / x^8 + x^4 + 1\n***\n", "GF(256)"),
        (".i 2\n.o 1\n.mv 3\n", ".mv"),
        (".i 2\n.o 1\n1 1\n00 1\n", "line 3, column 1: this cube has 2"),
        (".i 1\n.o 1\n.type fr\n1 1\n- 0\n", "both"),
        ("p cnf 2 1\n1 3 0\n", "line 2, column 3"),
        ("[0, 1, ..., 1]", "NumPy"),
        ("[0, 1, -1, 1]", "-1"),
    ] {
        assert!(refusal(text).contains(words), "{text}: {}", refusal(text));
    }
}

#[test]
fn every_writer_reads_back() {
    let mut rng = Rng::with_seed(120);
    let lists = ["x0..x6", "x7..x1", "a,b,c,carry,d,sum,z", "c,key_a,r1k2,s[1,2],e8,β,out"]
        .map(|list| list.parse::<Variables>().unwrap());
    for round in 0..600 {
        let variables = Variables::new(&lists[round % 4].names()[..rng.usize(..=7)]).unwrap();
        let polynomials: Vec<_> =
            (0..[1, 1, 3][round % 3]).map(|_| any_polynomial(&mut rng, variables.len())).collect();
        for format in [
            Format::Poly,
            Format::Bits,
            Format::Hex,
            Format::Pla,
            Format::Truth,
            Format::Bosphorus,
            Format::Csv,
            Format::Latex,
            Format::C,
            Format::Python,
        ] {
            // These have too few entries to show their own shape.
            if variables.len() < 2 && format.is_vector() {
                continue;
            }
            let text = String::from_utf8(written(
                format,
                &variables,
                polynomials.iter().cloned().map(Function::from).collect(),
            ))
            .unwrap();
            let input = read_with(&text, |options| {
                options.format = (format == Format::Truth).then_some(format)
            });
            let found: Vec<_> = input
                .unwrap_or_else(|error| panic!("{text}{error}"))
                .functions
                .into_iter()
                .map(table_of)
                .collect();
            assert_eq!(
                found,
                polynomials.iter().cloned().map(table_of).collect::<Vec<_>>(),
                "{format}:\n{text}"
            );
        }
    }
}

#[test]
fn the_notations() {
    let f = poly("x1*x12 + key_a + 1");
    let text =
        |format| String::from_utf8(written(format, f.variables(), vec![f.clone().into()])).unwrap();
    assert_eq!(text(Format::Latex), "\\mathit{key\\_a} \\oplus x_{1} x_{12} \\oplus 1\n");
    assert_eq!(text(Format::C), "key_a ^ x1&x12 ^ 1\n");
    assert_eq!(
        text(Format::Pla),
        ".i 3\n.o 1\n.ilb key_a x1 x12\n.p 3\n.type esop\n1-- 1\n-11 1\n--- 1\n.e\n"
    );
}

/// Whatever is read has functions of its variables, and whatever is not is an error, never a panic.
#[test]
fn damaged_texts_never_panic() {
    let mut rng = Rng::with_seed(121);
    let pieces: Vec<&str> =
        "0 1 9 - x c , ; ( ) [ ] { } _ ^ \\ \n = . # \" é ₁ ⊕ 0x 99999999999 f( \\mathit{"
            .split(' ')
            .chain([" ", "\t"])
            .collect();
    for round in 0..30_000 {
        let mut text: Vec<char> = SAMPLES[round % SAMPLES.len()].0.chars().collect();
        for _ in 0..rng.usize(1..4) {
            let start = rng.usize(..=text.len());
            let end = (start + rng.usize(..4)).min(text.len());
            text.splice(start..end, pieces[rng.usize(..pieces.len())].chars());
        }
        let text: String = text.into_iter().collect();
        let forced = rng.bool().then(|| Format::ALL[rng.usize(..Format::ALL.len())]);
        if let Ok(input) = read_with(&text, |options| options.format = forced) {
            assert!(
                !input.functions.is_empty()
                    && input.functions.iter().all(|f| f.variable_count() == input.variables.len()),
                "{text}"
            );
        }
    }
}

#[test]
fn a_list_that_could_be_a_superpoly_says_so() {
    assert!(read(" 1 2\n 3 4\n").notes[0].contains("--from superpoly"));
    assert!(read("1 2\n3 4\n").notes.is_empty());
}

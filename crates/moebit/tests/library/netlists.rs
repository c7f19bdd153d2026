//! The formats of circuits.

use crate::circuits::random_circuit;
use crate::reference::*;
use fastrand::Rng;
use moebit::format::{self, Format, Input, ReadOptions};
use moebit::{Context, Function, Variables};

const WRITERS: [Format; 2] = [Format::Aiger, Format::Aag];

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

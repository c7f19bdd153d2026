//! Every reader: no input may panic, and what is read must survive being written and read again.
//! The first byte picks the format, or detection; the second picks the options.
#![no_main]

use moebit::format::{self, DontCare, Format, ReadOptions};
use moebit::{Context, Function};
use std::time::Duration;

const WRITERS: [Format; 10] = [
    Format::Poly,
    Format::Pla,
    Format::Bosphorus,
    Format::Latex,
    Format::C,
    Format::Python,
    Format::Aiger,
    Format::Aag,
    Format::Blif,
    Format::Verilog,
];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [choice, flags, bytes @ ..] = data else { return };
    let context = Context::new().with_memory(1 << 22).with_time_limit(Duration::from_millis(20));
    let mut options = ReadOptions::default();
    options.format = Format::ALL.get(*choice as usize % (2 * Format::ALL.len())).copied();
    options.project = flags & 1 != 0;
    options.expects_sbox = flags & 2 != 0;
    options.dont_care = (flags & 4 != 0).then_some(DontCare::One);
    options.variable_count = (flags & 8 != 0).then_some(usize::from(flags >> 4));
    let Ok(input) = format::read_stream(bytes, &options, &context) else { return };
    if input.variables.len() > 10 {
        return;
    }
    let tables = |functions: Vec<Function>| -> Vec<_> {
        functions.into_iter().map(|function| function.into_table(&context).unwrap()).collect()
    };
    let (writer, mut text) = (WRITERS[usize::from(flags >> 4) % WRITERS.len()], Vec::new());
    format::write(&mut text, writer, &input.variables, input.functions.clone(), &context).unwrap();
    let again = format::read_stream(&text[..], &ReadOptions::default(), &context);
    let text = String::from_utf8_lossy(&text);
    let again = again.unwrap_or_else(|error| panic!("{text}\n{error}"));
    assert_eq!(tables(again.functions), tables(input.functions), "{text}");
});

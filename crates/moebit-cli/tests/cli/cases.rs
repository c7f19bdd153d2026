//! The inputs of `tests/cases`, as people and other tools write them.
//!
//! A case has a `text` or `bytes` in hex, perhaps a `file` name, the `args` before it, and the lines
//! that it `prints`. One that is `ambiguous` may print something else or be refused, with a message.

use crate::harness::*;
use toml::{Table, Value};

fn strings(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|item| item.as_str().unwrap()).collect()
}

fn fault(case: &Value) -> Option<String> {
    let (folder, text) = (Folder::new(), |key| case.get(key).and_then(Value::as_str));
    let file = text("file").unwrap_or("input.txt");
    let from_hex = |hex: &str| {
        (0..hex.len())
            .step_by(2)
            .map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap())
            .collect()
    };
    folder.write(file, text("text").map_or_else(|| from_hex(text("bytes").unwrap()), Vec::from));
    let ran = folder.shell(&format!("moebit {} {file}", strings(&case["args"]).join(" ")));
    let lines: Vec<&str> = ran.out.lines().filter(|line| !line.starts_with('#')).collect();
    let is_right = ran.code == Some(0) && lines == strings(&case["prints"]);
    let is_explained = matches!(ran.code, Some(0 | 2)) && !ran.err.is_empty();
    let passes = is_right || (case.get("ambiguous").is_some() && is_explained);
    (!passes).then(|| format!("{}: {ran:?}", case["name"]))
}

fn check(cases: &str) {
    let cases: Table = cases.parse().unwrap();
    let faults: Vec<String> = cases["case"].as_array().unwrap().iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn inputs_as_people_write_them() {
    check(include_str!("../../../../tests/cases/reading.toml"));
}

#[test]
fn other_tools_files() {
    check(include_str!("../../../../tests/cases/files.toml"));
}

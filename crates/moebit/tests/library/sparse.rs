//! The SAT solver, the CNF writer and the limit on zeros, against brute force.

use crate::solve::{brute_force, planted, zeros};
use fastrand::Rng;
use moebit::format::{self, Format, ReadOptions};
use moebit::solve::{self, Method, Options};
use moebit::{CircuitBuilder, Context, Function, Shard, Variables, Wire};
use std::io::Write;

fn has_solver() -> bool {
    let is_there = std::process::Command::new("cryptominisat5").arg("--version").output().is_ok();
    if !is_there {
        let _ = writeln!(std::io::stderr(), "skipped: a test needs cryptominisat5");
    }
    is_there
}

/// The last wires of a random circuit, in which `xors` of four gates are XORs.
fn circuit(rng: &mut Rng, inputs: usize, gates: usize, xors: u8, outputs: usize) -> Vec<Function> {
    let mut builder = CircuitBuilder::new(Variables::indexed(inputs));
    let mut wires = builder.inputs();
    wires.push(Wire::ONE);
    for _ in 0..gates {
        let [a, b] = [(); 2].map(|()| {
            let wire = wires[rng.usize(wires.len().saturating_sub(3 * inputs)..wires.len())];
            if rng.bool() { !wire } else { wire }
        });
        wires.push(if rng.u8(..4) < xors { builder.xor(a, b) } else { builder.and(a, b) });
    }
    builder.finish(&wires[wires.len() - outputs..]).into_iter().map(Function::from).collect()
}

#[test]
fn a_written_cnf_has_the_zeros_as_its_models() {
    let (mut rng, context) = (Rng::with_seed(160), Context::new());
    for round in 0..300 {
        let (inputs, count) = (rng.usize(1..7), rng.usize(1..4));
        let system = match round % 3 {
            0 => planted(&mut rng, inputs, count, 7, 3),
            _ => circuit(&mut rng, inputs, 4 + round % 17, (round % 5) as u8, count),
        };
        let (names, mut text) = (Variables::indexed(inputs), Vec::new());
        let to = [Format::Cnf, Format::CnfXor][round % 2];
        format::write_system(&mut text, to, &names, system.clone(), &context).unwrap();
        let (text, mut options) = (String::from_utf8(text).unwrap(), ReadOptions::default());
        assert!(to == Format::CnfXor || !text.contains("\nx"));
        options.project = true;
        let read = format::read_text(&text, &options, &context).unwrap().functions.remove(0);
        assert_eq!(brute_force(&[!read]), brute_force(&system), "{text}");
    }
}

#[test]
fn the_solver_agrees_with_brute_force() {
    if !has_solver() {
        return;
    }
    let (mut rng, context, mut runs) = (Rng::with_seed(161), Context::new(), 0);
    let mut options = Options::default();
    options.method = Method::Sat;
    for round in 0..60 {
        let (inputs, count) = (rng.usize(7..11), rng.usize(2..9));
        let system = match round % 3 {
            0 => planted(&mut rng, inputs, count, 9, 2 + round % 2),
            1 => circuit(&mut rng, inputs, 200, 3, count),
            _ => circuit(&mut rng, inputs, 120, 0, 2),
        };
        let shards = 1 + round as u32 % 2;
        let part =
            |number| zeros(&system, Method::Sat, Shard::new(number, shards).unwrap(), &context);
        let mut found: Vec<u64> = (1..=shards).flat_map(part).collect();
        found.sort_unstable();
        assert_eq!(found, brute_force(&system), "round {round}");
        runs += usize::from(solve::count(&system, &options, &context).unwrap().1.method == "sat");
    }
    assert!(runs > 25, "{runs}");
}

#[test]
fn every_method_stops_at_the_limit() {
    let (mut rng, context, has_solver) = (Rng::with_seed(162), Context::new(), has_solver());
    let system = planted(&mut rng, 14, 5, 12, 2);
    let all = brute_force(&system);
    for &method in Method::ALL.iter().filter(|&&method| method != Method::Sat || has_solver) {
        for limit in [0, 1, 7, all.len(), 1 << 20] {
            let (mut options, mut found) = (Options::default(), Vec::new());
            (options.method, options.limit) = (method, Some(limit as u64));
            let expected = limit.min(all.len());
            assert_eq!(solve::count(&system, &options, &context).unwrap().0, expected.into());
            if method != Method::Weights {
                let mut collect = |zero: &[u64]| {
                    found.push(zero[0]);
                    Ok(())
                };
                solve::each(&system, &options, &context, &mut collect).unwrap();
                found.sort_unstable();
                assert!(found.is_sorted_by(|a, b| a < b) && found.iter().all(|z| all.contains(z)));
                assert_eq!(found.len(), expected, "{method}");
            }
        }
    }
}

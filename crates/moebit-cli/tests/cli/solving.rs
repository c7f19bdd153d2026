//! `solve` with a SAT solver that is missing, broken or slow; and its flags.

use crate::harness::*;
use std::os::unix::fs::PermissionsExt;

/// Runs `solve` where the PATH has only the folder `bin`.
const SOLVE: &str = "PATH=$PWD/bin $(command -v moebit) solve";
const FORCED: &str = "-e 'a*b + 1; a*c + b*d' --method sat";

/// A folder whose solver is this script.
fn with_solver(script: &str) -> Folder {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("bin")).unwrap();
    folder.write("script", format!("#!/bin/sh\nPATH=/usr/bin:/bin\ncat >/dev/null\n{script}\n"));
    std::fs::set_permissions(folder.path("script"), PermissionsExt::from_mode(0o755)).unwrap();
    // A copy by another process is never open for writing in a thread of this one.
    folder.ok("cp script bin/cryptominisat5");
    folder
}

/// Sparse quadratic equations, twice as many as variables, that hold at 0.
fn sparse(variables: usize) -> String {
    let mut state = 1u64;
    let mut x = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % variables
    };
    let line =
        |_| format!("x{}*x{} + x{}*x{} + x{} + x{} + x{}\n", x(), x(), x(), x(), x(), x(), x());
    (0..2 * variables).map(line).collect()
}

#[test]
fn a_broken_solver_is_an_error() {
    for (script, words) in [
        ("kill -SEGV $$", "ended early"),
        ("exit 20", "ended early"),
        ("echo s UNSATISFIABLE; exit 1", "ended early"),
        ("echo s INDETERMINATE; exit 15", "INDETERMINATE"),
        ("echo no such flag >&2; echo s UNSATISFIABLE; exit 20", "no such flag"),
        ("echo s SATISFIABLE; echo v 1 0; exit 10", "left a variable out"),
        ("echo s SATISFIABLE; echo v -1 -2 -3 -4 0; exit 10", "no zero"),
    ] {
        for flags in ["", "--count", "--limit 1"] {
            with_solver(script).fails(&format!("{SOLVE} {FORCED} {flags}"), 1, words);
        }
    }
    let twice = "for i in 1 2; do echo s SATISFIABLE; echo v 1 2 3 4 0; done";
    with_solver(twice).fails(&format!("{SOLVE} {FORCED} --count"), 1, "repeated");
}

#[test]
fn other_seeds_join_a_long_search_for_one_zero() {
    let (zero, one) = ("echo s SATISFIABLE; echo v 1 2 3 4 0; exit 10", "--limit 1 --threads");
    let seeded = |first: &str, second: &str| {
        with_solver(&format!("case \"$*\" in *--random*) {second};; *) {first};; esac"))
    };
    let overtaken = seeded("echo $$ >pid; exec sleep 60", zero);
    assert_eq!(overtaken.ok(&format!("{SOLVE} {FORCED} {one} 2")), "1111");
    overtaken.ok("! kill -0 $(cat pid) 2>/dev/null");
    for flags in [&format!("{one} 1"), "--threads 2"] {
        overtaken.fails(&format!("{SOLVE} {FORCED} {flags} --time-limit 1.5"), 3, "time limit");
    }
    let crashing = seeded(&format!("sleep 1.5; {zero}"), "exit 1");
    assert_eq!(crashing.ok(&format!("{SOLVE} {FORCED} {one} 2")), "1111");
}

#[test]
fn the_solver_is_never_left_running() {
    let is_gone = "for i in $(seq 200); do grep -qs '^State:.[RS]' /proc/$(cat pid)/status || exit 0; \
                   sleep 0.05; done; exit 1";
    let slow = || with_solver("echo $$ >new; mv new pid; exec sleep 60");
    let folder = slow();
    folder.fails(&format!("{SOLVE} {FORCED} --time-limit 0.5"), 3, "time limit");
    folder.ok(is_gone);
    for signal in ["INT", "KILL"] {
        let wait = "for i in $(seq 200); do [ -e pid ] && break; sleep 0.05; done; sleep 0.1";
        slow().ok(&format!("set -m; {SOLVE} {FORCED} & {wait}; kill -{signal} $!; {is_gone}"));
    }
}

#[test]
fn a_priced_method_takes_over_from_the_solver() {
    let system = "--vars x0..x33 system.anf";
    for script in ["exit 1", "echo s SATISFIABLE; echo v $(seq -34 -1) 0; exec sleep 60"] {
        let folder = with_solver(script);
        // Cubic terms keep linearization out.
        folder.write("system.anf", sparse(34).replace('\n', " + x1*x2*x3\n"));
        let expected = folder.ok(&format!("moebit solve {system} --method search | sort"));
        assert_eq!(folder.ok(&format!("{SOLVE} {system} | sort")), expected);
    }
}

#[test]
fn a_refusal_says_what_to_install() {
    let folder = Folder::new();
    folder.fails(&format!("{SOLVE} {FORCED}"), 3, "install CryptoMiniSat");
    folder.write("system.anf", sparse(300));
    let ran = folder.shell(&format!("{SOLVE} system.anf"));
    let says = ["ElimLin left", "cryptominisat5"].map(|words| ran.err.contains(words));
    assert_eq!((ran.code, says), (Some(3), [true; 2]), "{ran:?}");
}

#[test]
fn outputs_can_be_given_and_systems_written() {
    assert_eq!(ok("moebit solve -e 'a + b; a*b' --equals 01"), "11");
    fails("moebit solve -e 'a + b; a*b' --equals 1", 2, "1 bits for 2 functions");
    fails("moebit solve -e 'a + b; a*b' --equals 0x", 2, "expected 0 or 1");
    assert_eq!(ok("moebit solve -e 'a*b*c' --count --limit 5"), "5");
    assert_eq!(ok("moebit solve -e 'a*b + c; c + 1' --to cnf | moebit solve - --project"), "111");
    assert_eq!(ok("moebit anf -e 'a*b + c' --to cnf-xor | moebit anf - --project"), "x1*x2 + x3");
    fails("moebit anf -e 'a; b' --to cnf", 2, "one function");
    assert_eq!(ok("moebit anf -e 'a*b' -o f.cnf; cat f.cnf"), "a*b");
}

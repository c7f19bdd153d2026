//! `minimize`, `nnf`, `random` and `census`.

use crate::harness::*;

#[test]
fn forms_say_how_they_were_found() {
    let or = "-e 'a | b | c'";
    assert!(
        ok(&format!("moebit minimize {or} --json"))
            .contains(r#""terms":2,"polarity":"111","least":true"#)
    );
    let searched = Folder::new().shell(&format!("moebit minimize {or} --method search --json"));
    assert!(searched.out.contains(r#""least":false"#) && searched.err.contains("local search"));
    assert_eq!(ok(&format!("moebit minimize {or} --polarity 012 | moebit table -")), "01111111");
    assert_eq!(
        ok("moebit anf -e 'a*b + 1' --to qasm | tail -2"),
        "x outputs[0];\nctrl(2) @ x inputs[0], inputs[1], outputs[0];"
    );
    fails(&format!("moebit minimize {or} --polarity 01"), 2, "each of the 3 variables");
    fails(&format!("moebit minimize {or} --to hex"), 2, "does not show the terms");
    fails(
        "moebit random -n 24 | moebit minimize - --method exact --time-limit 0.1",
        3,
        "would take",
    );
    fails("moebit nnf -e 'x0*x40'", 3, "at most 30");
}

#[test]
fn a_seed_gives_the_same_functions_everywhere() {
    for flags in ["--threads 1", "--kernel portable"] {
        let line = format!(
            "for c in '' '--degree 3' '--weight 9' '--degree 3 --weight 12' --coincident; do moebit random -n 6 $c --seed 5 --to hex {flags}; done | xargs"
        );
        assert_eq!(
            ok(&line),
            "3b70910fd8eb4617 bb30d10f90ebc617 80400c4008002101 05c0300500090600 72a5c07712bf897e"
        );
    }
    assert_ne!(ok("moebit random -n 8"), ok("moebit random -n 8"));
    assert_eq!(ok("moebit random -n 2 --degree -1 --count 2"), "0000\n0000");
    assert!(
        Folder::new()
            .shell("moebit random -n 12 --degree 4 --weight 448")
            .err
            .contains("not uniform")
    );
    fails("moebit random -n 9 --degree 3 --weight 130", 2, "multiple of 4");
    fails("moebit random -n 4 --from hex", 2, "cannot be used");
    fails("moebit census", 2, "-n");
    fails("moebit census -n 8", 3, "at most 7");
}

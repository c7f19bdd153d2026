use crate::harness::*;

#[test]
fn achterbahn_goes_to_its_table_and_back() {
    assert_eq!(ok("moebit table $ACHTERBAHN | moebit weight -"), "4096");
    let terms = ok("moebit table $ACHTERBAHN | moebit anf -");
    assert_eq!(terms.split(" + ").count(), 124);
    assert_eq!(terms, ok("moebit anf $ACHTERBAHN"));
}

#[test]
fn each_command() {
    for (line, expected) in [
        ("table -e 'x1 + x1*x2'", "0100"),
        ("table -e 'a*b + a*c + b*c' --to hex", "e8"),
        ("table -e 0101 --coefficients", "0100"),
        ("anf -e 'x1 + x1*x2' --to bits", "0101"),
        ("anf -e 0010 --vars x2..x1", "# vars x2..x1\nx2*x1 + x1"),
        ("transform -e 0100", "0101"),
        ("transform -e e8", "68"),
        ("transform -e 'x1 + x1*x2'", "# vars x1..x2\nx1"),
        ("transform -e 1000 --over x1", "1010"),
        ("weight -e 'x0*x1 + x2*x3' --threads 1", "6"),
        ("weight -e $'x0\\nx0*x1' --kernel portable", "2\n1"),
        ("degree -e e8", "2"),
        ("degree -e 0000", "-1"),
        ("table -e 1", "1"),
    ] {
        assert_eq!(ok(&format!("moebit {line}")), expected, "{line}");
    }
}

#[test]
fn json_objects() {
    let weight = json("moebit weight -e 'x0*x1' --json");
    assert_eq!(
        (&weight["variables"], &weight["weight"], &weight["probability"]),
        (&2.into(), &"1".into(), &0.25.into())
    );
    assert_eq!(json("moebit anf -e 0011 --json")["anf"], "x1");
    assert_eq!(json("moebit table -e 'x0*x1' --json")["table"], "0001");
    assert_eq!(json("moebit degree -e 0 --json")["degree"], -1);
}

#[test]
fn a_guessed_start_is_mentioned_where_it_matters() {
    let note = stderr("moebit weight -e 'x1*x2'");
    assert!(note.contains("--vars") && note.lines().count() == 1);
    for quiet in ["degree -e x1*x2", "anf -e x1*x2", "weight -e x1 -n 3", "table -e x0*x1"] {
        assert_eq!(stderr(&format!("moebit {quiet}")), "");
    }
}

#[test]
fn exit_codes() {
    fails("moebit table -e 'x1 + + x2'", 2, "line 1, column 6");
    fails("moebit table missing.anf", 2, "missing.anf");
    fails("moebit table", 2, "INPUT");
    fails("moebit table -e x0 --to raw", 2, "3 variables");
    fails("moebit table -e x0 --kernel sse9", 2, "portable");
    fails("moebit table -e x0*x48", 3, "64 TiB");
    fails("moebit table -e x0*x47", 3, "32 TiB");
    fails("moebit table -e x0*x29 --memory 1M", 3, "128 MiB");
    fails("moebit table -e x0 -o no/such/folder", 1, "no/such/folder");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let ran = Folder::new().shell("moebit table -e x0*x24 | head -c 4");
    assert_eq!((ran.code, ran.out.as_str(), ran.err.as_str()), (Some(0), "0000", ""));
}

#[test]
fn help_and_completions() {
    assert!(ok("moebit table --help").contains("Examples:"));
    assert!(ok("moebit completions bash").contains("--coefficients"));
}

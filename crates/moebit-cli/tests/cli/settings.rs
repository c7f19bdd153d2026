//! `--select` and `--set`, and commands on circuits.

use crate::harness::*;

const THREE: &str = "-e 's0 = a + b; s1 = a*b + c; carry = c*d'";

#[test]
fn functions_are_chosen_by_position_or_name() {
    for (list, expected) in [
        ("2,0", "0\n1"),
        ("carry --select 0", "0\n1"),
        ("2..0", "0\n1\n1"),
        ("s1..s0,carry,carry", "1\n1\n0\n0"),
        ("'s[1]'", "1"),
    ] {
        assert_eq!(
            ok(&format!("moebit eval {THREE} --at 1010 --select {list}")),
            expected,
            "{list}"
        );
    }
    let rows = r"printf 'a,b,p,q\n0,0,0,0\n1,0,1,0\n0,1,1,0\n1,1,0,1\n'";
    assert_eq!(ok(&format!("{rows} | moebit anf - --select q")), "a*b");
    fails(&format!("moebit anf {THREE} --select 3"), 2, "0 to 2, and the names are s0, s1, carry");
    fails(&format!("moebit anf {THREE} --select 1..99999999999"), 2, "no function");
    fails("moebit anf -e 'y = a; y = b' --select y", 2, "both called y");
}

#[test]
fn variables_are_fixed_first() {
    for (line, expected) in [
        ("anf -e 'x0*x1*x3 + x2' --set x0..x2=110 | tail -1", "x3"),
        ("anf -e 'x0*x1*x3 + x2' --set x2..x0=011 | tail -1", "x3"),
        ("anf -e 'x0*x1*x3 + x2' --set x0..x2=1 --set x2=0 | tail -1", "x3"),
        ("anf -e 'x[1,2]*a + b*c' --set 'x[1,2]=1,b,c=0' | tail -1", "a"),
        ("weight -e e8 --set x2=1", "3"),
        ("eval -e 'a*b' --set a,b=1", "1"),
        ("add -e 'a*b' -e 'c*d' --set a=1,d=1", "b + c"),
        ("transform -e 'a + b*c' --set a,b=1 --over a", "a*c + a + c"),
        ("substitute -e 'a*b + c*d' --set c,d=1 --set 'a = b + 1'", "# vars a,b\n1"),
        ("restrict -e 00010110 --coefficients --set x2=1", "0111"),
        ("anf -e 00010110 --coefficients --set x2=1 --to bits", "0111"),
    ] {
        assert_eq!(ok(&format!("moebit {line}")), expected, "{line}");
    }
    fails("moebit weight -e e8 --set x0..x2=01", 2, "2 bits for 3 variables");
    fails("moebit weight -e e8 --set x0=2", 2, "0 or 1");
    fails("moebit weight -e e8 --set x0", 2, "NAME=VALUE");
    fails("moebit weight -e e8 --set x3=0", 2, "x3 is not among");
    fails("moebit restrict -e e8", 2, "--set");
}

#[test]
fn a_raw_file_obeys_them() {
    let folder = Folder::new();
    folder.ok("moebit table -e 'x0*x1*x7 + x2*x3' -o t.bin");
    assert_eq!(
        folder.ok("moebit weight t.bin --set x7=0; moebit degree t.bin --set x7=0"),
        "32\n2"
    );
    folder.ok("moebit transform t.bin --set x7=0 -o a.bin");
    assert_eq!(folder.read("a.bin").len(), 16);
    folder.fails("moebit weight t.bin --select 1", 2, "no function");
}

#[test]
fn a_circuit_gives_what_its_polynomials_give() {
    let folder = Folder::new();
    folder.write("f.anf", "a*b*c + d + 1\na*d + b*c*d + a\nb + c*d");
    folder.ok("moebit anf f.anf -o f.aig");
    for command in [
        "table",
        "anf --to bits",
        "transform",
        "transform --over a,e",
        "transform --to bits",
        "degree",
        "walsh",
        "analyze",
        "valuation",
        "eval --at 1011",
        "solve --count --select 0,2 --set b=1",
        "restrict --set c=1",
        "rename --names p,q,r,s",
        "decompose --in b",
        "decompose --in b --reed-muller",
    ] {
        let [terms, gates] =
            ["anf", "aig"].map(|end| folder.ok(&format!("moebit {command} f.{end}")));
        assert_eq!(gates, terms, "{command}");
    }
}

#[test]
fn a_large_circuit_stays_one() {
    let folder = Folder::new();
    let factors: Vec<String> = (0..60).map(|i| format!("(x{} + x{})", 2 * i, 2 * i + 1)).collect();
    folder.write("f.txt", factors.join("*"));
    folder
        .ok("moebit restrict f.txt --set x0=1 -o g.aig && moebit decompose g.aig --in x1 -o h.aig");
    let point = "01".repeat(59);
    assert_eq!(folder.ok(&format!("moebit eval h.aig --set x2..x119={point}")), "1\n0");
}

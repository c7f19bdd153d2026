//! `cube`, and degrees that are partial or only bounded.

use crate::harness::*;
use serde_json::json;

const F: &str = "-e 'a*b*k + a*b*m + a*b*c + a*k + b'";

#[test]
fn every_form_gives_the_same_superpoly() {
    let folder = Folder::new();
    for (to, vars) in [("poly", ""), ("aag", ""), ("hex", "--vars a,b,c,k,m")] {
        folder.ok(&format!(
            "moebit anf {F} --to poly | moebit rename - --names a,b,c,k,m --to {to} -o f"
        ));
        assert_eq!(folder.ok(&format!("moebit cube f {vars} --over b,a")), "c + k + m", "{to}");
    }
}

#[test]
fn the_cube_wins_over_set() {
    let found = json(&format!("moebit cube {F} --set a,b,c=1 --over a,b --json --explain"));
    assert_eq!(
        [&found["cube"], &found["superpoly"], &found["exact"]],
        [&json!(["a", "b"]), &json!("k + m + 1"), &json!(true)]
    );
    assert!(found["explain"]["method"].is_string());
}

#[test]
fn shards_add_up() {
    let folder = Folder::new();
    folder.ok("moebit anf -e '(v0 + k1)*(v1 + k0*k3)*(v2 + v0*k2)*(k1 + v1)' --to aag -o f");
    for method in ["auto", "evaluation", "symbolic"] {
        let cube = format!("moebit cube f --over v0,v1 --method {method}");
        let sum = format!("for k in 1 2 3; do {cube} --shard $k/3 -o $k; done; moebit add 1 2 3");
        assert_eq!(folder.ok(&sum), folder.ok(&cube), "{method}");
    }
}

#[test]
fn zero_sums_are_named() {
    let line = "moebit cube examples/full_adder.aag --over a,b";
    let ran = Folder::new().shell(&format!("cd {}/../..; {line}", env!("CARGO_MANIFEST_DIR")));
    assert!(
        ran.out.ends_with("0\n1\n") && ran.err.contains("0 for 1 of 2 outputs: sum"),
        "{ran:?}"
    );
    assert_eq!(stderr("moebit cube -e 'a + b; a*c' --over a,b --shard 1/2"), "");
}

#[test]
fn an_estimate_says_that_it_is_one() {
    let line = format!("moebit cube {F} --over a,b --estimate");
    assert!(ok(&line).starts_with("estimate: c + k + m ("));
    assert_eq!(json(&format!("{line} --json"))["exact"], false);
    assert_eq!(ok(&format!("{line} --degree 0")), "estimate: not constant");
    assert!(json(&format!("{line} --degree 0 --json"))["superpoly"].is_null());
    assert_eq!(ok(&format!("{line} --sub-cubes 1")).lines().count(), 2);
    assert!(stderr(&format!("{line} --sub-cubes 1")).contains("1 of 3 sums: 1 seem constant"));
    assert_eq!(ok(&format!("{line} --sub-cubes 1 --all")).matches(": estimate: ").count(), 3);
}

#[test]
fn wrong_calls_are_refused() {
    fails(&format!("moebit cube {F}"), 2, "--over");
    fails(&format!("moebit cube {F} --over a,z"), 2, "z is not among");
    fails(&format!("moebit degree {F} --over z"), 2, "z is not among");
    fails(&format!("moebit cube {F} --over a --estimate --to hex"), 2, "--to");
    fails(&format!("moebit cube {F} --over a --estimate --all"), 2, "--sub-cubes");
    fails(&format!("moebit cube {F} --over a --tests 5"), 2, "--estimate");
}

#[test]
fn a_degree_may_count_some_variables() {
    assert_eq!(ok(&format!("moebit degree {F} --over k,m")), "1");
    assert_eq!(ok(&format!("moebit degree {F} --set a,b,c=0 --over a,b")), "2");
    let found = json("moebit degree -e e8 --over x0 --json");
    assert_eq!([&found["degree"], &found["lower"], &found["upper"]], [&json!(1); 3]);
    assert_eq!(found["exact"], true);
}

#[test]
fn bounds_are_not_printed_as_a_degree() {
    let mut register: Vec<_> = (0..100).map(|index| format!("x{index}")).collect();
    let mut text = format!("OUTPUT(t999)\nINPUT({})\n", register.join(")\nINPUT("));
    for clock in 0..1000 {
        let [a, b, c, d] = [0, 37, 71, 90].map(|tap| &register[clock + tap]);
        text += &format!("p{clock} = AND({c}, {d})\nt{clock} = XOR({a}, {b}, p{clock})\n");
        register.push(format!("t{clock}"));
    }
    let folder = Folder::new();
    folder.write("f.bench", text);
    let line = "moebit degree f.bench --time-limit 0.1";
    let shown = folder.ok(line);
    assert!(shown.starts_with("between ") && shown.ends_with("(proven bounds)"), "{shown}");
    let found: serde_json::Value =
        serde_json::from_str(&folder.ok(&format!("{line} --json"))).unwrap();
    assert!(found["degree"].is_null() && found["exact"] == false);
    assert!(found["lower"].as_i64() < found["upper"].as_i64());
}

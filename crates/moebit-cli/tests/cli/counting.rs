use crate::harness::*;

const BENT: &str = "for i in $(seq 0 2 62); do printf 'x%d*x%d + ' $i $((i+1)); done; echo 0";
/// A cubic in 90 variables, each in many terms.
const HARD: &str = "awk 'BEGIN { for (i = 0; i < 3000; i++) printf \"x%d*x%d*x%d + \", 90*rand(), 90*rand(), 90*rand(); print 1 }'";

#[test]
fn weights_past_any_table() {
    assert_eq!(ok(&format!("({BENT}) | moebit weight -")), ((1u64 << 63) - (1 << 31)).to_string());
    let wide = json("moebit weight -e 'x0*x1999' --json --explain");
    assert_eq!((&wide["probability"], wide["weight"].as_str().unwrap().len()), (&0.25.into(), 602));
}

#[test]
fn work_out_of_reach_is_refused_and_can_be_estimated() {
    fails(&format!("{HARD} | moebit weight -"), 3, "--force");
    let estimate = json(&format!("{HARD} | moebit weight - --estimate --samples 100000 --json"));
    let bound = |side: usize| estimate["interval"][side].as_f64().unwrap();
    assert!(
        estimate["weight"].is_null() && 0.48 < bound(0) && bound(0) < bound(1) && bound(1) < 0.52
    );
    assert!(ok("moebit weight -e x0*x1 --estimate").starts_with("estimate"));
}

#[test]
fn zeros_are_listed_or_counted() {
    assert_eq!(ok("moebit solve -e $'a*b + c\\nc + 1'"), "111");
    assert_eq!(ok("moebit solve -e 'x0*x1 + x0' | sort"), "00\n01\n11");
    assert_eq!(ok("moebit solve -e 'x0*x1 + x0' --count"), "3");
    assert_eq!(ok("moebit solve -e 'x0; x0 + 1'"), "");
    assert_eq!(json("moebit solve -e 'x0 + 1; x1' --json")["solutions"], serde_json::json!(["10"]));
    assert_eq!(json("moebit solve -e 'x0; x0 + 1' --json --explain")["count"], "0");
    assert_eq!(ok("moebit solve -e x0*x99 | head -n 3 | wc -l").trim(), "3");
}

#[test]
fn shards_add_up() {
    let parts = ok("for k in 1 2 3; do moebit weight $ACHTERBAHN --shard $k/3; done");
    assert_eq!(parts.lines().map(|part| part.parse::<u64>().unwrap()).sum::<u64>(), 4096);
    assert_eq!(
        ok("for k in 1 2 3; do moebit solve $ACHTERBAHN --shard $k/3; done | sort"),
        ok("moebit solve $ACHTERBAHN | sort")
    );
    fails("moebit weight -e x0 --shard 0/2", 2, "from 1");
}

#[test]
fn superpolys() {
    assert_eq!(
        ok("printf '\\n 57 60\\n 3\\n' | moebit anf -"),
        "# vars k3,k57,k60\nk3 + k57*k60 + 1"
    );
    assert_eq!(ok("printf '(1)\\n(k1)*(k2+k0k3)\\n' | moebit anf -"), "k0*k1*k3 + k1*k2 + 1");
}
